"""Order a graph so that most edges point backwards, and split its matrix along that order."""

import numpy as np

from gamine.arrays import Floats, Indices, Mask, Nodes
from gamine.kernels.compile import kernel

Matrix = tuple[Indices, Nodes, Floats]  # compressed rows: offsets, columns, values


@kernel
def strong_components(offsets: Indices, targets: Nodes) -> tuple[Nodes, Indices]:
    """Return the nodes sorted by strong component, and where each component starts among them.

    This is Tarjan's algorithm, without recursion. A component comes after every component that it
    can reach. Its nodes are in depth-first post-order.
    """
    count = len(offsets) - 1
    order, starts = np.empty(count, np.int32), np.zeros(count + 1, np.int64)
    discovery = np.zeros(count, np.int32)  # when the search first met each node, from 1
    # `lowest` holds, for each node, the earliest discovery that it is known to reach in a component
    # that is still incomplete. It becomes count + 1 once the node's own component is complete.
    lowest = np.zeros(count, np.int32)
    path, finished = np.empty(count, np.int32), np.empty(count, np.int32)
    next_edge = offsets[:-1].copy()
    clock = waiting = components = 0
    for root in range(count):
        if discovery[root]:
            continue
        path[0], depth = root, 0
        while depth >= 0:
            node = path[depth]
            if not discovery[node]:
                clock += 1
                discovery[node] = lowest[node] = clock
            edge, low = next_edge[node], lowest[node]
            while edge < offsets[node + 1] and lowest[targets[edge]]:
                low = min(low, lowest[targets[edge]])
                edge += 1
            next_edge[node], lowest[node] = edge, low
            if edge < offsets[node + 1]:
                depth += 1
                path[depth] = targets[edge]
                continue
            depth -= 1
            finished[waiting] = node
            waiting += 1
            if low == discovery[node]:
                size = 1
                while size < waiting and discovery[finished[waiting - size - 1]] > low:
                    size += 1
                waiting -= size
                for member in range(size):
                    order[starts[components] + member] = finished[waiting + member]
                    lowest[finished[waiting + member]] = count + 1
                starts[components + 1] = starts[components] + size
                components += 1
    return order, starts[: components + 1]


@kernel
def split_by_component(
    rows: Nodes,
    columns: Nodes,
    values: Floats,
    place: Nodes,
    component_start: Nodes,
    memory: tuple[Indices, Nodes, Floats],
) -> tuple[Matrix, Matrix]:
    """Split a matrix into its entries between components and its entries within a component.

    Rows and columns are renumbered by `place`. In the second matrix, columns count from the start
    of their component. `memory` has room for all entries. The caller allocates it, because NumPy
    asks for huge pages and Numba does not.
    """
    count, (where, new_columns, new_values) = len(place), memory
    # Several simple passes are faster than one: no store has to wait for its address, so the
    # processor can overlap the cache misses.
    for entry in range(len(rows)):
        within = component_start[rows[entry]] == component_start[columns[entry]]
        where[entry] = place[rows[entry]] + within * count
    ends = np.zeros(2 * count + 1, np.int64)
    for row in where:
        ends[row + 1] += 1
    offsets = np.cumsum(ends)
    free = offsets.copy()
    for entry, row in enumerate(where):
        where[entry] = free[row]
        free[row] += 1
    for entry, spot in enumerate(where):
        within = spot >= offsets[count]
        new_columns[spot] = place[columns[entry]] - within * component_start[columns[entry]]
        new_values[spot] = values[entry]
    return (
        (offsets[: count + 1], new_columns, new_values),
        (offsets[count:], new_columns, new_values),
    )


@kernel
def can_reach(offsets: Indices, targets: Nodes, order: Nodes, starts: Indices, goals: Mask) -> Mask:
    """Mark the nodes that have a path to a goal, given the result of `strong_components`."""
    reaches = goals.copy()
    for component in range(len(starts) - 1):
        members = order[starts[component] : starts[component + 1]]
        hit = False
        for node in members:
            hit |= reaches[node]
            for edge in range(offsets[node], offsets[node + 1]):
                hit |= reaches[targets[edge]]
        for node in members:
            reaches[node] = hit
    return reaches


def mutual_share(offsets: Indices, targets: Nodes, order: Nodes, starts: Indices) -> float:
    """Estimate the share of edges that have a reverse, from a sample of the largest component."""
    largest = np.argmax(np.diff(starts))
    members = order[starts[largest] : starts[largest + 1]]
    return mutual_share_among(offsets, targets, members[:: len(members) // 500 + 1].copy())


@kernel
def mutual_share_among(offsets: Indices, targets: Nodes, nodes: Nodes) -> float:
    """Return the share of these nodes' edges that have a reverse edge.

    Only the first 50 edges of each list are examined, which limits the work on long lists.
    """
    mutual = seen = 0
    for node in nodes:
        for target in targets[offsets[node] : offsets[node + 1]][:50]:
            seen += 1
            for back in targets[offsets[target] : offsets[target + 1]][:50]:
                mutual += back == node
    return mutual / max(seen, 1)


@kernel
def interleave(order: Nodes, rows: Nodes, columns: Nodes, component_start: Nodes) -> Nodes:
    """Return `order`, rearranged within short stretches of a component so that passes run faster.

    Rows of equal length are grouped, so the processor can predict the length of a row's loop.
    Neighbouring rows are set apart, so it can begin a row before the previous one is done.
    """
    lengths = np.zeros(len(order), np.int64)
    for entry in range(len(rows)):
        lengths[rows[entry]] += component_start[rows[entry]] == component_start[columns[entry]]
    result, keys, first = order.copy(), np.empty(256, np.int64), 0
    for last in range(1, len(order) + 1):
        if last == len(order) or last - first == len(keys) or component_start[order[last]] == last:
            # This is an insertion sort, since NumPy's sorts take seconds to compile.
            for offset in range(last - first if last - first > 16 else 0):
                node, place = order[first + offset], offset
                key = 16 * lengths[node] + offset % 16
                while place > 0 and keys[place - 1] > key:
                    keys[place], result[first + place] = keys[place - 1], result[first + place - 1]
                    place -= 1
                keys[place], result[first + place] = key, node
            first = last
    return result
