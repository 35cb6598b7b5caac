"""What the commands `relevance` and `lists` do."""

import shutil
from contextlib import ExitStack
from pathlib import Path

from gamine.analysis import output_files
from gamine.analysis.lists import Items, edge_blocks, relevance_blocks
from gamine.analysis.ranking import describe_search
from gamine.analysis.relevance import Scorer
from gamine.analysis.wording import counted
from gamine.cli.flags import Files
from gamine.errors import InputError
from gamine.inputs import kinds
from gamine.io.atomic import replacing
from gamine.io.records import record_text, write_record
from gamine.io.table import Table
from gamine.messages import say
from gamine.options import ReadOptions, RelevanceOptions
from gamine.progress import stage


def run_relevance(
    files: Files,
    read_options: ReadOptions,
    relevance_options: RelevanceOptions,
    *,
    out: Path,
    model: Path | None,
) -> None:
    relevance_options.require_one_route(files.embeddings, files.texts, model)
    if out.suffix not in output_files.SUFFIXES:
        raise InputError(f"{out}: the name must end in {', '.join(output_files.SUFFIXES)}")
    recall_file = out.with_name(f"{out.name}.recall.json")
    output_files.require_writable([out, recall_file], files.given.values())
    with stage("Reading"):
        assert files.edges is not None
        edges = kinds.EDGES.read(files.edges, read_options)
        scorer = Scorer.of(edges, read_options, relevance_options, progress=True)
    say(scorer.read)
    pieces, route = out.with_name(f".{out.name}.pieces"), "cosine"
    if files.embeddings:
        scored = scorer.by_embeddings(_contents(files, read_options))
    elif files.texts:
        scored = scorer.by_texts(_contents(files, read_options), model, pieces)
    else:
        scored, route = scorer.by_als(), f"ALS with {counted(scorer.factors, 'factor')}"
    with replacing(out) as scratch:
        count = output_files.write_blocks(scratch, scored.blocks(), out.name)
    if scored.ranking.recall:
        write_record(recall_file, scored.ranking.record)
    else:
        recall_file.unlink(missing_ok=True)  # It would describe the scores that were just replaced.
    shutil.rmtree(pieces, ignore_errors=True)
    say(
        *describe_search(scored.ranking.record),
        f"Wrote {counted(count, 'score')}, by {route}, to {out}",
    )


def run_lists(
    files: Files,
    read_options: ReadOptions,
    relevance_options: RelevanceOptions,
    *,
    length: int,
    out: Path,
    model: Path | None,
) -> None:
    relevance_options.require_one_route(files.embeddings, files.texts, model, needs_contents=True)
    edges, scores, summary = (
        out / name for name in ("edges.csv", "relevance.parquet", "lists.json")
    )
    output_files.require_writable([edges, scores, summary], files.given.values())
    pieces = out / ".pieces"
    embedded = Items.of(
        _contents(files, read_options), length, read_options, model, pieces, progress=True
    )
    ids, (count, dimensions) = embedded.ids, embedded.vectors.shape
    say(f"Read {counted(count, 'item')} of {counted(dimensions, 'dimension')}.")
    ranking = embedded.ranked(length, relevance_options, progress=True)
    del embedded  # frees the vectors
    width = ranking.candidates.shape[1]
    record = {"items": count, "length": length, "candidates": width} | ranking.record
    with ExitStack() as staged:
        tables = {edges: edge_blocks(ids, ranking, length), scores: relevance_blocks(ids, ranking)}
        for path, blocks in tables.items():
            output_files.write_blocks(staged.enter_context(replacing(path)), blocks, path.name)
        staged.enter_context(replacing(summary)).write_text(record_text(record), encoding="utf-8")
    shutil.rmtree(pieces, ignore_errors=True)
    say(
        *describe_search(record),
        f"Wrote lists of {length} to {edges}, and {width} scores for each to {scores}",
    )


def _contents(files: Files, read_options: ReadOptions) -> Table:
    kind, path = (kinds.TEXTS, files.texts) if files.texts else (kinds.EMBEDDINGS, files.embeddings)
    assert path is not None
    with stage(f"Reading {path.name}"):
        return kind.read(path, read_options)
