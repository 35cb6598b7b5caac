"""What a study declares: its measures, the data that they need, its outputs and its claims.

A *study* is one question of the paper, or one of ours. Nothing is computed here. `catalogue` reads
the declarations, and decides what a preset can make.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from gamine.replication.calls import Call
from gamine.replication.cells.cell import Cell, cells
from gamine.replication.drawing.exhibit import Exhibit, Kind
from gamine.replication.judging.criterion import Criterion
from gamine.replication.judging.scopes import Scope
from gamine.replication.paths import Paths
from gamine.replication.presets.grids import Experiment
from gamine.replication.presets.settings import VIDEO_ROLES, Role, Settings

USUAL = "d = 5, α = 0.05, uniform shape"  # the defaults of `Cell`, for captions


class Lack(Exception):
    """The preset lacks the data for a measure. The message completes "it needs ..."."""


@dataclass(frozen=True)
class Inputs:
    """What a measure is computed from, under one preset."""

    arguments: dict[str, Any] = field(default_factory=dict)  # for its function, as plain values
    datasets: Sequence[str] = ()
    # A grid stands for all its cells. The function gets the cells' records as `runs`.
    cells: Sequence[Cell] = ()
    grids: Sequence[Experiment] = ()
    measures: Sequence["MeasureJob"] = ()
    files: Sequence[Path] = ()  # any others
    modules: Sequence[str] = ()  # those that the arguments lead the function to import


class MeasureJob(NamedTuple):
    """A measure with its inputs, and the name under which it is stored."""

    name: str
    measure: "Measure"
    inputs: Inputs


class Request(NamedTuple):
    """The datasets on which a measure is wanted."""

    settings: Settings
    datasets: list[str]
    # If claims are to be judged, this gives each dataset's seeds. For a figure, it is empty.
    seeds: Mapping[str, list[int]] = {}

    def seeds_of(self, dataset: str) -> list[int]:
        return self.seeds.get(dataset, [0])


@dataclass(frozen=True, eq=False)
class Measure(ABC):
    """A stored table of results. Its function yields data frames, which are joined."""

    name: str
    compute: Call
    _: KW_ONLY
    key: str = ""  # the key of the preset that names its data
    timed: bool = False  # whether it holds times, so that it runs alone and never repeats
    headlines: Call | None = None  # yields its numbers for the findings that belong to no claim

    @abstractmethod
    def job(self, settings: Settings) -> MeasureJob:
        """Return the job that computes it for the preset's figures, or raise `Lack`."""


@dataclass(frozen=True, eq=False)
class FromPreset(Measure):
    """A measure that finds its own inputs in the preset. Without data, `inputs` returns None."""

    inputs: Callable[[Settings], Inputs | None] = lambda _: Inputs()

    def job(self, settings: Settings) -> MeasureJob:
        if (inputs := self.inputs(settings)) is None:
            raise Lack(f"data under the key `{self.key}`")
        return MeasureJob(self.name, self, inputs)


@dataclass(frozen=True, eq=False)
class PerDataset(Measure):
    """A measure that can be taken on any datasets that have the data for it.

    Figures take it on the datasets in its `roles` and under its `key`. If it has roles, a claim
    takes it on every graph in the claim's scope. `kind` limits that to video or to news graphs.
    """

    roles: Sequence[Role] = ()
    kind: str = field(default="", kw_only=True)

    @abstractmethod
    def lack(self, request: Request, dataset: str) -> str:
        """Say what a dataset must have and does not, as in "with lists of 10"; or return ""."""

    @abstractmethod
    def inputs(self, request: Request) -> Inputs: ...

    def job(self, settings: Settings) -> MeasureJob:
        listed = settings.usable(getattr(settings, self.key)) if self.key else []
        return self.on(Request(settings, settings.playing(*self.roles) + listed), self.name)

    def on(self, request: Request, name: str) -> MeasureJob:
        """Return the job for those of the datasets that have the data, or raise `Lack`."""
        lacks = {dataset: self.lack(request, dataset) for dataset in request.datasets}
        if datasets := [dataset for dataset, lack in lacks.items() if not lack]:
            return MeasureJob(name, self, self.inputs(request._replace(datasets=datasets)))
        if not self.roles:
            raise Lack(f"data under the key `{self.key}`")
        shortfalls = " or ".join(dict.fromkeys(lacks.values()))
        words = ["a dataset", shortfalls, "in the role", " or ".join(self.roles)]
        raise Lack(" ".join(filter(None, words)))


