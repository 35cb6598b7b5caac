import os
import subprocess
import sys

from gamine.kernels.compile import NOTICE

CALL = "import numpy; from gamine.kernels.updates import dot; print(dot(*numpy.ones((2, 3))))"


def test_only_the_run_that_compiles_says_so(tmp_path):
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    for said in (f"{NOTICE}\n", ""):
        run = subprocess.run([sys.executable, "-c", CALL], env=variables, capture_output=True)
        assert (run.stdout.decode(), run.stderr.decode()) == ("3.0\n", said)
