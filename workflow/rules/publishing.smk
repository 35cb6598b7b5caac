# `docs` publishes a run of the preset `public`, and `compare` checks such a run against the
# published results. Neither rule declares outputs, so both run whenever they are named. If the
# committed files were outputs, Snakemake would take them as up to date, and might delete them.


rule docs:
    input:
        rules.run_record.output,
        findings=FINDINGS,
        templates=expand("workflow/report/{page}.md.jinja", page=["replication", "gallery"]),
    log:
        PATHS.log("docs"),
    localrule: True
    conda:
        "../envs/gamine.yaml"
    params:
        run=RUN,
        exhibits=SHOWN,
        roles=SETTINGS.role_of,
        measures={name: PATHS.measure(name) for name in MEASURES},
    script:
        "../scripts/docs.py"


rule compare:
    input:
        sorted({*FINDINGS, *(file for shown in SHOWN for file in shown["inputs"])}),
    log:
        PATHS.log("compare"),
    localrule: True
    conda:
        "../envs/gamine.yaml"
    script:
        "../scripts/compare.py"
