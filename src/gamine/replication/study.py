"""What a study declares: its measures, the data that they need, its outputs and its claims.

A *study* is one question of the paper, or one of ours. Nothing is computed here. `catalogue` reads
the declarations, and decides what a preset can make.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, NamedTuple

from gamine.replication.calls import Call
from gamine.replication.cells.cell import Cell, cells
from gamine.replication.datasets.specs import News
from gamine.replication.degrees import usual_among
from gamine.replication.drawing.exhibit import Exhibit, Kind
from gamine.replication.judging.criterion import Criterion
from gamine.replication.judging.premises import Premises
from gamine.replication.judging.scopes import Scope, synthetic_graphs
from gamine.replication.paths import Paths
from gamine.replication.presets.grids import Experiment
from gamine.replication.presets.settings import Role, Settings

# Several captions share these words.
USUAL = "d = 5, α = 0.05, uniform shape"
BOXES = (
    "A box spans the middle half, with a line at the median, and its whiskers reach the extremes."
)
STAGGERED = "Where curves coincide, their markers alternate along one line."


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
    own_code: Sequence[Path] = ()  # the user's files that it imports
    remarks: Sequence[str] = ()  # sentences for the captions of its outputs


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
    needs_data: bool = True  # if not, its results are the same under every preset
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
        """Say what a dataset must have and does not, as in "of the kind news"; or return ""."""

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
        raise Lack(f"a dataset {shortfalls}") if shortfalls else lack_of_roles(self.roles)


def lack_of_roles(roles: Sequence[Role]) -> Lack:
    return Lack(f"a dataset in the role {' or '.join(roles)}")


def stand_ins(settings: Settings, dataset: str, costs: Sequence[str]) -> list[str]:
    """Return a remark on those of the paper's costs that the dataset lacks, if there are any."""
    own = settings.cost_functions(dataset)
    lacking = " and ".join(cost for cost in dict.fromkeys(costs) if cost not in own)
    return [f"On {dataset}, the cost {own[0]} stands in for {lacking}."] if lacking else []


CellsOf = Callable[[Request, str], list[Cell]]  # lists the cells that are wanted of one dataset


@dataclass(frozen=True, eq=False, kw_only=True)
class FromCells(PerDataset):
    """A measure of finished cells.

    A dataset's first cost function stands in for any that it lacks. Cells with a d that it lacks
    are left out, and if that leaves none, its own usual d stands in.
    """

    cells: CellsOf
    compares: Literal["d", "cost"] | None = None  # it runs at all of a dataset's values of this
    reads_datasets: bool = False  # whether the function also takes the folder `datasets`

    def lack(self, request: Request, dataset: str) -> str:
        if not self.compares or len(_values_of(request.settings, dataset, self.compares)) > 1:
            return ""
        several = {"d": "lengths of list, which `grid.d` can state", "cost": "cost functions"}
        return f"with several {several[self.compares]}"

    def inputs(self, request: Request) -> Inputs:
        settings, runs, remarks = request.settings, [], []
        for dataset in request.datasets:
            wanted = self._wanted(request, dataset)
            runs += _possible(settings, dataset, wanted)
            remarks += stand_ins(settings, dataset, [cell.cost for cell in wanted])
        if not self.reads_datasets:
            return Inputs(cells=runs, remarks=remarks)
        arguments = {"datasets": settings.paths.datasets}
        return Inputs(arguments, request.datasets, runs, remarks=remarks)

    def _wanted(self, request: Request, dataset: str) -> list[Cell]:
        wanted = self.cells(request, dataset)
        if not (axis := self.compares):
            return wanted
        values = _values_of(request.settings, dataset, axis)
        return [replace(cell, **{axis: value}) for cell in wanted for value in values]


def _values_of(settings: Settings, dataset: str, axis: str) -> list[Any]:
    return [*settings.degrees_of(dataset)] if axis == "d" else settings.cost_functions(dataset)


def _possible(settings: Settings, dataset: str, wanted: list[Cell]) -> list[Cell]:
    costs, degrees = settings.cost_functions(dataset), settings.degrees_of(dataset)
    kept = [cell for cell in wanted if cell.d in degrees]
    kept = kept or [replace(cell, d=usual_among(degrees)) for cell in wanted]
    priced = (cell if cell.cost in costs else replace(cell, cost=costs[0]) for cell in kept)
    return list(dict.fromkeys(priced))


def combinations(**axes: Sequence[Any]) -> CellsOf:
    """Return a function that lists a dataset's cells in every combination of the `axes`."""
    return lambda _, dataset: cells([dataset], **axes)


@dataclass(frozen=True, eq=False, kw_only=True)
class FromDatasets(PerDataset):
    """A measure whose function reads the datasets themselves, from their `folders`."""

    arguments: Callable[[Request], dict[str, Any]] = lambda _: {}  # those that the preset gives
    costs: Sequence[str] = ()  # those that it names; a dataset's first stands in for any it lacks
    of_labels: bool = False  # whether it counts the labels that only a dataset of its `kind` has

    def lack(self, request: Request, dataset: str) -> str:
        spec = request.settings.datasets[dataset]
        if self.of_labels and spec.kind != self.kind:
            return f"of the kind {self.kind}"
        has_own_costs = isinstance(spec, News) and spec.costs
        return "with the costs of its outlets" if self.of_labels and has_own_costs else ""

    def inputs(self, request: Request) -> Inputs:
        settings, names = request.settings, request.datasets
        folders = {settings.paths.datasets / name: settings.degrees_of(name) for name in names}
        remarks = [remark for name in names for remark in stand_ins(settings, name, self.costs)]
        return Inputs({"folders": folders} | self.arguments(request), names, remarks=remarks)


