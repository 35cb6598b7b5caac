import json

import pandas as pd
import pytest

from gamine.errors import InputError
from gamine.replication.datasets.forums import BLOCKLIST, convert_forums


def test_forums_are_pruned_and_numbered_alike_at_both_dates(tmp_path):
    core = [[name, *(other for other in "abcdef" if other != name)] for name in "abcdef"]
    first = [["A", "b", "B", "a", "short", "unlisted", *"cdef"], *core, ["short", "a", "b"]]
    for name, rows in (("1/0_a.json", first), ("2/0_a.json", [["new", *"fedcb"], *core[::-1]])):
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text(json.dumps(rows))
    (tmp_path / BLOCKLIST).parent.mkdir(parents=True)
    (tmp_path / BLOCKLIST).write_text("B\nnew\n")
    convert_forums(tmp_path, tmp_path, tmp_path)
    scores = pd.read_parquet(tmp_path / "2018-relevance.parquet").query("source == 0")
    assert scores.target.tolist() == [1, 4, 5, 6, 7]
    assert scores.relevance.tolist() == pytest.approx([1, 0.96, 0.92, 0.88, 0.84])
    costs = [pd.read_parquet(tmp_path / f"{year}-costs.parquet") for year in (2018, 2021)]
    assert [(len(own), own.node[own.cost == 1].tolist()) for own in costs] == [
        (6, [1]),
        (7, [8, 1]),
    ]
    (tmp_path / "2/0_a.json").write_text('[["secret", 5]]')
    with pytest.raises(InputError, match=r"0_a\.json: not a JSON list of lists of names$"):
        convert_forums(tmp_path, tmp_path, tmp_path)
