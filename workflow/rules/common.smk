# Load the preset, decide what it can make, and define what all rules share.

import json
import os
import re
import shlex
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

from gamine.errors import InputError, muted, warn
from gamine.messages import plain_messages
from gamine.replication.catalogue import catalogue_of, gaps
from gamine.replication.jobs import workarounds
from gamine.replication.jobs.command import merged_preset, read_command, same_preset
from gamine.replication.jobs.targets import check_targets
from gamine.replication.presets.loading import load_preset
from gamine.replication.stored import PRESET_VARIABLE

PROJECT = Path(str(workflow.current_basedir)).parents[1]
FIRST, EARLY, SOON = 3, 2, 1  # priorities: long chains of jobs start first, so no core ends up idle

workarounds.make_interpreter_safe_for_shell()
with plain_messages():
    COMMAND, GIVEN = read_command(), workflow.config_settings
    # Snakemake's `configfile:` is not used: it would merge a preset's datasets into the default's.
    # Another workflow that uses this one as a module may pass a `config` of its own.
    from_the_command = config == GIVEN.overwrite_config
    preset = merged_preset(GIVEN.configfiles, GIVEN.config) if from_the_command else config
    SETTINGS = load_preset(PROJECT, preset, GIVEN.configfiles)
    PATHS, CATALOGUE = SETTINGS.paths, catalogue_of(SETTINGS)
    if (GAPS := gaps(CATALOGUE)) and workflow.is_main_process:
        warn("\n  ".join(["part of this preset's data is missing.", *GAPS]))

GRID_TABLE = [PATHS.grid] if SETTINGS.with_grid and not SETTINGS.redraw else []
if workflow.is_main_process and not SETTINGS.redraw:
    os.environ[PRESET_VARIABLE] = same_preset(COMMAND)


def check_before_any_job():
    """Stop at a target that no rule makes, or at results from elsewhere. All rules must be defined."""
    if COMMAND.unlock and workarounds.anything_is_running():
        with plain_messages():
            raise InputError("a run, or a job of a killed one, is still at work in this folder")
    workarounds.mark_as_running()
    if workflow.is_main_process:
        with plain_messages():
            # In a module, the targets may be those of the other workflow.
            if Path(workflow.main_snakefile).samefile(PROJECT / "Snakefile"):
                check_targets(COMMAND, CATALOGUE, list(workflow.rules), PROJECT)
            claim_stored_results()


def closing_line():
    """Return the message for the end of a successful run: the page to open, or the files made."""
    if not COMMAND.targets or {"all", "page"} & set(COMMAND.targets):
        return f"Open {PATHS.page}"
    made = [getattr(rules, n).output if workflow.is_rule(n) else [n] for n in COMMAND.targets]
    made += [getattr(rules, n).input for n in COMMAND.targets if n in CATALOGUE.experiments]
    made += [[str(PATHS.grid)] for n in COMMAND.targets if n == "grid" and SETTINGS.redraw]
    files = [file for outputs in made for file in outputs]
    return f"Made {', '.join(files)}" if files else "Done"
