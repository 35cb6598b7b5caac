"""Datasets derived from a preset's own: under other ALS settings, thinned, or sampled."""

from typing import Any, NamedTuple

from gamine.claims.scopes import DEFAULT
from gamine.datasets.specs import Als, DatasetSpec, Video

# The paper gives no ALS settings. These changes to ours show how much they matter.
ALS_VARIANTS: dict[str, dict[str, Any]] = {
    DEFAULT: {},
    "observed": {"exclude_observed": False},
    "observed-log": {"exclude_observed": False, "confidence": "log"},
}


class Build(NamedTuple):
    stored: str  # its name in paths
    dataset: str  # its name in findings, which its variants and seeds share
    spec: DatasetSpec
    variant: str = DEFAULT
    seed: int = 0


def als_builds(name: str, spec: DatasetSpec, seeds: int) -> list[Build]:
    assert isinstance(spec, Video)
    builds = []
    for variant, changes in ALS_VARIANTS.items():
        for seed in range(seeds):
            als = spec.als.model_copy(update=changes | {"seed": spec.als.seed + seed})
            stored = name + f"_{variant}" * (variant != DEFAULT) + _seed_suffix(seed)
            builds.append(Build(stored, name, spec.model_copy(update={"als": als}), variant, seed))
    return builds


def thinned(build: Build, percent: int) -> Build:
    suffix, spec = f"_harm-{percent}", build.spec.model_copy(update={"harm_share": percent / 100})
    return build._replace(stored=build.stored + suffix, dataset=build.dataset + suffix, spec=spec)


def sampled(name: str, spec: DatasetSpec, size: int, seed: int) -> Build:
    dataset, changes = f"{name}_size-{size}", {"sample": size, "seed": seed, "expected_nodes": None}
    return Build(dataset + _seed_suffix(seed), dataset, spec.model_copy(update=changes), seed=seed)


def log_settings(spec: Video) -> Video:
    """Without what the filtered log does not depend on, so that datasets can share one."""
    return spec.model_copy(update={"als": Als(), "harm_share": None})


def fit_settings(spec: Video) -> Video:
    """Likewise for the factors."""
    als = spec.als.model_copy(update={"exclude_observed": True})
    return spec.model_copy(update={"als": als, "harm_share": None})


def _seed_suffix(seed: int) -> str:
    return f"_seed-{seed}" if seed else ""
