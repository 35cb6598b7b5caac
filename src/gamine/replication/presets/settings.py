"""A preset: the data, the roles that it plays in the paper's figures, and the grid."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, NonNegativeInt, PositiveInt, model_validator

from gamine.options.model import Discount, RelativeTo
from gamine.options.scoring import CANDIDATES
from gamine.options.search import SearchOptions
from gamine.replication.cells.methods import CELL_SETTINGS, RANDOM, RIVALS, with_seed, without_seed
from gamine.replication.datasets.specs import (
    SYNTHETIC_CANDIDATES,
    Corpus,
    CostTable,
    DatasetSpec,
    FreeName,
    Name,
    News,
    Prepared,
    Raw,
    Repository,
    Spec,
    SyntheticGraph,
    TransferTest,
    Video,
)
from gamine.replication.degrees import USUAL_DEGREE, WHOLE, Degree, most_edges, usual_among
from gamine.replication.paper import COST_FUNCTIONS, DEGREES
from gamine.replication.paths import Paths
from gamine.replication.presets.derived import (
    DerivedDataset,
    sampled,
    thinned,
    under_als_variants,
)
from gamine.replication.presets.grids import (
    EVERY_COST,
    EVERY_LENGTH,
    Experiment,
    Grid,
    MethodSpec,
    MetricSpec,
)
from gamine.replication.spelling import no_such

Role = Literal["small_video", "large_video", "first_topic", "second_topic", "all_news"]
ROLES: tuple[Role, ...] = get_args(Role)
VIDEO_ROLES, NEWS_ROLES = ROLES[:2], ROLES[2:]
# However few seeds a preset judges, a user may ask for a dataset's `_seed-1` and `_seed-2`.
NAMEABLE_SEEDS = 3
# Each seed and each point of a sweep is a dataset of its own, so their numbers multiply.
MOST_TRIAL_SEEDS = MOST_SWEEP_POINTS = 50


class HarmSweep(Spec):
    """A video dataset, and the percentages of harmful nodes to thin it to (Figure 31)."""

    dataset: FreeName
    percent: Annotated[
        list[Annotated[int, Field(ge=1, le=100)]], Field(min_length=1, max_length=MOST_SWEEP_POINTS)
    ]


class SizeSweep(Spec):
    """A news dataset, and the numbers of articles to sample from it (Figure 32)."""

    dataset: FreeName
    articles: Annotated[
        list[Annotated[int, Field(ge=25)]], Field(min_length=1, max_length=MOST_SWEEP_POINTS)
    ]


class Settings(Spec):
    """A validated preset. docs/pipeline.md explains each key.

    Validation also fills in defaults, and adds the derived versions of datasets to `datasets`.
    """

    preset: Name
    raw: dict[Name, Raw] = {}
    corpora: dict[Name, Corpus] = {}
    datasets: Annotated[dict[FreeName, DatasetSpec], Field(min_length=1)]
    roles: dict[Role, FreeName] = {}
    # These get figures of their own, and are judged. If no dataset has a role, all do by default.
    own_figures: list[FreeName] = []
    judged_as_video: list[FreeName] = []  # datasets that are only judged
    timing_datasets: list[FreeName] = []  # datasets without a role that join Figure 5
    timing_sizes: dict[Literal["gamine", "mms-unpruned"], list[Annotated[int, Field(ge=50)]]] = {}
    transfer: dict[str, TransferTest] = {}  # the panels of Figure 34, by title
    demotion: list[FreeName] = []  # the datasets of Figure 35
    walks: Name | None = None  # the `raw` entry behind Figure 36
    als_sensitivity: list[FreeName] = []
    # With 0 seeds, claims are judged only on the figures' own runs.
    trial_seeds: Annotated[int, Field(ge=0, le=MOST_TRIAL_SEEDS)] = 5
    harm_sweep: HarmSweep | None = None
    size_sweep: SizeSweep | None = None
    video_costs: CostTable
    synthetic_sizes: Annotated[list[Annotated[int, Field(ge=20)]], Field(min_length=1)]
    grid: Grid = Grid()
    methods: dict[FreeName, MethodSpec] = {}
    metrics: dict[FreeName, MetricSpec] = {}
    experiments: dict[FreeName, Experiment] = {}
    budget: PositiveInt = SearchOptions.budget
    recheck: NonNegativeInt = SearchOptions.recheck
    discount: Discount = "position"
    relative_to: RelativeTo = "ideal"
    seed: NonNegativeInt = 0
    timing_repeats: PositiveInt = 3
    figure_style: Path | None = None  # a Matplotlib style file
    model: Path | None = None
    mirror: Path | None = None
    git_host: str = "https://github.com"
    skip_missing: bool = False  # leave out datasets whose files are missing, and go on
    redraw: Name | None = None  # the preset whose settings apply, and whose measures are given
    _named: list[str] = []
    _measured_by: str = ""
    _computed_by: str = ""

    @property
    def paths(self) -> Paths:
        return Paths(self.preset, self._measured_by)

    @property
    def cell_folder(self) -> Path:
        """Where the cells behind the measures are made. A preset that redraws makes none."""
        return Paths(self._computed_by or self.preset).cell("*").parent

    def with_measures_of(self, preset: str, computed_by: str) -> Self:
        """Return a copy that reads another preset's measures, from the folder of `preset`."""
        copy = self.model_copy()
        copy._measured_by, copy._computed_by = preset, computed_by
        return copy

    @property
    def for_cells(self) -> dict[str, Any]:
        return self.model_dump(include=set(CELL_SETTINGS))

    @property
    def complete(self) -> bool:
        """Whether two video and three news datasets fill all the roles of the paper's datasets."""
        kinds = [self.datasets[self.roles[role]].kind for role in ROLES if role in self.roles]
        return kinds == ["video"] * len(VIDEO_ROLES) + ["news"] * len(NEWS_ROLES)

    @property
    def with_grid(self) -> bool:
        """Whether the default target makes the grid."""
        return self.grid.always or not self.complete

    @property
    def role_of(self) -> dict[str, str]:
        return {dataset: role for role, dataset in self.roles.items()}

    @property
    def seeds(self) -> int:
        return max(self.trial_seeds, 1)

    @property
    def named(self) -> list[str]:
        """The datasets that the preset lists, without those derived from them."""
        return self._named

    @property
    def with_own_figures(self) -> list[str]:
        return self.own_figures or ([] if self.roles else self.named)

    @property
    def featured(self) -> list[str]:
        """The datasets that have a role, get figures of their own, or are judged as video."""
        chosen = [*self.roles.values(), *self.with_own_figures, *self.judged_as_video]
        return list(dict.fromkeys(chosen))

    @property
    def grid_datasets(self) -> list[str]:
        return list(dict.fromkeys(self.grid.datasets or self.featured))

    @property
    def whole_grid(self) -> Experiment:
        """The grid as an experiment, with its defaults and the preset's own methods."""
        completed = {
            "datasets": self.grid_datasets,
            "algorithms": list(dict.fromkeys([*self.grid.algorithms, *self.usual_methods])),
            "costs": self.grid.costs or [EVERY_COST],
            "d": self.grid.d or [EVERY_LENGTH],
            "budget": self.grid.budget or [self.budget],
        }
        return Experiment().model_copy(update=dict(self.grid) | completed)

    def costs_in(self, grid: Experiment, dataset: str) -> list[str]:
        """List the grid's cost functions that the dataset has; by default, its first."""
        available = self.cost_functions(dataset)
        wanted = available if EVERY_COST in grid.costs else grid.costs or available[:1]
        return [cost for cost in wanted if cost in available]

    def runs_in(self, grid: Experiment) -> list[str]:
        """List the grid's algorithms as paths name them. A random one is there for each seed."""
        return [
            with_seed(name, draw)
            for name in grid.algorithms
            for draw in range(self._seeds_of(name, grid))
        ]

    def _seeds_of(self, algorithm: str, grid: Experiment) -> int:
        return grid.seeds if self.is_random(algorithm) else 1

    def cell_count(self, grid: Experiment) -> int:
        """Count the grid's cells without listing them."""
        runs = sum(self._seeds_of(name, grid) for name in grid.algorithms)
        graphs = sum(
            len(self.costs_in(grid, dataset)) * len(self.degrees_in(grid, dataset))
            for dataset in self.usable(grid.datasets)
        )
        settings = len(grid.alpha) * len(grid.shape) * len(grid.quality) * len(grid.budget)
        return runs * graphs * settings

    @property
    def usual_methods(self) -> list[str]:
        """The preset's methods that join the grid, Figure 3 and experiments without being named."""
        return [name for name, method in self.methods.items() if not method.on_request]

    @property
    def labels(self) -> dict[str, str]:
        return {name: method.label for name, method in self.methods.items() if method.label}

    @property
    def random_methods(self) -> list[str]:
        return [name for name, method in self.methods.items() if method.is_random]

    def is_random(self, algorithm: str) -> bool:
        return algorithm in (*RANDOM, *self.random_methods)

    def method_behind(self, algorithm: str) -> str | None:
        """Return the entry of `methods` that an algorithm in a cell's path stands for, if any."""
        if algorithm in self.methods:
            return algorithm
        return name if (name := without_seed(algorithm)) in self.random_methods else None

    def most_candidates(self, dataset: str) -> int | None:
        """Return the largest d that a dataset allows, if that is known before it is built."""
        spec = self.datasets[dataset]
        if isinstance(spec, Prepared):
            return spec.max_d
        return SYNTHETIC_CANDIDATES if isinstance(spec, SyntheticGraph) else CANDIDATES

    def cost_functions(self, dataset: str) -> list[str]:
        spec = self.datasets[dataset]
        if isinstance(spec, News):
            return list(spec.costs or COST_FUNCTIONS)
        if isinstance(spec, SyntheticGraph):
            return [spec.cost]
        return list(next(iter(spec.costs.values())) if isinstance(spec, Video) else spec.costs)

    def degrees_of(self, dataset: str) -> list[Degree]:
        """List the lengths of list at which figures and claims study a dataset.

        Those are the paper's. A prepared dataset is cut only as `grid.d` or its `max_d` says.
        """
        if not isinstance(spec := self.datasets[dataset], Prepared):
            return list(DEGREES)
        usual: list[Degree] = [WHOLE]
        if spec.max_d:
            usual = self._allowed(dataset, DEGREES) or [spec.max_d]
        return sorted(set(self._allowed(dataset, self.grid.d) or usual), key=most_edges)

    def degrees_in(self, grid: Experiment, dataset: str) -> list[Degree]:
        """List the grid's lengths of list that the dataset allows; by default, its usual one."""
        own = self.degrees_of(dataset)
        if EVERY_LENGTH in grid.d:
            return own
        if grid.d:
            return self._allowed(dataset, grid.d)
        cut = [] if WHOLE in own else self._allowed(dataset, [USUAL_DEGREE])
        return cut or [usual_among(own)]

    def _allowed(self, dataset: str, wanted: Iterable[Degree]) -> list[Degree]:
        """Keep the lengths up to the dataset's `max_d`. Only a prepared dataset has whole lists."""
        if not isinstance(spec := self.datasets[dataset], Prepared):
            return [d for d in wanted if d != WHOLE]
        return [d for d in wanted if d == WHOLE or d <= (spec.max_d or d)]

    @property
    def notes(self) -> dict[str, str]:
        """The remarks to print beside a dataset's name, by dataset."""
        specs = self.datasets.items()
        notes = {name: s.note for name, s in specs if isinstance(s, Prepared) and s.note}
        notes |= {name: "relevance from rank" for name, s in specs if s.kind == "synthetic"}
        games = (name for name, raw in self.raw.items() if raw.kind == "public-walks")
        return notes | dict.fromkeys(games, "a game, whose players had goals")

    def given(self, spec: Corpus | DatasetSpec) -> list[Path]:
        """List the files of a corpus or dataset that the user supplies, and no rule makes."""
        raw_folders = [self.paths.raw(name) for name in self.raw]
        return [file for file in spec.files() if file.parent not in raw_folders]

    def given_files(self) -> dict[Path, str]:
        """Return all data files that the user supplies, each with a hint on where to get it."""
        corpora_used = {spec.corpus for spec in self.datasets.values() if isinstance(spec, News)}
        specs = [
            *(c for name, c in self.corpora.items() if name in corpora_used),
            *self.datasets.values(),
        ]
        return {file: spec.ask for spec in specs for file in self.given(spec)}

    def dataset_files(self, dataset: str) -> list[Path]:
        """List the stored files that a job needs of a dataset.

        The weights of a prepared graph are left out, because format 1 may go without that file.
        """
        lists = self.paths.list_files(dataset)[:-1] if self.kind_of(dataset) == "prepared" else []
        return self.paths.dataset_files(dataset) + lists

    def files_of(self, dataset: str) -> list[Path]:
        spec = self.datasets[dataset]
        return spec.files() + (self.corpora[spec.corpus].files() if isinstance(spec, News) else [])

    def usable(self, datasets: Iterable[str]) -> list[str]:
        """Return the datasets, without those that `skip_missing` leaves out for a missing file."""
        missing = {f for f in self.given_files() if not f.exists()} if self.skip_missing else set()
        return [name for name in datasets if not any(f in missing for f in self.files_of(name))]

    def playing(self, *roles: Role) -> list[str]:
        """List the usable datasets that have these roles."""
        return self.usable(self.roles[role] for role in roles if role in self.roles)

    def repositories(self, *raw: str) -> list[tuple[str, Repository]]:
        """List the public repositories of these `raw` entries, or of all, each with its key."""
        fields = [value for name in raw or self.raw for value in self.raw[name]]
        return [(key, value) for key, value in fields if isinstance(value, Repository)]

    def checkout(self, repository: Repository) -> Path:
        """Return the folder that holds a repository's files: in the mirror, or as downloaded."""
        root = self.mirror.expanduser() if self.mirror else self.paths.data / "upstream"
        return root / repository.name

    def kind_of(self, dataset: str) -> str:
        return self.datasets[dataset].kind

    def sharing(self, dataset: str, relevant: Callable[[Video], Video]) -> str:
        """Name the first video dataset whose `relevant` settings equal those of `dataset`.

        Such datasets share intermediate files, which are stored under that first name.
        """
        videos = {name: spec for name, spec in self.datasets.items() if isinstance(spec, Video)}
        relevant_settings = relevant(videos[dataset])
        return next(name for name, spec in videos.items() if relevant(spec) == relevant_settings)

    def versions(self, dataset: str) -> list[DerivedDataset]:
        """List a dataset's versions: one per ALS setting and seed if it is in `als_sensitivity`.

        Any other dataset is its own only version.
        """
        spec = self.datasets[dataset]
        if dataset in self.als_sensitivity and isinstance(spec, Video):
            return under_als_variants(dataset, spec, self.seeds)
        return [DerivedDataset(dataset, dataset, spec)]

    def harm_sweep_datasets(self) -> list[DerivedDataset]:
        if not (sweep := self.harm_sweep):
            return []
        return [
            thinned(version, percent)
            for percent in sweep.percent
            for version in self.versions(sweep.dataset)
        ]

    def size_sweep_datasets(self) -> list[DerivedDataset]:
        if not (sweep := self.size_sweep):
            return []
        name, spec = sweep.dataset, self.datasets[sweep.dataset]
        return [sampled(name, spec, size, s) for size in sweep.articles for s in range(self.seeds)]

    @model_validator(mode="after")
    def _resolve(self) -> Self:
        """Check that the keys agree with each other, and fill in what follows from them."""
        self._require(self.roles.values(), "roles")
        self._require(self.grid.datasets, "grid.datasets")
        self._require(self.als_sensitivity, "als_sensitivity", "video")
        self._require(self.own_figures, "own_figures")
        self._require([self.harm_sweep.dataset] if self.harm_sweep else [], "harm_sweep", "video")
        self._require([self.size_sweep.dataset] if self.size_sweep else [], "size_sweep", "news")
        self._require(self.judged_as_video, "judged_as_video")
        self._require(self.timing_datasets, "timing_datasets")
        self._require(self.demotion, "demotion")
        if self.walks and not (
            self.walks in self.raw and self.raw[self.walks].kind.endswith("walks")
        ):
            raise ValueError(f"walks: {self.walks!r} is no `raw` entry of walks")
        commits: dict[str, str] = {}
        for _, repository in self.repositories():
            if (
                first := commits.setdefault(repository.name, repository.commit)
            ) != repository.commit:
                raise ValueError(
                    f"raw: {repository.name} is pinned at both {first} and {repository.commit}, "
                    "but a preset can hold only one commit of a repository"
                )
        if len(set(self.roles.values())) < len(self.roles):
            raise ValueError("roles: a dataset can have only one role")
        for name, corpus in self.corpora.items():
            self.corpora[name] = corpus.model_copy(update={"simulated": self._simulated(corpus)})
        for name, spec in self.datasets.items():
            self.datasets[name] = spec.model_copy(update=self._inherited(name, spec))
        self._named = list(self.datasets)
        self._add_derived()
        for title, test in self.transfer.items():
            if bool(test.there) == bool(test.holdout):
                raise ValueError(f"transfer: {title!r} needs either `there` or `holdout`")
            self._require(test.datasets, "transfer", "video" if test.holdout else None)
        for name, experiment in self.experiments.items():
            self._require(experiment.datasets, f"experiments.{name}.datasets")
            self.experiments[name] = self._with_defaults(experiment)
        return self

    def _require(self, names: Iterable[str], key: str, kind: str | None = None) -> None:
        """Raise an error about `key` unless each name is a dataset, of this `kind` if given."""
        for name in names:
            if name not in self.datasets:
                raise ValueError(f"{key}: {no_such('dataset', name, self.named or self.datasets)}")
            if kind not in (None, self.kind_of(name)):
                raise ValueError(f"{key}: {name!r} is not a {kind} dataset")

    def _with_defaults(self, experiment: Experiment) -> Experiment:
        defaults = {
            "datasets": experiment.datasets or self.grid_datasets,
            "algorithms": experiment.algorithms
            or list(dict.fromkeys([*RIVALS, *self.usual_methods])),
            "budget": experiment.budget or [self.budget],
        }
        return experiment.model_copy(update=defaults)

    def _simulated(self, spec: Corpus | DatasetSpec) -> bool:
        """Tell whether an entry is synthetic, is marked as simulated, or reads simulated files."""
        if isinstance(spec, SyntheticGraph):
            return True
        makers = [self.raw.get(file.parent.name) for file in spec.files()]
        return spec.simulated or any(raw and raw.kind.startswith("simulated") for raw in makers)

    def _inherited(self, name: str, spec: DatasetSpec) -> dict[str, Any]:
        """Return the fields that a dataset takes from the rest of the preset."""
        if isinstance(spec, News):
            if spec.corpus not in self.corpora:
                cause = no_such("corpus", spec.corpus, self.corpora)
                raise ValueError(f"datasets.{name}.corpus: {cause}")
            return {"simulated": spec.simulated or self.corpora[spec.corpus].simulated}
        if not isinstance(spec, Video):
            return {"simulated": self._simulated(spec)}
        costs = spec.costs or self.video_costs
        if len({frozenset(row) for row in costs.values()}) != 1:
            raise ValueError(f"dataset {name!r}: every category needs the same cost functions")
        harmless = dict.fromkeys(next(iter(costs.values())), 0.0)
        costs = costs | {c: harmless for c in spec.harmless_categories if c not in costs}
        return {"simulated": self._simulated(spec), "costs": costs}

    def _add_derived(self) -> None:
        """Add the derived versions to `datasets`. An entry of the same name in the preset wins."""
        versions = self.harm_sweep_datasets() + self.size_sweep_datasets()
        for name in self.als_sensitivity:
            versions += under_als_variants(
                name, self.datasets[name], max(self.seeds, NAMEABLE_SEEDS)
            )
        for derived in versions:
            self.datasets.setdefault(derived.stored, derived.spec)
