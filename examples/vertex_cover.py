"""Three ways to cover the edges of a networkx graph. Only two of them keep the factor 2."""

import random


def highest_degree(graph):
    """Take a vertex of the highest degree, again and again."""
    graph, cover = graph.copy(), set()
    while graph.number_of_edges():
        vertex = max(graph, key=graph.degree)
        cover.add(vertex)
        graph.remove_node(vertex)
    return cover


def both_ends(graph):
    """Take both ends of each edge that is still uncovered."""
    cover = set()
    for u, v in graph.edges:
        if u not in cover and v not in cover:
            cover |= {u, v}
    return cover


def pitt(graph):
    """Take one end of each such edge at random, with odds against its weight."""
    cover, weight = set(), graph.nodes(data="weight", default=1)
    for u, v in graph.edges:
        if u not in cover and v not in cover:
            cover.add(u if random.random() * (weight[u] + weight[v]) < weight[v] else v)
    return cover
