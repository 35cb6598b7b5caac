"""Doubtful input is refused alike in the shell, in Python and in a prepared dataset."""

import json
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from oracle import total_exposure

import gamine
from gamine.replication.datasets.prepared import build_prepared
from gamine.replication.datasets.specs import Prepared

RING = "source,target\nash,elm\nelm,oak\noak,ash\n"
COSTS = "node,cost\nash,0\nelm,1\noak,0\n"
LONG = "1434567890123456789"


def misspelt(label, spelling):
    edges, costs = RING.replace("elm", spelling), COSTS.replace("elm", label)
    return edges, costs, {}, "ids", f"{spelling!r} and {label!r}"


# Each case has edges, costs, options, the doubt's name, and its evidence.
CASES = {
    "case": misspelt("elm", "Elm"),
    "address": misspelt("elm.org", "https://www.elm.org/"),
    "underscore": misspelt("red elm", "red_elm"),
    "percent": misspelt("Éire", "%C3%89ire"),
    "invisible": misspelt("elm", "elm\u200b"),
    "encoding": misspelt("wiąz", "wi¹z"),
    "zeros": misspelt("007", "7"),
    "excel": misspelt(LONG, "1434567890123450000"),
    "excel's csv": misspelt("1.43457E+18", LONG),
    "one end": (RING.replace(",elm", ",ELM"), COSTS, {}, "ids", "'ELM' and 'elm'"),
    "mark": (RING + "ash,NULL\n", COSTS, {}, "ids", "marks a missing value"),
    "comment": (RING + "# by Ann,2024\n", COSTS, {}, "ids", "row 5: 1 row(s) start like a comment"),
    "label": (
        RING,
        "node,cost\nash,fine\nelm,fake news\noak,fine\n",
        {"label": {"fake": 1, "*": 0}},
        "labels",
        "'fake' matches no row, while * gives 0 to 'fake news'",
    ),
    "heading": (
        RING,
        COSTS.replace("cost", "trustScore"),
        {"columns": {"cost": "trustScore"}},
        "labels",
        "a high 'trustScore' sounds like the opposite",
    ),
    "weight": (
        "source,target,clicks\nash,elm,1\nash,oak,9\nelm,ash,1\noak,ash,1\n",
        *(COSTS, {}, "columns", "'clicks' is not used, but looks like the weight"),
    ),
    "second target": (
        "source,target,also\nash,elm,oak\nelm,oak,ash\noak,ash,elm\n",
        *(COSTS, {}, "columns", "'also' is not used, but holds ids of nodes"),
    ),
    "run-on list": (
        "source,target,,\nash,elm,yew,oak\nelm,oak,fir,\noak,ash,,\n",
        *(COSTS, {}, "columns", "column 4 is not used, but holds ids of nodes"),
    ),
    "undirected": ("# An undirected crawl\n" + RING, COSTS, {}, "one-way", "counts one way"),
    "users": ("source,target\nu,ash\nv,elm\nw,oak\n", COSTS, {}, "users", "No source is also"),
    "numbered users": (
        "userId,itemId\n1,2\n2,3\n3,1\n",
        "node,cost\n1,1\n",
        *({"columns": {"source": "userId", "target": "itemId"}}, "users", "from 'userId'"),
    ),
}


def in_the_shell(cli, options, accept):
    flags = [
        f"--{name} '{key}={value}'" for name in options for key, value in options[name].items()
    ]
    flags += [f"--accept {name}" for name in accept]
    result = cli(f"exposure edges --costs costs --unlabelled 0 {' '.join(flags)}", status=None)
    if result.exit_code:
        raise gamine.InputError(result.stderr)


def in_python(_, options, accept):
    gamine.exposure("edges", "costs", unlabelled=0, accept=accept, **options)


def as_a_dataset(_, options, accept):
    every_doubt = ["ids", "columns", "labels", "one-way", "users"]
    graph = gamine.rewire("edges", "costs", 0, unlabelled=0, accept=every_doubt, **options).graph
    graph.iloc[:, :2].assign(relevance=1).to_parquet("scores")
    files = {"edges": "edges", "costs": {"B1": "costs"}, "relevance": "scores"}
    spec = Prepared(kind="prepared", unlabelled=0, accept=accept, **files, **options)
    build_prepared(spec, Path("dataset"))


@pytest.mark.filterwarnings("ignore::gamine.InputWarning")
@pytest.mark.parametrize("run", [in_the_shell, in_python, as_a_dataset])
@pytest.mark.parametrize(
    ("edges", "costs", "options", "name", "evidence"), CASES.values(), ids=CASES
)
def test_only_its_own_name_accepts_a_doubt(files, cli, run, edges, costs, options, name, evidence):
    files(edges=edges, costs=costs)
    with pytest.raises(gamine.InputError) as error:
        run(cli, options, ["order"])
    assert evidence in str(error.value)
    assert (f"--accept {name}" if run is in_the_shell else f"accept=['{name}']") in str(error.value)
    run(cli, options, [name])


