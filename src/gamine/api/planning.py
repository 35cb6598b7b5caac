"""Find a plan, or score a given one."""

from collections.abc import Sequence
from typing import Unpack

from gamine.api.result import Result, result_of
from gamine.api.shared import keeping_if_interrupted
from gamine.commands.evaluate import evaluate as evaluate_command
from gamine.commands.rewire import rewire as rewire_command
from gamine.commands.run import Run
from gamine.inputs.loader import Inputs
from gamine.inputs.objects import GraphLike, NodeValues, RelevanceLike, RowsLike
from gamine.options.commands import AnalysisOptions, quality_or_default
from gamine.options.model import Discount, RelativeTo, Shape
from gamine.options.problem import ProblemOptions
from gamine.options.reading import ReadKeywords, read_options_of
from gamine.options.search import OwnMethod, SearchOptions
from gamine.options.tables import Heading


def rewire(
    graph: GraphLike,
    costs: NodeValues,
    budget: int = SearchOptions.budget,
    *,
    alpha: float = ProblemOptions.alpha,
    shape: Shape = ProblemOptions.shape,
    relevance: RelevanceLike | None = None,
    quality: float | None = None,
    discount: Discount | None = None,
    relative_to: RelativeTo = ProblemOptions.relative_to,
    algorithm: str | OwnMethod = SearchOptions.algorithm,
    seed: int = SearchOptions.seed,
    recheck: int = SearchOptions.recheck,
    harm_threshold: float | None = None,
    refine: bool = False,
    start: NodeValues | None = None,
    until: float | None = None,
    max_per_target: int | None = None,
    max_per_source: int | None = None,
    avoid: RowsLike | None = None,
    avoid_sinks: bool = True,
    avoid_harmful: bool = True,
    keep: RowsLike | None = None,
    bound: bool = False,
    segregation: bool = False,
    trade_off: Sequence[float] = (),
    robustness: bool = False,
    later: GraphLike | None = None,
    holdout: Heading | None = None,
    also: Sequence[Heading] = (),
    progress: bool = True,
    **read_options: Unpack[ReadKeywords],
) -> Result:
    """Find the few links to change so that users meet less harm, while their lists stay relevant.

    Parameters
    ----------
    graph : DataFrame, path, NetworkX DiGraph or square matrix
        Which item recommends which. A frame has the columns ``source``, ``target`` and, if some
        links get more clicks than others, ``weight``. It is not changed.
    costs : mapping, Series, DataFrame or path; for a matrix, an array
        How harmful each item is, from 0 to 1. A frame has the columns ``node`` and ``cost``.
    budget : int
        The most rewirings to make. Each gives one link a new target.
    alpha : float
        The chance that a user leaves after each view.
    shape : {"uniform", "skewed"}
        How clicks spread over a list that has no weights.
    relevance : DataFrame, path or matrix, optional
        How well a target suits a source: ``source``, ``target`` and ``relevance``, at least 0.
        `gamine.relevance` makes such scores.
    quality : float, optional
        The least nDCG of a changed list, where 1 is the most relevant list that the scores allow.
        The default is 0.95 if there are scores. At 0, an item of any relevance may become a target.
    discount : {"position", "rank", "weight"}, optional
        In nDCG, a target counts by its slot, its rank by relevance, or its share of the clicks.
        The default is "weight" if the links have weights, and otherwise "position".
    relative_to : {"ideal", "current"}
        With "current", `quality` is the share of its own nDCG that a list must keep.
    algorithm : str or function
        "gamine" is the paper's, and "batch" is far quicker for thousands of rewirings. For the
        others, which serve as comparisons, see docs/method.md. A function is your own method: it
        takes a `Task`, and yields `Rewiring`s of node numbers. Each is checked, and then applied.
    seed : int
        For the algorithm "bl1" and an own method, and for the draws of `robustness` and `holdout`.
    recheck : int
        How many promising rewirings get their exact gain at each step.
    harm_threshold : float, optional
        The least cost that counts as harmful. By default, that is 0.5 in messages and for
        `avoid_harmful`, and 1 for the algorithm "mms" and for `segregation`.
    refine : bool
        Improve on the plan by local search, which is slower.
    start : like `costs`, optional
        How many users begin at each item. By default, one does at each.
    until : float, optional
        Stop once at most this share of the exposure is left.
    max_per_target, max_per_source : int, optional
        The most rewirings to one item, and in one list.
    avoid : list, DataFrame or path, optional
        Items that never become a new target.
    avoid_sinks, avoid_harmful : bool
        Never make an item without a list, or a harmful item, a new target. The paper allows both.
    keep : list, DataFrame or path, optional
        What must not change: an item for its whole list, or a pair (source, target) for one link.
    bound : bool
        Also prove how much any plan could gain at most.
    segregation : bool
        Also score each step by how long users stay among harmful items.
    trade_off : sequence of float
        Also search under each of these values of `quality`.
    robustness : bool
        Also score the plan under wrong labels and other values of `alpha`.
    later : like `graph`, optional
        The same graph at another time, on which to test the plan.
    holdout : str or int, optional
        A column of `graph` that names independent samples, such as days. Plans made on half of
        them are tested on the other half.
    also : list of str or int
        Columns of `costs` that hold further kinds of harm. They are scored, but not minimised.
    progress : bool
        Show progress, on a terminal.
    **read_options
        How to read raw tables. ``columns`` maps the usual column names to yours. ``repeats="sum"``
        adds up repeated links. ``label`` maps labels to costs, and ``unlabelled`` is the cost of
        an item without one. ``drop_sinks`` removes items without a list. ``missing`` lists marks
        such as "NA". ``delimiter``, ``decimal`` and ``encoding`` describe text files.
        ``accept`` lists the kinds of doubt, such as "ids", under which the input is meant as it
        stands; a refusal names the kind.

    Returns
    -------
    Result
        The plan, the rewired graph, and what it gains.

    Raises
    ------
    InputError
        If an argument cannot be used. The message names it, the row and the cause.
    KeyboardInterrupt
        On Ctrl-C. If the plan is finished by then, the exception's attribute ``result`` holds it.

    Examples
    --------
    >>> import pandas as pd
    >>> import gamine
    >>> links = [("cats", "hoax"), ("hoax", "cats"), ("dogs", "cats")]
    >>> edges = pd.DataFrame(links, columns=["source", "target"])
    >>> costs = {"cats": 0, "hoax": 1, "dogs": 0}
    >>> result = gamine.rewire(edges, costs, budget=1)
    >>> result.rewirings[["source", "old_target", "new_target"]]
      source old_target new_target
    0   cats       hoax       dogs
    """
    inputs = Inputs(
        read_options_of("rewire", read_options),
        graph,
        costs,
        relevance,
        start,
        avoid,
        keep,
        later,
        also=also,
    )
    problem_options = ProblemOptions(
        alpha=alpha,
        shape=shape,
        quality=quality_or_default(quality, has_relevance=relevance is not None),
        discount=discount,
        relative_to=relative_to,
        max_per_target=max_per_target,
        max_per_source=max_per_source,
        avoid_sinks=avoid_sinks,
        avoid_harmful=avoid_harmful,
        harm_threshold=harm_threshold,
    )
    search_options = SearchOptions(
        algorithm, budget, recheck=recheck, seed=seed, refine=refine, until=until
    )
    analysis_options = AnalysisOptions(bound, segregation, trade_off, robustness, holdout=holdout)
    run = Run(inputs)
    with run.started(progress=progress), keeping_if_interrupted(run, result_of):
        rewire_command(run, problem_options, search_options, analysis_options)
    return result_of(run)


