"""Choose the pages to which a Wikispeedia link may be rewired, as the game has no relevance scores.

The design of Figure 36, fixed before its first run, uses the 100 most similar pages. The other
choices were added after the result was known, to show how much the choice matters.
"""

import numpy as np
from scipy import sparse

from gamine.arrays import Nodes
from gamine.model.graph import Graph
from gamine.scoring.candidates import top_candidates

CANDIDATE_COUNT = 100  # candidates for each page
ANY_WITH_LINKS, ANY_PAGE = "any page with links", "any page at all"


def most_similar(graph: Graph, count: int = CANDIDATE_COUNT) -> Nodes:
    """List each page's most similar pages, by the cosine of their links in and out."""
    linked = _links(graph)
    vectors = ((linked + linked.T) > 0).toarray().astype(float)
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True).clip(1)
    return _best(graph, vectors, vectors, count)


def other_choices(graph: Graph, seed: int) -> dict[str, Nodes]:
    """Return the candidates under each further choice, by the name of the choice.

    The last two choices list no targets. The candidates then serve only the rival method
    "redirect", which needs an order of preference.
    """
    count, rng = graph.node_count, np.random.default_rng(seed)
    popularity = graph.in_degrees()[:, None].astype(float)
    # The inner products of random directions rank the pages at random.
    directions = rng.normal(size=(2, count, 64))
    directions /= np.linalg.norm(directions, axis=2, keepdims=True)
    many = most_similar(graph, 500)
    return {
        "20 most similar": many[:, :20],
        "500 most similar": many,
        "100 at random": _best(graph, directions[0], directions[1], CANDIDATE_COUNT),
        "100 most linked": _best(graph, np.ones((count, 1)), popularity, CANDIDATE_COUNT),
        ANY_WITH_LINKS: many,
        ANY_PAGE: many,
    }


def _best(graph: Graph, sources: np.ndarray, targets: np.ndarray, count: int) -> Nodes:
    """List each page's best targets by inner product, except sinks and its present targets."""
    is_sink = graph.degrees == 0
    sinks = sparse.csr_array(np.broadcast_to(is_sink, (graph.node_count,) * 2))
    return top_candidates(sources, targets, _links(graph) + sinks, count)[0]


def _links(graph: Graph) -> sparse.csr_array:
    """Return the graph's adjacency matrix."""
    shape, ones = (graph.node_count,) * 2, np.ones(graph.edge_count)
    return sparse.csr_array((ones, graph.targets, graph.offsets), shape)
