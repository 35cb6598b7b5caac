# The preset, its plan, and the helpers that keep the rules thin.
#
# Each rule names its function and settings in the parameter `step`. Snakemake reruns the job when
# the settings change, or the source of anything that the function imports.

import os
import re
import sys
from functools import partial
from pathlib import Path

from gamine.cli.job import preload_libraries, run_job
from gamine.cli.messages import plain_messages
from gamine.datasets.specs import Repository
from gamine.experiments.cell import CELL_NAME, NUMBER_PATTERN, USUAL_NUMBER, Cell
from gamine.plan.batches import Batch, void_receipts
from gamine.plan.jobs import Plan
from gamine.plan.methods import method_pattern
from gamine.plan.presets import load_preset
from gamine.plan.step import step

with plain_messages():
    # Not `configfile:`, which would merge a preset's datasets into the default's.
    SETTINGS = load_preset(Path(str(workflow.current_basedir)).parents[1], config)
    PLAN = Plan(SETTINGS)

PATHS, DATA = SETTINGS.paths, SETTINGS.paths.data
CHECKOUTS = SETTINGS.checkouts()
NAMED = set(re.findall(r"\w+", " ".join(sys.argv)))  # on the command line
MANY_JOBS = 8  # from which loading all libraries once is quicker than each job loading its own
FIRST, EARLY, SOON = 3, 2, 1  # priorities: long chains of jobs start first, so no core ends up idle

if workflow.is_main_process:
    void_receipts(PATHS.receipt(*batch) for batch in PLAN.batches)


def one_of(names):
    """A wildcard constraint; without names, nothing matches it."""
    return "|".join(map(re.escape, names)) or "(?!)"


def of_kind(specs, kind):
    return one_of(name for name, spec in specs.items() if spec.kind == kind)


wildcard_constraints:
    dataset=one_of(SETTINGS.datasets),
    corpus=one_of(SETTINGS.corpora),
    algorithm=method_pattern(USUAL_NUMBER),
    d=r"0|[1-9]\d*",
    alpha=USUAL_NUMBER,
    shape="uniform|skewed",
    cost=r"[\w-]+",
    quality=USUAL_NUMBER,
    mu=USUAL_NUMBER,


def prepare_run():
    if workflow.local_exec:
        # Beside a profile's `cores`, -j would lift that limit, and timing jobs not run alone.
        workflow.register_resource("_cores", workflow.cores)
    if len(workflow.dag) > MANY_JOBS:
        preload_libraries()


def execute(step, log, threads, **files):
    """Run the step in a process of its own. `files` are further arguments, passed as paths."""
    call = partial(step.call, **{name: Path(file) for name, file in files.items()})
    if cause := run_job(call, threads, Path(log[0]), PATHS.usage(Path(log[0]))):
        raise WorkflowError(cause)


def folder(files):
    return Path(files[0]).parent


def spec(wildcards):
    return SETTINGS.datasets[wildcards.dataset]


def dataset_files():
    record = PATHS.dataset("{dataset}")
    arrays = [f"{name}.npy" for name in ("offsets", "candidates", "scores", "costs")]
    return [record, *map(record.with_name, ["items.parquet", *arrays])]


def checkouts(wildcards):
    parts = SETTINGS.raw[wildcards.raw]
    return {key: str(CHECKOUTS[part]) for key, part in parts if isinstance(part, Repository)}


def repository(wildcards):
    return next(part for part in CHECKOUTS if part.name == wildcards.repository)


def with_embeddings(simulated):
    raw = SETTINGS.raw.items()
    return one_of(n for n, r in raw if r.kind == "simulated-news" and r.embeddings == simulated)


def filtered_log_of(wildcards):
    return expand(FILTERED_LOG, dataset=SETTINGS.log_of(wildcards.dataset))


def embedding_step(wildcards):
    if given := SETTINGS.corpora[wildcards.corpus].embeddings:
        return step(adopt_embeddings, path=given)
    return step(embed_corpus, model=SETTINGS.model)


def embedding_threads(wildcards):
    """A stand-in's few short texts are embedded sooner beside other jobs."""
    corpus = SETTINGS.corpora[wildcards.corpus]
    return 1 if corpus.embeddings or corpus.simulated else 8


def cell_of(wildcards):
    return Cell(**{name: wildcards[name] for name in Cell.__dataclass_fields__})


def batch_of(wildcards):
    return Batch(wildcards.dataset, wildcards.algorithm, wildcards.batch)


def usual_spelling(wildcards):
    name, threshold = cell_of(wildcards).name, wildcards.ending.removeprefix("_mu")
    if wildcards.kind == "cells":
        return PATHS.cell(name)
    return PATHS.scores(name, float(threshold.removesuffix(".csv")))


def reported(files, category, labels):
    """The first of the files goes into Snakemake's report."""
    caption = "../report/caption.rst"
    return [report(files[0], caption=caption, category=category, labels=labels), *files[1:]]


def short_targets():
    """The jobs that `snakemake fig04` and the like name: their general rule, job and outputs."""
    for rule, category, jobs in (
        ("figure", "Figures", PLAN.figures),
        ("table", "Tables", PLAN.tables),
    ):
        yield from (
            (rule, job, reported(job.outputs, category, job.labels)) for job in jobs.values()
        )
    # These are seldom wanted, and would crowd the list of rules.
    for job in PLAN.measures.values():
        if job.name in NAMED:
            yield "timing" if job.timed else "measure", job, job.outputs
