"""A mistake in a method, an experiment or a style stops the preset from loading."""

import re
from pathlib import Path

import pytest

from gamine.errors import InputError, InputWarning
from gamine.replication.presets.loading import load_preset
from gamine.replication.presets.reading import read_yaml

ROOT = Path(__file__).parents[3]
METHODS = """
def search(task, depth: int = 1, rate=0.5, greedy=False, label=None): ...
def needy(task, depth): ...
def open_ended(task, **options): ...
"""
MINE = "methods: {mine: {file: mine.py, function: %s}}"
SYNTHETIC = "{preset: x, datasets: {a: {kind: synthetic, nodes: 100, %s}}}"


@pytest.fixture
def load(files):
    files(mine_py=METHODS, broken_py="\nabsent_name", bad_mplstyle="font.size: 9\nfont.sz: 9")
    files(worse_mplstyle="font.size: big", rare_mplstyle="font.family: No Such Font")
    return lambda text: load_preset(ROOT, read_yaml(text, "preset"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("experiment: {}", "experiment: unknown key; did you mean 'experiments'?"),
        ("experiments: {x: {seed: 2}}", "experiments.x.seed: unknown key; did you mean 'seeds'?"),
        (
            "experiments: {x: {datasets: [news-al]}}",
            "x.datasets: there is no dataset 'news-al'; did",
        ),
        (
            "experiments: {x: {algorithms: [gamin]}}",
            "x.algorithms: there is no algorithm 'gamin'; d",
        ),
        (
            "experiments: {x: {algorithms: [bl1-seed2]}}",
            "x.algorithms: name 'bl1', and set `seeds`",
        ),
        ("experiments: {x: {shape: skewd}}", "x.shape.0: there is no value 'skewd'; did you mean"),
        (
            "experiments: {x: {costs: [b1]}}",
            "x.costs: there is no cost function 'b1'; did you mean",
        ),
        ("experiments: {x: {quality: [0, 2]}}", "experiments.x.quality.1: Input should be less"),
        ("experiments: {x: {alpha: []}}", "experiments.x.alpha: Value should have at least 1"),
        ("experiments: {x: {d: 500}}", "x.d: video-100k allows lists of at most 100, not 500"),
        ("experiments: {x: {timed: [7]}}", "experiments.x.timed: there is no budget 7"),
        ("experiments: {a/b: {}}", "must not contain /"),
        ("methods: {=cmd: {algorithm: bl2}}", "must start with a letter or a digit"),
        ("methods: {bl2: {algorithm: bl3}}", "methods.bl2: 'bl2' is the name of a built-in"),
        ("methods: {a: {algorithm: bl1}, a-seed1: {algorithm: bl2}}", "a seed of the method 'a'"),
        ("methods: {a: {file: mine.py}}", "methods.a: give `file` and `function`, or else"),
        ("methods: {a: {algorithm: gamin}}", "methods.a.algorithm: there is no built-in algorithm"),
        ("methods: {a: {algorithm: bl2, random: true}}", "bl2 uses no seed"),
        ("methods: {a: {algorithm: gamine, params: {rechek: 0}}}", "did you mean 'recheck'?"),
        (
            "methods: {a: {algorithm: bl2, params: {recheck: 0}}}",
            "no option of bl2 named 'recheck'",
        ),
        ("methods: {a: {algorithm: gamine, params: {budget: 9}}}", "methods.a.params.budget: "),
        (
            "methods: {a: {algorithm: gamine, params: {recheck: -1}}}",
            "params.recheck: recheck must",
        ),
        ("methods: {a: {file: broken.py, function: f}}", "broken.py, line 2: NameError"),
        (MINE % "serch", "mine.function: in mine.py, there is no function 'serch'; did you mean"),
        (MINE % "search, params: {dept: 2}", "params.dept: there is no parameter 'dept'; did you"),
        (MINE % "search, params: {depth: deep}", "params.depth: Input should be a valid integer"),
        (MINE % "needy", "missing a required argument: 'depth'"),
        (SYNTHETIC % "model: SU, harmfull: 1", "harmfull: unknown key; did you mean 'harmful'?"),
        (SYNTHETIC % "model: SU, order: similar", "`order: similar` is for SH"),
        (SYNTHETIC % "model: SH, harmful: 0.1", "one has only 10"),
        ("recheck: true", "recheck: true and false cannot stand for a number"),
        ("grid: {quality: [0.5, true]}", "grid: quality: true and false cannot"),
        ("video_costs: {a: {B1: false}}", "video_costs: true and false cannot"),
        (SYNTHETIC % "model: SU, seed: true", "seed: true and false cannot"),
        ("methods: {Gamine: {algorithm: bl2}}", "already use 'Gamine' for something else"),
        ("methods: {Bound: {algorithm: bl2}}", "already use 'Bound' for something else"),
        (
            "{preset: x, experiments: {y: {}}, datasets: "
            "{budget: {kind: synthetic, model: SU, nodes: 99}}}",
            "experiments.y.datasets: its table has another column 'budget'",
        ),
        (
            "{preset: x, experiments: {y: {}}, datasets: "
            "{a: &a {kind: synthetic, model: SU, nodes: 99}, a_sd: *a}}",
            "another column 'a_sd'",
        ),
        ("video_costs: {a: {my cost: 1}}", "'my cost' is not allowed: use only the letters A to Z"),
        (MINE % "search, files: [absent]", "absent: methods.mine"),
        ("methods: {a: {file: Snakefile, function: f}}", "Snakefile: methods.a"),
        ("experiments: {x: {seeds: 10000000}}", "x: it has 50,000,040 cells"),
        (
            f"grid: {{d: {[*range(1, 101)]}, alpha: {[n / 1000 for n in range(1, 501)]}}}",
            "grid: it has 10,000,000 cells",
        ),
        ("trial_seeds: 1000000", "trial_seeds: Input should be less than or equal to 50"),
        (
            "walks: null\nraw: {web: {kind: public-news, articles: {name: a/b, commit: "
            + "a" * 40
            + "}, "
            "outlets: {name: a/b, commit: " + "b" * 40 + "}}}",
            "raw: a/b is pinned at both aaaa",
        ),
        ("redraw: absent", "redraw: there is no file absent.yaml in ."),
        ("figure_style: absent.mplstyle", "absent.mplstyle: figure_style"),
        ("figure_style: bad.mplstyle", "Bad key font.sz in file bad.mplstyle, line 2"),
        ("figure_style: worse.mplstyle", "line 1 ('font.size: big')"),
    ],
)
def test_a_mistake_is_named_with_its_place(load, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(text)


def test_numbers_that_arrive_as_text_are_converted(load):
    params = "params: {depth: '2', rate: '1e-3', greedy: 'false', label: two}"
    assert load(MINE % f"search, {params}").methods["mine"].params == {
        "depth": 2,
        "rate": 0.001,
        "greedy": False,
        "label": "two",
    }
    variant = load("methods: {a: {algorithm: mms, params: {harm_threshold: '0.5'}}}").methods["a"]
    assert variant.params == {"harm_threshold": 0.5}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("figure_style: rare.mplstyle", "no font No Such Font is installed"),
        (
            "{preset: x, experiments: {y: {costs: [B, R]}}, datasets: "
            "{a: &a {kind: synthetic, model: SU, nodes: 99}, b: {<<: *a, cost: R}}}",
            "experiments.y: [ab] is left out under the cost [BR]",
        ),
    ],
)
def test_what_is_replaced_or_left_out_is_said(load, text, message):
    with pytest.warns(InputWarning, match=message):
        load(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MINE % "open_ended, params: {rate: '1e-3'}", "'1e-3' could be a number or text"),
        ("methods: {busiest-link: {file: mine.py, function: search}}", "name of a built-in"),
    ],
)
def test_a_method_with_two_readings_is_refused(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


@pytest.mark.parametrize(("given", "timed"), [("100", [100]), ("'1'", [1]), ("true", True)])
def test_one_timed_budget_needs_no_list(load, given, timed):
    settings = load(f"experiments: {{x: {{budget: [1, 100], timed: {given}}}}}")
    assert repr(settings.experiments["x"].timed) == repr(timed)
