"""Sets that must or must not be taken, and elements that nothing covers, as a plain instance again.

The sets keep their indices and weights. A forbidden set becomes empty. The elements of the forced sets
need no more cover and go, and each forced set holds one new element of its own instead. So the covers
of the result are, but for empty sets, the solutions that were asked for, at the same costs.
"""

from collections.abc import Sequence

import numpy as np

from seipcheck._core.arrays import Rows
from seipcheck._core.errors import InputError
from seipcheck.instance import Instance, Restrictions, view


def uncoverable(instance: Instance, forbidden: Sequence[int]) -> list[int]:
    is_allowed, is_held = np.ones(instance.n_sets, bool), np.zeros(instance.n_elements, bool)
    is_allowed[list(forbidden)] = False
    is_held[view(instance).rows.items[np.repeat(is_allowed, view(instance).rows.sizes())]] = True
    return list(np.flatnonzero(~is_held).tolist())


def with_restrictions(instance: Instance, forced: Sequence[int], forbidden: Sequence[int]) -> Instance:
    if instance._restrictions:
        raise InputError("this instance is restricted already; give all forced and forbidden sets at once")
    rows, skipped, of_forced = view(instance).rows, uncoverable(instance, forbidden), np.array(forced, np.int64)
    stays = np.ones(instance.n_elements, bool)
    stays[skipped] = stays[rows.take(of_forced).items] = False
    n_left, owners = int(stays.sum()), rows.owners()
    if not (n_left or forced):
        raise InputError("no element is left to cover")
    kept = stays[rows.items] & ~np.isin(owners, forbidden)
    items = np.concatenate([(np.cumsum(stays) - 1)[rows.items[kept]], n_left + np.arange(len(forced))])
    sets = Rows.from_pairs(instance.n_sets, np.concatenate([owners[kept], of_forced]), items)
    element_names, set_names = instance.element_names or range(instance.n_elements), instance.set_names
    names = [element_names[e] for e in np.flatnonzero(stays).tolist()]
    names += [f"(what the forced set {set_names[j] if set_names else j} covers)" for j in forced]
    result = Instance._packed(len(names), sets, view(instance).scaled, set_names, tuple(names))
    vars(result)["_restrictions"] = Restrictions(instance, tuple(forced), tuple(forbidden), tuple(skipped))
    return result
