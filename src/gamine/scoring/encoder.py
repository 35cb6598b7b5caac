"""Find and load a model of Sentence Transformers: by default, all-MiniLM-L6-v2."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from gamine.arrays import Mask, Reals
from gamine.errors import InputError, option
from gamine.extras import require_extra
from gamine.io.checksums import checksum, files_in, joint_checksum

HUB_NAME = "sentence-transformers/all-MiniLM-L6-v2"
REVISION = "1110a243fdf4706b3f48f1d95db1a4f5529b4d41"
WEIGHTS = ("model.safetensors", "pytorch_model.bin")
INDEX = ".index.json"  # Weights that are split into several files have such an index instead.
LFS_POINTER = b"version https://git-lfs"
# Without some of these files the model still loads, but reads a different number of tokens or pools
# them differently.
SETTINGS = ("config.json", "modules.json", "sentence_bert_config.json", "1_Pooling/config.json")
MULTILINGUAL = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
LIBRARIES = ("sentence-transformers", "transformers", "tokenizers", "torch")
TEXT_FILES = ("*.json", "*.txt")  # all settings, and the vocabulary
UNREAD = 0.4  # A model cannot read a text if it does not know this share of its tokens.
TEXTS_AT_ONCE = 1000
_PROBE = "A short text about the weather."
_OTHER_SCRIPT = r"[^\W\0-\u024f]"  # a letter that is not Latin


@dataclass(frozen=True)
class Encoder:
    """A model in a local folder, loaded on first use. `source` says where it was found."""

    folder: Path
    source: str

    @cached_property
    def identity(self) -> dict[str, Any]:
        """Everything that the vectors depend on, besides the texts."""
        return {
            "weights_sha256": checksum(self._weights_file),
            "files_sha256": joint_checksum(self.folder, files_in(self.folder)),
            "max_tokens": self._model.max_seq_length,
            "device": self._model.device.type,
            "libraries": {name: version(name) for name in LIBRARIES},
        }

    def encode(self, texts: list[str]) -> Reals:
        return self._encoded(self._model, texts)

    def cannot_read(self, texts: list[str]) -> Mask:
        """Mark the texts of which too many tokens are unknown to the model."""
        tokenizer, most = self._model.tokenizer, self._model.max_seq_length
        unknown, unread = self._unknown_tokens(), []
        for first in range(0, len(texts), TEXTS_AT_ONCE):
            some = texts[first : first + TEXTS_AT_ONCE]
            encoded = tokenizer(some, truncation=True, max_length=most, add_special_tokens=False)
            unread += [
                sum(token in unknown for token in tokens) >= UNREAD * len(tokens)
                for tokens in encoded.input_ids
            ]
        return np.array(unread, bool)

    def _unknown_tokens(self) -> set[int]:
        """Return the numbers of the tokens that stand for words which the model does not know."""
        tokenizer = self._model.tokenizer
        vocabulary, unknown = tokenizer.get_vocab(), {tokenizer.unk_token_id}
        # An English vocabulary has hardly any words in other scripts. Its tokenizer splits such
        # words into single letters, which count as unknown too.
        if sum(bool(re.search(_OTHER_SCRIPT * 3, word)) for word in vocabulary) < 100:
            letter = re.compile(f"(##)?{_OTHER_SCRIPT}")
            unknown |= {number for word, number in vocabulary.items() if letter.fullmatch(word)}
        return unknown

    @cached_property
    def _model(self) -> Any:
        """The model, checked for the damage that the library fills in without an error."""
        # Weights that the files lack are drawn at random, so a second load gives other vectors.
        probed = self._encoded(self._loaded(), [_PROBE])
        model = self._loaded()
        if not np.allclose(probed, self._encoded(model, [_PROBE]), rtol=1e-3, atol=1e-5):
            raise InputError(f"{self.folder}: its weights are incomplete, or are of another model")
        if len(model.tokenizer) <= len(model.tokenizer.all_special_ids):
            raise InputError(f"{self.folder}: it has no tokenizer, such as tokenizer.json")
        return model

    @property
    def _weights_file(self) -> Path:
        weights = _weights(self.folder)
        assert weights is not None  # `find_encoder` refuses a folder without weights.
        return weights

    def _loaded(self) -> Any:
        from sentence_transformers import SentenceTransformer  # This import takes seconds.

        with self._weights_file.open("rb") as weights:
            if weights.read(len(LFS_POINTER)) == LFS_POINTER:
                raise InputError(f"{self.folder}: its weights are a pointer; run `git lfs pull`")
        # Since no device is named, the library uses a GPU where there is one.
        try:
            model = SentenceTransformer(
                str(self.folder), local_files_only=True, trust_remote_code=False
            )
        except Exception as error:  # Each library that reads a part of it raises its own types.
            cause = str(error).strip().partition("\n")[0]
            if "trust_remote_code" in str(error):
                cause = "it needs code of its own, which gamine does not run; pass its embeddings"
            raise InputError(f"{self.folder}: the model cannot be loaded ({cause})") from None
        return model.float()  # In half precision, scores tie, and ranking them is very slow.

    def _encoded(self, model: Any, texts: list[str]) -> Reals:
        vectors = model.encode(texts, batch_size=16, show_progress_bar=False)
        if not (np.isfinite(vectors).all() and vectors.any(axis=1).all()):
            raise InputError(f"{self.folder}: it gives vectors of NaN or zeros, so it is damaged")
        return vectors


def find_encoder(model: Path | None) -> Encoder:
    """Find a model by folder or by name; None means the default model.

    A name is looked up in Hugging Face's local cache first, and downloaded only if it is not there.
    """
    require_extra("news", "sentence_transformers")
    name = model.as_posix() if model else HUB_NAME
    if model and (model.exists() or not re.fullmatch(r"(\w[\w.-]*/)?\w[\w.-]*", name)):
        if missing := _missing_files(model):
            raise InputError(f"{model}: the model folder has no {missing}")
        return Encoder(model, "configured folder")
    name = name if "/" in name else f"sentence-transformers/{name}"
    with suppress(InputError):
        return Encoder(_from_hub(name, offline=True), "hub cache")
    return Encoder(_from_hub(name, offline=False), "hub")


def _missing_files(folder: Path) -> str:
    """Return the names of the required files that the folder lacks, as one string."""
    missing = [name for name in SETTINGS if not (folder / name).is_file()]
    return ", ".join(missing if _weights(folder) else [*missing, " or ".join(WEIGHTS)])


def _weights(folder: Path) -> Path | None:
    """Return the folder's file of weights or their index, or None if it has neither."""
    files = (folder / f"{name}{ending}" for name in WEIGHTS for ending in ("", INDEX))
    return next(filter(Path.is_file, files), None)


