"""What a preset may say about data. Unknown keys are errors."""

import datetime
import re
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    NonNegativeInt,
    PositiveInt,
    model_validator,
)

from gamine.doubts import Doubt
from gamine.options.tables import MAX_NODES, ColumnName, DecimalMark, Repeats
from gamine.scoring.als_settings import Als

SYNTHETIC_CANDIDATES = 25  # of each node


def _usable_as_name(name: str) -> str:
    """Return the name, or raise an error if it cannot be part of a path.

    Snakemake takes {x} and <x> in a path for variables. Starting with a letter or a digit also
    keeps spreadsheets from reading the name as a formula.
    """
    if not (re.fullmatch(r"[^\W_][^/{}<>]*(?<! )", name) and name.isprintable()):
        raise ValueError(
            "a name must start with a letter or a digit, must not end in a space, "
            "and must not contain /, {, }, < or >"
        )
    return name


def _matching(pattern: str, rule: str) -> AfterValidator:
    """Return a check of a text against the pattern. Its error gives the `rule`, in words."""

    def check(text: str) -> str:
        if not re.fullmatch(pattern, text, re.ASCII):
            raise ValueError(f"{text!r} is not allowed: {rule}")
        return text

    return AfterValidator(check)


def _flags_in(value: Any) -> int:
    """Count the values `true` and `false` in a value of a preset, however deep they lie."""
    if isinstance(value, BaseModel):
        value = [getattr(value, name) for name in value.model_fields_set]
    if isinstance(value, dict):
        value = [*value, *value.values()]
    return (
        sum(map(_flags_in, value)) if isinstance(value, list | tuple) else isinstance(value, bool)
    )


NAME_RULE = "use only the letters A to Z, digits, _ and -, and start with a letter or a digit"
Name = Annotated[str, _matching(r"[^\W_][\w-]*", NAME_RULE)]
# The name of a dataset, a method or an experiment. It is printed as it is, so it may contain spaces
# and most punctuation.
FreeName = Annotated[str, AfterValidator(_usable_as_name)]
Cost = Annotated[float, Field(ge=0, le=1)]
CostTable = dict[str, dict[Name, Cost]]  # by category, then by cost function


class Spec(BaseModel):
    """The base of every entry in a preset. It is immutable, and refuses unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="wrap")
    @classmethod
    def _no_flag_for_a_number(cls, given: Any, validate: Callable[[Any], Self]) -> Self:
        """Refuse `true` or `false` where Pydantic would take it for 1 or 0."""
        spec = validate(given)
        for key, value in given.items() if isinstance(given, dict) else ():
            if _flags_in(getattr(spec, key)) < _flags_in(value):
                raise ValueError(f"{key}: true and false cannot stand for a number or a label")
        return spec

    def plain(self) -> dict[str, Any]:
        """Return the non-default fields as a dictionary, for use as a rule's parameter.

        Snakemake compares only parameters of plain types.
        """
        return self.model_dump(exclude_defaults=True)


class Repository(Spec):
    name: Annotated[str, _matching(r"\w[\w.-]*/\w[\w.-]*", "write owner/repository")]
    commit: Annotated[str, _matching("[0-9a-f]{40}", "give all 40 digits of the commit")]


class SimulatedVideos(Spec):
    kind: Literal["simulated-videos"]
    videos: Annotated[int, Field(ge=50)]  # with at least 10,000 views
    popular: Annotated[int, Field(ge=25)]  # those of them with at least 100,000
    crawls: NonNegativeInt = 0  # if above 0, each sighting has a row, and a random `crawl`
    seed: NonNegativeInt = 0


class SimulatedNews(Spec):
    kind: Literal["simulated-news"]
    articles: Annotated[int, Field(ge=25)]
    topics: tuple[PositiveInt, PositiveInt]  # how many mention the capitol, and the virus
    embeddings: bool = False  # simulate embeddings, and only enough text to select topics
    seed: NonNegativeInt = 0


class SimulatedWalks(Spec):
    kind: Literal["simulated-walks"]
    pages: Annotated[int, Field(ge=30)]
    games: Annotated[int, Field(ge=100)]
    seed: NonNegativeInt = 0


class PublicVideos(Spec):
    kind: Literal["public-videos"]
    crawl: Repository
    categories: Repository
    idw: Repository


class PublicNews(Spec):
    kind: Literal["public-news"]
    articles: Repository
    outlets: Repository


class PublicSites(Spec):
    kind: Literal["public-sites"]
    peers: Repository
    reliability: Repository


class PublicForums(Spec):
    kind: Literal["public-forums"]
    lists: Repository
    blocklist: Repository


class PublicWalks(Spec):
    kind: Literal["public-walks"]
    finished: Repository
    pages: Repository


_Simulated = SimulatedVideos | SimulatedNews | SimulatedWalks
_Public = PublicVideos | PublicNews | PublicSites | PublicForums | PublicWalks
Raw = Annotated[_Simulated | _Public, Field(discriminator="kind")]


class FromFiles(Spec):
    """The keys that corpora and all kinds of dataset share."""

    simulated: bool = False  # set automatically for files that a simulated `raw` entry writes
    ask: str = ""  # where to get the files, shown when one is missing
    # Alternative values for some keys. Each alternative applies if the files that it names exist,
    # and no earlier alternative has set any of its keys.
    if_present: Annotated[list[dict[str, Any]], Field(exclude=True)] = []


class ArticleColumns(Spec):
    id: str = "id"
    outlet: str = "source"
    date: str = "date"
    title: str = "title"
    text: str = "content"


class LabelColumns(Spec):
    outlet: str = "source"
    label: str = "label"
    factuality: str = "factuality"
    questionable: str = "questionable_source"
    conspiracy: str = "conspiracy_pseudoscience"


class Corpus(FromFiles):
    """Articles that are filtered and embedded once, for any number of news datasets."""

    articles: Path
    labels: Path
    embeddings: Path | None = None
    first_date: datetime.date | None = None
    last_date: datetime.date | None = None
    min_characters: NonNegativeInt = 140
    table: str = "newsdata"
    columns: ArticleColumns = ArticleColumns()
    label_columns: LabelColumns = LabelColumns()
    accept: list[Doubt] = []

    def files(self) -> list[Path]:
        return [self.articles, self.labels, *filter(None, [self.embeddings])]


Heading = str | PositiveInt  # a column's name, or its position
Headings = Heading | Annotated[list[Heading], Field(min_length=1)]  # the first that exists is used


class VideoColumns(Spec):
    source: Headings = "source"
    target: Headings = "target"
    count: Headings = "count"
    video: Headings = "video"
    channel: Headings = "channel"
    category: Headings = "category"
    views: Headings = "views"


class Video(FromFiles):
    """A dataset whose relevance is learnt by ALS from a log of observed recommendations."""

    kind: Literal["video"]
    log: Path
    videos: Path
    min_views: NonNegativeInt = 0
    als: Als = Als()
    columns: VideoColumns = VideoColumns()
    costs: CostTable = {}  # by default, the preset's `video_costs`
    harmless_categories: list[str] = []  # extra categories, whose costs are all 0
    harm_share: Cost | None = None  # clear random nodes' costs, until only this share has any
    expected_nodes: PositiveInt | None = None
    start: Annotated[Literal["views"] | Path | None, Field(union_mode="left_to_right")] = None

    def files(self) -> list[Path]:
        return [self.log, self.videos, *([self.start] if isinstance(self.start, Path) else [])]

    def for_filtering(self) -> Self:
        """Return a copy without the settings that the filtered log does not depend on."""
        return self.for_als().model_copy(update={"als": Als()})

    def for_als(self) -> Self:
        """Return a copy without the settings that the ALS factors do not depend on."""
        als = self.als.model_copy(update={"exclude_observed": True})
        unused: dict[str, Any] = {"costs": {}, "harmless_categories": [], "harm_share": None}
        return self.model_copy(update={"als": als, "start": None} | unused)


class News(FromFiles):
    """A dataset of a corpus's articles, whose relevance is the similarity of their embeddings."""

    kind: Literal["news"]
    corpus: Name
    keywords: list[Annotated[str, Field(min_length=1)]] = []
    keywords_file: Path | None = None
    search_titles: bool = False  # for keywords, besides the text
    last_date: datetime.date | None = None  # leave out the corpus's later articles
    r2: Literal["tables", "printed", "severity"] = "tables"
    costs: dict[Name, Path] = {}  # tables by article, in place of the costs of the outlets
    sample: Annotated[int, Field(ge=2)] | None = None  # keep this many articles, at random
    seed: NonNegativeInt = 0  # of the sample
    expected_nodes: PositiveInt | None = None
    start: Path | None = None

    def files(self) -> list[Path]:
        return list(filter(None, [self.keywords_file, self.start, *self.costs.values()]))


