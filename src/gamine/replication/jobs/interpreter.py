"""Let Snakemake start this Python from a folder with any name."""

import os
import shlex
import sys
from pathlib import Path

INTERPRETER = sys.executable


def make_interpreter_safe_for_shell() -> None:
    """Replace `sys.executable` by a bare name on the PATH, if a shell would misread its path.

    Snakemake puts `sys.executable` into shell commands unquoted, so a space would split it. Unlike
    a relative path, a bare name also works under `--directory`.
    """
    if shlex.quote(sys.executable) != sys.executable:
        interpreter = Path(sys.executable)
        os.environ["PATH"] = os.pathsep.join([str(interpreter.parent), *os.get_exec_path()])
        sys.executable = interpreter.name
