# A template for your own graph: copy it and change the files. With fewer than five roles, the
# default target is the grid, and Figure 2 for the dataset in the role `small_video`.
preset: prepared

datasets:
  example:
    kind: prepared
    edges: src/gamine/example/edges.csv
    relevance: src/gamine/example/relevance.csv
    costs: {harm: src/gamine/example/costs.csv}
    max_d: 5 # the length of its lists; figures and grids leave out any larger d
    simulated: true

roles: {small_video: example}
budget: 20

grid:
  d: [5]
  alpha: [0.05]
  shape: [uniform]
  quality: [0.0, 0.5, 0.9, 0.95, 0.99]
