"""A mistake in a method, an experiment or a style stops the preset from loading."""

import re
from pathlib import Path

import pytest
import yaml

from gamine.errors import InputError, InputWarning
from gamine.replication.presets.loading import load_preset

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
    files(
        mine_py=METHODS, broken_py="\nimport absent_module", bad_mplstyle="font.size: 9\nfont.sz: 9"
    )
    files(worse_mplstyle="font.size: big", rare_mplstyle="font.family: No Such Font")
    return lambda text: load_preset(ROOT, yaml.safe_load(text))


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
        ("methods: {a: {file: broken.py, function: f}}", "broken.py, line 2: ModuleNotFoundError"),
        (MINE % "serch", "mine.function: in mine.py, there is no function 'serch'; did you mean"),
        (MINE % "search, params: {dept: 2}", "params.dept: there is no parameter 'dept'; did you"),
        (MINE % "search, params: {depth: deep}", "params.depth: Input should be a valid integer"),
        (MINE % "needy", "missing a required argument: 'depth'"),
        (SYNTHETIC % "model: SU, harmfull: 1", "harmfull: unknown key; did you mean 'harmful'?"),
        (SYNTHETIC % "model: SU, order: similar", "`order: similar` is for SH"),
        (SYNTHETIC % "model: SH, harmful: 0.1", "one has only 10"),
        ("figure_style: absent.mplstyle", "absent.mplstyle: figure_style"),
        ("figure_style: bad.mplstyle", "Bad key font.sz in file bad.mplstyle, line 2"),
        ("figure_style: worse.mplstyle", "line 1 ('font.size: big')"),
    ],
)
def test_a_mistake_is_named_with_its_place(load, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(text)


def test_numbers_that_arrive_as_text_are_converted(load):
    params = "params: {depth: '2', rate: 1e-3, greedy: 'false', label: two}"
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
        (MINE % "open_ended, params: {rate: 1e-3}", "rate is passed as the text '1e-3'"),
        ("figure_style: rare.mplstyle", "no font No Such Font is installed"),
        ("methods: {busiest-link: {file: mine.py, function: search}}", "takes the place of"),
        (
            "{preset: x, experiments: {y: {costs: [B, R]}}, datasets: "
            "{a: &a {kind: synthetic, model: SU, nodes: 99}, b: {<<: *a, cost: R}}}",
            "experiments.y: [ab] is left out under the cost [BR]",
        ),
    ],
)
def test_what_is_guessed_or_left_out_is_said(load, text, message):
    with pytest.warns(InputWarning, match=message):
        load(text)
