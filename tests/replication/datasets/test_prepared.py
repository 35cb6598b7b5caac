import pytest

from gamine.errors import InputError
from gamine.replication.datasets.prepared import build_prepared
from gamine.replication.datasets.specs import Prepared
from gamine.replication.datasets.store import Dataset


def test_a_preset_reads_a_raw_log_as_the_command_line_does(tmp_path):
    texts = {
        "log": "a b\na b\nb a\nb c\n",
        "scores": "source,target,relevance\na,b,1\nb,a,1\nb,c,1\n",
        "first": "node,cost\nb,bad\nc,bad\n",
        "second": "node,cost\na,bad\n",
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    spec = Prepared(
        kind="prepared",
        edges=tmp_path / "log",
        relevance=tmp_path / "scores",
        costs={name: tmp_path / name for name in ("first", "second")},
        columns={"source": 1, "target": 2},
        repeats="sum",
        label={"bad": 1},
        unlabelled=0.5,
        drop_sinks=True,
    )
    build_prepared(spec, tmp_path / "built")
    costs = Dataset.load(tmp_path / "built").costs
    assert {name: list(costs[name]) for name in costs} == {"first": [1, 0.5], "second": [0.5, 1]}
    with pytest.raises(InputError, match="unlabelled=COST"):
        build_prepared(spec.model_copy(update={"unlabelled": None}), tmp_path / "built")
