import re
import subprocess
import sys

import pytest

from gamine.cli import main
from gamine.options.algorithms import ALGORITHMS


@pytest.mark.parametrize("name", main.commands)
def test_each_command_has_a_whole_summary_headed_options_and_an_example_that_runs(
    example, cli, name
):
    command, page = main.commands[name], cli(f"{name} --help").stdout
    assert command.help.splitlines()[0] in cli("--help").stdout
    headings = re.findall(r"^(\w.*):$", page, re.MULTILINE)
    assert headings[0] == ("Main options" if len(command.params) > 1 else "Options")
    assert re.findall(r"--\w+", page.partition("Other options:")[2]) in ([], ["--help"])
    cli("rewire edges.csv --costs costs.csv --out plan --budget 1 --no-bound")
    (example / "vectors.csv").write_text(
        "node,x1,x2\n" + "".join(f"{n},1,{n}\n" for n in range(12))
    )
    cli(re.search(r"Example:\s+gamine ([^>]*?)(>|\n\n)", page.replace("\\\n", ""))[1])


def test_each_algorithm_has_a_line(cli):
    lines = cli("rewire --help").stdout.partition("Algorithms:")[2].strip().splitlines()
    assert [line.split()[0] for line in lines] == list(ALGORITHMS)


def test_help_loads_no_numerical_library():
    command = [sys.executable, "-X", "importtime", "-m", "gamine", "rewire", "--help"]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert re.findall(r"\| +(cloup|numpy|pandas)$", imported, re.MULTILINE) == ["cloup"]
