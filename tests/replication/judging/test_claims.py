"""From result tables to findings, and from findings to verdicts."""

import re

import numpy as np
import pandas as pd
import pytest
from declared import ALL_PARTS, CLAIMS, PARTS
from hypothesis import given
from hypothesis import strategies as st

from gamine.io.records import read_record
from gamine.replication.cells.cell import cells
from gamine.replication.evidence import check_of
from gamine.replication.judging.findings import _with_draws, judge
from gamine.replication.judging.scopes import JudgedGraph
from gamine.replication.judging.verdicts import (
    DEPENDS,
    FAILS,
    HOLDS,
    TOO_CLOSE,
    UNTESTED,
    Tally,
    Verdict,
)
from gamine.replication.measures.saved import load_table, save_table
from gamine.replication.pages.overview import Row
from gamine.replication.paper import ALPHAS, COST_FUNCTIONS, DEGREES, QUALITIES, SHAPES

VIDEO, NEWS = (JudgedGraph(kind, kind, kind, COST_FUNCTIONS) for kind in ("video", "news"))


@pytest.fixture
def judged(tmp_path):
    def findings(name, *tables, graphs=(VIDEO,)):
        part = ALL_PARTS[name]
        files = [tmp_path / f"{measure.name}.parquet" for measure in part.measures]
        for table, file in zip(tables, files, strict=True):
            save_table([table.assign(simulated=False)], file)
        return next(judge([check_of(part, files, list(graphs))]))

    return findings


def runs(left, datasets=("video",), steps=(100,), **axes):
    """Curves whose values are this expression of a run's columns."""
    rows = [vars(cell) | {"step": step} for cell in cells(datasets, **axes) for step in steps]
    table = pd.DataFrame(rows).assign(budget=100)
    return table.assign(left=left(table) if callable(left) else table.eval(left))


def ranked(**left):
    return runs(lambda table: table.algorithm.map(left), algorithm=list(left), d=[5, 10])


def against_mms(gap, objective, step=100):
    left = f"0.5 + ({gap}) * (algorithm != 'gamine')"
    table = runs(left, steps=[step], algorithm=["gamine", "mms-1.0"], quality=[0.5, 0.9, 0.99])
    return table.assign(objective=objective)


def rewirings(expression, datasets=("video",)):
    axes = {"algorithm": ["mms-1.0"], "cost": COST_FUNCTIONS, "quality": [0.5, 0.99]}
    table = runs(expression, datasets, **axes)
    return table.assign(rewirings=table.left.astype(int)).drop(columns="step")


BASELINES = {"gamine": 0.3, "bl4": 0.4, "bl3": 0.5, "bl2": 0.8, "bl1": 0.9}
SHAPED = {"steps": [10, 100], "shape": SHAPES}
COSTS = {"cost": COST_FUNCTIONS}
# A part, a table on which it holds with this value, and one on which it fails.
CASES = [
    ("1a", runs("0.5"), 0.5, runs("0.501")),
    ("1b", runs("0.9 - 0.5 * (cost == 'B2')", **COSTS), 0.4, runs("0.6", **COSTS)),
    ("2a", runs("quality / 10", quality=QUALITIES), 0.05, runs("quality / 9", quality=QUALITIES)),
    ("2b", runs("quality", quality=QUALITIES), 0.04, runs("-quality / 50", quality=QUALITIES)),
    (
        "2c",
        runs("quality * (0.1 + 0.1 * (shape == 'skewed'))", quality=QUALITIES, shape=SHAPES),
        0.099,
        runs("quality / 10 + 0.2 * (shape == 'skewed')", quality=QUALITIES, shape=SHAPES),
    ),
    ("3a", ranked(**BASELINES), 0.1, ranked(**BASELINES | {"bl4": 0.3 + 1e-10})),
    ("3b", ranked(**BASELINES), 0.3, ranked(**BASELINES | {"bl2": 0.45})),
    ("3c", ranked(**BASELINES), 0.4, ranked(**BASELINES | {"bl1": 0.35})),
    ("4a", against_mms("0.1", "exposure"), 0.1, against_mms("quality - 0.6", "exposure")),
    (
        "4b",
        against_mms("quality - 0.9", "max_segregation"),
        0,
        against_mms("-0.01", "max_segregation"),
    ),
    (
        "4c",
        against_mms("0", "total_segregation"),
        0,
        against_mms("quality - 0.95", "total_segregation"),
    ),
    ("4d", against_mms("0", "exposure", step=97), 3, against_mms("0", "exposure")),
    ("4e", rewirings("9 * (cost != 'B2')"), 0, rewirings("quality == 0.5")),
    ("6a", runs("d / 100", d=DEGREES), 0.05, runs("(d - 10) ** 2 / 200", d=DEGREES)),
    ("6b", runs("alpha", alpha=ALPHAS), 0.05, runs("0.5", alpha=ALPHAS)),
    (
        "6c",
        runs("0.5 + (step - 50) / 400 * (shape == 'skewed')", **SHAPED),
        0.1,
        runs("0.5 - (step - 50) / 400 * (shape == 'skewed')", **SHAPED),
    ),
    ("7a", runs("0.5", **COSTS), 0, runs("0.5 - 0.1 * (cost == 'R1')", **COSTS)),
    ("7b", runs("0.5 + 0.2 * (cost == 'R2')", **COSTS), 0.2, runs("0.5", **COSTS)),
]


