# A template for your own graph: copy it and change the files. See docs/replicate.md.
preset: prepared

datasets:
  example:
    kind: prepared
    edges: src/gamine/example/edges.csv
    costs: {harm: src/gamine/example/costs.csv}
    relevance: src/gamine/example/relevance.csv # without this, ALS scores the pairs
    max_d: 5 # without this, the lists stay whole
    simulated: true

roles: {small_video: example} # without this, its figures have names such as fig02_example
budget: 20

grid:
  d: [5]
  alpha: [0.05]
  shape: [uniform]
  quality: [0.0, 0.5, 0.9, 0.95, 0.99]
