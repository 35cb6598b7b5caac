# `docs` publishes a run of the preset `public`, and `compare` checks such a run against the
# published results. These rules declare no outputs, so they run whenever they are named. If the
# committed files were outputs, Snakemake would take them as up to date, and might delete them.

PUBLISHED_MEASURES = sorted(
    {*CATALOGUE.findings, *FACTS, *(file for each in CATALOGUE.shown for file in each["inputs"])}
)
# The templates may also quote the measures behind those.
QUOTABLE = {name: PATHS.measure(name) for name in CATALOGUE.behind(PUBLISHED_MEASURES)}


rule docs:
    input:
        rules.run_record.output,
        QUOTABLE.values(),
        GRID_TABLE,
        findings=CATALOGUE.findings,
        templates=expand("workflow/report/{page}.md.jinja", page=["replication", "gallery"]),
    log:
        PATHS.log("docs"),
    localrule: True
    conda:
        "../envs/gamine.yaml"
    params:
        run=RUN,
        exhibits=CATALOGUE.shown,
        roles=SETTINGS.role_of,
        measures=QUOTABLE,
    script:
        "../scripts/docs.py"


rule compare:
    input:
        PUBLISHED_MEASURES,
    log:
        PATHS.log("compare"),
    localrule: True
    conda:
        "../envs/gamine.yaml"
    params:
        target="",
        timed=timed_measures(),
    script:
        "../scripts/compare.py"


# Each figure and table can be compared alone, unless it shows times.
for each in CATALOGUE.shown:
    if not any(CATALOGUE.measures[file.stem].measure.timed for file in each["inputs"]):

        rule:
            name:
                f"compare_{each['target']}"
            input:
                each["inputs"],
            log:
                PATHS.log(f"compare_{each['target']}"),
            localrule: True
            conda:
                "../envs/gamine.yaml"
            params:
                target=each["target"],
            script:
                "../scripts/compare.py"
