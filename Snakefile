# The whole replication. docs/pipeline.md explains presets, targets and paths.

from snakemake.utils import min_version

min_version("9.0")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/datasets.smk"
include: "workflow/rules/experiments.smk"
include: "workflow/rules/outputs.smk"


rule all:
    default_target: True
    input:
        default_targets(),
