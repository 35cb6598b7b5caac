"""A preset: the data, the roles that it plays in the paper's figures, and the grid."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, NonNegativeInt, PositiveInt, model_validator

from gamine.datasets.specs import (
    Als,
    Corpus,
    CostTable,
    DatasetSpec,
    Name,
    News,
    Raw,
    Repository,
    Spec,
    Video,
)
from gamine.experiments.cell import NUMBER_PATTERN
from gamine.options import MIN_ALPHA, Discount, Options, Shape
from gamine.paper import ALPHAS, COST_FUNCTIONS, DEGREES, QUALITIES, SHAPES
from gamine.plan.methods import method_pattern
from gamine.plan.paths import Paths

Role = Literal["small_video", "large_video", "first_topic", "second_topic", "all_news"]
MethodName = Annotated[str, Field(pattern=f"^({method_pattern(NUMBER_PATTERN)})$")]
ROLES: tuple[Role, ...] = get_args(Role)
VIDEO_ROLES, NEWS_ROLES = ROLES[:2], ROLES[2:]

# The paper gives no ALS settings. These changes to ours show how much they matter.
ALS_VARIANTS: dict[str, dict[str, Any]] = {
    "seed-1": {"seed": 1},
    "seed-2": {"seed": 2},
    "observed": {"exclude_observed": False},
    "observed-log": {"exclude_observed": False, "confidence": "log"},
}


class Grid(Spec):
    """The paper's grid by default."""

    datasets: list[Name] = []  # by default those with a role, or all if none has one
    algorithms: list[MethodName] = ["gamine"]
    d: list[PositiveInt] = list(DEGREES)
    alpha: list[Annotated[float, Field(ge=MIN_ALPHA, le=1)]] = list(ALPHAS)
    shape: list[Shape] = list(SHAPES)
    quality: list[Annotated[float, Field(ge=0, le=1)]] = list(QUALITIES)
    costs: list[Name] = []  # by default all that a dataset has


class Settings(Spec):
    preset: Name
    raw: dict[Name, Raw] = {}
    corpora: dict[Name, Corpus] = {}
    datasets: Annotated[dict[Name, DatasetSpec], Field(min_length=1)]
    roles: dict[Role, Name] = {}
    als_sensitivity: list[Name] = []
    video_costs: CostTable
    synthetic_sizes: Annotated[list[Annotated[int, Field(ge=20)]], Field(min_length=1)]
    grid: Grid = Grid()
    budget: PositiveInt = Options.budget
    recheck: NonNegativeInt = Options.recheck
    discount: Discount = "position"
    seed: NonNegativeInt = 0
    timing_repeats: PositiveInt = 3
    model: Path | None = None
    mirror: Path | None = None
    git_host: str = "https://github.com"
    skip_missing: bool = False  # make what the datasets whose files are there allow

    @property
    def paths(self) -> Paths:
        return Paths(self.preset)

    @property
    def complete(self) -> bool:
        """Whether it has a dataset for every role in the paper."""
        kinds = [self.datasets[self.roles[role]].kind for role in ROLES if role in self.roles]
        return kinds == ["video"] * len(VIDEO_ROLES) + ["news"] * len(NEWS_ROLES)

    def cost_functions(self, dataset: str) -> list[str]:
        spec = self.datasets[dataset]
        if isinstance(spec, News):
            return list(COST_FUNCTIONS)
        return list(next(iter(spec.costs.values())) if isinstance(spec, Video) else spec.costs)

    def given_files(self) -> dict[Path, str]:
        """The inputs that no rule makes, each with its hint on where to get it."""
        read = {spec.corpus for spec in self.datasets.values() if isinstance(spec, News)}
        specs = [*(c for name, c in self.corpora.items() if name in read), *self.datasets.values()]
        made = [self.paths.data / "raw" / name for name in self.raw]
        return {file: s.ask for s in specs for file in s.files() if file.parent not in made}

    def missing_files(self) -> dict[Path, str]:
        return {file: hint for file, hint in self.given_files().items() if not file.exists()}

    def files_of(self, dataset: str) -> list[Path]:
        spec = self.datasets[dataset]
        return spec.files() + (self.corpora[spec.corpus].files() if isinstance(spec, News) else [])

    def usable(self, datasets: Iterable[str]) -> list[str]:
        """Those of them that are not skipped for a missing file."""
        missing = self.missing_files() if self.skip_missing else {}
        return [name for name in datasets if not any(f in missing for f in self.files_of(name))]

    def playing(self, *roles: Role) -> list[str]:
        return self.usable(self.roles[role] for role in roles if role in self.roles)

    def checkouts(self) -> dict[Repository, Path]:
        """Where each public repository is read from: the mirror, or a download."""
        parts = [part for raw in self.raw.values() for _, part in raw]
        root = self.mirror.expanduser() if self.mirror else self.paths.data / "upstream"
        return {part: root / part.name for part in parts if isinstance(part, Repository)}

    def without_als(self, dataset: str) -> DatasetSpec:
        return self.datasets[dataset].model_copy(update={"als": Als()})

    def log_of(self, dataset: str) -> str:
        """Video datasets that differ only in their ALS share the first one's filtered log."""
        videos = (name for name, spec in self.datasets.items() if isinstance(spec, Video))
        return next(name for name in videos if self.without_als(name) == self.without_als(dataset))

    @model_validator(mode="after")
    def _resolve(self) -> Self:
        for name in (*self.roles.values(), *self.als_sensitivity, *self.grid.datasets):
            if name not in self.datasets:
                raise ValueError(f"{name!r} is not among the datasets ({', '.join(self.datasets)})")
        if len(set(self.roles.values())) < len(self.roles):
            raise ValueError("a dataset can have only one role")
        for name, corpus in self.corpora.items():
            self.corpora[name] = corpus.model_copy(update={"simulated": self._simulated(corpus)})
        for name, spec in self.datasets.items():
            self.datasets[name] = spec.model_copy(update=self._inherited(name, spec))
        for name in self.als_sensitivity:
            self._add_als_variants(name)
        return self

    def _simulated(self, spec: Corpus | DatasetSpec) -> bool:
        makers = [self.raw.get(file.parent.name) for file in spec.files()]
        return spec.simulated or any(raw and raw.kind.startswith("simulated") for raw in makers)

    def _inherited(self, name: str, spec: DatasetSpec) -> dict[str, Any]:
        if isinstance(spec, News):
            if spec.corpus not in self.corpora:
                raise ValueError(f"dataset {name!r}: there is no corpus {spec.corpus!r}")
            return {"simulated": spec.simulated or self.corpora[spec.corpus].simulated}
        if not isinstance(spec, Video):
            return {"simulated": self._simulated(spec)}
        costs = spec.costs or self.video_costs
        if len({frozenset(row) for row in costs.values()}) != 1:
            raise ValueError(f"dataset {name!r}: every category needs the same cost functions")
        harmless = dict.fromkeys(next(iter(costs.values())), 0.0)
        costs = costs | {c: harmless for c in spec.harmless_categories if c not in costs}
        return {"simulated": self._simulated(spec), "costs": costs}

    def _add_als_variants(self, name: str) -> None:
        spec = self.datasets[name]
        if not isinstance(spec, Video):
            raise ValueError(f"als_sensitivity: {name!r} is not a video dataset")
        for variant, changes in ALS_VARIANTS.items():
            als = spec.als.model_copy(update=changes)
            self.datasets[f"{name}_{variant}"] = spec.model_copy(update={"als": als})
