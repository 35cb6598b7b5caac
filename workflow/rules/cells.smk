# A cell is one run of one algorithm. Named by its path, it is made alone, by the rule `cell`.
# Measures get theirs from bundles. Both have the same inputs, parameters and code, so neither
# reruns what the other made.

from gamine.replication.experiments.cell import CELL_NAME, NUMBER_PATTERN, USUAL_NUMBER, Cell
from gamine.replication.experiments.methods import method_pattern
from gamine.replication.experiments.run import CELL_SETTINGS, run_cells
from gamine.replication.experiments.scores import score_run
from gamine.replication.jobs.bundles import bundles

BUNDLES = bundles(
    for_figures=(cell for name in MEASURES if name != "grid" for cell in MEASURES[name].cells),
    for_grid=MEASURES["grid"].cells,
)
# A rule has a fixed number of outputs, so each bundle is a rule. To let `--forcerun cells` reach
# them all, each depends on an empty file that a rule of that name touches.
SWITCHES = {
    name: Path(".snakemake/gamine", SETTINGS.preset, name) for name in ("cells", "cell_settings")
}


for name, switch in SWITCHES.items():
    if not switch.exists():  # A missing or new one would make every stored cell run again.
        switch.parent.mkdir(parents=True, exist_ok=True)
        switch.touch()
        os.utime(switch, (0, 0))

    rule:
        name:
            name
        output:
            touch(switch),
        localrule: True


CELL_RULES = {"cell": ("{dataset}", [CELL_NAME], CELL_NAME, lambda w: cell_recipe(w.algorithm))}
for name, cells in BUNDLES.items():
    names = [cell.name for cell in cells]
    CELL_RULES[f"cells_{name}"] = (cells[0].dataset, names, name, cell_recipe(cells[0].algorithm))

for name, (dataset, names, log_name, shared_recipe) in CELL_RULES.items():

    rule:
        name:
            name
        input:
            PATHS.dataset_files(dataset),
            SWITCHES.values(),
            lone_cell_input if name == "cell" else [],
        output:
            [PATHS.cell(cell) for cell in names],
        log:
            PATHS.log(f"cells/{log_name}"),
        wildcard_constraints:
            **cell_constraints(USUAL_NUMBER),
        priority: EARLY
        resources:
            mem_mb=3000,
            machine=1,
        params:
            recipe=shared_recipe,
        run:
            execute(params.recipe, input, output, log, threads)


# An input that is taken from a rule's `output` comes from that rule, whatever the rule order.
BUNDLED = {}
for name, cells in BUNDLES.items():
    BUNDLED.update(zip(cells, getattr(rules, f"cells_{name}").output))


use rule cell as scores with:
    input:
        PATHS.dataset_files("{dataset}"),
        run=PATHS.cell(CELL_NAME),
    output:
        PATHS.scores(CELL_NAME, "{mu}"),
    log:
        PATHS.log(f"scores/{CELL_NAME}_mu{{mu}}"),
    params:
        recipe=lambda w: recipe(score_run, datasets=PATHS.datasets, threshold=float(w.mu)),


# A path with `q0` is a link to the one with `q0.0`.
rule other_spelling:
    input:
        usual_spelling,
    output:
        PATHS.results / "{kind}" / f"{CELL_NAME}{{ending}}",
    log:
        PATHS.log(f"{{kind}}/{CELL_NAME}{{ending}}"),
    wildcard_constraints:
        **cell_constraints(NUMBER_PATTERN),
        kind="cells|scores",
        ending=rf"\.json|_mu{NUMBER_PATTERN}\.csv",
    localrule: True
    run:
        Path(output[0]).symlink_to(os.path.relpath(input[0], Path(output[0]).parent))


workflow.ruleorder("cell", *(f"cells_{name}" for name in BUNDLES), "scores", "other_spelling")