CellsOf = Callable[[Request, str], list[Cell]]  # lists the cells that are wanted of one dataset


@dataclass(frozen=True, eq=False, kw_only=True)
class FromCells(PerDataset):
    """A measure of finished cells. Those with a d or a cost that a dataset lacks are left out."""

    cells: CellsOf
    reads_datasets: bool = False  # whether the function also takes the folder `datasets`

    def lack(self, request: Request, dataset: str) -> str:
        if self._possible(request, dataset):
            return ""
        wanted = self.cells(request, dataset)
        costs = {cell.cost for cell in wanted}
        if costs.isdisjoint(request.settings.cost_functions(dataset)):
            return f"with the cost function {' or '.join(sorted(costs))}"
        return f"with lists of {min(cell.d for cell in wanted)}"

    def inputs(self, request: Request) -> Inputs:
        runs = [cell for dataset in request.datasets for cell in self._possible(request, dataset)]
        if not self.reads_datasets:
            return Inputs(cells=runs)
        return Inputs({"datasets": request.settings.paths.datasets}, request.datasets, runs)

    def _possible(self, request: Request, dataset: str) -> list[Cell]:
        settings, wanted = request.settings, self.cells(request, dataset)
        costs = settings.cost_functions(dataset)
        degrees = settings.degrees(dataset, {cell.d for cell in wanted})
        return [cell for cell in wanted if cell.cost in costs and cell.d in degrees]


def combinations(**axes: Sequence[Any]) -> CellsOf:
    """Return a function that lists a dataset's cells in every combination of the `axes`.

    Without the axis `cost`, a dataset runs under B1, or else under its first cost function.
    """

    def cells_of(request: Request, dataset: str) -> list[Cell]:
        costs = axes.get("cost", [request.settings.usual_cost(dataset)])
        return cells([dataset], **axes | {"cost": costs})

    return cells_of


@dataclass(frozen=True, eq=False, kw_only=True)
class FromDatasets(PerDataset):
    """A measure whose function reads the datasets themselves, from their `folders`."""

    arguments: Callable[[Request], dict[str, Any]] = lambda _: {}  # those that the preset gives
    cost: str = ""  # a cost function that a dataset must have
    # Whether it reads what only video and news datasets have: categories, the paper's cost
    # functions, or lists of 20.
    video_or_news: bool = False

    def lack(self, request: Request, dataset: str) -> str:
        settings = request.settings
        if self.cost and self.cost not in settings.cost_functions(dataset):
            return f"with the cost function {self.cost}"
        role = settings.role_of.get(dataset)
        kinds = ["video", "news"] if not role else ["video"] if role in VIDEO_ROLES else ["news"]
        if self.video_or_news and settings.kind_of(dataset) not in kinds:
            return f"of the kind {' or '.join(kinds)}"
        return ""

    def inputs(self, request: Request) -> Inputs:
        folders = [request.settings.paths.datasets / name for name in request.datasets]
        return Inputs({"folders": folders} | self.arguments(request), request.datasets)


def always(_: Settings) -> bool:
    return True


