# Between a run of `public` and the results in the repository. These rules have no outputs, so they
# run whenever they are named. Snakemake would take committed files for current, and might delete them.


rule docs:
    input:
        rules.page.output,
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
