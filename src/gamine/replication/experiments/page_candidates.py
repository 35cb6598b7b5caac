"""Choose the pages to which a link of the game may be rewired. The game has no relevance scores.

Figure 36 was registered with the 100 most similar pages. The other choices were added after its
result was known, to show how much that choice decides.
"""

import numpy as np
from scipy import sparse

from gamine.arrays import Nodes
from gamine.model.graph import Graph
from gamine.scoring.candidates import top_candidates

REGISTERED = 100  # candidates for each page
ANY_PAGE = "any page"


def most_similar(graph: Graph, count: int = REGISTERED) -> Nodes:
    """For each page, list those whose links, in and out, are most like its own by their cosine."""
    linked = _links(graph)
    vectors = ((linked + linked.T) > 0).toarray().astype(float)
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True).clip(1)
    return _best(graph, vectors, vectors, count)


def other_choices(graph: Graph, seed: int) -> dict[str, Nodes]:
    """Return the candidates under each further choice, by its name.

    Under `ANY_PAGE`, the candidates serve only the rival, which needs an order of preference.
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
        "100 at random": _best(graph, directions[0], directions[1], REGISTERED),
        "100 most linked": _best(graph, np.ones((count, 1)), popularity, REGISTERED),
        ANY_PAGE: many,
    }


def _best(graph: Graph, sources: np.ndarray, targets: np.ndarray, count: int) -> Nodes:
    """Rank by inner product. Pages that a page links to already are left out, and so are sinks."""
    is_sink = graph.degrees == 0
    sinks = sparse.csr_array(np.broadcast_to(is_sink, (graph.node_count,) * 2))
    return top_candidates(sources, targets, _links(graph) + sinks, count)[0]


def _links(graph: Graph) -> sparse.csr_array:
    shape, ones = (graph.node_count,) * 2, np.ones(graph.edge_count)
    return sparse.csr_array((ones, graph.targets, graph.offsets), shape)
