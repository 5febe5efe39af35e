"""Plots as SVG text, to stand inside a page."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, NamedTuple

_COLOURS = ("#c2410c", "#1d4ed8", "#15803d", "#7e22ce", "#a16207", "#0e7490")


class Curve(NamedTuple):
    label: str
    x: Sequence[float]
    y: Sequence[float]
    style: str = "steps"  # or "points" or "dashed"


class Mark(NamedTuple):
    label: str
    value: float


def plot(
    curves: Sequence[Curve],
    x_label: str,
    y_label: str,
    *,
    levels: Sequence[Mark] = (),
    moments: Sequence[Mark] = (),
    log_y: bool = False,
) -> str:
    """The x axis is logarithmic. `levels` are horizontal lines, and `moments` vertical ones."""
    buffer = io.StringIO()
    with figure(buffer, (8, 3.2)) as sheet:
        axes = sheet.subplots()
        for i, curve in enumerate(curves):
            look = {"steps": {"drawstyle": "steps-post"}, "points": {"marker": "o"}, "dashed": {"linestyle": "--"}}
            axes.plot(curve.x, curve.y, label=curve.label, color=_COLOURS[i % len(_COLOURS)], **look[curve.style])
        for draw, marks, styles in (axes.axhline, levels, ("--", "-.", "-")), (axes.axvline, moments, (":",)):
            for i, mark in enumerate(marks):
                draw(mark.value, label=mark.label, color="#444", linestyle=styles[i % len(styles)], linewidth=1)
        axes.set(xscale="log", yscale="log" if log_y else "linear", xlabel=x_label, ylabel=y_label)
        axes.spines[["top", "right"]].set_visible(False)
        axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    return as_svg(buffer)


def as_svg(buffer: io.StringIO) -> str:
    text = buffer.getvalue()
    return text[text.index("<svg") :]


def plottable(value: Fraction) -> float:
    return float(max(min(value, Fraction(10**100)), Fraction(0)))


@contextmanager
def figure(buffer: io.StringIO, inches: tuple[float, float]) -> Iterator[Any]:
    import matplotlib
    from matplotlib.figure import Figure

    with matplotlib.rc_context({"svg.hashsalt": "seipcheck", "font.size": 9}):
        sheet = Figure(figsize=inches, layout="constrained")
        yield sheet
        sheet.savefig(buffer, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
