"""The replication of "Reducing Exposure to Harmful Content via Graph Rewiring" (KDD 2023).

The Snakemake rules in workflow/ call this package, which builds on the rest of `gamine`. The rest
never imports it. A result comes about in these steps:

1. A *preset* is a file that says which data and settings to use (`presets`). Its datasets are
   downloaded or simulated, and stored in one common form (`datasets`).
2. A *cell* is one run of one algorithm on one graph, under one cost function and quality threshold
   (`experiments.cell`). `experiments.run` computes it and writes a JSON file.
3. A *measure* is a stored table, computed from cells, datasets or other measures.
   `catalogue.measures` says which function makes each measure and from what. Most of those
   functions are in `experiments`; `experiments.curves` is a short example.
4. Each claim of the paper is split into *parts*. A part is one quantity that must meet one
   criterion, such as "at most half of the exposure is left" (`claims.criteria`).
5. A *finding* says whether one part holds in one case, which is usually one graph. Its `variant` is
   the ALS setting, and for timings its `seed` counts the repeats. `catalogue.judging` collects the
   measures that the parts need, and `claims.findings` computes the findings from them.
6. A part's *verdict* sums up its findings over all graphs (`claims.verdicts`).

`figures` draws the measures, `pages` writes the reports, and `jobs` holds the code that deals with
Snakemake itself. docs/glossary.md defines the other terms.
"""
