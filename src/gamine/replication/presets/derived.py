"""Datasets derived from a preset's own: under other ALS settings, thinned, or sampled."""

from typing import Any, NamedTuple

from gamine.replication.datasets.specs import DatasetSpec, Video
from gamine.replication.judging.scopes import DEFAULT

# The paper gives no ALS settings. These changes to ours show how much they matter.
ALS_VARIANTS: dict[str, dict[str, Any]] = {
    DEFAULT: {},
    "observed": {"exclude_observed": False},
    "observed-log": {"exclude_observed": False, "confidence": "log"},
}


class DerivedDataset(NamedTuple):
    """One version of a dataset, with the names under which it is stored and reported."""

    stored: str  # its name in paths
    dataset: str  # its name in findings, which its variants and seeds share
    spec: DatasetSpec
    variant: str = DEFAULT
    seed: int = 0


def under_als_variants(name: str, spec: DatasetSpec, seeds: int) -> list[DerivedDataset]:
    """List the versions of a video dataset under each of the `ALS_VARIANTS` and each seed."""
    assert isinstance(spec, Video)
    versions = []
    for variant, changes in ALS_VARIANTS.items():
        for seed in range(seeds):
            als = spec.als.model_copy(update=changes | {"seed": spec.als.seed + seed})
            stored = (name if variant == DEFAULT else f"{name}_{variant}") + _seed_suffix(seed)
            versions.append(
                DerivedDataset(stored, name, spec.model_copy(update={"als": als}), variant, seed)
            )
    return versions


def thinned(derived: DerivedDataset, percent: int) -> DerivedDataset:
    """Return a version of a video dataset in which only `percent` of the nodes keep a cost."""
    suffix, spec = f"_harm-{percent}", derived.spec.model_copy(update={"harm_share": percent / 100})
    return derived._replace(
        stored=derived.stored + suffix, dataset=derived.dataset + suffix, spec=spec
    )


def sampled(name: str, spec: DatasetSpec, size: int, seed: int) -> DerivedDataset:
    """Return a version of a news dataset with a random sample of `size` articles."""
    dataset, changes = f"{name}_size-{size}", {"sample": size, "seed": seed, "expected_nodes": None}
    return DerivedDataset(
        dataset + _seed_suffix(seed), dataset, spec.model_copy(update=changes), seed=seed
    )


def _seed_suffix(seed: int) -> str:
    return f"_seed-{seed}" if seed else ""
