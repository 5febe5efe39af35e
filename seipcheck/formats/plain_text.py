"""Files of bare numbers: which of their formats one is in, or else what it looks like."""

import copy
from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np

from seipcheck._core.arrays import Rows
from seipcheck._core.errors import InputError, LimitError
from seipcheck.formats import numeric
from seipcheck.formats.draft import Draft
from seipcheck.formats.tokens import NOT_A_COUNT, Misfit, Tokens
from seipcheck.instance import Instance

NUMERIC: dict[str, Callable[[Tokens], Draft]] = {
    "orlib": numeric.parse_orlib,
    "rail": numeric.parse_rail,
    "steiner": numeric.parse_steiner,
    "coursera": numeric.parse_coursera,
}


class NoFormatFits(InputError):
    """The text may still be a table."""


def parse_fimi(tokens: Tokens) -> Instance:
    """No header; a line a set, of whole numbers that name its elements."""
    if len(wrong := np.flatnonzero(tokens.values == NOT_A_COUNT)):
        raise tokens.misfit(int(wrong[0]), f"{tokens.word(wrong[0])!r:.40} is not a whole number")
    labels, items = np.unique(tokens.values, return_inverse=True)
    rows = Rows.from_sizes(np.diff(tokens.line_starts(0), append=len(tokens)), items)
    return Instance._packed(len(labels), rows, None, None, tuple(labels.tolist()))


def parse_as(name: str, tokens: Tokens) -> Instance:
    try:
        return parse_fimi(tokens) if name == "fimi" else NUMERIC[name](tokens).instance()
    except Misfit as misfit:
        others = [f"it fits --format {other}" for other in _fitting(tokens)[0]] or list(_resemblances(tokens))
        raise InputError("; ".join([str(misfit), *others[:1]])) from None


def _fitting(tokens: Tokens) -> tuple[dict[str, Draft], dict[str, Misfit]]:
    fits, misfits = {}, {}
    for name, parser in NUMERIC.items():
        try:
            fits[name] = parser(tokens)
        except Misfit as misfit:
            misfits[name] = misfit
    return fits, misfits


def whichever_fits(tokens: Tokens) -> tuple[Instance, str]:
    sizes = np.diff(tokens.line_starts(0), append=len(tokens))
    try:
        fits, misfits = _fitting(tokens)
    except LimitError:
        if sizes[0] == 2:
            raise
        fits, misfits = {}, {}
    if fits:
        name, draft = next(iter(fits.items()))
        if not all(draft.means_the_same(other) for other in fits.values() if other is not draft):
            raise InputError(f"the file fits {' and '.join(fits)}, with different meanings; choose with --format")
        return draft.instance(), name
    # Any numbers are FIMI, so a file that starts like a header or repeats an item is not taken for it.
    if sizes[0] != 2 and (tokens.values != NOT_A_COUNT).all():
        if len((instance := parse_fimi(tokens))._rows.items) == len(tokens):
            return instance, "fimi"
    if resemblance := next(_resemblances(tokens), None):
        raise InputError(f"it fits no format: {resemblance}")
    ranked = sorted(misfits.items(), key=lambda entry: -entry[1].progress)
    close = [f"{misfit} (if it is {name})" for name, misfit in ranked if misfit.progress >= ranked[0][1].progress * 0.6]
    other = "an edge list needs --problem, and " * bool((sizes == 2).all()) + "a line for each set needs --format fimi"
    raise NoFormatFits("; or ".join(close[:3]) + f". Otherwise, {other}")


def _resemblances(tokens: Tokens) -> Iterator[str]:
    if len(tokens) < 3 or NOT_A_COUNT in tokens.values[:2]:
        return
    first, second = tokens.values[:2].tolist()
    for name, header, oddity in (
        *((name, (second, first), "the header's two counts are swapped") for name in NUMERIC),
        ("coursera", (first + 1, second), "its elements count from 1"),
        ("coursera", (second + 1, first), "the header's two counts are swapped and its elements count from 1"),
    ):
        altered = copy.copy(tokens)
        altered.values = np.concatenate([header, tokens.values[2:]])
        with suppress(InputError):
            used = len(np.unique(NUMERIC[name](altered).rows.items))
            if "from 1" not in oddity or used == header[0] - 1:
                yield f"line {tokens.lines[0]}: it looks like {name}, but {oddity}"
    for m in {first, second}:
        with suppress(Misfit):
            tokens.indices(tokens.records(2 + m, m, 0, "set")[1], "element", 0, first + second - m + 1)
            yield "it looks like orlib, but goes set by set, where orlib goes element by element"
