"""Missing values, joined lists, and other ids that are not what they seem."""

import shlex

import pytest
from oracle import total_exposure

EDGES = [("ash", "elm"), ("ash", "fir"), ("elm", "fir"), ("elm", "oak"), ("fir", "ash")]
COSTS = {"ash": 0, "elm": 1, "fir": 0.25, "oak": 0}
TOTAL = pytest.approx(total_exposure(EDGES, COSTS))
TEXT = "source,target\n" + "".join(f"{source},{target}\n" for source, target in EDGES)
COST_TEXT = "node,cost\n" + "".join(f"{node},{cost}\n" for node, cost in COSTS.items())


@pytest.fixture(autouse=True)
def graph(files):
    files(edges=TEXT, costs=COST_TEXT)


@pytest.mark.parametrize("mark", ["NA", "NULL", "\\N", "nan"])
def test_a_mark_for_a_missing_id_is_pointed_out_and_then_skipped(files, exposure, refusal, mark):
    files(edges=f"{TEXT}fir,{mark}\n{mark},elm\n")
    flag = f"--missing {shlex.quote(mark)}"
    assert flag in refusal()
    assert flag in refusal("--unlabelled 0")
    total, said = exposure(f"--unlabelled 0 {flag}")
    assert total == TOTAL
    assert "skipped 2 rows with a missing id" in said


def test_an_na_that_has_a_cost_is_a_node(files, exposure):
    files(edges=TEXT.replace("elm", "NA"), costs=COST_TEXT.replace("elm", "NA"))
    total, said = exposure("--unlabelled 0")
    assert (total, "Warning" in said) == (TOTAL, False)


@pytest.mark.parametrize("labels", ["", "--label 0=0 --label 1=1 --label 0.25=0.25"])
def test_a_missing_cost_is_unlabelled(files, exposure, refusal, labels):
    files(costs=COST_TEXT.replace("oak,0", "oak,NA"))
    assert "--missing NA" in refusal(f"--unlabelled 0 {labels}")
    assert exposure(f"--unlabelled 0 --missing NA {labels}")[0] == TOTAL


def test_marks_are_skipped_in_the_other_tables_too(files, cli):
    scores = TEXT.replace("\n", ",1\n").replace("target,1", "target,relevance") + "ash,NA,NA\n"
    files(scores=scores, start="node,weight\nash,1\nNA,5\n")
    flags = "--relevance scores --start start --missing NA"
    said = cli(f"rewire edges --costs costs {flags} --out out").stderr
    assert said.count("skipped 1 row(s) with a missing id") == 2


def test_a_page_without_recommendations_is_counted(files, exposure):
    files(edges=f"{TEXT}oak,\n")
    total, said = exposure()
    assert total == TOTAL
    assert "; 1 without a list." in said


@pytest.mark.parametrize("joiner", ["|", ";", ", ", " "])
def test_joined_targets_are_split_where_the_parts_are_nodes(files, exposure, joiner):
    rows = 'source,target,weight\nash,"elm+fir","3+1"\nelm,"fir+oak","1+1"\nfir,ash,2\n'
    files(edges=rows.replace("+", joiner))
    total, said = exposure("--unlabelled 0")
    weighted = [(*edge, weight) for edge, weight in zip(EDGES, (3, 1, 1, 1, 2), strict=True)]
    assert total == pytest.approx(total_exposure(weighted, COSTS))
    assert "targets such as 'elm" in said


def test_an_id_stays_whole_if_a_known_id_has_its_separator(files, exposure):
    files(edges=f"{TEXT}oak,ash elm\n", costs=f"{COST_TEXT}red oak,0\n")
    assert "Read 5 nodes and 6 unweighted edges" in exposure("--unlabelled 0")[1]


def test_unknown_lists_are_refused_but_a_title_with_a_comma_is_one_id(files, exposure, refusal):
    files(edges="source,target\nash,u|v\nelm,w|x\nfir,y|z\noak,ash\n")
    assert "3 id(s) look like lists, but count as one node each" in refusal("--unlabelled 0")
    files(edges=f'{TEXT}oak,"Paris, Texas"\n')
    assert "1 unlabelled, such as 'Paris, Texas'" in exposure("--unlabelled 0")[1]
