# Snakemake loads this by itself.
cores: all
scheduler: greedy
show-failed-logs: true
# Each rule has a digest of its code as a parameter. Snakemake's own trigger `code` goes by the
# dates of the scripts, so a checkout would rerun everything.
rerun-triggers: [mtime, params, input, software-env]
# A killed run goes on where it stopped.
rerun-incomplete: true
# A timing job takes all of the machine and any other job 1, so nothing runs beside it, even under --jobs.
resources:
  machine: 1000
default-resources:
  machine: 1
  mem_mb: 4000
# With --sdm conda, environment.yml is copied here, to the project root, where its paths hold.
conda-prefix: ../..
