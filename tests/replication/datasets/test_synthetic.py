from collections import Counter
from itertools import permutations

import numpy as np
import pytest
from scipy import stats

from gamine.errors import InputError
from gamine.replication.datasets.specs import SyntheticGraph
from gamine.replication.datasets.store import Dataset
from gamine.replication.datasets.synthetic import random_graphs as synthetic
from gamine.replication.datasets.synthetic.dataset import build_dataset


def test_sh_draws_follow_the_papers_distribution():
    """Ordered pairs of targets, against successive sampling without replacement."""
    costs, rng = np.array([0, 0.1, 0.45, 0.8, 0.95]), np.random.default_rng(0)
    draws = np.array([synthetic.similar_lists(costs, 2, rng) for _ in range(3000)])
    for source, cost in enumerate(costs):
        weights = (1 - np.abs(cost - costs)) * (np.arange(5) != source)
        pairs = list(permutations(np.flatnonzero(weights), 2))
        total = weights.sum()
        expected = [3000 * weights[a] / total * weights[b] / (total - weights[a]) for a, b in pairs]
        seen = Counter(map(tuple, draws[:, source]))
        assert set(seen) <= set(pairs)
        assert stats.chisquare([seen[pair] for pair in pairs], expected).pvalue > 0.001


def test_a_node_without_enough_similar_targets_is_an_error():
    with pytest.raises(InputError, match="fewer than 2 possible targets"):
        synthetic.similar_lists(np.array([1.0, 1, 0, 0, 0]), 2, np.random.default_rng(0))


def test_all_graphs_of_a_size_are_simple_distinct_and_seeded(tmp_path):
    synthetic.build_synthetic("SH", 100, 7, tmp_path / "graphs.npz")
    graphs = list(synthetic.load_synthetic(tmp_path / "graphs.npz"))
    assert len({graph.targets.tobytes() for _, graph, _ in graphs}) == 288 // (2 * 4)
    for configuration, graph, costs in graphs:
        assert np.array_equal(configuration.draw(7)[0].ravel(), graph.targets)
        assert not np.array_equal(configuration.draw(8)[0].ravel(), graph.targets)
        assert len(set(zip(graph.sources, graph.targets, strict=True))) == 500
        assert np.all(graph.sources != graph.targets)
        if configuration.cost == "B":
            assert costs.mean() == pytest.approx(configuration.harmful_fraction)
            assert np.array_equal(costs[graph.sources], costs[graph.targets])


def test_a_synthetic_dataset_has_the_same_lists_in_either_order(tmp_path):
    graphs = {}
    for order in ("drawn", "similar"):
        spec = SyntheticGraph(kind="synthetic", model="SH", nodes=200, cost="R", order=order)
        build_dataset(spec, tmp_path / order)
        dataset = Dataset.load(tmp_path / order)
        graphs[order] = [dataset.graph(d, 0.05, "skewed").targets.reshape(-1, d) for d in (5, 10)]
    for drawn, similar in zip(*graphs.values(), strict=True):
        assert np.array_equal(np.sort(drawn), np.sort(similar))
    costs = dataset.costs["R"]
    drawn, similar = (np.abs(costs[lists[0]] - costs[:, None]) for lists in graphs.values())
    assert np.array_equal(similar, np.sort(drawn)) and not np.array_equal(similar, drawn)
    assert drawn.mean() < 0.7 * np.abs(costs - costs[:, None]).mean()
    assert dataset.record["simulated"] and list(dataset.costs) == ["R"]
    assert dataset.relevance.scores[:26].tolist() == [*(1 - np.arange(25) / 100), 1]
