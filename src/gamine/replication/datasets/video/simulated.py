"""A simulated stand-in for the paper's YouTube log, written as the raw files of a video dataset.

Only the category shares come from the paper. No constant here was fitted to any of its results.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Indices
from gamine.errors import InputError
from gamine.io.atomic import write_text
from gamine.replication.datasets.apportion import apportion
from gamine.replication.datasets.specs import SimulatedVideos

# Table 8: videos with at least 100,000 views, videos with at least 10,000, and their channels.
CATEGORIES = {
    "Alt-lite": (8908, 31483, 106),
    "Alt-right": (658, 4685, 71),
    "Incel": (44, 322, 28),
    "IDW": (6720, 19146, 85),
    "MGTOW": (431, 6863, 71),
    "MRA": (167, 1522, 27),
    "NONE": (2477, 6590, 30),
    "PUA": (4414, 14209, 119),
    "center": (2503, 10117, 16),
    "left": (4433, 14705, 16),
    "left-center": (8587, 33617, 24),
    "right": (370, 3253, 6),
    "right-center": (703, 4060, 5),
}
MEAN_RECOMMENDATIONS = 10
SCOPES = (0.5, 0.3, 0.2)  # chances of staying in the channel, in the category, or neither
VIEWS_TAIL = 1.2  # Pareto exponent above 100,000 views


def simulate_videos(spec: SimulatedVideos, folder: Path) -> None:
    if spec.popular > spec.videos:
        raise InputError(f"popular ({spec.popular}) cannot exceed videos ({spec.videos})")
    rng = np.random.default_rng(spec.seed)
    videos = _videos(spec, rng)
    log = _log(videos, spec.popular, rng)
    if spec.crawls:
        log = log.loc[log.index.repeat(log["count"])].assign(count=1)
        log["crawl"] = rng.integers(spec.crawls, size=len(log))
    for end in ("source", "target"):
        log[end] = videos.video.to_numpy()[log[end]]
    write_text(folder / "videos.csv", videos.to_csv(index=False))
    write_text(folder / "log.csv", log.to_csv(index=False))


def _videos(spec: SimulatedVideos, rng: np.random.Generator) -> pd.DataFrame:
    """Draw the videos: first the popular ones, then the others, then some under 10,000 views."""
    popular, viewed, channels = np.array(list(CATEGORIES.values())).T
    middle, obscure = spec.videos - spec.popular, spec.videos // 20
    tiers = ((popular, spec.popular), (viewed - popular, middle), (viewed, obscure))
    category = np.concatenate([apportion(shares, count) for shares, count in tiers])
    views = [
        1e5 * (1 + rng.pareto(VIEWS_TAIL, spec.popular)),
        10 ** rng.uniform(4, 5, middle),
        10 ** rng.uniform(2, 4, obscure),
    ]
    # Smaller stand-ins have fewer channels, and squaring makes a few channels large.
    channels = np.ceil(channels * np.sqrt(spec.videos / viewed.sum()))
    channel = (rng.random(len(category)) ** 2 * channels[category]).astype(int)
    names = np.array(list(CATEGORIES))[category]
    return pd.DataFrame(
        {
            "video": [f"simulated-{number:07}" for number in rng.permutation(len(category))],
            "channel": [f"simulated {name} {n}" for name, n in zip(names, channel, strict=True)],
            "category": names,
            "views": np.concatenate(views).astype(np.int64),
        }
    )


def _log(videos: pd.DataFrame, popular: int, rng: np.random.Generator) -> pd.DataFrame:
    """Draw the recommendations, by views and mostly within the source's channel or category."""
    count, views = len(videos), videos.views.to_numpy(float)
    sources = np.repeat(np.arange(count), rng.poisson(MEAN_RECOMMENDATIONS - 1, count))
    scope = rng.choice(len(SCOPES), len(sources), p=SCOPES)
    targets = np.empty_like(sources)
    groupings = (
        videos.channel.factorize()[0],
        videos.category.factorize()[0],
        np.zeros(count, int),
    )
    for number, groups in enumerate(groupings):
        targets[scope == number] = _draw_within(groups, views, sources[scope == number], rng)
    # Every video also recommends a popular one. So there are no sinks to drop, and the datasets get
    # the requested sizes.
    everyone = np.arange(count)
    anchors = rng.choice(popular, count, p=views[:popular] / views[:popular].sum())
    anchors = np.where(anchors == everyone, (anchors + 1) % popular, anchors)
    log = pd.DataFrame(
        {"source": np.append(sources, everyone), "target": np.append(targets, anchors)}
    )
    log["count"] = rng.geometric(0.5, len(log))
    return log.groupby(["source", "target"], as_index=False).sum()


def _draw_within(
    groups: Indices, weights: Floats, sources: Indices, rng: np.random.Generator
) -> Indices:
    """Draw a target for each source from the source's own group, in proportion to `weights`."""
    order = np.argsort(groups, kind="stable")
    totals = np.bincount(groups, weights)
    group = groups[sources]
    points = np.cumsum(totals)[group] - totals[group] * rng.random(len(sources))
    return order[np.searchsorted(np.cumsum(weights[order]), points)]
