"""Score the pairs of a graph, or make a graph from scores."""

from dataclasses import dataclass
from pathlib import Path
from typing import Unpack

import pandas as pd

from gamine.commands.lists import SCORES
from gamine.commands.lists import lists as lists_command
from gamine.commands.relevance import relevance as relevance_command
from gamine.commands.run import Run
from gamine.inputs.loader import Inputs
from gamine.inputs.objects import GraphLike, NodeValues
from gamine.options.commands import LENGTH
from gamine.options.reading import ReadKeywords, read_options_of
from gamine.options.scoring import Confidence, RelevanceOptions, SearchMode


@dataclass(frozen=True, eq=False)
class Lists:
    """What `lists` made.

    Attributes
    ----------
    edges, relevance : DataFrame
        The `graph` and the `relevance` to pass to `rewire`.
    recall : dict or None
        The share of the best candidates that an approximate search found, among the ``top_10``
        and among ``all``, on a sample of so many ``lists``. None after an exact search.
    read : str
        What was read, in one line.

    Examples
    --------
    >>> import gamine
    >>> made = gamine.lists(embeddings=[[1, 0], [3, 1], [0, 1]], length=1)
    >>> len(made.edges), len(made.relevance), made.recall
    (3, 6, None)
    """

    edges: pd.DataFrame
    relevance: pd.DataFrame
    recall: dict[str, float] | None
    read: str


def relevance(
    graph: GraphLike,
    *,
    embeddings: NodeValues | None = None,
    texts: NodeValues | None = None,
    model: str | Path | None = None,
    candidates: int = RelevanceOptions.candidates,
    factors: int | None = None,
    confidence: Confidence = RelevanceOptions.confidence,
    seed: int = RelevanceOptions.seed,
    search: SearchMode = RelevanceOptions.search,
    progress: bool = True,
    **read_options: Unpack[ReadKeywords],
) -> pd.DataFrame:
    """Score how well each target suits each source, for the `relevance` of `rewire`.

    By default, the scores come from ALS, a recommender that learns from the graph's own links.

    Parameters
    ----------
    graph
        As for `rewire`.
    embeddings : mapping, DataFrame or path; for a matrix, an array; optional
        A vector for each item. A score is then (cosine + 1) / 2.
    texts : mapping, DataFrame or path, optional
        A text for each item. The default model, all-MiniLM-L6-v2, knows only English, and reads
        the first 256 tokens.
    model : str or path, optional
        The model that embeds the texts: a folder, or a name on Hugging Face.
    candidates : int
        How many new targets to score for each list, besides its own.
    factors : int, optional
        The number of ALS factors. By default, a sixth of the number of lists, up to 300.
    confidence : {"sigmoid", "log"}
        How ALS weighs a link: below an absent link with "sigmoid", as in the paper, or above one
        with "log".
    seed : int
        The seed for the initial ALS factors.
    search : {"auto", "exact", "approximate"}
        How to find the candidates. "auto" is exact up to 200,000 items.
    progress, **read_options
        As for `rewire`.

    Returns
    -------
    DataFrame
        ``source``, ``target`` and ``relevance``. Its ``attrs["recall"]`` is as in `Lists`.

    Examples
    --------
    >>> import pandas as pd
    >>> import gamine
    >>> vectors = {"cats": [1, 0], "dogs": [3, 1], "bonds": [0, 1]}
    >>> edges = pd.DataFrame({"source": ["cats", "dogs"], "target": ["bonds", "cats"]})
    >>> scores = gamine.relevance(edges, embeddings=vectors)
    >>> scores[scores.source == "cats"].target.tolist()
    ['dogs', 'bonds']
    """
    options = RelevanceOptions(candidates, factors, confidence, seed, search, model)
    run = Run(
        Inputs(
            read_options_of("relevance", read_options), graph, embeddings=embeddings, texts=texts
        )
    )
    with run.started(progress=progress):
        relevance_command(run, options)
    table = run.tables["relevance"]
    table.attrs.update({key: run.summary[key] for key in ("search", "recall", "read")})
    return table


def lists(
    *,
    embeddings: NodeValues | None = None,
    texts: NodeValues | None = None,
    length: int = LENGTH,
    model: str | Path | None = None,
    candidates: int = RelevanceOptions.candidates,
    search: SearchMode = RelevanceOptions.search,
    progress: bool = True,
    **read_options: Unpack[ReadKeywords],
) -> Lists:
    """Make a graph in which each item recommends those most like it, as the paper does for news.

    Parameters
    ----------
    embeddings, texts
        As for `relevance`; give one of them. The rows of an array get the ids 0, 1 and so on.
    length : int
        How many items each list has.
    model, candidates, search
        As for `relevance`.
    progress, **read_options
        As for `rewire`.

    Returns
    -------
    Lists

    Examples
    --------
    >>> import gamine
    >>> vectors = {"cats": [1, 0], "dogs": [3, 1], "bonds": [0, 1]}
    >>> gamine.lists(embeddings=vectors, length=1).edges.target.tolist()
    ['dogs', 'cats', 'dogs']
    """
    run = Run(Inputs(read_options_of("lists", read_options), embeddings=embeddings, texts=texts))
    with run.started(progress=progress):
        lists_command(run, RelevanceOptions(candidates, search=search, model=model), length)
    return Lists(
        run.tables["edges"], run.tables[SCORES], run.summary["recall"], run.summary["read"]
    )
