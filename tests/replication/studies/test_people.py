import numpy as np
import pandas as pd
import pytest
from manual import assert_says
from repositories import unpacked

from gamine.algorithms.fitting import Trails
from gamine.errors import InputError
from gamine.model.graph import Graph
from gamine.replication.datasets.specs import SimulatedWalks
from gamine.replication.datasets.walks import public
from gamine.replication.datasets.walks.simulated import simulate_walks
from gamine.replication.datasets.walks.store import WalkTables
from gamine.replication.studies.people import measures as people
from gamine.replication.studies.people.held_out_walks import replayed, splits_and_topics


def test_a_replay_swaps_the_remainder_at_the_first_rewired_click():
    # 0 -> 1 -> 2 -> 0, and 3 -> 1. The link 0 -> 1 is rewired.
    graph, costs = (
        Graph.from_lists([0, 1, 2, 3, 4, 4], [1, 2, 0, 1], 0.1),
        np.array([0, 1, 1, 0, 0.5]),
    )
    walks = [[0, 1, 2, 0, 1], [3, 1], [3], [0]]
    numbers = np.repeat(np.arange(4), list(map(len, walks)))
    trails = Trails.of(graph, numbers, np.concatenate(walks).astype(np.int32))
    # The first walk loses a remainder of 3. The two views of node 3 have remainders of 1 and 0.
    assert replayed(trails, costs, np.array([3, 2, 0, 1])) == pytest.approx((3 - 0.5) / 4)
    # Node 4 has no view. After the nine views come costs of 3, 2, 1, 1, 0, 1, 0, 0 and 0.
    assert replayed(trails, costs, np.array([4, 2, 0, 1])) == pytest.approx((2.5 - 8 / 9) / 4)
    assert replayed(trails, costs, graph.targets) == 0


def test_where_the_model_is_true_a_large_log_keeps_its_promises(tmp_path, monkeypatch):
    simulate_walks(SimulatedWalks(kind="simulated-walks", pages=60, games=20_000), tmp_path)
    monkeypatch.setattr(people, "LOG_SIZES", (30,))
    costs = pd.concat(people.predicted_costs(tmp_path, 0, {}))
    errors = (costs.predicted / costs.observed - 1).abs().groupby(costs.model).median()
    assert errors["clicks"] < 0.03 < 2 < errors["paper"]
    plans = pd.concat(people.removed_costs(tmp_path, 0, {}, {"budget": 5}))
    gaps = (plans.promised - plans.replayed).groupby([plans.method, plans.whole]).median()
    assert abs(gaps["smoothed", True]) < 0.04 < 0.1 < gaps["raw", False]


def test_the_splits_share_no_goal_and_hold_out_each_game_once(tmp_path):
    simulate_walks(SimulatedWalks(kind="simulated-walks", pages=30, games=300), tmp_path)
    goals = WalkTables.load(tmp_path).views.groupby("game").goal.first()
    splits, _ = splits_and_topics(tmp_path, 0)
    held = [np.unique(split.held_out.walks) for split in splits]
    assert sorted(np.concatenate(held)) == list(range(300))
    for split, games in zip(splits, held, strict=True):
        assert set(goals[split.training().walks]).isdisjoint(goals[games])
        assert len(set(split.training(40).walks)) == 40


def test_detours_are_dropped_with_and_without_marks(tmp_path):
    texts = {
        public.PAGES: "# pages\n\na\nb\nc\nd\n",
        public.LINKS: "a\tb\na\tc\nc\tc\nb\ta\n",
        public.CATEGORIES: "a\tsubject.Art.x\na\tsubject.Art.y\nb\tsubject.IT\n",
        public.UNFINISHED: "x\t1\t2\ta;b;a;<;<;c\td\ttimeout\n",
        public.FINISHED: "a,b,c,d\n",
    }
    for name, text in texts.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    public.convert_wikispeedia(tmp_path, tmp_path, tmp_path)
    links, views, topics = WalkTables.load(tmp_path)
    assert views.groupby("game").page.agg(list).tolist() == [[0, 2, 3], [0, 2]]
    assert (len(links), views.goal.nunique(), topics.topic.tolist()) == (3, 1, ["Art", "IT"])
    (tmp_path / public.FINISHED).write_text("a,e\n")
    with pytest.raises(InputError, match="lacks the page 'e'"):
        public.convert_wikispeedia(tmp_path, tmp_path, tmp_path)


def test_wikispeedia_has_the_reference_counts(real_data, tmp_path):
    folders = unpacked(real_data, "walks", tmp_path, "IngoScholtes", "asrtoufa")
    public.convert_wikispeedia(*folders, tmp_path)
    links, views, topics = WalkTables.load(tmp_path)
    assert (len(links), views.game.nunique(), len(views)) == (119_772, 76_193, 432_135)
    assert topics.topic.nunique() == len(public.TOPICS)
    pages = (folders[1] / public.PAGES).read_text().splitlines()
    page_count = sum(1 for line in pages if line and not line.startswith("#"))
    assert_says("docs/datasets.md", f"{views.game.nunique():,} games on {page_count:,} pages")
    assert splits_and_topics(tmp_path, 0)[0][0].trails.alpha == pytest.approx(0.176, abs=0.007)
