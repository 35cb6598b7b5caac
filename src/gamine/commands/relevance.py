"""`relevance`: score the pairs of a graph, by the paper's two routes: ALS, and cosines."""

from pathlib import Path

from gamine.analysis.contents import Contents, piece_store
from gamine.commands.run import Run
from gamine.errors import InputError, note
from gamine.inputs import contents, kinds
from gamine.inputs.edges import check_edges_alone
from gamine.inputs.input_summary import describe_input
from gamine.inputs.nodes import NodeSet
from gamine.io.table import Table
from gamine.options.scoring import RelevanceOptions
from gamine.scoring.pairs import Vectors, by_als, scored_pairs
from gamine.scoring.ranking import cosine_scores, describe_search
from gamine.wording import counted


def relevance(run: Run, options: RelevanceOptions, file: str = "relevance") -> None:
    """Score every edge and each list's best candidates, and save them as the table `file`."""
    inputs = run.inputs
    options.require_one_route(inputs.embeddings, inputs.texts)
    run.reserve([file], f".{file}.json")
    is_by_als = inputs.embeddings is None and inputs.texts is None
    with run.reading():
        table = inputs.table(inputs.edges, kinds.EDGES)
        nodes, edges = check_edges_alone(
            table, inputs.read_options, ["weight"] if is_by_als else []
        )
        run.check_ids(nodes.ids)
        usable = None if is_by_als else _contents_of_nodes(inputs.contents(), nodes, options)
    read = run.say_read(describe_input(nodes, edges))

    with piece_store(run.out, f".{file}.pieces") as store:
        vectors = by_als(edges, options) if usable is None else _by_cosine(usable, nodes, store)
        scored, route = scored_pairs(nodes.ids, edges, vectors, options), vectors.route
        del vectors, usable  # They may fill much of the memory.

        record = scored.ranking.record
        run.save({file: scored.blocks()}, record | {"read": read})
    run.say(*describe_search(record), f"The scores are by {route}.")


def _contents_of_nodes(table: Table, nodes: NodeSet, options: RelevanceOptions) -> Contents:
    """Check the texts or embeddings of the graph's nodes, and note the nodes that have none."""
    rows = contents.rows_of_nodes(contents.without_header_row(table), nodes)
    usable = Contents.of(rows, options.model)
    if len(usable.table) < 2:
        raise InputError(
            f"{table.origin}: fewer than two nodes have a text, or a vector that is not 0"
        )
    if len(lacking := nodes.ids[~nodes.named_in(usable.table, "node")]):
        note(
            table.origin,
            f"it has nothing usable for {counted(len(lacking), 'node')} of the graph, such as "
            f"{lacking[0]!r}; their edges get no score, and they are no candidates",
        )
    return usable


def _by_cosine(usable: Contents, nodes: NodeSet, store: Path) -> Vectors:
    units = usable.unit_vectors(store)
    return Vectors(units, units, nodes.find(usable.table, "node"), cosine_scores, "cosine")
