"""One graph, in each form in which crawls are published."""

import bz2
import gzip
import io
import json
import lzma
import os
import threading
import uuid
import zipfile
from pathlib import Path

import networkx as nx
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from oracle import total_exposure

import gamine

EDGES = [("p", "q"), ("p", "r"), ("q", "r"), ("r", "s"), ("r", "p"), ("s", "q"), ("s", "t")]
COSTS = {"p": 0, "q": 0.5, "r": 1, "s": 0, "t": 0.25}
TOTAL = pytest.approx(total_exposure(EDGES, COSTS))
FRAME = pd.DataFrame(EDGES, columns=["source", "target"])
LISTS = FRAME.groupby("source", as_index=False).agg(list)
CSV = FRAME.to_csv(index=False)
BARE = "".join(f"{source} \t{target}\n" for source, target in EDGES)


def written(write):
    write(buffer := io.BytesIO())
    return buffer.getvalue()


def zipped(**members):
    def write(buffer):
        with zipfile.ZipFile(buffer, "w") as archive:
            for name, text in members.items():
                archive.writestr(name, text)

    return written(write)


def graphml(graph):
    return written(lambda buffer: nx.write_graphml(graph, buffer))


def merged_workbook(buffer):
    FRAME.assign(slot=range(len(FRAME))).set_index(["source", "slot"]).to_excel(buffer)


KEYED = dict(zip(LISTS.source, LISTS.target, strict=True))
NUMBERED = nx.convert_node_labels_to_integers(nx.DiGraph(EDGES), label_attribute="name")
FORMS = {
    "spaces": "source target\n" + BARE,
    "comments": "# made today, by a crawler\n# source, target: both ids\n" + CSV + "# the end\n",
    "header in a comment": "# Nodes: 5\n# source\ttarget\n" + BARE.replace(" ", ""),
    "json lines": FRAME.to_json(orient="records", lines=True),
    "json lines with a comment": "# a\n" + FRAME.to_json(orient="records", lines=True),
    "json array": FRAME.to_json(orient="records"),
    "json lists": LISTS.rename(columns={"target": "targets"}).to_json(orient="records", lines=True),
    "parquet lists": LISTS.to_parquet(),
    "lists in csv": LISTS.to_csv(index=False),
    "feather": written(FRAME.to_feather),
    "graphml": graphml(nx.DiGraph(EDGES)),
    "graphml with names": graphml(NUMBERED),
    "gml": "\n".join(nx.generate_gml(nx.DiGraph(EDGES))),
    "node-link": json.dumps(nx.node_link_data(nx.DiGraph(EDGES), edges="links"), indent=1),
    "node-link with names": json.dumps(nx.node_link_data(NUMBERED, edges="edges")),
    "wrapped records": json.dumps({"made": "today", "rows": FRAME.to_dict("records")}),
    "keyed lists": json.dumps(KEYED, indent=1),
    "keyed records": json.dumps({key: {"title": key, "next": own} for key, own in KEYED.items()}),
    "merged cells": written(merged_workbook),
    "quotes in tsv": "source\ttarget\ttitle\n" + "".join(f'{s}\t{t}\t"A" b\n' for s, t in EDGES),
    "bz2": bz2.compress(CSV.encode()),
    "xz": lzma.compress(CSV.encode()),
    "zstd": pa.compress(CSV.encode(), "zstd", asbytes=True),
    "zip": zipped(edges=CSV),
    "gzipped parquet": gzip.compress(FRAME.to_parquet()),
    "row names": '"source" "target"\n'
    + "".join(f'"{n}" "{s}" "{t}"\n' for n, (s, t) in enumerate(EDGES)),
    "spark quotes": "source,target,title\n"
    + "".join(f'{s},{t},"a \\"b\\", c"\n' for s, t in EDGES),
}


@pytest.fixture(autouse=True)
def costs(files):
    files(costs=pd.Series(COSTS, name="cost").rename_axis("node").to_csv())


