"""The result tables behind the outputs: which function makes each, and from what."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gamine.experiments.cell import Cell, cells
from gamine.experiments.settings import (
    ALS_VARIANTS,
    COST_FUNCTIONS,
    NEWS_ROLES,
    ROLES,
    VIDEO_ROLES,
    Grid,
    Settings,
)

PAPER = Grid()
BOTH_METHODS = ["gamine", "mms-1.0"]


@dataclass(frozen=True)
class Measure:
    function: str  # module:name in gamine.experiments
    inputs: Sequence[Path] = ()
    arguments: dict[str, Any] = field(default_factory=dict)


def grid_axes(settings: Settings) -> list[dict[str, list[Any]]]:
    """The arguments of `cells` for each dataset of the grid."""
    grid = settings.grid
    shared = grid.model_dump(include={"d", "alpha", "shape", "quality"})
    return [
        {"datasets": [name], "algorithm": grid.algorithms}
        | {"cost": grid.costs or settings.cost_functions(name)}
        | shared
        for name in grid.datasets or settings.roles.values() or settings.datasets
    ]


def dataset_record(settings: Settings, name: str) -> Path:
    return settings.data / "datasets" / name / "dataset.json"


def synthetic_file(settings: Settings, model: str, size: int | str) -> Path:
    return settings.data / "synthetic" / f"{model}-{size}.npz"


def measures(settings: Settings) -> dict[str, Measure]:
    """Those that the preset has the data for."""
    found = _without_datasets(settings)
    if small := settings.roles.get("small_video"):
        costs = settings.cost_functions(small)
        cost = "B2" if "B2" in costs else costs[0]
        runs = cells([small], shape=PAPER.shape, quality=PAPER.quality, cost=[cost])
        found["quality_thresholds"] = _of_runs(settings, "exposure_curves", runs)
    if settings.complete:
        found |= _of_cells(settings) | _of_datasets(settings)
    return found


def _without_datasets(settings: Settings) -> dict[str, Measure]:
    def of_files(function: str, sizes: list[int]) -> Measure:
        files = [synthetic_file(settings, model, size) for size in sizes for model in ("SU", "SH")]
        return Measure(f"synthetic:{function}", files, {"files": files})

    sizes = sorted(set(settings.synthetic_sizes))
    return {
        "objectives": Measure("illustrations:objectives"),
        "gadget": Measure("illustrations:gadget"),
        "gadget_walks": Measure("illustrations:gadget_walks"),
        "beta_draws": Measure("synthetic:beta_draws", (), {"seed": settings.seed}),
        "synthetic_exposures": of_files("exposures", sizes),
        "heuristic": of_files("heuristic", [size for size in sizes if size <= 1000] or sizes[:1]),
    }


def _of_runs(settings: Settings, function: str, runs: list[Cell]) -> Measure:
    paths = [cell.path(settings.results) for cell in runs]
    return Measure(f"curves:{function}", paths, {"runs": paths})


def _of_cells(settings: Settings) -> dict[str, Measure]:
    videos, news = ([settings.roles[role] for role in roles] for roles in (VIDEO_ROLES, NEWS_ROLES))
    small = videos[:1]
    suffixes = ["", *(f"_{variant}" for variant in ALS_VARIANTS)]
    variants = [name + suffix for name in settings.als_sensitivity for suffix in suffixes]
    curves = {
        "baselines": cells(small, algorithm=["gamine", "bl1", "bl2", "bl3", "bl4"], d=[10, 5]),
        "out_degree": cells(small, alpha=[0.05, 0.1], d=PAPER.d),
        "absorption": cells(
            small, cost=["R1", "B1"], alpha=PAPER.alpha, shape=PAPER.shape, quality=[0.5]
        ),
        "cost_functions": cells(small, quality=[0.99, 0.0], cost=COST_FUNCTIONS),
        "news": cells(news, cost=["R2", "B1"], quality=PAPER.quality),
        "halving": cells(videos, cost=["B1", "B2"], quality=[0.95]),
        "als_sensitivity": cells(variants, quality=[0.95]),
    }
    found = {
        name: _of_runs(settings, "exposure_curves", runs) for name, runs in curves.items() if runs
    }
    beyond = [
        cell
        for name, cost in ((videos[0], "B1"), (news[-1], "R1"))
        for cell in cells([name], algorithm=["bound"], cost=[cost])
        + cells([name], algorithm=["gamine", "refined"], cost=[cost], quality=[0.0, 0.95, 0.99])
    ]
    found["beyond_greedy"] = _of_runs(settings, "final_exposures", beyond)
    for name, runs in {
        "mms_video": cells(videos, algorithm=BOTH_METHODS, quality=[0.99, 0.95, 0.9, 0.5]),
        "mms_news": cells(news[:1], algorithm=BOTH_METHODS, quality=[0.99, 0.5]),
    }.items():
        paths = [cell.path(settings.results) for cell in runs]
        scores = [cell.scores_path(settings.results) for cell in runs]
        found[name] = Measure(
            "curves:scored_curves", paths + scores, {"runs": paths, "scores": scores}
        )
    for name, runs in {
        "rewired_nodes": cells(small, cost=["R1"], quality=[0.0, 0.99]),
        "cost_classes": cells(videos, quality=PAPER.quality),
        "in_degree_sums": cells(news) + cells(videos, quality=[0.5]),
    }.items():
        paths = [cell.path(settings.results) for cell in runs]
        function = "in_degree_sums" if name == "in_degree_sums" else "rewired_nodes"
        arguments = {"runs": paths, "datasets": settings.data / "datasets"}
        found[name] = Measure(f"rewirings:{function}", paths, arguments)
    return found


def _of_datasets(settings: Settings) -> dict[str, Measure]:
    def of_roles(function: str, roles: Sequence[Any] = ROLES, **arguments: Any) -> Measure:
        records = [dataset_record(settings, settings.roles[role]) for role in roles]
        return Measure(function, records, {"folders": [r.parent for r in records], **arguments})

    timed: dict[str, Any] = {"discount": settings.discount, "repeats": settings.timing_repeats}
    return {
        "graphs": of_roles("graphs:overview"),
        "node_exposures": of_roles("graphs:exposure_distributions"),
        "in_degrees": of_roles("graphs:in_degrees"),
        "relevance": of_roles("graphs:relevance_scores"),
        "cost_noise": of_roles("graphs:cost_noise", ["small_video"], seed=settings.seed),
        "category_edges": of_roles("categories:edges_between", ["all_news", "large_video"]),
        "video_categories": of_roles("categories:video_counts", VIDEO_ROLES),
        "news_categories": of_roles("categories:news_counts", NEWS_ROLES),
        "timing": of_roles("timing:by_size", **timed),
        "timing_by_quality": of_roles("timing:by_quality", ["small_video"], **timed),
    }