@pytest.mark.parametrize(("part", "good", "value", "bad"), CASES, ids=[case[0] for case in CASES])
def test_a_finding_follows_the_runs(judged, part, good, value, bad):
    assert judged(part, good)[["value", "holds"]].values.tolist() == [[value, True]]
    assert judged(part, bad).holds.tolist() == [False]


def test_news_is_compared_with_each_build_of_the_video_graphs(judged):
    other = VIDEO._replace(stored="other", seed=1)
    news = runs("0.65 + quality / 100", ["news"], quality=QUALITIES)
    videos = runs("0.4 + 0.3 * (dataset == 'other')", ["video", "other"], quality=[0.95])
    found = judged("8b", news, videos, graphs=[VIDEO, other, NEWS])
    assert found[["dataset", "seed", "holds"]].values.tolist() == [
        ["news", 0, True],
        ["news", 1, False],
    ]
    for part, value in (("8a", 0.6595), ("8c", 0.0045)):
        assert judged(part, news, graphs=[VIDEO, NEWS]).value.tolist() == [value]


@pytest.mark.parametrize(
    ("expression", "holds"), [("cost == 'B1'", True), ("quality > 0.9", False)]
)
def test_mms_must_be_idle_in_over_half_of_the_runs_on_news(judged, expression, holds):
    assert judged("4f", rewirings(expression, ["news"]), graphs=[NEWS]).holds.tolist() == [holds]


def test_the_claims_about_q_and_time_are_judged_on_the_plain_algorithm(judged):
    table = runs("0", algorithm=["plain", "gamine"], quality=[0, 0.05, 0.99]).drop(columns="step")
    is_plain = table.algorithm == "plain"
    table["rewiring_seconds"] = np.where(is_plain, 2 - table.quality, 1 + table.quality)
    table["precomputation_seconds"] = np.where(is_plain & (table.quality > 0), 6.0, 1.0)
    found = {part: judged(part, table.assign(repeat=0)) for part in ("5c", "5c-engine", "5d")}
    assert [rows.holds.item() for rows in found.values()] == [True, False, True]
    assert found["5d"].value.item() == 6
    assert judged("5c", table[~is_plain].assign(repeat=0)).empty


def test_a_part_under_the_printed_discount_is_judged_on_the_default_graphs(judged):
    other = VIDEO._replace(stored="other", seed=1)
    table = runs("0.4", ["video", "other"], algorithm=["gamine-rank"])
    assert judged("1a-rank", table, graphs=[VIDEO, other]).seed.tolist() == [0]


def test_a_graph_counts_once_against_the_best_seed_of_the_random_baseline(judged):
    table = ranked(**BASELINES | {"bl1-seed1": 0.2, "bl1-seed2": 0.35})
    found = judged("3a", table, graphs=[VIDEO._replace(seed=seed) for seed in range(3)])
    assert found.value.tolist() == [-0.1]


