"""Functions on networkx graphs, as algorithms for the set cover problems that graphs pose."""

import inspect
from collections.abc import Iterable
from typing import Any

import numpy as np

from seipcheck._core.errors import InputError
from seipcheck.algos.foreign.loading import Function
from seipcheck.instance import Instance

DOMINATING_SET, VERTEX_COVER = GRAPH_PROBLEMS = ("dominating-set", "vertex-cover")


def check_is_graph(instance: Instance, problem: str) -> None:
    if problem == VERTEX_COVER and instance.max_frequency > 2:
        raise InputError("this is no vertex cover instance: an element is in more than two sets")
    if problem == DOMINATING_SET:
        rows = instance._rows
        loops = np.count_nonzero(rows.items == rows.owners())
        if not (loops == instance.n_sets == instance.n_elements and all(map(np.array_equal, rows, instance._holders))):
            raise InputError("this is no dominating set instance: set j must be the closed neighbourhood of element j")


def edges(instance: Instance, problem: str) -> list[tuple[int, int]]:
    if problem == VERTEX_COVER:
        return [(ends[0], ends[-1]) for ends in instance._holders.lists()]
    return [(u, v) for u, neighbours in enumerate(instance.sets) for v in neighbours if u < v]


def call_on_graph(function: Function, instance: Instance, problem: str) -> tuple[Any, bool]:
    """The function's result, and whether it changed the graph. Node j is set j, with its exact `weight`."""
    import networkx as nx

    graph = nx.Graph()
    graph.add_nodes_from((j, {"weight": int(w) if w.denominator == 1 else w}) for j, w in enumerate(instance.weights))
    graph.add_edges_from(edges(instance, problem))

    def state() -> object:
        return list(graph.nodes(data="weight")), list(graph.edges)

    before = state()
    # networkx's own functions ignore weights unless they are told the attribute's name.
    result = function(graph, **({"weight": "weight"} if "weight" in _parameters(function) else {}))
    return result, state() != before


def _parameters(function: Function) -> Iterable[str]:
    try:
        return inspect.signature(function).parameters
    except (TypeError, ValueError):
        return ()
