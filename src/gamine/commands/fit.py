"""`fit`: learn clicks, starts and α from a log of views."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from gamine.algorithms.fitting import OFF_LINKS, HeldOutClicks, Trails
from gamine.commands.run import Run
from gamine.doubts import doubt
from gamine.errors import InputError, examples, note, option, warn
from gamine.inputs import kinds
from gamine.inputs.edges import check_edges_alone, with_lone_nodes
from gamine.inputs.input_summary import describe_input
from gamine.inputs.nodes import NodeSet
from gamine.inputs.views import Views, check_views
from gamine.io.records import Record
from gamine.io.table import Table
from gamine.model.graph import Graph
from gamine.options.commands import FitOptions
from gamine.options.model import MIN_ALPHA
from gamine.progress import stage
from gamine.wording import counted, unused_columns

MOSTLY = 0.5  # If a smaller share of a log's steps follows a link, the log is doubted.


def fit(run: Run, options: FitOptions) -> None:
    """Match the log's steps to the links, and save the weighted edges, the starts and α."""
    run.reserve(["edges", "start"], "fit.json")
    inputs, read_options = run.inputs, run.inputs.read_options
    with run.reading():
        edges, log = inputs.table(inputs.edges, kinds.EDGES), inputs.table(inputs.log, kinds.LOG)
        if "weight" in edges:
            note(edges.origin, "the log's clicks replace its weights")
            edges = replace(edges, frame=edges.frame.drop(columns="weight"))
        with stage("Following the walks"):
            nodes, lists = check_edges_alone(edges, read_options, ["rank"])
            run.check_ids(nodes.ids)
            graph = Graph.from_lists(lists.offsets, lists.targets, 1)
            views = check_views(log, nodes, graph, read_options, options)
            trails = Trails.of(graph, views.walks, views.nodes)
            counts = _counts(views, trails)
            _require_a_match(views, trails, counts, f"{log.origin} and {edges.origin}")
    read = run.say_read(f"{describe_input(nodes, lists)}\n{_about_log(views, counts)}")

    with stage("Smoothing the clicks"):
        held_out = HeldOutClicks.of(trails)
        smoothing = held_out.best_smoothing() if options.smoothing is None else options.smoothing
    if not held_out.can_decide and trails.graph.degrees.max() > 1:
        warn(f"{log.origin} has too few walks to test the clicks on: no two click in the same list")

    loss, uniform = held_out.log_loss(smoothing), held_out.uniform_log_loss
    record = {
        "alpha": trails.alpha,
        "shape": trails.shape,
        "max_pause": views.max_pause,
        "smoothing": float(smoothing),
        "smoothing_chosen": options.smoothing is None,
        "tested": held_out.can_decide,
        **counts,
        "held_out_log_loss": loss if math.isfinite(loss) else None,
        "uniform_log_loss": uniform,
        "times_uniform": math.exp(uniform - loss),
        "read": read,
    }
    run.save(_tables(nodes, trails, smoothing), record)
    run.say(*describe_fit(record))


def describe_fit(record: Record) -> Iterator[str]:
    """Yield the sentences that sum up a fit."""
    alpha, ratio = record["alpha"], record["times_uniform"]
    yield (
        f"{counted(record['clicks'], 'step')} followed a link, and {record['steps_off_links']:,} "
        "did not; each of those ends one walk and starts another."
    )
    yield f"alpha is {alpha:.4g}: of the views of nodes with a list, {alpha:.1%} ended a walk."
    chosen = "which predicts held-out walks best" if record["tested"] else "the most cautious"
    origin = chosen if record["smoothing_chosen"] else "as given"
    yield f"The smoothing is {record['smoothing']:g}, {origin}."
    if record["held_out_log_loss"] is None:
        yield "Without smoothing, some held-out clicks get no chance, so uniform clicks do better."
    else:
        yield (
            f"A held-out click gets {ratio:.2f} times the chance that uniform clicks give it, "
            f"in the geometric mean{'; so the log adds little' if ratio < 1.01 else ''}."
        )
    yield (
        "`rewire` can use alpha, the starts and each link's clicks. `demote` can use alpha and the "
        "starts, but not each link's clicks, since it changes the lists. It knows only two shapes "
        f"of clicks by slot, of which {record['shape']!r} fits the log better."
    )


