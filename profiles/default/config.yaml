# Snakemake loads this by itself.
cores: all
scheduler: greedy
# The rules start their own processes; Snakemake need not start itself again for each.
force-use-threads: true
# This is Snakemake's default rate, counted by the day. Each finished job makes Snakemake review all
# waiting jobs once per timespan from then on, which by the second would soon take a whole core.
max-jobs-per-timespan: 8640000/1d
# A killed run goes on where it stopped.
rerun-incomplete: true
# A timing job takes all of this and any other job 1, so nothing runs beside it, even under --jobs.
resources:
  machine: 1000