@pytest.mark.parametrize("content", FORMS.values(), ids=FORMS)
def test_each_form_gives_the_same_from_a_file_and_from_stdin(files, exposure, cli, content):
    files(edges=content)
    assert exposure()[0] == TOTAL
    piped = cli("exposure - --costs costs", stdin=Path("edges").read_bytes()).stderr
    assert float(piped.split()[-1]) == TOTAL


@pytest.mark.parametrize("content", [BARE, f"% a\n# b c\n{BARE}# d e\n", BARE.replace(" \t", ",")])
def test_a_file_without_a_header_needs_positions(files, exposure, refusal, content):
    files(edges=content)
    assert "source=1,target=2" in refusal()
    assert exposure("--columns source=1,target=2")[0] == TOTAL


def test_python_reads_files_as_the_command_line_does(files):
    files(edges=CSV.replace(",", ":"))
    found = gamine.exposure(Path("edges"), "costs", delimiter=":")
    assert found.exposure.sum() == TOTAL
    assert "costs: its cells are separated by ',', not by ':'" in found.attrs["read"]


def test_parallel_edges_with_one_id_all_count(files, exposure):
    rows = [*EDGES, EDGES[0], EDGES[0]]
    edges = "".join(f'<edge id="e" source="{s}" target="{t}"/>' for s, t in rows)
    nodes = "".join(f'<node id="{node}"/>' for node in COSTS)
    links = [{"source": s, "target": t, "key": 0} for s, t in rows]
    for content in (
        f'<graphml><graph edgedefault="directed">{nodes}{edges}</graph></graphml>',
        json.dumps({"links": links}),
        "\n".join(nx.generate_gml(nx.MultiDiGraph(rows))).replace("multigraph 1", ""),
    ):
        files(edges=content)
        assert exposure("--repeats sum")[0] == pytest.approx(total_exposure(rows, COSTS))


def test_the_labels_of_gml_count_even_where_they_are_numbers(files, exposure):
    edges, costs = [(2, 0), (0, 1), (1, 0)], {0: 0, 1: 0, 2: 1}
    files(edges="\n".join(nx.generate_gml(nx.DiGraph(edges))), costs=json.dumps(costs))
    assert exposure()[0] == pytest.approx(total_exposure(edges, costs))


def test_scores_for_a_numbered_graph_fit_it_when_it_is_read_by_name(files, cli):
    vectors = "node,v1,v2\n" + "".join(f"{node},1,{node}\n" for node in NUMBERED)
    files(edges=graphml(NUMBERED), vectors=vectors)
    cli("relevance edges --embeddings vectors --out scores.csv")
    said = cli("rewire edges --costs costs --relevance scores.csv --quality 0.5 --out out").stderr
    assert "by their name or label" in said


def test_uuids_in_parquet_match_their_text(files, exposure):
    ids = {name: uuid.uuid5(uuid.NAMESPACE_DNS, name) for name in COSTS}
    ends = {end: pa.array([ids[name].bytes for name in FRAME[end]], pa.uuid()) for end in FRAME}
    costs = "node,cost\n" + "".join(f"{ids[name]},{cost}\n" for name, cost in COSTS.items())
    files(edges=written(lambda buffer: pq.write_table(pa.table(ends), buffer)), costs=costs)
    assert exposure()[0] == TOTAL


def test_the_encoding_can_be_stated(files, cli, refusal):
    edges, costs = "source,target\n猫,犬\n犬,猫\n", "node,cost\n猫,1\n犬,0\n"
    files(edges=edges.encode("shift-jis"), costs=costs.encode("utf-16"))
    assert "--encoding" in refusal()
    assert "edges, row 2: this is not ascii" in refusal("--encoding ascii")
    assert "must be a name like utf-8" in refusal("--encoding morse")
    assert "猫," in cli("exposure edges --costs costs --encoding shift-jis").stdout


