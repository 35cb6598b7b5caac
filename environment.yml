# conda env create --file environment.yml && conda activate gamine
name: gamine
channels: [conda-forge]
dependencies:
  - python=3.11
  - git
  - pip
  - pip:
      - --constraint requirements/pinned.txt
      - --editable .[pipeline,news,search,cluster,dev]