def _from_hub(name: str, *, offline: bool) -> Path:
    """Return the folder of a Hugging Face model, downloading the model unless `offline` is set."""
    from huggingface_hub import snapshot_download

    def download(patterns: list[str]) -> Path:
        revision = REVISION if name == HUB_NAME else None
        return Path(
            snapshot_download(
                name, revision=revision, allow_patterns=patterns, local_files_only=offline
            )
        )

    try:
        folder = download([*TEXT_FILES, f"*{WEIGHTS[0]}", "*model-*-of-*.safetensors", "*.model"])
        # Many models hold their weights in both forms, so the older form is fetched only for the
        # modules that lack the newer one.
        modules = [settings.parent for settings in folder.rglob("config.json")]
        if not offline and (bare := [module for module in modules if not _weights(module)]):
            download([(module / WEIGHTS[1]).relative_to(folder).as_posix() for module in bare])
    except Exception as error:  # Both the hub's client and its HTTP library raise their own types.
        cause = str(error).strip().partition("\n")[0] or type(error).__name__
    else:
        if not (missing := _missing_files(folder)):
            return folder
        cause = f"the copy in {folder} has no {missing}"
    raise InputError(
        f"cannot get {name} from Hugging Face ({cause}). Check the name and the connection, or "
        f"name a folder that holds the model, with {option('model', 'FOLDER')}"
    )


if __name__ == "__main__":  # `make` runs this during set-up, so that the demo needs no network.
    try:
        find_encoder(None)
    except InputError as error:
        print(f"Warning: {error}")
