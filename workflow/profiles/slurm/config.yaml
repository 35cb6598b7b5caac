# snakemake grid --configfile workflow/presets/paper.yaml --workflow-profile workflow/profiles/slurm
# Add your site's slurm_account and slurm_partition under default-resources.
executor: slurm
jobs: 200
cores: 16 # the most that one job gets
scheduler: greedy
latency-wait: 60
rerun-incomplete: true
default-resources:
  runtime: 120 # minutes
set-threads:
  measure_timing: 1
  measure_timing_by_quality: 1
set-resources:
  cell:
    runtime: 15
  measure_timing:
    slurm_extra: "'--exclusive'"
  measure_timing_by_quality:
    slurm_extra: "'--exclusive'"
