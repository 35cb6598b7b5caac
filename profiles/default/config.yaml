# Snakemake loads this by itself.
cores: all
scheduler: greedy
# A killed run goes on where it stopped. No lock is left behind, so start one run per preset.
rerun-incomplete: true
nolock: true