class Prepared(FromFiles):
    """A dataset whose edges and costs are given as files."""

    kind: Literal["prepared"]
    edges: Path
    costs: Annotated[dict[Name, Path], Field(min_length=1)]
    relevance: Path | None = None  # without it, ALS scores the pairs
    start: Path | None = None
    max_d: PositiveInt | None = None  # the grid and the claims leave out any larger d
    note: str = ""  # shown beside its name
    # The remaining keys mean the same as the command line's options for reading files.
    columns: dict[ColumnName, Heading] = {}
    repeats: Repeats = "error"
    label: dict[str | int, Cost] = {}
    unlabelled: Cost | None = None
    drop_sinks: bool = False
    missing: list[str] = []
    accept: list[Doubt] = []
    delimiter: str | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None

    def files(self) -> list[Path]:
        return list(filter(None, [self.edges, self.relevance, *self.costs.values(), self.start]))


class SyntheticGraph(FromFiles):
    """One of the paper's random graphs. It reads no file."""

    kind: Literal["synthetic"]
    model: Literal["SU", "SH"]
    nodes: Annotated[int, Field(gt=SYNTHETIC_CANDIDATES, le=MAX_NODES)]
    harmful: Cost = 0.5  # the share of nodes that are latently harmful, the paper's β
    cost: Literal["B", "R"] = "B"  # binary, or real-valued
    order: Literal["drawn", "similar"] = "drawn"  # of a node's targets
    seed: NonNegativeInt = 0

    def files(self) -> list[Path]:
        return []

    @model_validator(mode="after")
    def _can_be_drawn(self) -> Self:
        if self.model == "SU" and self.order == "similar":
            raise ValueError("`order: similar` is for SH, since SU draws its edges without costs")
        harmful = round(self.harmful * self.nodes)
        smaller = min(harmful, self.nodes - harmful)
        if (self.model, self.cost) == ("SH", "B") and 0 < smaller <= SYNTHETIC_CANDIDATES:
            raise ValueError(
                f"SH under the cost B needs over {SYNTHETIC_CANDIDATES} nodes of each cost, "
                f"and one has only {smaller}"
            )
        return self


DatasetSpec = Annotated[Video | News | Prepared | SyntheticGraph, Field(discriminator="kind")]


class TransferTest(Spec):
    """Plan on the dataset `here` and score on each one `there`, or else on halves of its log."""

    here: FreeName
    there: list[FreeName] = []
    holdout: Heading | None = None  # the column of a video dataset's log that names its samples

    @property
    def datasets(self) -> list[str]:
        return [self.here, *self.there]
