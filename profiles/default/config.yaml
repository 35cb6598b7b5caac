# Snakemake loads this by itself.
cores: all
scheduler: greedy
# The rules start their own processes; Snakemake need not start itself again for each.
force-use-threads: true
# A killed run goes on where it stopped. No lock is left behind, so start one run per preset.
rerun-incomplete: true
nolock: true
