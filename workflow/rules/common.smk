# Settings, and the helpers that keep the rules thin.

import json
import os
import sys
from pathlib import Path

import yaml
from pydantic_core import to_jsonable_python

from gamine.errors import InputError
from gamine.experiments.cell import CELL_PATH, METHOD_PATTERN, NUMBER_PATTERN, cells
from gamine.experiments.imports import source_files
from gamine.experiments.measures import dataset_record, grid_axes, measures, synthetic_file
from gamine.experiments.settings import load_settings, require_files
from gamine.experiments.stages import checkouts, stages
from gamine.figures.catalog import FIGURES, TABLES

# Jobs use the Python that runs Snakemake, whether or not its environment is activated.
os.environ.update(PATH=os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()]))

try:
    # Not `configfile:`, which would merge a preset's datasets into the default's.
    SETTINGS = load_settings(
        yaml.safe_load(Path(workflow.basedir, "config.yaml").read_bytes()), config
    )
    require_files(SETTINGS.given_files())
    if SETTINGS.mirror:
        require_files({path: "not in the mirror" for path in checkouts(SETTINGS).values()})
except InputError as error:
    print(error, file=sys.stderr)
    sys.exit(2)

DATA, RESULTS, PICTURES = SETTINGS.data, SETTINGS.results, Path("figures", SETTINGS.preset)
LOGS = RESULTS / "logs"
CELL_FILE = RESULTS / "cells" / f"{CELL_PATH}.json"
SCORES_FILE = RESULTS / "scores" / f"{CELL_PATH}_mu{{mu}}.csv"
MEASURES = measures(SETTINGS)
ENVIRONMENT = str(Path(workflow.basedir, "environment.yml"))
RUN = "python -m gamine.cli.job {params.job:q} 2>&1 | tee {log:q}"


wildcard_constraints:
    dataset="|".join(SETTINGS.datasets),
    algorithm=METHOD_PATTERN,
    d=r"\d+",
    alpha=NUMBER_PATTERN,
    shape="uniform|skewed",
    cost=r"[\w-]+",
    quality=NUMBER_PATTERN,
    mu=NUMBER_PATTERN,
    model="SU|SH",
    size=r"\d+",


def code(*functions):
    """The sources behind these module:function names, as inputs: an edit reruns the job."""
    return source_files(*(f"gamine.{function.partition(':')[0]}" for function in functions))


def command(function, /, **arguments):
    return [f"gamine.{function}", json.dumps(to_jsonable_python(arguments))]


def job(function, /, **arguments):
    """Wrapped in a function, or Snakemake would take JSON's braces for wildcards."""
    return lambda wildcards: command(function, **arguments)


def cell_of(wildcards):
    types = {"d": int, "alpha": float, "quality": float}
    return {name: types.get(name, str)(value) for name, value in wildcards.items()}


# These take no `output` argument: Snakemake would then ignore changes to their parameters.
def cell_job(wildcards):
    return command(
        "experiments.run:run_cell",
        cell=cell_of(wildcards),
        folder=dataset_record(SETTINGS, wildcards.dataset).parent,
        options=SETTINGS.model_dump(include={"budget", "recheck", "seed"}),
        discount=SETTINGS.discount,
        output=str(CELL_FILE).format(**wildcards),
    )


def score_job(wildcards):
    return command(
        "experiments.scores:score_run",
        run=str(CELL_FILE).format(**wildcards),
        folder=dataset_record(SETTINGS, wildcards.dataset).parent,
        threshold=float(wildcards.mu),
        output=str(SCORES_FILE).format(**wildcards),
    )


def synthetic_job(wildcards):
    return command(
        "datasets.synthetic:build_synthetic",
        model=wildcards.model,
        nodes=int(wildcards.size),
        seed=SETTINGS.seed,
        output=synthetic_file(SETTINGS, wildcards.model, wildcards.size),
    )


def measure_file(name):
    return RESULTS / "measures" / f"{name}.parquet"


def available(outputs):
    return [output for output in outputs if set(output.tables.split()) <= set(MEASURES)]


def figure_files(output):
    return [PICTURES / f"{output.stem}.{suffix}" for suffix in ("pdf", "png")]


def table_files(output):
    return [RESULTS / "tables" / f"{output.stem}.{suffix}" for suffix in ("csv", "tex")]


def default_targets():
    """Every output of the paper; with fewer than five roles, the grid and Figure 2."""
    if not SETTINGS.complete:
        pictures = [figure_files(output) for output in available(FIGURES) if output.rule == "fig02"]
        return [RESULTS / "grid.csv", *pictures]
    return [*map(figure_files, FIGURES), *map(table_files, TABLES), RESULTS / "replication.md"]
