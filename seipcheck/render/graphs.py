"""A graph drawn twice, with one solution marked in each."""

import io
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from seipcheck._core.rationals import rounded_text
from seipcheck.instance import Instance
from seipcheck.problems.graphs import VERTEX_COVER, as_networkx, edges
from seipcheck.render.plots import figure

MOST_VERTICES = 120
_MISSED, _QUIET = "#dc2626", "#a8a29e"


class Panel(NamedTuple):
    title: str
    chosen: Sequence[int]
    colour: str


def drawing(instance: Instance, problem: str, panels: Sequence[Panel]) -> str:
    """What a solution leaves uncovered is red. A vertex shows its number, and its weight unless all are 1."""
    places, buffer = _layout(as_networkx(instance, problem, [1] * instance.n_sets)), io.StringIO()
    with figure(buffer, (9, 3 if instance.n_sets < 9 else 4.6)) as sheet:
        for axes, panel in zip(sheet.subplots(1, len(panels), squeeze=False)[0], panels, strict=True):
            _draw(axes, instance, problem, places, panel)
    text = buffer.getvalue()
    return text[text.index("<svg") :]


def _layout(graph: Any) -> dict[int, Any]:
    import networkx as nx

    parts = sorted(nx.connected_components(graph), key=min)
    places: dict[int, Any] = {}
    side = math.ceil(math.sqrt(len(parts)))
    for i, part in enumerate(parts):
        centre, scale = (i % side, -(i // side)), 0.42 * math.sqrt(len(part) / max(map(len, parts)))
        places |= nx.kamada_kawai_layout(graph.subgraph(part), center=centre, scale=scale)
    return places


def _draw(axes: Any, instance: Instance, problem: str, places: dict[int, Any], panel: Panel) -> None:
    missed, vertices = set(instance.uncovered(panel.chosen)), range(instance.n_sets)
    area, font = min(420, 7000 / instance.n_sets), 9 if instance.n_sets <= 30 else 5
    for e, (u, v) in enumerate(edges(instance, problem)):
        is_missed = problem == VERTEX_COVER and e in missed
        look = {"color": _MISSED if is_missed else _QUIET, "linewidth": 2.5 if is_missed else 0.8, "zorder": 1}
        if u == v:  # a loop is a ring round its vertex
            axes.scatter(*places[u], s=3 * area, facecolors="none", edgecolors=look["color"], zorder=1)
        else:
            axes.plot(*zip(places[u], places[v], strict=True), **look)
    fills = [panel.colour if v in panel.chosen else "white" for v in vertices]
    rims = [_MISSED if problem != VERTEX_COVER and v in missed else "#44403c" for v in vertices]
    widths = [2.5 if rim == _MISSED else 0.8 for rim in rims]
    axes.scatter(
        *zip(*map(places.get, vertices), strict=True), s=area, c=fills, edgecolors=rims, linewidths=widths, zorder=2
    )
    for v in vertices:
        axes.text(
            *places[v], v, ha="center", va="center", fontsize=font, color="white" if v in panel.chosen else "black"
        )
        if set(instance.weights) != {1}:
            below = {"xytext": (0, -math.sqrt(area) / 2 - 2), "textcoords": "offset points", "va": "top"}
            axes.annotate(f"w = {rounded_text(instance.weights[v])}", places[v], ha="center", fontsize=font, **below)
    axes.set_title(panel.title, color=panel.colour)
    axes.margins(0.15)
    axes.set_axis_off()
