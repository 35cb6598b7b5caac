# The preset, and how a job is run.
#
# Each rule names its function and settings in the parameter `recipe`. Snakemake reruns the job when
# those change, or the files that the user gave, or the code of the function's stage.

import atexit
import inspect
import os
import threading
from functools import partial
from pathlib import Path

from gamine.cli.messages import plain_messages
from gamine.errors import warn
from gamine.io.atomic import SCRATCH_FILES, remove_leftovers
from gamine.replication.catalogue.selection import gaps, possible_measures
from gamine.replication.jobs.make import mark_as_running
from gamine.replication.jobs.process import fork_from_a_server, run_job
from gamine.replication.jobs.provenance import check_kept_results, record_provenance
from gamine.replication.jobs.recipe import recipe
from gamine.replication.presets.loading import load_preset

mark_as_running()
with plain_messages():
    # Not `configfile:`, which would merge a preset's datasets into the default's.
    SETTINGS = load_preset(Path(str(workflow.current_basedir)).parents[1], config)
    MEASURES = possible_measures(SETTINGS)
    if (GAPS := gaps(SETTINGS, MEASURES)) and workflow.is_main_process:
        warn("\n  ".join(["part of this preset's data is missing.", *GAPS]))

PATHS, DATA = SETTINGS.paths, SETTINGS.paths.data
MANY_JOBS = 4  # from which loading all libraries once is quicker than each job loading its own
FIRST, EARLY, SOON = 3, 2, 1  # priorities: long chains of jobs start first, so no core ends up idle


def execute(recipe, input, output, log, threads):
    """Call the recipe's function. It also gets those of the values below that it has names for."""
    outputs, log = list(map(Path, output)), Path(log[0])
    values = {name: Path(file) for name, file in input.items()}
    if outputs:
        made_from = record_provenance(recipe, map(Path, input), outputs[0])
        values.update(output=outputs[0], outputs=outputs, folder=outputs[0].parent)
        values.update(made_from=made_from)
    names = inspect.signature(recipe.call).parameters
    call = partial(recipe.call, **{name: values[name] for name in values if name in names})
    if cause := run_job(call, threads, log, PATHS.usage(log), show):
        raise WorkflowError(cause)


def show(line):
    if line.startswith("Warning: "):
        logger.warning(line)
    else:
        logger.info(line, extra={"from_job": True})


def prepare_run():
    atexit.unregister(check_at_exit)
    with plain_messages():
        check_kept_results(workflow.dag)
    for place in (DATA, PATHS.results, PATHS.figures):
        remove_leftovers(place.rglob(SCRATCH_FILES))
    if len(workflow.dag) > MANY_JOBS:
        fork_from_a_server()


def cancel_timers_at_the_end():
    """Python would wait for the day-long timers that the default profile explains."""
    threading.main_thread().join()
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer):
            thread.cancel()


threading.Thread(target=cancel_timers_at_the_end, daemon=True).start()


@atexit.register
def check_at_exit():
    """Snakemake calls no handler in a dry run, or when it finds nothing to do."""
    try:
        with plain_messages():
            if workflow.is_main_process and workflow.dag is not None:
                check_kept_results(workflow.dag)
    except SystemExit as refusal:
        os._exit(refusal.code)  # At this point, Python would ignore the status of `sys.exit`.
