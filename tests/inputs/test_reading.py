"""From a raw crawl to a graph: the options, and what is said about the input."""

import shlex
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from oracle import total_exposure

import gamine

COSTS = {"a": 0, "b": 1, "c": 0.5, "d": 0}
WEIGHTED = [
    ("a", "b", 7),
    ("a", "c", 1),
    ("b", "a", 2),
    ("b", "c", 5),
    ("c", "a", 1),
    ("c", "d", 3),
]
PLAIN = [edge[:2] for edge in WEIGHTED]


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows), ""])


@pytest.fixture(autouse=True)
def graph(files):
    files(edges=table("source,target", PLAIN), costs=table("node,cost", COSTS.items()))


def test_one_line_says_what_was_read(exposure):
    costs = "mean cost 0.375, highest for 'b', 'c'"
    line = f"Read 4 nodes and 6 unweighted edges; {costs}; 1 without a list.\n"
    assert exposure()[1].startswith(line)


@pytest.mark.parametrize("name", ["weights", "Click Count", "numViews", "n", "size", "len"])
def test_a_column_that_looks_like_a_weight_must_be_named_or_accepted(
    files, exposure, refusal, name
):
    files(edges=table(f"source,target,{name}", WEIGHTED))
    assert f"--columns {shlex.quote(f'weight={name}')}" in refusal()
    total, said = exposure("--accept columns")
    assert total == pytest.approx(total_exposure(PLAIN, COSTS))
    assert f"not used: '{name}'" in said
    total, said = exposure(f"--columns 'weight={name}'")
    assert total == pytest.approx(total_exposure(WEIGHTED, COSTS))
    assert "Warning" not in said


def test_without_a_name_a_column_of_numbers_looks_like_a_weight(files, exposure, refusal):
    files(edges=table("# made today", WEIGHTED))
    assert "--columns weight=3" in refusal("--columns source=1,target=2")
    files(edges=table("# made today", [(*edge, "mon") for edge in PLAIN]))
    assert "not used: 'column 3'" in exposure("--columns source=1,target=2")[1]
    files(edges=table("source,target,0", WEIGHTED))
    flag = refusal().partition("say so with ")[2].partition(". If")[0]
    assert exposure(flag)[0] == pytest.approx(total_exposure(WEIGHTED, COSTS))


def test_a_rank_orders_a_list(files, exposure, refusal):
    expected, rows = exposure("--shape skewed")[0], [(*e, n) for n, e in enumerate(PLAIN)][::-1]
    files(edges=table("source,target,rank", rows))
    assert exposure("--shape skewed")[0] == pytest.approx(expected)
    files(edges=table("source,target,position", rows))
    assert "not used: 'position'" in exposure()[1]
    assert "--columns rank=position" in refusal("--shape skewed")
    assert exposure("--shape skewed --columns rank=position")[0] == pytest.approx(expected)
    assert exposure("--shape skewed --accept columns")[0] != pytest.approx(expected)


def test_an_empty_rank_is_filled_in_only_if_the_rows_are_in_order(files, exposure, refusal):
    expected = exposure("--shape skewed")[0]
    rows = [(*edge, rank) for edge, rank in zip(PLAIN, ("", 2, 1, "", 1, 2), strict=True)]
    files(edges=table("source,target,rank", rows))
    assert exposure("--shape skewed")[0] == pytest.approx(expected)
    files(edges=table("source,target,rank", rows[::-1]))
    assert "row 4: rank '' is empty" in refusal()


def test_weights_and_the_skewed_shape_exclude_each_other(files, refusal):
    files(edges=table("source,target,weight", WEIGHTED))
    assert "has weights or counts, and --shape skewed" in refusal("--shape skewed")


def test_the_same_names_read_every_table_and_the_result(files, cli):
    files(
        edges=table('"From, here",To,0', WEIGHTED),
        costs=table("Id,Harm,Title,Kind", [(*row, f"={row[0]}", "x") for row in COSTS.items()]),
        start="node,weight\na,1\n",
    )
    flags = "--costs costs --start start --columns 'source=From, here,target=To,weight=\"0\"' "
    flags += "--columns node=Id,cost=Harm,name=Title,group=Kind"
    cli(f"rewire edges {flags} --out out --budget 1")
    nodes = pd.read_csv("out/nodes.csv")
    assert nodes[["node", "name", "group"]].iloc[1].tolist() == ["b", "'=b", "x"]
    again = cli(f"exposure out/edges.csv {flags}").stderr
    assert float(again.split()[-1]) == pytest.approx(4 * nodes.exposure_after[0])


def test_labels_become_costs(files, exposure, refusal):
    files(costs="node,cost\na,1\nb,-1\nc,Mixed \nd,1.0\n")
    assert "--label LABEL=COST" in refusal()
    assert "row 3: no cost for the label(s) '-1', 'Mixed '" in refusal("--label 1=0")
    total = exposure("--label 1=0 --label -1=1 --label mixed=0.5")[0]
    assert total == pytest.approx(total_exposure(PLAIN, COSTS))


def test_a_star_gives_all_other_labels_a_cost_and_lists_them(files, exposure):
    files(costs="node,cost\na,fine\nb,Hoax\nc,mixed\nd,calm\n")
    total, said = exposure("--label hoax=1 --label mixed=0.5 --label '*=0'")
    assert total == pytest.approx(total_exposure(PLAIN, COSTS))
    assert "* gives 0 to 2 label(s): 'fine', 'calm'" in said