def _counts(views: Views, trails: Trails) -> dict[str, int]:
    """Count the log's walks, views and clicks, and what was left out, for fit.json."""
    unknown = int(np.sum(views.nodes < 0))
    return {
        "walks": int(views.walks[-1]) + 1,
        "views": len(views.nodes),
        "reloads": len(views.nodes) - unknown - len(trails.nodes),
        "unknown_nodes": len(views.unknown_ids),
        "unknown_views": unknown,
        "empty_histories": views.empty_histories,
        "long_pauses": views.pauses,
        "clicks": int(np.sum(~trails.ends)),
        "steps_off_links": int(np.sum(trails.links == OFF_LINKS)),
    }


def _about_log(views: Views, counts: dict[str, int]) -> str:
    """Return the line that says which log was read."""
    facts = [
        f"Read {counted(counts['views'], 'view')} in {counted(counts['walks'], 'walk')}",
        f"{counted(counts['reloads'], 'reload')}, left out",
        counted(counts["unknown_nodes"], "unknown node"),
    ]
    if views.unknown_ids:
        facts[-1] += (
            f" ({examples(views.unknown_ids)}), whose {counted(counts['unknown_views'], 'view')} "
            "cut their walks"
        )
    if views.empty_histories:
        facts.append(f"{counted(views.empty_histories, 'empty list')} of views, left out")
    if views.pauses:
        facts.append(
            f"{counted(views.pauses, 'pause')} of over {views.max_pause:,g} s ended a walk"
        )
    return "; ".join([*facts, *unused_columns(views.unused_columns)]) + "."


def _require_a_match(views: Views, trails: Trails, counts: dict[str, int], origins: str) -> None:
    """Refuse a log that cannot give clicks or α, and doubt one in which few steps follow a link."""
    steps = counts["views"] - counts["walks"] - counts["reloads"]
    if not steps:
        cut = f" once they are cut at pauses over {option('max_pause')}" if views.pauses else ""
        raise InputError(f"{origins}: no walk has two different views{cut}, so there is no click")
    if (share := counts["clicks"] / steps) < MOSTLY:
        cause = "Check that both are of the same period, and that views are in order or have a time"
        if (unknown := counts["unknown_views"]) > counts["steps_off_links"]:
            cause = f"{unknown:,} views are of unknown nodes, such as {views.unknown_ids[0]!r}"
        finding = f"only {counts['clicks']:,} of {steps:,} steps ({share:.0%}) follow a link"
        if not counts["clicks"]:
            raise InputError(f"{origins} do not match: {finding}. {cause}")
        doubt("order", f"{origins}: {finding}, and each of the others would end a walk. {cause}")
    if trails.alpha == MIN_ALPHA:
        raise InputError(
            f"{origins}: no walk ends at a node with a list, so alpha cannot be fitted. Include "
            "the walks that people gave up, and the lists of the nodes at which walks end"
        )


def _tables(nodes: NodeSet, trails: Trails, smoothing: float) -> dict[str, pd.DataFrame]:
    """Return the edges with their smoothed clicks as weights, and the walks' starts."""
    graph, starts, ids = trails.graph, trails.starts, nodes.ids.infer_objects()
    edges = nodes.edge_frame(graph).assign(weight=trails.weights(smoothing))
    return {
        "edges": with_lone_nodes(Table("edges", edges), graph, nodes).frame,
        "start": pd.DataFrame({"node": ids[starts > 0], "weight": starts[starts > 0]}),
    }
