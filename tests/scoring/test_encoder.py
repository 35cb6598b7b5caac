"""Where the embedding model comes from. A stand-in answers for the hub."""

import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from huggingface_hub.utils import filter_repo_objects
from safetensors.numpy import load_file, save_file
from transformers import AutoModel

import gamine
from gamine.errors import InputError
from gamine.scoring import encoder


def test_a_whole_model_is_looked_for_in_order(tmp_path, monkeypatch):
    cache, hub = tmp_path / "cache", tmp_path / "hub"
    for folder in (cache, hub):
        (folder / "1_Pooling").mkdir(parents=True)
        for name in ("model.safetensors", *encoder.SETTINGS):
            (folder / name).touch()

    def download(name, revision, local_files_only, **_):
        assert name == "sentence-transformers/all-MiniLM-L6-v2"
        assert revision == "1110a243fdf4706b3f48f1d95db1a4f5529b4d41"
        return cache if local_files_only else hub

    monkeypatch.setattr("huggingface_hub.snapshot_download", download)
    assert encoder.find_encoder(hub).source == "configured folder"
    assert encoder.find_encoder(None).source == "hub cache"
    for name in ("modules.json", "sentence_bert_config.json"):  # as `AutoModel` leaves a cache
        (cache / name).unlink()
    with pytest.raises(InputError, match=r"has no modules\.json, sentence_bert_config\.json"):
        encoder.find_encoder(cache)
    assert encoder.find_encoder(None).folder == hub
    (hub / "model.safetensors").unlink()
    with pytest.raises(InputError, match=r"has no model\.safetensors.*with model=FOLDER"):
        encoder.find_encoder(None)


@pytest.mark.parametrize("error", [OSError("no route"), ValueError("429 Too Many Requests")])
def test_any_error_of_the_hub_becomes_a_message_with_the_remedy(monkeypatch, error):
    def download(*_, **__):
        raise error

    monkeypatch.setattr("huggingface_hub.snapshot_download", download)
    with pytest.raises(InputError, match=f"{error}.*name a folder that holds the model"):
        encoder.find_encoder(None)


@pytest.mark.parametrize(
    ("given", "asked"), [("owner/model", "owner/model"), ("model", "sentence-transformers/model")]
)
def test_a_model_that_is_no_folder_is_a_name_on_the_hub(files, monkeypatch, given, asked):
    def download(name, revision, **_):
        raise OSError(f"asked for {name} at {revision}")

    monkeypatch.setattr("huggingface_hub.snapshot_download", download)
    with pytest.raises(InputError, match=f"asked for {asked} at None"):
        encoder.find_encoder(Path(given))


@pytest.mark.parametrize(
    ("texts", "is_refused"),
    [
        (["สุนัขของฉัน", "รถไฟสายเหนือ", "A dog"], True),
        (["我的狗很可爱", "北方的铁路", "A dog"], True),
        (["Моя собака", "Северная дорога", "A dog"], True),
        (["My dog's café 🐕", "Trains to Zürich", "A dog"], False),
    ],
)
def test_texts_that_the_model_cannot_read_are_refused(files, cli, texts, is_refused):
    files(texts="node,text\n" + "".join(f"{n},{text}\n" for n, text in enumerate(texts)))
    said = cli("lists --texts texts --length 1 --out out", status=2 * is_refused).stderr
    assert bool(re.search(r"67% of the texts.*--model.*--accept texts", said)) == is_refused


def test_a_few_such_texts_are_left_out():
    made = gamine.lists(texts=[*(f"Train {n}" for n in range(250)), "猫", "犬"], length=1)
    assert made.edges.source.tolist() == list(range(250))
    assert "left out 2 text(s) that the model cannot read" in made.read


@pytest.fixture
def model(tmp_path):
    """A copy of the default model."""
    return Path(shutil.copytree(encoder.find_encoder(None).folder, tmp_path / "model"))


def without_tokenizer(folder):
    for name in ("tokenizer.json", "vocab.txt"):
        (folder / name).unlink()


def without_lfs(folder):
    (folder / "model.safetensors").write_text("version https://git-lfs.github.com/spec/v1\n")


def with_its_own_code(folder):
    own = {"model_type": "own", "auto_map": {"AutoConfig": "own.Config", "AutoModel": "own.Model"}}
    (folder / "config.json").write_text(json.dumps(own))


def with_weights(change):
    def damage(folder):
        weights = load_file(file := folder / "model.safetensors")
        save_file(dict(change(*item) for item in weights.items()), file, {"format": "pt"})

    return damage


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (without_tokenizer, "tokenizer"),
        (without_lfs, "git lfs pull"),
        (with_its_own_code, "needs code of its own"),
        (with_weights(lambda name, value: (name.replace("layer.3", "old.3"), value)), "incomplete"),
        (with_weights(lambda name, value: (name, value * np.float32("nan"))), "NaN"),
    ],
)
def test_a_damaged_model_is_refused(model, damage, cause):
    damage(model)
    with pytest.raises(InputError, match=cause):
        encoder.find_encoder(model).encode(["A dog"])


def test_weights_may_be_split_and_in_half_precision(model):
    expected = encoder.find_encoder(model).encode(["A dog"])
    halved = AutoModel.from_pretrained(model).half()
    halved.save_pretrained(split := model.parent / "split", max_shard_size="30MB")
    (model / "model.safetensors").unlink()
    shutil.copytree(split, model, dirs_exist_ok=True)
    assert not (model / "model.safetensors").exists()
    found = encoder.find_encoder(model).encode(["A dog"])
    assert (found.dtype, found) == (np.float32, pytest.approx(expected, abs=2e-3))


def test_the_identity_covers_every_file(model):
    (model / "2_Dense").mkdir()
    identities = []
    for content in (b"one", b"other"):
        (model / "2_Dense/model.safetensors").write_bytes(content)
        identities.append(encoder.find_encoder(model).identity)
    assert identities[0] != identities[1]


@pytest.mark.parametrize(
    ("on_hub", "fetched"),
    [
        (["pytorch_model.bin"], ["pytorch_model.bin"]),
        (["model.safetensors", "pytorch_model.bin"], ["model.safetensors"]),
        (
            ["model.safetensors", "pytorch_model.bin", "2_Dense/pytorch_model.bin"],
            ["2_Dense/pytorch_model.bin", "model.safetensors"],
        ),
    ],
)
def test_each_modules_weights_are_downloaded_in_one_form(tmp_path, monkeypatch, on_hub, fetched):
    def download(name, allow_patterns, local_files_only, **_):
        files = [] if local_files_only else [*on_hub, *encoder.SETTINGS, "2_Dense/config.json"]
        for file in filter_repo_objects(files, allow_patterns=allow_patterns):
            (tmp_path / file).parent.mkdir(exist_ok=True)
            (tmp_path / file).touch()
        return tmp_path

    monkeypatch.setattr("huggingface_hub.snapshot_download", download)
    assert encoder.find_encoder(Path("owner/model")).source == "hub"
    weights = (file for file in tmp_path.rglob("*.*") if file.suffix != ".json")
    assert sorted(file.relative_to(tmp_path).as_posix() for file in weights) == fetched
