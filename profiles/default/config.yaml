# Snakemake loads this by itself. Where a line calls `site_or_ours`, `--profile` overrides it.
__use_yte__: true
__definitions__:
  - from gamine.replication.jobs.workarounds import site_or_ours

cores: ?site_or_ours("cores", "all")
scheduler: greedy
show-failed-logs: true
# Each rule has a digest of its code as a parameter. Snakemake's own trigger `code` goes by the
# dates of the scripts, so a checkout would rerun everything.
rerun-triggers: [mtime, params, input, software-env]
# A killed run goes on where it stopped.
rerun-incomplete: true
# A timing job takes all of the machine and any other job 1, so nothing runs beside it, even under --jobs.
resources: ?site_or_ours("resources", ["machine=1000"])
default-resources: ?site_or_ours("default-resources", ["machine=1", "mem_mb=4000"])
# With --sdm conda, environment.yml is copied here, to the project root, where its paths hold.
conda-prefix: ../..
