"""A folder of parts, as crawlers and data warehouses write it."""

from pathlib import Path

import pandas as pd
import pytest
from oracle import total_exposure

EDGES = [("007", "a/b", 0.5), ("007", "r", 1.5), ("a/b", "r", 0.25), ("a/b", "007", 1.75)]
COSTS = {"007": 0, "a/b": 0.5, "r": 1}
TOTAL = pytest.approx(total_exposure(EDGES, COSTS))
FRAME = pd.DataFrame(EDGES, columns=["source", "target", "weight"])


def write(name, text):
    (path := Path("edges", name)).parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


@pytest.fixture(autouse=True)
def costs(files):
    files(costs=pd.Series(COSTS, name="cost").rename_axis("node").to_csv())


def test_a_folder_is_read_whole_and_in_order(exposure, refusal):
    write("_SUCCESS", "done")
    FRAME[:3].to_parquet("edges/part-2.parquet")
    FRAME[3:].to_parquet("edges/part-10.parquet", index=False)
    total, said = exposure()
    assert (total, "Warning" in said) == (TOTAL, False)
    FRAME[:1].to_parquet("edges/part-11.parquet")
    assert (
        "row 1 of part-11.parquet: duplicate edge '007' -> 'a/b', first in row 1 of part-2"
        in refusal()
    )
    pd.DataFrame({"source": ["r"], "target": "007"}).to_parquet("edges/part-11.parquet")
    assert "row 1 of part-11.parquet: weight nan is empty" in refusal()


def test_a_part_may_start_with_an_underscore_but_an_odd_file_is_refused(exposure, refusal):
    write("x9.csv", FRAME[:2].to_csv(index=False))
    write("_y4.csv", FRAME[2:].to_csv(index=False))
    for name in (".x9.csv.crc", "_temporary/0/x.csv", ".gitignore"):
        write(name, "source,target,weight\nr,007,1\n")
    assert exposure()[0] == TOTAL
    for name in ("_notes.txt", ".old.csv"):
        write(name, "source,target,weight\nr,007,1\n")
    assert "unlike the other parts: '.old.csv', '_notes.txt'" in refusal()


def test_each_part_has_its_own_columns_and_decimal_mark(exposure, cli):
    write("a.csv", "source;target;weight;day\n007;a/b;0,5;mon\n007;r;1,5;mon\n")
    write("b.csv", "Weight,note,Target,Source,Day\n0.250,x,r,a/b,tue\n1.750,y,007,a/b,tue\n")
    assert exposure()[0] == TOTAL
    cli("rewire edges --costs costs --budget 0 --out out")
    written = pd.read_csv("out/edges.csv").fillna("")
    assert written[["day", "note"]].agg("".join, axis=1).tolist() == ["mon", "mon", "tuex", "tuey"]


@pytest.mark.parametrize("keys", [["source"], ["day", "source"], ["source", "target"]])
def test_a_folder_name_is_a_column(exposure, keys):
    FRAME.assign(day=1).to_parquet("edges", partition_cols=keys)
    total, said = exposure()
    assert total == TOTAL
    assert "not used: 'day'." in said


@pytest.mark.parametrize(
    ("log", "name"), [("_delta_log/0.json", "Delta Lake"), ("metadata/v1.metadata.json", "Iceberg")]
)
def test_a_versioned_table_is_refused_with_the_way_out(refusal, log, name):
    write(log, "{}")
    write("part-0.csv", FRAME.to_csv(index=False))
    assert f"{name} table still hold deleted rows. Export" in refusal()