def test_the_results_of_a_run_with_unlabelled_nodes_can_be_read_again(files, cli):
    files(
        edges="source,target,weight\na,u,5\na,b,1\nb,a,1\nc,a,1\n",
        costs="node,cost\na,0\nb,0\nc,0\n",
    )
    final = cli("rewire edges --costs costs --unlabelled 1 --out out --budget 1").stderr
    assert "to 1.00 " in final
    for costs in ("costs --unlabelled 1", "out/nodes.csv"):
        assert float(cli(f"exposure out/edges.csv --costs {costs}").stderr.split()[-1]) == 1


def test_unlabelled_nodes_get_one_cost(files, exposure, refusal):
    files(costs="node,cost\nb,1\nc,\n,1\n")
    total, said = exposure("--unlabelled 0.25")
    assert total == pytest.approx(total_exposure(PLAIN, dict.fromkeys(COSTS, 0.25) | {"b": 1}))
    assert "3 unlabelled" in said
    assert "1 row(s) have no cost, such as that of 'c'" in said
    assert "skipped 1 row(s) without a node" in said
    files(costs="node,cost\nb,1\n")
    assert "--unlabelled COST" in refusal()


@pytest.mark.parametrize(
    ("edges", "flags", "message"),
    [
        ("a,b\na,b", "", "use --repeats sum"),
        ("a,B", "", "'B' is an unknown node: costs gives it no cost, but has 'b'"),
        ("a,1e+05", "", "but has '100000'"),
        ("x,y", "--unlabelled 0", "have no node in common"),
        (
            "a,b\nsource,target\nb,a",
            "--unlabelled 0",
            "row 3: 'source' -> 'target' looks like a header",
        ),
        ("a,b", "--drop-sinks", "leaves nothing"),
        ("a,b", "--columns weight=w", "no column 'w'"),
        ("a,b", "--columns origin=w", "must be one of source, target"),
        ("a,b", "--columns source", "not of the form"),
        ("a,b", "--columns source=0", "a position from 1"),
        ("a,b", "--columns source=target", "cannot be both"),
        ("a,b", "--label x=2", "must be in [0, 1]"),
        ("a,b", "--label x=1,y=0", "once for each"),
        ("a,b", "--label x=1 --label x=0", "given as both"),
        ("a,b", "--unlabelled nan", "must be in [0, 1]"),
    ],
)
def test_a_refusal_names_what_would_help(files, refusal, edges, flags, message):
    files(edges=f"source,target\n{edges}\n", costs="node,cost\na,0\nb,1\n100000,0\n")
    assert message in refusal(flags)


def test_negative_cosines_come_with_a_remedy(files, cli):
    files(scores="source,target,relevance\na,b,-0.1\n")
    said = cli("rewire edges --costs costs --relevance scores --out out", status=2).stderr
    assert "(cos + 1)/2" in said


def test_a_plan_that_leans_on_sinks_says_so(cli):
    said = cli("rewire edges --costs costs --out out --no-avoid-sinks").stderr
    assert "--avoid-sinks or --drop-sinks" in said
    said = cli("rewire edges --costs costs --out out --drop-sinks").stderr
    assert "dropped 1 sink with 1 edge" in said
    assert "Warning" not in said


def test_other_columns_are_empty_in_a_rewired_row(files, cli):
    files(
        edges="source,target,slot,region,title,seen\n"
        "a,b,1,north,Bee,mon\na,c,2,north,Sea,tue\nb,a,1,south,Ay,wed\nb,c,2,south,Sea,thu\n"
        "c,d,1,east,Dee,fri\nd,c,1,west,Sea,sat\n",
        costs="node,cost\na,0\nb,1\nc,0\nd,0\n",
    )
    cli("rewire edges --costs costs --out out --budget 1")
    before, after = (Path(name).read_text().splitlines() for name in ("edges", "out/edges.csv"))
    assert after == [before[0], "a,d,,,,", *before[2:]]


ids = st.integers(0, 7)


@pytest.mark.filterwarnings("ignore::gamine.InputWarning")
@given(
    st.lists(st.tuples(ids, ids, st.integers(1, 9)), min_size=1, max_size=25),
    st.booleans(),
    st.booleans(),
)
def test_a_raw_log_is_summed_and_pruned_as_by_hand(log, weighted, drop_sinks):
    width = 3 if weighted else 2
    log = [row[:width] for row in log]
    labels = {log[0][0]: "bad", 8: "good"}
    nodes, edges = {end for row in log for end in row[:2]}, log
    while drop_sinks and nodes != (listing := {row[0] for row in edges}):
        nodes, edges = listing, [row for row in edges if row[1] in listing]
    assume(nodes)
    costs = {node: {"bad": 1, "good": 0}.get(labels.get(node), 0.25) for node in nodes}
    found = gamine.exposure(
        pd.DataFrame(log, columns=["source", "target", "weight"][:width]),
        labels,
        repeats="sum",
        label={"bad": 1, "good": 0},
        unlabelled=0.25,
        drop_sinks=drop_sinks,
        accept=["users"],
    )
    assert set(found.node) == nodes
    assert found.exposure.sum() == pytest.approx(total_exposure(edges, costs))
