import os
import subprocess
import sys

from gamine.kernels.compile import NOTICE

CALL = "import numpy; from gamine.kernels.updates import dot; print(dot(*numpy.ones((2, 3))))"


# It prints each kernel, and whether the warm-up or another kernel calls it.
UNCOMPILED = """
import importlib, pathlib, re, gamine.kernels, gamine.warmup
gamine.warmup.compile_kernels()
files = list(pathlib.Path(gamine.kernels.__file__).parent.glob("*.py"))
for file in files:
    for name in re.findall(r"@kernel\\ndef ([a-z]\\w+)", file.read_text()):
        kernel = getattr(importlib.import_module(f"gamine.kernels.{file.stem}"), name)
        calls = sum(other.read_text().count(f"{name}(") for other in files) - 1
        print(name, bool(kernel.signatures or calls))
"""


def test_the_warm_up_reaches_every_kernel():
    lines = subprocess.check_output([sys.executable, "-c", UNCOMPILED], text=True).splitlines()
    assert "best_of_found True" in lines
    assert [line for line in lines if line.endswith("False")] == []


def test_only_the_run_that_compiles_says_so(tmp_path):
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    for said in (f"{NOTICE}\n", ""):
        run = subprocess.run([sys.executable, "-c", CALL], env=variables, capture_output=True)
        assert (run.stdout.decode(), run.stderr.decode()) == ("3.0\n", said)


def test_a_callers_own_code_compiles_even_without_a_module():
    code = "import numba, gamine.kernels.compile; exec('def f(): return 7', scope := {})"
    run = subprocess.run(
        [sys.executable, "-c", f"{code}; print(numba.njit(scope['f'])())"], capture_output=True
    )
    assert (run.stdout, run.stderr) == (b"7\n", b"")


def test_each_kind_of_processor_has_a_cache_of_its_own(tmp_path):
    for processor in ({}, {"NUMBA_CPU_NAME": "generic"}):
        variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)} | processor
        subprocess.run([sys.executable, "-c", CALL], env=variables, check=True, capture_output=True)
    assert len([*tmp_path.rglob("updates.dot*.nbi")]) == 2


def test_an_empty_file_in_the_cache_is_compiled_again_and_no_jit_is_refused(tmp_path):
    def run(**variables):
        code = "import numpy as np; from gamine.kernels.updates import dot; "
        code += "print(dot(np.ones(3), np.ones(3)))"
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)} | variables
        command = [sys.executable, "-c", code]
        return subprocess.run(command, env=environment, capture_output=True, text=True)

    for pattern in ("*.nbc", "*.nbi"):
        assert run().stdout == "3.0\n"
        (file,) = tmp_path.rglob(pattern)
        file.write_bytes(b"")
    assert run().stdout == "3.0\n"
    assert "unset NUMBA_DISABLE_JIT" in run(NUMBA_DISABLE_JIT="1").stderr
