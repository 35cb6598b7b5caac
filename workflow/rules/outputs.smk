# One rule per figure and table, named as its short target; and the verdict.

for output in available([*FIGURES, *TABLES]):
    is_figure = output in FIGURES
    files = figure_files(output) if is_figure else table_files(output)
    tables = [measure_file(name) for name in output.tables.split()]

    rule:
        name:
            output.rule
        input:
            tables,
            code(f"figures.{output.function}", "figures.render"),
        output:
            files[0 if is_figure else 1],
            report(
                files[1 if is_figure else 0],
                caption="../report/caption.rst",
                category="Figures" if is_figure else "Tables",
                labels={"number": output.rule, "title": output.title},
            ),
        log:
            LOGS / f"{output.rule}.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=1000,
        params:
            caption=output.caption,
            job=job(
                "figures.render:render_figure" if is_figure else "figures.render:render_table",
                function=output.function,
                tables=tables,
                caption=output.caption,
                outputs=files,
            ),
        shell:
            RUN


if SETTINGS.complete:

    rule verdict:
        input:
            [measure_file(name) for name in MEASURES],
            code("experiments.verdict"),
        output:
            report(
                RESULTS / "replication.md",
                caption="../report/caption.rst",
                category="Verdict",
                labels={"title": "Replication verdict"},
            ),
        log:
            LOGS / "verdict.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=1000,
        params:
            caption="The paper's claims, each decided by code on this preset's data",
            job=job(
                "experiments.verdict:write_verdicts",
                preset=SETTINGS.preset,
                tables={name: measure_file(name) for name in MEASURES},
                budget=SETTINGS.budget,
                output=RESULTS / "replication.md",
            ),
        shell:
            RUN
