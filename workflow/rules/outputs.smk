# Make the figures, the tables, the verdicts and the page from the measures. Each output that a study
# declares gets a rule, such as `fig04` or `table10`. So does each table and figure of an experiment.

from gamine.replication.calls import Call
from gamine.replication.drawing.exhibit import WRITERS

RUN = {"preset": SETTINGS.preset, "budget": SETTINGS.budget, "gaps": GAPS, "notes": SETTINGS.notes}
RUN |= {"labels": SETTINGS.labels, "omissions": dict(CATALOGUE.omissions), "facts": CATALOGUE.facts}
FACTS = [CATALOGUE.facts] if CATALOGUE.facts else []
ON_THE_PAGE = [file for each in CATALOGUE.shown for file in each["inputs"] + each["outputs"]]


for each in CATALOGUE.exhibits:
    is_figure = each["kind"] == "figure"

    rule:
        name:
            each["target"]
        input:
            each["inputs"],
            stamp=PATHS.stamp,
        output:
            reported(
                each["outputs"],
                "caption",
                "Figures" if is_figure else "Tables",
                number=each["target"],
                title=each["title"],
            ),
        log:
            PATHS.log(each["target"]),
        benchmark:
            PATHS.benchmark(each["target"])
        localrule: True
        conda:
            "../envs/gamine.yaml"
        params:
            exhibit=each,
            context=context_of(each),
            # The report calls this, since a caption names the settings that the measures hold.
            caption=[Call("drawing.exhibit:caption_as_rst")],
            files=file_digests(filter(None, [SETTINGS.figure_style] if is_figure else [])),
            code=code_of("exhibit.py", WRITERS[each["kind"]].module, each["make"].module),
            inputs=inputs_of(each["target"]),
        script:
            "../scripts/exhibit.py"


rule verdict:
    input:
        facts=FACTS,
        findings=findings,
        stamp=PATHS.stamp,
    output:
        reported(PATHS.verdicts(), "verdict", "Verdict", title="Replication verdict"),
    log:
        PATHS.log("verdict"),
    benchmark:
        PATHS.benchmark("verdict")
    localrule: True
    conda:
        "../envs/gamine.yaml"
    params:
        run=RUN,
        code=code_of("verdict.py"),
        inputs=inputs_of("verdict"),
    script:
        "../scripts/verdict.py"


if "grid_findings" in CATALOGUE.measures:

    use rule verdict as grid_verdict with:
        input:
            facts=FACTS,
            findings=[PATHS.measure("grid_findings")],
            stamp=PATHS.stamp,
        output:
            PATHS.grid_verdicts(),
        log:
            PATHS.log("grid_verdict"),
        benchmark:
            PATHS.benchmark("grid_verdict")
        params:
            inputs=inputs_of("grid_verdict"),


# A preset that redraws has no cells, so its table of the grid is the stored one.
if SETTINGS.redraw and "grid_findings" in CATALOGUE.measures and PATHS.grid.exists():

    rule grid:
        input:
            exhibit_files("fig33"),
            PATHS.grid_verdicts(),
            PATHS.grid,


rule page:
    input:
        ON_THE_PAGE,
        PATHS.verdicts(),
        FACTS,
        findings=findings,
        # A preset that redraws shows the record of the run that made its measures, if that is stored.
        record=PATHS.run_record if SETTINGS.redraw and PATHS.run_record.exists() else [],
        stamp=PATHS.stamp,
    output:
        PATHS.page,
    log:
        PATHS.log("page"),
    benchmark:
        PATHS.benchmark("page")
    localrule: True
    conda:
        "../envs/gamine.yaml"
    params:
        run=RUN,
        exhibits=CATALOGUE.shown,
        roles=SETTINGS.role_of,
        arguments=preset_arguments(),
        code=code_of("page.py"),
        inputs=inputs_of("page"),
    script:
        "../scripts/page.py"