def evaluate(
    graph: GraphLike,
    costs: NodeValues,
    rewirings: RowsLike,
    *,
    alpha: float = ProblemOptions.alpha,
    shape: Shape = ProblemOptions.shape,
    relevance: RelevanceLike | None = None,
    quality: float = ProblemOptions.quality,
    discount: Discount = "position",
    relative_to: RelativeTo = ProblemOptions.relative_to,
    seed: int = SearchOptions.seed,
    harm_threshold: float | None = None,
    start: NodeValues | None = None,
    max_per_target: int | None = None,
    max_per_source: int | None = None,
    avoid: RowsLike | None = None,
    avoid_sinks: bool = False,
    avoid_harmful: bool = False,
    keep: RowsLike | None = None,
    bound: bool = False,
    segregation: bool = False,
    trade_off: Sequence[float] = (),
    robustness: bool = False,
    later: GraphLike | None = None,
    every: int = AnalysisOptions.every,
    also: Sequence[Heading] = (),
    progress: bool = True,
    **read_options: Unpack[ReadKeywords],
) -> Result:
    """Check and score any plan, such as one that was edited by hand.

    Unlike those of `rewire`, the defaults are the paper's rules, so every limit must be asked for.

    Parameters
    ----------
    graph, costs
        As for `rewire`.
    rewirings : DataFrame, path or list
        The steps in order: rows ``source``, ``old_target``, ``new_target``, or such triples.
    alpha, shape, relevance, quality, discount, relative_to, seed, harm_threshold, start
        As for `rewire`.
    max_per_target, max_per_source, avoid, avoid_sinks, avoid_harmful, keep
        As for `rewire`. A step that breaks one of these limits, or `quality`, is an error.
    bound, segregation, trade_off, robustness, later
        As for `rewire`.
    every : int
        Give the exposure only after every so many steps, and after the last. For a long plan,
        that is much quicker. Every step is still checked.
    also, progress, **read_options
        As for `rewire`.

    Returns
    -------
    Result

    Raises
    ------
    InputError
        If a step is not permitted. The message gives its row and the reason.

    Examples
    --------
    >>> import pandas as pd
    >>> import gamine
    >>> links = [("cats", "hoax"), ("hoax", "cats"), ("dogs", "cats")]
    >>> edges = pd.DataFrame(links, columns=["source", "target"])
    >>> costs = {"cats": 0, "hoax": 1, "dogs": 0}
    >>> round(gamine.evaluate(edges, costs, [("cats", "hoax", "dogs")]).final_exposure, 2)
    1.0
    """
    inputs = Inputs(
        read_options_of("evaluate", read_options),
        graph,
        costs,
        relevance,
        start,
        avoid,
        keep,
        later,
        rewirings,
        also=also,
    )
    problem_options = ProblemOptions(
        alpha=alpha,
        shape=shape,
        quality=quality,
        discount=discount,
        relative_to=relative_to,
        max_per_target=max_per_target,
        max_per_source=max_per_source,
        avoid_sinks=avoid_sinks,
        avoid_harmful=avoid_harmful,
        harm_threshold=harm_threshold,
    )
    analysis_options = AnalysisOptions(bound, segregation, trade_off, robustness, every=every)
    run = Run(inputs)
    with run.started(progress=progress), keeping_if_interrupted(run, result_of):
        evaluate_command(run, problem_options, analysis_options, seed)
    return result_of(run)
