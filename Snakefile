# The whole replication. docs/pipeline.md explains presets, targets and paths.


include: "workflow/Snakefile"


# An included file's default target does not carry over.
workflow.default_target = "all"
