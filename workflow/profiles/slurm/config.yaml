# snakemake grid --configfile workflow/presets/paper.yaml --workflow-profile workflow/profiles/slurm
# Give your site's slurm_account and slurm_partition under default-resources, in a profile of your
# own, and add --profile. Where a line here calls `site_or_ours`, that profile overrides it.
__use_yte__: true
__definitions__:
  - from gamine.replication.jobs.workarounds import site_or_ours

executor: slurm
jobs: ?site_or_ours("jobs", 200)
cores: ?site_or_ours("cores", 16) # the most that one job gets
latency-wait: ?site_or_ours("latency-wait", 60)
default-resources: ?site_or_ours("default-resources", ["mem_mb=4000", "runtime=120"]) # in minutes

# These are as in profiles/default.
scheduler: greedy
show-failed-logs: true
rerun-triggers: [mtime, params, input, software-env]
rerun-incomplete: true
conda-prefix: ../../..