def test_an_own_method_that_is_named_after_a_baseline_is_no_baseline(judged):
    assert judged("3a", ranked(**BASELINES | {"my-bl1-seed2": 0.2})).value.tolist() == [0.1]
    table = runs("0.5", algorithm=["bl1-seed2", "my-bl1-seed2"])
    assert _with_draws(table).algorithm.tolist() == ["bl1", "my-bl1-seed2"]


def timings(power, sizes=(100, 200, 400, 800, 1000), first_seconds=0.001):
    rows = [(name, n) for name in ("gamine", "mms-unpruned") for n in sizes]
    table = pd.DataFrame(rows, columns=["algorithm", "nodes"]).assign(repeat=0, rewirings=10)
    return table.assign(rewiring_seconds=first_seconds * (table.nodes / sizes[0]) ** power)


@pytest.mark.parametrize(("power", "linear"), [(0.2, True), (1, True), (2, False)])
def test_linear_time_is_an_upper_bound(judged, power, linear):
    for part, holds in (("5a", linear), ("5b", not linear)):
        assert judged(part, timings(power))[["value", "holds"]].values.tolist() == [[power, holds]]


def test_each_repeated_timing_gets_a_power_of_its_own(judged):
    found = judged("5a", pd.concat([timings(1), timings(2).assign(repeat=1)]))
    assert (found.value.tolist(), Verdict.of(PARTS["5a"], found).word) == ([1, 2], TOO_CLOSE)


@pytest.mark.parametrize(
    "weak",
    [
        {"sizes": (100, 200, 400, 1000)},
        {"sizes": (100, 200, 400, 800, 999)},
        {"first_seconds": 0.0009},
    ],
)
def test_a_power_needs_five_sizes_over_a_tenfold_range_and_time_to_measure(judged, weak):
    assert Verdict.of(PARTS["5a"], judged("5a", timings(1, **weak))).word == "cannot be tested here"


def test_every_criterion_is_one_sentence_of_its_own():
    sentences = [part.sentence for part in PARTS.values() if not part.is_repeat]
    assert len(sentences) == len(set(sentences))
    assert all(re.fullmatch(r"[A-Z](?:[^.]|\.\d)+\.", sentence) for sentence in sentences)


def test_findings_hold_the_numbers_on_whether_a_plan_survives(finished):
    results = finished.folder / "results/miniature"
    plans = load_table(results / "measures/transfer.parquet").query("method == 'plan'")
    rows = pd.read_csv(results / "findings.csv").query("part == 'survival-plan'")
    assert rows.value.tolist() == pytest.approx(plans.left_there.tolist(), abs=1e-6)
    assert len(rows) == 6
    assert rows[["claim", "holds"]].isna().all(axis=None)


@pytest.mark.parametrize(
    ("ratios", "word"), [((0.8, 0.9), HOLDS), ((0.9, 1.1), TOO_CLOSE), ((1.1, 1.2), FAILS)]
)
def test_timings_whose_spread_covers_the_limit_are_too_close_to_call(judged, ratios, word):
    table = pd.concat(
        runs("0", algorithm=["plain"], quality=[0.05, 0.99]).assign(
            repeat=repeat, rewiring_seconds=[1, ratio]
        )
        for repeat, ratio in enumerate(ratios)
    )
    found = judged("5c", table.drop(columns="step"))
    assert (found.value.tolist(), Verdict.of(PARTS["5c"], found).word) == (list(ratios), word)


@pytest.mark.parametrize(
    ("holds", "word"), [("11 10", TOO_CLOSE), ("00 10", TOO_CLOSE), ("11 00 10", DEPENDS)]
)
def test_noise_on_one_graph_does_not_hide_a_clear_difference_between_two_others(holds, word):
    rows = [(str(graph), bit == "1") for graph, bits in enumerate(holds.split()) for bit in bits]
    found = pd.DataFrame(rows, columns=["dataset", "holds"])
    found = found.assign(part="5c", variant="default", value=1.0, simulated=False)
    assert Verdict.of(PARTS["5c"], found).word == word


