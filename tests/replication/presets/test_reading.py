"""A preset means what it says, and no part of it is dropped in silence."""

import json

import pandas as pd
import pytest

from gamine.errors import InputError
from gamine.replication.presets.reading import read_yaml


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("a: [010, 050, 1e-3, 1:30]", {"a": [10, 50, 0.001, "1:30"]}),
        ("a: [yes, no, on, true]", {"a": ["yes", "no", "on", True]}),
        ("{yes: 1, false: 0, 01: 1, null: 0}", {"yes": 1, "false": 0, "01": 1, "null": 0}),
        (
            "a: &a {x: 1, y: 1}\nb: &b {<<: *a, x: 2}\nc: {<<: *b, y: 3}",
            {"a": {"x": 1, "y": 1}, "b": {"x": 2, "y": 1}, "c": {"x": 2, "y": 3}},
        ),
    ],
)
def test_values_are_those_of_yaml_1_2_and_keys_are_text(text, meaning):
    assert read_yaml(text, "mine.yaml") == meaning


@pytest.mark.parametrize(
    "text",
    [
        "seed: 0\nx: 1\nx: 2",
        "datasets:\n  x: {}\n  'x': {}",
        "a: &a {y: 1}\nb: {<<: *a, x: 1,\n  x: 2}",
    ],
)
def test_a_repeated_key_is_refused_with_both_lines(text):
    with pytest.raises(
        InputError, match=r"mine\.yaml: the key 'x' is given twice, in lines 2 and 3"
    ):
        read_yaml(text, "mine.yaml")


@pytest.mark.parametrize("word", ["yes", "false"])
def test_a_label_that_looks_like_a_flag_keeps_its_cost(tiny, word):
    costs = pd.read_csv(tiny.folder / "costs.csv")
    harmful = costs.cost > 0
    costs.assign(cost=harmful.map({True: word, False: "other"})).to_csv(
        tiny.folder / "costs.csv", index=False
    )
    preset = tiny.folder / "tiny.yaml"
    labelled = f'edges: edges, label: {{{word}: 1, "*": 0}}'
    preset.write_text(preset.read_text().replace("edges: edges", labelled))
    tiny.run(cell := "results/tiny/cells/own/gamine/d5_alpha1.0_uniform_harm_q0.0.json")
    assert json.loads((tiny.folder / cell).read_text())["initial_exposure"] == harmful.sum() > 0


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--config budget=2 -C seed=1", "--config is given more than once"),
        ("--configfile config.yaml", "--configfile is given more than once"),
        ("--config budget=2 budget=3", "the key 'budget' is given twice"),
        ("--config grid={d:\t[5],d:\t[10]}", "--config grid: the key 'd' is given twice"),
    ],
)
def test_a_command_that_would_lose_a_setting_is_refused(project, words, cause):
    assert cause in project.run("--dry-run", *words.split(" "), succeeds=False)
