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
from gamine.messages import plain_messages
from gamine.replication.catalogue.gaps import gaps
from gamine.replication.catalogue.measures import name_of
from gamine.replication.catalogue.selection import available_measures
from gamine.replication.jobs.command import read_command
from gamine.replication.jobs.interpreter import INTERPRETER, make_interpreter_safe_for_shell
from gamine.replication.jobs.running import mark_as_running
from gamine.replication.jobs.targets import check_targets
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
