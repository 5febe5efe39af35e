"""The last step of reading: the restrictions, and then the problem that the options or the file pose."""

import os
from dataclasses import replace
from typing import Any

import numpy as np

from seipcheck._core.arrays import Rows
from seipcheck._core.errors import InputError
from seipcheck.formats.cells import looks_numeric
from seipcheck.formats.finishing import restricted
from seipcheck.formats.options import Reading, ReadOptions
from seipcheck.formats.weights import WeightsFile
from seipcheck.instance import Instance
from seipcheck.problems import posed
from seipcheck.problems.wishes import Wish


def finished(reading: Reading, options: ReadOptions) -> Reading:
    whole, wish = reading.instance, Wish(options.at_least, options.demand, options.budget)
    if not wish.options():
        wish = reading.wish if reading.wish.options() else Wish(whole.at_least, whole.demands, whole.budget)
    if not wish.options():
        return restricted(reading, options)
    if options.force is not None or reading.forced:
        raise InputError("forced sets do not go with --at-least, --demand or --budget")
    if isinstance(wish.demand, os.PathLike) or (isinstance(options.demand, str) and not looks_numeric(options.demand)):
        wish = Wish(demand=_demands_in(wish.demand, whole, options))
    # Only multicover has to cover them all.
    reading = restricted(reading, replace(options, skip_uncoverable=options.skip_uncoverable or wish.demand is None))
    instance, made = reading.instance, reading.instance._restrictions
    skipped = made.skipped if made and instance is not whole else ()
    if skipped and wish.demand is not None and not np.isscalar(wish.demand):
        raise InputError("a demand for each element does not go with --skip-uncoverable")
    instance = wish.posed_on(instance, 0 if options.skip_uncoverable else len(skipped))
    return replace(reading, instance=instance, remarks=(*reading.remarks, posed(instance).title))


def _demands_in(path: Any, instance: Instance, options: ReadOptions) -> tuple[Any, ...]:
    """A file gives the elements their demands as it would give sets their weights."""
    n = instance.n_elements
    elements = Instance._packed(n, Rows.from_sizes(np.ones(n, np.int64), np.arange(n)), None, instance.element_names)
    try:
        return WeightsFile(path, options, of_elements=True).apply(elements)[0].weights
    except InputError as error:
        raise InputError(
            f"--demand is a number, or a file that is read like weights for the elements: {error}"
        ) from None
