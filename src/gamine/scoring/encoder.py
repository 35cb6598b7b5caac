"""Find and load a model of Sentence Transformers: by default, all-MiniLM-L6-v2."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any

from gamine.arrays import Reals
from gamine.errors import InputError, option
from gamine.extras import require_extra
from gamine.io.checksums import checksum, joint_checksum

HUB_NAME = "sentence-transformers/all-MiniLM-L6-v2"
REVISION = "1110a243fdf4706b3f48f1d95db1a4f5529b4d41"
WEIGHTS = ("model.safetensors", "pytorch_model.bin")
# Without some of these files the model still loads, but reads a different number of tokens or pools
# them differently.
SETTINGS = ("config.json", "modules.json", "sentence_bert_config.json", "1_Pooling/config.json")
MULTILINGUAL = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
LIBRARIES = ("sentence-transformers", "transformers", "tokenizers", "torch")
TEXT_FILES = ("*.json", "*.txt")  # all settings, and the vocabulary
_OTHER_SCRIPT = r"[^\W\0-\u024f]"  # a letter that is not Latin


@dataclass(frozen=True)
class Encoder:
    """A model in a local folder, loaded on first use. `source` says where it was found."""

    folder: Path
    source: str

    @cached_property
    def identity(self) -> dict[str, Any]:
        """Everything that the vectors depend on, besides the texts."""
        weights = _weights(self.folder)
        assert weights is not None
        settings = [file for pattern in TEXT_FILES for file in self.folder.rglob(pattern)]
        return {
            "weights_sha256": checksum(weights),
            "settings_sha256": joint_checksum(self.folder, settings),
            "max_tokens": self._model.max_seq_length,
            "device": self._model.device.type,
            "libraries": {name: version(name) for name in LIBRARIES},
        }

    @cached_property
    def _model(self) -> Any:
        from sentence_transformers import SentenceTransformer  # This import takes seconds.

        # Since no device is named, the library uses a GPU where there is one.
        return SentenceTransformer(str(self.folder), local_files_only=True, trust_remote_code=False)

    def encode(self, texts: list[str]) -> Reals:
        return self._model.encode(texts, batch_size=16, show_progress_bar=False)

    def unknown_tokens(self, texts: list[str]) -> list[list[bool]]:
        """Mark, for each text, which of the tokens that the model reads are unknown to it."""
        tokenizer, most = self._model.tokenizer, self._model.max_seq_length
        encoded = tokenizer(texts, truncation=True, max_length=most, add_special_tokens=False)
        # An English vocabulary has hardly any words in other scripts. Its tokenizer splits such
        # words into single letters, which count as unknown too.
        foreign_words = sum(
            bool(re.search(_OTHER_SCRIPT * 3, word)) for word in tokenizer.get_vocab()
        )
        is_english = foreign_words < 100

        def is_unknown(token: str) -> bool:
            spelt = is_english and re.fullmatch(f"(##)?{_OTHER_SCRIPT}", token)
            return token == tokenizer.unk_token or bool(spelt)

        return [
            list(map(is_unknown, tokenizer.convert_ids_to_tokens(ids))) for ids in encoded.input_ids
        ]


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
    """Return the folder's file of weights, or None if it has none."""
    return next((folder / name for name in WEIGHTS if (folder / name).is_file()), None)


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
        folder = download([*TEXT_FILES, f"*{WEIGHTS[0]}", "*.model"])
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