@dataclass(frozen=True)
class Output:
    """A figure or table. Its function takes the tables of its `measures`."""

    stem: str  # of its files, such as "fig02_quality_thresholds"; the first word is its target
    title: str
    make: Call
    measures: Sequence[Measure]
    _: KW_ONLY
    setting: str = ""  # follows the title, in brackets
    paper: str = ""  # what the paper found
    rows: str = ""  # a pandas query for the rows that it shows, so that it names only their data
    needs: Sequence[Measure] = ()  # it reads none of these, but is empty without their data
    optional: Sequence[Measure] = ()  # the function takes these last, if the preset has them
    for_one_graph: bool = False  # whether each dataset in `own_figures` gets a copy
    # Whether the default target makes it. Most outputs are shown only if all roles are filled.
    shown: Callable[[Settings], bool] = lambda settings: settings.complete

    def __post_init__(self) -> None:
        _require_measures(self.stem, [*self.measures, *self.needs, *self.optional])

    @property
    def target(self) -> str:
        return self.stem.partition("_")[0]

    def exhibit(self, paths: Paths, inputs: list[Path], dataset: str = "") -> Exhibit:
        """Describe it for the workflow. With a `dataset`, describe the copy for that one."""
        kind: Kind = "figure" if self.target.startswith("fig") else "table"
        ending = dataset and f"_{dataset}"
        heading = f"{kind.title()} {int(self.target[-2:])}{dataset and f' on {dataset}'}"
        return Exhibit(
            kind=kind,
            target=self.target + ending,
            heading=heading,
            caption=f"{heading}. {self.title}{self.setting and f' ({self.setting})'}",
            # A table shows the paper's numbers only beside a dataset that has a role.
            paper="" if dataset and kind == "table" else self.paper,
            make=self.make,
            rows=self.rows,
            inputs=inputs,
            outputs=(paths.figure if kind == "figure" else paths.table)(self.stem + ending),
        )


@dataclass(frozen=True)
class Part:
    """One testable statement within a claim: a quantity, its criterion, and where to test it."""

    name: str  # the claim's number and a letter
    statement: str  # a short title
    sentence: str  # the criterion, in words
    _: KW_ONLY
    quantity: str  # what a finding's `value` is
    values: Call  # computes the quantity in each setting, from one case's rows of the `measures`
    measures: Sequence[Measure]
    criterion: Criterion  # the quantity must meet this in every setting
    scope: Scope  # lists the graphs, or groups of graphs, that get a finding each
    rows: str = ""  # a pandas query for the rows that it is about
    over_grid: bool = False

    def __post_init__(self) -> None:
        _require_measures(self.name, self.measures)

    @property
    def claim(self) -> int:
        return int(self.name.removesuffix("-grid")[:-1])

    @property
    def timed(self) -> bool:
        """Whether it has a finding for each repeated timing, numbered in the column `seed`."""
        return any(measure.timed for measure in self.measures)

    def on_the_grid(self, grid: Measure) -> "Part":
        """Return the same part, to be judged over all of Gamine's cells in the grid."""
        changes: dict[str, Any] = {"measures": [grid], "rows": "algorithm == 'gamine'"}
        return replace(self, name=f"{self.name}-grid", over_grid=True, **changes)


@dataclass(frozen=True)
class Claim:
    """A claim's statement, what the `paper` reports for it or where, and its parts."""

    number: int
    statement: str
    paper: str
    parts: Sequence[Part]

    def __post_init__(self) -> None:
        if strays := [part.name for part in self.parts if part.claim != self.number]:
            raise ValueError(f"claim {self.number} cannot have the part {strays[0]}")


@dataclass(frozen=True)
class Study:
    outputs: Sequence[Output] = ()
    claims: Sequence[Claim] = ()

    @property
    def measures(self) -> list[Measure]:
        """All that its outputs and claims read."""
        shown = (m for out in self.outputs for m in (*out.measures, *out.needs, *out.optional))
        judged = (m for claim in self.claims for part in claim.parts for m in part.measures)
        return list(dict.fromkeys([*shown, *judged]))


def _require_measures(reader: str, measures: Sequence[object]) -> None:
    if wrong := [measure for measure in measures if not isinstance(measure, Measure)]:
        raise TypeError(f"{reader} must be given a measure itself, not {wrong[0]!r}")
