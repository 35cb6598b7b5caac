"""A damaged dataset is refused as it is loaded, whether or not its record has checksums."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from gamine.errors import InputError
from gamine.replication.datasets.prepared import build_prepared
from gamine.replication.datasets.specs import Prepared
from gamine.replication.datasets.store import Dataset
from gamine.replication.paths import Paths

WITHOUT_CHECKSUMS = Path(__file__).parents[2] / "format-1/data/prepared/datasets/example"
ARRAYS = ["costs", "offsets", "candidates", "scores", "list_offsets", "list_targets"]


def cut_short(file):
    file.write_bytes(file.read_bytes()[:-40])


def half_zeroed(file):
    array = np.load(file)
    array.flat[array.size // 2 :] = 0
    np.save(file, array)


def out_of_range(file):
    array = np.load(file)
    array.flat[3] = 10**9 if array.dtype.kind == "i" else np.inf
    np.save(file, array)


@pytest.fixture
def built(example):
    files = {"edges": "edges.csv", "relevance": "relevance.csv", "costs": {"harm": "costs.csv"}}
    build_prepared(Prepared(kind="prepared", **files), folder := Paths("x").datasets / "a")
    return folder


@pytest.mark.parametrize("name", ARRAYS)
@pytest.mark.parametrize("damage", [Path.unlink, cut_short, half_zeroed, out_of_range])
def test_any_change_to_an_array_is_refused(built, name, damage):
    Dataset.load(built)
    damage(built / f"{name}.npy")
    with pytest.raises(InputError, match=rf"^data/x/datasets/a/{name}\.npy cannot be used: .*\.$"):
        Dataset.load(built)


@pytest.mark.parametrize(
    ("name", "damage"),
    [(name, out_of_range) for name in ARRAYS]
    + [(name, half_zeroed) for name in ("candidates", "list_targets")],
)
def test_without_checksums_arrays_that_make_no_sense_are_refused(tmp_path, name, damage):
    folder = shutil.copytree(WITHOUT_CHECKSUMS, tmp_path / "old")
    Dataset.load(folder)
    damage(folder / f"{name}.npy")
    with pytest.raises(InputError, match=rf"old/{name}\.npy cannot be used"):
        Dataset.load(folder)


def test_every_file_of_a_prepared_dataset_is_an_output_of_its_rule(built):
    paths = Paths("x")
    outputs = {*paths.dataset_files("a"), *paths.list_files("a"), paths.start_file("a")}
    assert set(built.iterdir()) == outputs
