import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from gamine.errors import InputError
from gamine.replication.datasets import specs
from gamine.replication.datasets.store import Dataset
from gamine.replication.datasets.video import sites
from gamine.replication.datasets.video.costs import assign_costs, categories_by_id, thinned
from gamine.replication.datasets.video.log import filter_log, filtered_log
from gamine.replication.datasets.video.rank import fit_factors, rank_videos
from gamine.replication.datasets.video.simulated import CATEGORIES, simulate_videos
from gamine.scoring.als import als_factors
from gamine.scoring.candidates import top_candidates

COSTS = {"IDW": {"B1": 1}, "NONE": {"B1": 0}}


@given(st.integers(0, 2**32), st.integers(1, 50), st.integers(1, 12))
def test_blocked_top_candidates_match_brute_force(seed, block, count):
    rng = np.random.default_rng(seed)
    sources, targets = rng.integers(-3, 4, (2, 40, 4)).astype(np.float32)  # exact, with many ties
    excluded = rng.random((40, 40)) < 0.2
    candidates, scores = top_candidates(sources, targets, sparse.csr_array(excluded), count, block)
    products = np.where(excluded | np.eye(40, dtype=bool), -np.inf, sources @ targets.T)
    assert np.array_equal(candidates, np.argsort(-products, stable=True)[:, :count])
    assert np.array_equal(scores, np.take_along_axis(products, candidates, axis=1))


@pytest.mark.parametrize("exclude", [True, False])
def test_als_recommends_along_the_log_not_against_it(exclude):
    group = np.arange(90) // 30
    follows = (group[:, None] + 1) % 3 == group
    observed = follows & (np.random.default_rng(0).random((90, 90)) < 0.5)
    log = sparse.csr_array(3.0 * observed)
    factors = als_factors(log, specs.Als(factors=3))
    best, _ = top_candidates(*factors, log if exclude else None, 5)
    assert np.take_along_axis(follows, best, axis=1).all()
    assert np.take_along_axis(observed, best, axis=1).any() != exclude


@pytest.fixture
def spec(tmp_path):
    (tmp_path / "videos.csv").write_text(
        "id,channel,category,views\n"
        "a,x,Intellectual Dark Web,500\nb,y,none,500\nc,y,NONE,500\n"
        "d,y,NONE,500\ne,y,NONE,500\nrare,y,NONE,5\nunknown,y,NONE,\n"
    )
    pairs = "a,b,1 a,b,2 b,c,1 c,a,1 a,d,1 d,e,1 e,e,1 e,rare,1 rare,a,1 a,stranger,1"
    (tmp_path / "log.csv").write_text("\n".join(["from,target,count", *pairs.split()]))
    files = {"log": tmp_path / "log.csv", "videos": tmp_path / "videos.csv"}
    columns = {"source": "from", "video": "id"}
    return specs.Video(kind="video", min_views=100, costs=COSTS, columns=columns, **files)


def test_filters_are_applied_in_order_and_recorded(spec, tmp_path):
    assert filtered_log(spec)[1].toarray().tolist() == [[0, 3, 0], [0, 0, 1], [1, 0, 0]]
    filter_log(spec, tmp_path)
    fit_factors(spec.als, tmp_path / "counts.npz", factors := tmp_path / "factors.npy")
    rank_videos(spec.als.exclude_observed, tmp_path / "counts.npz", factors, tmp_path / "built")
    assign_costs(spec, tmp_path / "items.parquet", tmp_path / "log.json", tmp_path / "built")
    dataset = Dataset.load(tmp_path / "built")
    assert dataset.relevance.scores.min() >= 0
    assert dataset.costs["B1"].tolist() == [1, 0, 0]
    assert dataset.graph(1, 0.1, "uniform").targets.tolist() == [2, 0, 1]
    assert [len(digest) for digest in dataset.record["inputs"].values()] == [64, 64]
    assert dataset.record["dropped"] == {
        "rows_with_unlisted_video": 1,
        "rows_that_are_self_loops": 1,
        "rows_with_count_0": 0,
        "videos_with_too_few_views": 2,
        "pairs_with_too_few_views": 2,
        "videos_that_are_sinks": 2,
        "pairs_into_sinks": 2,
    }
    with pytest.raises(InputError, match="d = 5 is too large"):
        dataset.graph(5, 0.1, "uniform")


def test_unknown_categories_are_listed(spec):
    spec.videos.write_text(spec.videos.read_text() + "f,z,Gaming,1\ng,z,Cats,1\n")
    with pytest.raises(InputError, match="row 9: unknown categories 'Cats', 'Gaming'"):
        categories_by_id(spec)


def test_the_stand_in_has_the_asked_sizes_shares_and_homophily(tmp_path):
    simulate_videos(
        specs.SimulatedVideos(kind="simulated-videos", videos=2000, popular=600), tmp_path
    )
    files = {"log": tmp_path / "log.csv", "videos": tmp_path / "videos.csv"}
    costs = {name: {"B1": 0} for name in CATEGORIES}
    for views, size in ((10_000, 2000), (100_000, 600)):
        spec = specs.Video(kind="video", min_views=views, costs=costs, **files)
        items, log, _ = filtered_log(spec)
        assert len(items) == size
    categories = categories_by_id(spec)[items.id]
    shares = categories.value_counts(normalize=True)
    assert shares["Alt-lite"] == pytest.approx(8908 / 40415, abs=0.005)
    sources, targets = (pd.Series(categories.to_numpy()[end]) for end in log.nonzero())
    assert (sources == targets).mean() > 3 * (shares**2).sum()


@given(st.integers(0, 2**32), st.integers(0, 19))
def test_thinning_clears_whole_nodes_and_nests(seed, count):
    costs = np.repeat([[1, 0.5], [0, 1], [0, 0]], [10, 10, 30], axis=0)
    fewer, more = (thinned(costs, kept / 50, seed) for kept in (count, count + 1))
    harmful = fewer.any(axis=1)
    assert harmful.sum() == count
    assert np.array_equal(fewer[harmful], costs[harmful])
    assert np.array_equal(more[harmful], costs[harmful])
    with pytest.raises(InputError, match=r"only 0\.4 of the nodes"):
        thinned(costs, 0.5, seed)


def test_a_site_gets_its_first_label_and_each_pair_counts_once(tmp_path):
    reliability = "domain,reliability_label\na,1\nb,-2\n,0\na,-1\n"
    files = dict.fromkeys(sites.SITE_LISTS, "source,target\na,b\nb,c\n") | {
        sites.RELIABILITY: reliability
    }
    files |= dict.fromkeys(sites.FACTUALITY, "source_url_normalized\tfact\na\tlow\nb\tmixed\n")
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    sites.convert_sites(tmp_path, tmp_path, tmp_path)
    assert pd.read_csv(tmp_path / "log.csv").values.tolist() == [["a", "b", 1], ["b", "c", 1]]
    labels = pd.read_csv(tmp_path / "videos.csv", index_col="video").category
    assert labels.to_dict() == {"a": "reliable", "b": "mixed"}
    (tmp_path / sites.RELIABILITY).write_text(reliability + "d,2\n")
    with pytest.raises(InputError, match="row 6: reliability_label is '2'"):
        sites.convert_sites(tmp_path, tmp_path, tmp_path)
