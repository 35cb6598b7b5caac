"""Let Snakemake start this Python from a folder with any name."""

import os
import shlex
import sys
from pathlib import Path

INTERPRETER = sys.executable


def make_interpreter_safe_for_shell() -> None:
    """Snakemake puts `sys.executable` into shell commands unquoted, so a space would split it.

    A bare name on the PATH is safe. Unlike a relative path, it is safe under `--directory` too.
    """
    if shlex.quote(sys.executable) != sys.executable:
        interpreter = Path(sys.executable)
        os.environ["PATH"] = os.pathsep.join([str(interpreter.parent), *os.get_exec_path()])
        sys.executable = interpreter.name