def test_a_verdict_that_depends_gives_the_share_that_holds():
    assert Row(verdict_on("seed > 0"), []).sentence == "holds in 67%; depends on the seed"
    assert [Tally(met, 1000, 0, 0).share for met in (1, 999)] == ["1%", "99%"]


def test_the_grid_is_judged_comparison_by_comparison(judged):
    grid = runs("alpha * (12 - d)", d=DEGREES, alpha=ALPHAS, algorithm=["gamine", "bl1"])
    verdict = Verdict.of(ALL_PARTS["6b-grid"], judged("6b-grid", grid))
    assert (*verdict.tally()[:2], verdict.word) == (4, 6, DEPENDS)


def test_outlet_counts_must_be_the_papers(finished, judged):
    counts = load_table(finished.folder / "results/miniature/measures/news_categories.parquet")
    assert judged("15a", counts, graphs=[NEWS]).holds.all()
    assert judged("15a", counts.assign(outlets=4), graphs=[NEWS]).value.tolist() == [108]


def verdict_on(holds):
    keys = pd.MultiIndex.from_product(
        [["a", "b"], ["x", "y"], range(3)], names=["dataset", "variant", "seed"]
    )
    rows = keys.to_frame(index=False).assign(part="1a", value=0.0, simulated=False)
    return Verdict.of(
        PARTS["1a"], rows.assign(holds=rows.eval(holds) if isinstance(holds, str) else holds)
    )


@pytest.mark.parametrize(
    ("holds", "word", "factors"),
    [
        ("seed >= 0", HOLDS, []),
        ("seed < 0", FAILS, []),
        ("seed > 0", DEPENDS, ["seed"]),
        ("dataset == 'a'", DEPENDS, ["dataset"]),
        ("variant == 'x'", DEPENDS, ["ALS setting"]),
        (
            "dataset == 'a' and variant == 'x' and seed > 0",
            DEPENDS,
            ["dataset", "ALS setting", "seed"],
        ),
    ],
)
def test_a_verdict_names_what_it_depends_on(holds, word, factors):
    assert (verdict_on(holds).word, verdict_on(holds).factors) == (word, factors)


@given(st.lists(st.booleans(), min_size=12, max_size=12))
def test_whatever_depends_has_a_factor(holds):
    assert bool(verdict_on(holds).factors) == (len(set(holds)) == 2)


def test_stand_ins_count_only_where_nothing_is_real():
    rows = verdict_on("dataset == 'a'").findings
    mixed = Verdict.of(PARTS["1a"], rows.assign(simulated=rows.dataset == "b"))
    assert (mixed.word, mixed.on_stand_ins) == (HOLDS, False)
    assert Verdict.of(PARTS["1a"], rows.assign(simulated=True)).on_stand_ins
    assert Verdict.of(PARTS["1b"], rows).word == UNTESTED


def test_findings_has_every_trial_with_the_numbers_of_its_cell(finished):
    results = finished.folder / "results/miniature"
    findings = pd.read_csv(results / "findings.csv")
    assert list(findings)[:7] == ["claim", "part", "dataset", "variant", "seed", "value", "holds"]
    assert not findings.duplicated(["part", "dataset", "variant", "seed"]).any()
    assert set(CLAIMS) - set(findings.claim) == {14, 15}  # which need all sizes, and real labels
    halving = findings.query("part == '1a' and dataset == 'small'")
    assert len(halving) == 3 * 2
    for row in halving.itertuples():
        stored = re.sub("_default|_seed-0", "", f"small_{row.variant}_seed-{row.seed}")
        cell = read_record(results / f"cells/{stored}/gamine/d5_alpha0.05_uniform_B1_q0.95.json")
        assert row.value == np.round(cell["final_exposure"] / cell["initial_exposure"], 6)
        record = read_record(finished.folder / f"data/miniature/datasets/{stored}/dataset.json")
        als = record["parameters"]["als"]
        assert (als["seed"], als["solver"]) == (row.seed, "converged")
        assert als["exclude_observed"] == (row.variant == "default")
    assert findings.query("part == '13a' and dataset == 'large'").value.nunique() == 2