@dataclass(frozen=True)
class Output:
    """A figure or table. Its function takes the tables of its `measures`."""

    stem: str  # of its files, such as "fig02_quality_thresholds"; the first word is its target
    title: str
    make: Call
    measures: Sequence[Measure]
    _: KW_ONLY
    caption: str = ""  # sentences on how to read it
    setting: str = ""  # for its caption, beyond the settings that all its rows share
    paper: str = ""  # what the paper found
    rows: str = ""  # a pandas query for the rows that it shows, so that it names only their data
    numbers: Call | None = None  # reduces each table to what is drawn, before `make` gets it
    roles: Sequence[Role] = ()  # if given, it is empty unless a dataset has one of these
    optional: Sequence[Measure] = ()  # the function takes these last, if the preset has them
    for_one_graph: bool = False  # whether each dataset with own figures gets a copy
    shown: Callable[[Settings], bool] = lambda _: True  # whether the default target may make it

    def __post_init__(self) -> None:
        _require_measures(self.stem, [*self.measures, *self.optional])

    @property
    def target(self) -> str:
        return self.stem.partition("_")[0]

    @property
    def kind(self) -> Kind:
        return "figure" if self.target.startswith("fig") else "table"

    def heading(self, dataset: str = "") -> str:
        return f"{self.kind.title()} {int(self.target[-2:])}{dataset and f' on {dataset}'}"

    def exhibit(
        self, paths: Paths, inputs: list[Path], dataset: str = "", remarks: Sequence[str] = ()
    ) -> Exhibit:
        """Describe it for the workflow. With a `dataset`, describe the copy for that one."""
        kind, ending = self.kind, dataset and f"_{dataset}"
        return Exhibit(
            kind=kind,
            target=self.target + ending,
            heading=self.heading(dataset),
            title=self.title,
            caption=self.caption,
            setting=self.setting,
            remarks=list(remarks),
            # A table shows the paper's numbers only beside a dataset that has a role.
            paper="" if dataset and kind == "table" else self.paper,
            make=self.make,
            rows=self.rows,
            numbers=self.numbers,
            inputs=inputs,
            outputs=(paths.figure if kind == "figure" else paths.table)(self.stem + ending),
        )


@dataclass(frozen=True)
class Part:
    """One testable statement within a claim: a quantity, its criterion, and where to test it."""

    name: str  # the claim's number and a letter; with an ending such as "-grid", it repeats that
    statement: str  # a short title
    sentence: str  # the criterion, in words
    _: KW_ONLY
    quantity: str  # what a finding's `value` is
    values: Call  # computes the quantity in each setting, from one case's rows of the `measures`
    measures: Sequence[Measure]
    criterion: Criterion  # the quantity must meet this in every setting
    scope: Scope  # lists the graphs, or groups of graphs, that get a finding each
    rows: str = ""  # a pandas query for the rows that it is about
    needs: str = ""  # completes "it needs ...", if not every graph has the data
    premises: Premises = field(default_factory=Premises)
    paper: str = ""  # the paper's own value of the quantity, if it gives one

    def __post_init__(self) -> None:
        _require_measures(self.name, self.measures)

    @property
    def claim(self) -> int:
        return int(self.name.partition("-")[0][:-1])

    @property
    def is_repeat(self) -> bool:
        """Whether it tests another part again, under other conditions."""
        return "-" in self.name

    @property
    def over_grid(self) -> bool:
        return self.name.endswith("-grid")

    @property
    def timed(self) -> bool:
        """Whether it has a finding for each repeated timing, numbered in the column `seed`."""
        return any(measure.timed for measure in self.measures)

    @property
    def is_about_graphs(self) -> bool:
        """Whether it is judged on a preset's datasets, and not on the paper's synthetic graphs."""
        return self.scope is not synthetic_graphs

    @property
    def needs_data(self) -> bool:
        return any(measure.needs_data for measure in self.measures)

    def on_the_grid(self, grid: Measure) -> "Part":
        """Return the same part, to be judged over all of Gamine's cells in the grid."""
        changes: dict[str, Any] = {"measures": [grid], "rows": "algorithm == 'gamine'"}
        return replace(self, name=f"{self.name}-grid", **changes)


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
    repeats: Sequence[Part] = ()  # parts of any study's claims, tested under other conditions

    @property
    def parts(self) -> list[Part]:
        return [*(part for claim in self.claims for part in claim.parts), *self.repeats]

    @property
    def measures(self) -> list[Measure]:
        """All that its outputs and claims read."""
        shown = (m for out in self.outputs for m in (*out.measures, *out.optional))
        judged = (m for part in self.parts for m in part.measures)
        return list(dict.fromkeys([*shown, *judged]))


def _require_measures(reader: str, measures: Sequence[object]) -> None:
    if wrong := [measure for measure in measures if not isinstance(measure, Measure)]:
        raise TypeError(f"{reader} must be given a measure itself, not {wrong[0]!r}")
