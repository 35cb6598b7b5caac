"""What the command `fit` does."""

import shlex
from pathlib import Path

from gamine.analysis import output_files
from gamine.analysis.fit import RECORD, describe_fit, fit_log
from gamine.cli.flags import Files
from gamine.errors import recorded_warnings
from gamine.inputs import kinds
from gamine.messages import say
from gamine.options import FitOptions, ReadOptions
from gamine.progress import stage


def run_fit(files: Files, read_options: ReadOptions, options: FitOptions, *, out: Path) -> None:
    outputs = _, edges, start = [out / name for name in (RECORD, "edges.csv", "start.csv")]
    output_files.require_writable(outputs, files.given.values())
    output_files.require_only_results(outputs)
    assert files.log is not None and files.edges is not None
    with recorded_warnings() as warned:
        with stage("Reading"):
            graph = kinds.EDGES.read(files.edges, read_options)
            log = kinds.LOG.read(files.log, read_options)
        tables, record = fit_log(log, graph, read_options, options)
    inputs = {name: str(path) for name, path in files.given.items()}
    output_files.write_results(
        out, tables, record | {"inputs": inputs, "warnings": warned}, "csv", RECORD
    )
    following = [
        "gamine",
        "rewire",
        str(edges),
        "--start",
        str(start),
        "--alpha",
        f"{record['alpha']:.4g}",
    ]
    say(
        record["read"],
        *describe_fit(record),
        f"Results are in {out}. Next, with your table of costs:",
        shlex.join([*following, "--costs", "costs.csv", "--out", str(out / "plan")]),
    )
