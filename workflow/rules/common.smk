# Load the preset, and define what all rules share.

import json
import os
import re
import shlex
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

from snakemake.settings.types import DeploymentMethod

from gamine.errors import InputError, warn
from gamine.io.records import record_text, write_record
from gamine.messages import plain_messages
from gamine.replication.catalogue.gaps import gaps
from gamine.replication.catalogue.measures import name_of
from gamine.replication.catalogue.selection import available_measures
from gamine.replication.jobs.command import read_command
from gamine.replication.jobs.copies import check_copied_results, record_lookup
from gamine.replication.jobs.digests import code_digest, file_digests, method_digest
from gamine.replication.jobs.interpreter import INTERPRETER, make_interpreter_safe_for_shell
from gamine.replication.jobs.running import mark_as_running
from gamine.replication.jobs.targets import check_targets, stored_results
from gamine.replication.presets.loading import load_preset

PROJECT = Path(str(workflow.current_basedir)).parents[1]
FIRST, EARLY, SOON = 3, 2, 1  # priorities: long chains of jobs start first, so no core ends up idle

mark_as_running()
make_interpreter_safe_for_shell()
with plain_messages():
    COMMAND = read_command()
    # Snakemake's `configfile:` is not used: it would merge a preset's datasets into the default's.
    SETTINGS = load_preset(PROJECT, config)
    PATHS, MEASURES = SETTINGS.paths, available_measures(SETTINGS)
    if (GAPS := gaps(SETTINGS, MEASURES)) and workflow.is_main_process:
        warn("\n  ".join(["part of this preset's data is missing.", *GAPS]))


def code_of(script, *modules):
    """Digest a script and all that it imports. As a parameter, this reruns a job after an edit."""
    return code_digest(PROJECT / "workflow/scripts" / script, *modules)


def given_files(entry):
    """Digest the files that the user supplies for a corpus or dataset.

    As a parameter, this reruns a job even if a file is replaced by one with an older date.
    """
    return file_digests(SETTINGS.given(entry))


def check_stored_results():
    """Stop if copied results are stale. Under `--touch`, write the cells' settings instead."""
    if COMMAND.touch and not COMMAND.dryrun:
        # `--touch` runs no job, but the cells need these files, so write them here. Backdate each
        # file, so that `--touch` sees it as outdated and records it.
        method_files = {
            PATHS.method(name): {"method": method_params(name)} for name in SETTINGS.methods
        }
        for file, params in (method_files | {PATHS.cell_settings: CELL_PARAMS}).items():
            if not file.exists() or file.read_text() != record_text(params):
                write_record(file, params)
                os.utime(file, (0, 0))
    elif not (COMMAND.forceall or COMMAND.delete_all_output):
        with plain_messages():
            has_record = record_lookup(workflow.workflow_settings)
            check_copied_results(PATHS, workflow.rules, COMMAND.forced, has_record)


def check_named_targets():
    """Explain any target that no rule makes, unless this workflow is a module of another."""
    if workflow.is_main_process and Path(workflow.main_snakefile).samefile(PROJECT / "Snakefile"):
        with plain_messages():
            check_targets(COMMAND, SETTINGS, list(workflow.rules), PROJECT)


def closing_line():
    """Return the message for the end of a successful run: the page to open, or the files made."""
    if not COMMAND.targets or {"all", "page"} & set(COMMAND.targets):
        return f"Open {PATHS.page}"
    made = [getattr(rules, n).output if workflow.is_rule(n) else [n] for n in COMMAND.targets]
    made += [getattr(rules, name).input for name in COMMAND.targets if name in EXPERIMENTS]
    files = [file for outputs in made for file in outputs]
    return f"Made {', '.join(files)}" if files else "Done"
