"""How a preset's data is made: for each stage, its function, inputs, outputs and arguments."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gamine.datasets import specs
from gamine.datasets.specs import Repository
from gamine.experiments.measures import dataset_record
from gamine.experiments.settings import Settings


@dataclass(frozen=True)
class Stage:
    name: str
    function: str  # module:name in gamine.datasets
    inputs: list[Path]
    outputs: list[Path]
    arguments: dict[str, Any]
    threads: int = 1

    @property
    def rule(self) -> str:
        return self.name.replace("-", "_")


def checkouts(settings: Settings) -> dict[Repository, Path]:
    """Where each public repository is read from: the mirror, or a download."""
    parts = [part for raw in settings.raw.values() for _, part in raw]
    root = settings.mirror.expanduser() if settings.mirror else settings.data / "upstream"
    return {part: root / part.name for part in parts if isinstance(part, Repository)}


def stages(settings: Settings) -> list[Stage]:
    return [*_raw(settings), *_corpora(settings), *_datasets(settings)]


def _raw(settings: Settings) -> Iterator[Stage]:
    folders = checkouts(settings)
    for name, raw in settings.raw.items():
        sources = {key: folders[part] for key, part in raw if isinstance(part, Repository)}
        match raw:
            case specs.SimulatedVideos():
                function, files = "simulated_videos:simulate_videos", ["log.csv", "videos.csv"]
            case specs.SimulatedNews():
                function, files = "simulated_news:simulate_news", ["articles.db", "labels.csv"]
                files += ["embeddings.npy"] * raw.embeddings
            case specs.PublicVideos():
                function, files = "public_videos:convert_crawl", ["log.csv", "videos.csv"]
            case specs.PublicNews():
                function, files = "public_news:convert_articles", ["articles.parquet", "labels.csv"]
        folder = settings.data / "raw" / name
        arguments: dict[str, Any] = {**sources} or {"spec": raw}
        arguments["folder"] = folder
        outputs = [folder / file for file in files]
        yield Stage(f"raw_{name}", function, list(sources.values()), outputs, arguments)


def _corpora(settings: Settings) -> Iterator[Stage]:
    for name, corpus in settings.corpora.items():
        folder = settings.data / "corpora" / name
        filtered, embedded = _corpus_files(folder)
        arguments = {"spec": corpus, "folder": folder}
        yield Stage(f"filter_{name}", "corpus:build_corpus", corpus.files(), filtered, arguments)
        if corpus.embeddings:
            arguments = {"folder": folder, "path": corpus.embeddings}
            inputs = [*filtered, corpus.embeddings]
            yield Stage(f"embed_{name}", "embedding:adopt_embeddings", inputs, embedded, arguments)
        else:
            model: dict[str, Any] = {"folder": folder, "model": settings.model}
            yield Stage(f"embed_{name}", "embedding:embed_corpus", filtered, embedded, model, 8)


def _corpus_files(folder: Path) -> tuple[list[Path], list[Path]]:
    filtered = [folder / name for name in ("articles.parquet", "outlets.parquet", "corpus.json")]
    return filtered, [folder / "embeddings.npy", folder / "embeddings.json"]


def _datasets(settings: Settings) -> Iterator[Stage]:
    for name, spec in settings.datasets.items():
        record = dataset_record(settings, name)
        inputs, arguments = spec.files(), {"spec": spec, "folder": record.parent}
        if isinstance(spec, specs.News):
            arguments["corpus"] = corpus = settings.data / "corpora" / spec.corpus
            inputs += [file for files in _corpus_files(corpus) for file in files]
        arrays = [
            record.with_name(f"{a}.npy") for a in ("offsets", "candidates", "scores", "costs")
        ]
        outputs = [record, record.with_name("items.parquet"), *arrays]
        yield Stage(f"dataset_{name}", f"{spec.kind}:build_{spec.kind}", inputs, outputs, arguments)
