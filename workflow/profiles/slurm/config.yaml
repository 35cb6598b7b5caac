# snakemake grid --configfile workflow/presets/paper.yaml --workflow-profile workflow/profiles/slurm
# Add your site's slurm_account and slurm_partition under default-resources, and for a GPU,
# `embed: {gpu: 1}` under set-resources.
executor: slurm
jobs: 200
cores: 16 # the most that one job gets
scheduler: greedy
latency-wait: 60
rerun-triggers: [mtime, params, input, software-env] # as in profiles/default
rerun-incomplete: true
show-failed-logs: true
default-resources:
  mem_mb: 4000
  runtime: 120 # minutes
