"""A stand-in for `python` that has already imported Snakemake and the package.

Imports take most of the time of a small job, and the workflow's tests start hundreds of jobs. So a
server does the imports once, and runs each command in a fork of itself. A test that concerns real
processes, such as their signals or their module search path, uses the real interpreter.
"""

import os
import shlex
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

HERE = Path(__file__).parent


@contextmanager
def warm_python():
    """Yield the path of an executable that takes `-P -m MODULE ...` or `SCRIPT ...`."""
    # The path of a socket must be short, so it cannot be among pytest's folders.
    with tempfile.TemporaryDirectory() as folder:
        executable, address = Path(folder, "python"), str(Path(folder, "socket"))
        client = shlex.join([sys.executable, "-I", "-S", str(HERE / "client.py"), address])
        executable.write_text(f'#!/bin/sh\nexec {client} "$@"\n')
        executable.chmod(0o700)
        command = [sys.executable, "-P", HERE / "server.py", address, executable]
        one_thread = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE}
        with subprocess.Popen(command, env=one_thread, **pipes) as server:
            try:
                assert server.stdout.readline() == b"ready\n"
                yield str(executable)
            finally:
                server.kill()
