"""The replication of "Reducing Exposure to Harmful Content via Graph Rewiring" (KDD 2023).

Start in `studies`, which has a module for each question of the paper. A study declares its
measures, figures, tables and claims, with the classes of `study`. `catalogue` decides which of
them a preset has the data for, and the rules in workflow/ make those.

The other packages hold what the studies share, in the order of the work: `presets`, `datasets`,
`cells`, `measures`, `judging`, `drawing` and `pages`. `jobs` deals with Snakemake itself.
docs/development.md has the map, and docs/glossary.md the terms.
"""