@pytest.mark.parametrize(("mark", "weight"), [(",", 1.25), (".", 1250)])
def test_the_decimal_mark_can_be_stated(files, exposure, refusal, mark, weight):
    files(edges="source|target|weight\np|q|1,250\np|r|2\n")
    assert "--decimal" in refusal()
    expected = total_exposure([("p", "q", weight), ("p", "r", 2)], {n: COSTS[n] for n in "pqr"})
    assert exposure(f"--decimal {mark}")[0] == pytest.approx(expected)


def test_a_named_pipe_is_read_once(exposure):
    os.mkfifo("edges")
    threading.Thread(target=Path("edges").write_text, args=[CSV], daemon=True).start()
    assert exposure()[0] == TOTAL


@pytest.mark.parametrize(
    "content",
    [
        FRAME.assign(Type="Undirected").drop(index=4).to_csv(index=False),
        graphml(nx.Graph(EDGES)),
    ],
    ids=["gephi", "graphml"],
)
def test_undirected_edges_count_both_ways(files, exposure, content):
    files(edges=content)
    total, said = exposure()
    assert total == pytest.approx(total_exposure(nx.Graph(EDGES).to_directed().edges, COSTS))
    assert "6 undirected edge(s) count in both directions" in said
    assert "not used" not in said


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (FRAME[:3].to_parquet() + FRAME[3:].to_parquet(), "several Parquet files joined"),
        ('source\ttarget\tname\np\tq\t"a\np\tr\tb\nq\tr\tc"\n', 'row 2: a quote (") opens here'),
        (
            "from,to,days\np,q,mon|tue|wed|thu\n",
            "found 'from', 'to', 'days'. Name yours with --columns",
        ),
        ('{"source": "p", "target": "q"}\n{"source": "p"\n', "row 2: not a whole JSON object"),
        ('{"source": "p", "target": "q"}\n{"target": "q"}\n', "row 2: source is empty"),
        ("source target\np q r s\n", "row 2: 4 cells, but the header has 2"),
        (zipped(a=CSV, b=CSV), "a zip archive of 2 files"),
        (bz2.compress(CSV.encode())[:-9], "cannot be read"),
        ("<graphml><graph>", "cannot be read"),
        (pd.DataFrame({"source": [2.0**53], "target": "p"}).to_parquet(), "too large to be exact"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(files, refusal, content, message):
    files(edges=content)
    assert message in refusal()


@pytest.mark.parametrize(
    "costs",
    [
        "node,cost\n0,FALSE\n1,true\n",
        pd.DataFrame({"cost": [False, True]}).rename_axis("node").to_parquet(),
        '{"node": 0, "cost": false}\n{"node": 1, "cost": true}\n',
    ],
    ids=["text", "range index", "json"],
)
def test_truth_values_are_costs(files, exposure, costs):
    files(edges="source,target\n0,1\n1,0\n", costs=costs)
    assert exposure()[0] == pytest.approx(20)


def test_long_numeric_ids_keep_their_digits(files, cli):
    ids = ["12345678901", "1346928882595885000", "ab_x0041_cd"]
    book = openpyxl.Workbook()
    for row in (
        ["node", "cost"],
        [12345678901.0, 0],
        [1.346928882595885e18, 1],
        ["ab_x005F_x0041_cd", 0],
    ):
        book.active.append(row)
    lines = "".join(f'{{"source": {ids[1]}, "target": {json.dumps(name)}}}\n' for name in ids[::2])
    loop = pd.DataFrame({"source": [12345678901.0], "target": [12345678901.0]}).to_parquet()
    for edges, nodes in ((lines, ids), (loop, ids[:1])):
        files(edges=edges, costs=written(book.save))
        assert "more than the 15 digits" in cli("exposure edges --costs costs", status=2).stderr
        printed = cli("exposure edges --costs costs --accept ids")
        assert [line.split(",")[0] for line in printed.stdout.splitlines()[1:]] == nodes