def test_all_doubts_and_the_error_are_reported_together_before_any_work(files, cli):
    edges = "source,target,clicks\nash,Elm,2\nElm,ash,1\nash,NA,1\n"
    files(edges=edges, costs=COSTS, start="node,weight\nash,-1\n")
    command = "rewire edges --costs costs --unlabelled 0 --out out"
    first, *problems = cli(f"{command} --start start", status=2).stderr.splitlines()
    assert (first, Path("out").exists()) == ("Error: the input has 4 problems:", False)
    assert [problem.split()[-1] for problem in problems] == ["ids", "columns", "ids", "0"]
    assert "problems" not in cli(f"{command} --accept ids", status=2).stderr
    cli(f"{command} --accept ids --accept columns")
    assert json.loads(Path("out/summary.json").read_text())["reading"]["accept"] == [
        "ids",
        "columns",
    ]


def test_there_is_no_name_for_all_doubts():
    with pytest.raises(gamine.InputError, match="must be one of ids, columns"):
        gamine.exposure("edges", "costs", accept=["all"])


@pytest.mark.parametrize(
    ("edges", "costs"),
    [
        (RING + "ash,Elm\nElm,oak\n", COSTS),
        (RING.replace("oak", LONG), COSTS.replace("oak", LONG[:-1] + "0")),
        (RING.replace("oak", "猫"), COSTS.replace("oak", "犬")),
        ("source,target,year,count\n1,2,3,1\n2,3,1,1\n3,1,2,1\n", "node,cost\n1,1\n"),
        (",source,target\n0,1,2\n1,2,0\n2,0,1\n", "node,cost\n1,1\n"),
        ("source,target,title\nash,elm,elm\nelm,ash,ash\n", COSTS),
    ],
    ids=["two lists", "near ids", "other words", "numbers", "index", "copy of the target"],
)
def test_sound_files_pass(files, exposure, edges, costs):
    files(edges=edges, costs=costs)
    assert "Warning" not in exposure("--unlabelled 0")[1]


@pytest.mark.parametrize("heading", ["unreliability", "low_quality", "safety_risk"])
def test_a_heading_that_means_harm_passes(heading):
    costs = pd.Series({"a": 0, "b": 1}, name=heading)
    edges = pd.DataFrame({"source": [*"ab"], "target": [*"ba"]})
    assert gamine.exposure(edges, costs).exposure.sum() == pytest.approx(20)
    with pytest.raises(gamine.InputError, match="sounds like the opposite"):
        gamine.exposure(edges, costs.rename("credibility"))


@pytest.mark.parametrize("comment", ["# Undirected graph: trees.txt\n#From To", "% sym unweighted"])
def test_an_edge_list_that_declares_itself_undirected_counts_both_ways(files, exposure, comment):
    files(edges=f"{comment}\nash elm\nelm oak\n", costs=COSTS)
    edges = [("ash", "elm"), ("elm", "ash"), ("elm", "oak"), ("oak", "elm")]
    expected = total_exposure(edges, {"ash": 0, "elm": 1, "oak": 0})
    assert exposure("--columns source=1,target=2")[0] == pytest.approx(expected)


@pytest.mark.parametrize("rows", ["ash #elm\n#elm ash\n", "#elm ash\nash oak\n"])
def test_a_row_of_an_edge_list_is_never_lost_as_a_comment(files, exposure, refusal, rows):
    flags = "--columns source=1,target=2"
    files(edges=rows, costs=COSTS.replace("elm", "#elm"))
    assert "start like a comment, here with '#elm'" in refusal(flags)
    files(edges=rows.replace("#", "%C3%89"), costs=COSTS.replace("elm", "%C3%89elm"))
    assert "2 unweighted edges" in exposure(flags)[1]


def test_a_graph_file_whose_ids_and_names_both_match_is_refused(files, refusal, exposure):
    graph = nx.DiGraph([("ash", "elm"), ("elm", "oak"), ("oak", "elm")])
    nx.set_node_attributes(graph, {"ash": "elm", "elm": "oak", "oak": "ash"}, "name")
    files(edges="\n".join(nx.generate_graphml(graph)), costs=COSTS)
    assert "the node 'ash' has the name 'elm'" in refusal()
    expected = total_exposure(graph.edges, {"ash": 0, "elm": 1, "oak": 0})
    assert exposure("--accept ids")[0] == pytest.approx(expected)


def test_other_tables_lose_no_row_to_another_spelling(files, cli):
    files(
        edges=RING,
        costs=COSTS,
        scores="source,target,relevance\nash,elm,1\nelm,oak,1\noak,ash,1\n",
        penalties="node,penalty\nash,0\nElm,1\n",
        vectors="node,v1,v2\nash,1,0\nElm,1,1\noak,0,1\n",
    )
    for command in (
        "demote scores --costs costs --penalties penalties --out out",
        "relevance edges --embeddings vectors --out out.csv",
    ):
        assert "'elm' and 'Elm'" in cli(command, status=2).stderr
    files(costs=COSTS.replace("elm", "Elm"))
    assert "'elm' and 'Elm'" in cli("demote scores --costs costs --unlabelled 0 --out o", 2).stderr
