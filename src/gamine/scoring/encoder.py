"""Find and load all-MiniLM-L6-v2."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from gamine.arrays import Reals
from gamine.errors import InputError, option
from gamine.extras import require_extra
from gamine.io.checksums import checksum, joint_checksum

HUB_NAME = "sentence-transformers/all-MiniLM-L6-v2"
REVISION = "1110a243fdf4706b3f48f1d95db1a4f5529b4d41"
WEIGHTS = ("model.safetensors", "pytorch_model.bin")
# Without these the model still loads, but reads another number of tokens or pools otherwise.
SETTINGS = ("config.json", "modules.json", "sentence_bert_config.json", "1_Pooling/config.json")
TEXT_FILES = ("*.json", "*.txt")  # all settings, and the vocabulary


@dataclass(frozen=True)
class Encoder:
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
        }

    @cached_property
    def _model(self) -> Any:
        from sentence_transformers import SentenceTransformer  # takes seconds

        # With no device named, it takes a GPU where there is one.
        return SentenceTransformer(str(self.folder), local_files_only=True, trust_remote_code=False)

    def encode(self, texts: list[str]) -> Reals:
        return self._model.encode(texts, batch_size=16, show_progress_bar=False)


def find_encoder(folder: Path | None) -> Encoder:
    """From the named folder, or else by name: from Hugging Face's cache, or from its hub."""
    require_extra("news", "sentence_transformers")
    if folder is not None:
        if missing := _missing_files(folder):
            raise InputError(f"{folder}: the model folder has no {missing}")
        return Encoder(folder, "configured folder")
    with suppress(InputError):
        return Encoder(_from_hub(offline=True), "hub cache")
    return Encoder(_from_hub(offline=False), "hub")


def _missing_files(folder: Path) -> str:
    missing = [name for name in SETTINGS if not (folder / name).is_file()]
    return ", ".join(missing if _weights(folder) else [*missing, " or ".join(WEIGHTS)])


def _weights(folder: Path) -> Path | None:
    return next((folder / name for name in WEIGHTS if (folder / name).is_file()), None)


def _from_hub(*, offline: bool) -> Path:
    from huggingface_hub import snapshot_download

    try:
        files = [*TEXT_FILES, WEIGHTS[0]]
        folder = Path(
            snapshot_download(
                HUB_NAME, revision=REVISION, allow_patterns=files, local_files_only=offline
            )
        )
    except Exception as error:  # The hub's client raises its own kinds, and its HTTP library's.
        cause = str(error).strip().partition("\n")[0] or type(error).__name__
    else:
        if not (missing := _missing_files(folder)):
            return folder
        cause = f"the copy in {folder} has no {missing}"
    raise InputError(
        f"cannot get {HUB_NAME} from Hugging Face ({cause}). Try again with a connection, or name "
        f"a folder that holds the model, with {option('model', 'FOLDER')}"
    )


if __name__ == "__main__":  # `make` runs this during set-up, so that the demo needs no network.
    try:
        find_encoder(None)
    except InputError as error:
        print(f"Warning: {error}")
