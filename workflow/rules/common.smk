# The preset, its plan, and how a job is run.
#
# Each rule names its function and settings in the parameter `step`. Snakemake reruns the job when
# the settings change, or the source of anything that the function imports.

import os
import re
import sys
from functools import partial
from pathlib import Path

from gamine.replication.jobs.process import preload_libraries, run_job
from gamine.replication.jobs.make import ASKS_FOR_PAGE
from gamine.cli.messages import plain_messages
from gamine.replication.experiments.cell import USUAL_NUMBER
from gamine.io.atomic import SCRATCH_FILES, remove_leftovers
from gamine.replication.jobs.bundles import void_receipts
from gamine.replication.jobs.jobs import Plan
from gamine.replication.experiments.methods import method_pattern
from gamine.replication.presets.loading import load_preset
from gamine.replication.jobs.recipe import step


def preset_arguments():
    given = workflow.config_settings
    files = [os.path.relpath(file) for file in given.configfiles]
    keys = list(given.config_args or [])
    return ["--configfile", *files] * bool(files) + ["--config", *keys] * bool(keys)


with plain_messages():
    # Not `configfile:`, which would merge a preset's datasets into the default's.
    SETTINGS = load_preset(Path(str(workflow.current_basedir)).parents[1], config)
    PLAN = Plan(SETTINGS, preset_arguments())
    if workflow.is_main_process and (gaps := PLAN.gaps()):
        print("Warning: part of this preset's data is missing.", *gaps, sep="\n  ", file=sys.stderr)

PATHS, DATA = SETTINGS.paths, SETTINGS.paths.data
MANY_JOBS = 8  # from which loading all libraries once is quicker than each job loading its own
FIRST, EARLY, SOON = 3, 2, 1  # priorities: long chains of jobs start first, so no core ends up idle

if workflow.is_main_process:
    void_receipts(PATHS.receipt(*batch) for batch in PLAN.batches)
    if os.environ.get(ASKS_FOR_PAGE):
        print(f"{ASKS_FOR_PAGE}={PLAN.page.outputs[0].resolve()}", file=sys.stderr)


def one_of(names):
    """A wildcard constraint; without names, nothing matches it."""
    return "|".join(map(re.escape, names)) or "(?!)"


wildcard_constraints:
    dataset=one_of(SETTINGS.datasets),
    corpus=one_of(SETTINGS.corpora),
    algorithm=method_pattern(USUAL_NUMBER, SETTINGS.methods),
    d=r"0|[1-9]\d*",
    alpha=USUAL_NUMBER,
    shape="uniform|skewed",
    cost=r"[\w-]+",
    quality=USUAL_NUMBER,
    mu=USUAL_NUMBER,


def prepare_run():
    for place in (DATA, PATHS.results, PATHS.figures):
        remove_leftovers(place.rglob(SCRATCH_FILES))
    if workflow.local_exec:
        # Beside a profile's `cores`, -j would lift that limit, and timing jobs not run alone.
        workflow.register_resource("_cores", workflow.cores)
        # With this limit, each finished job leaves a timer that wakes the scheduler every second
        # from then on. After some hundred jobs, that takes a whole core.
        workflow.scheduler.job_rate_limiter = None
    if len(workflow.dag) > MANY_JOBS:
        preload_libraries()


def execute(step, log, threads, **files):
    """Run the step in a process of its own. `files` are further arguments, passed as paths."""
    call = partial(step.call, **{name: Path(file) for name, file in files.items()})
    if cause := run_job(call, threads, Path(log[0]), PATHS.usage(Path(log[0]))):
        raise WorkflowError(cause)


def folder(files):
    return Path(files[0]).parent
