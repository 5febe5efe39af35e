"""From what a reader found to an instance that has a cover: turned round, restricted, or refused."""

import re
from collections.abc import Iterable
from dataclasses import replace

from seipcheck._core.errors import InputError, quoted, unknown
from seipcheck._core.text import counted, listed
from seipcheck.formats.options import Names, Reading, ReadOptions
from seipcheck.instance import Instance, view
from seipcheck.problems.restrictions import uncoverable, with_restrictions

_MOST_SUGGESTED = 30


def as_hitting_set(reading: Reading) -> Reading:
    """What was read as a set is to be hit, and what it holds may be chosen."""
    lines = reading.instance
    if set(lines.weights) != {1}:
        raise InputError("the sets to hit have weights; a hitting set weighs what is chosen, with --weights")
    instance = Instance._packed(lines.n_sets, view(lines).holders, None, lines.element_names, lines.set_names)
    return Reading(instance, reading.format, (*reading.remarks, "each is a set to hit"), first_element=1)


def restricted(reading: Reading, options: ReadOptions) -> Reading:
    instance = reading.instance
    forced = sorted({*reading.forced, *_sets_named(instance, options.force, "--force")})
    forbidden = sorted({*reading.forbidden, *_sets_named(instance, options.forbid, "--forbid")})
    if both := set(forced) & set(forbidden):
        raise InputError(f"set {_set_name(reading, min(both))} is both forced and forbidden")
    missing = uncoverable(instance, forbidden)
    names = [
        quoted(instance.element_names[e] if instance.element_names else e + reading.first_element) for e in missing
    ]
    if missing and not options.skip_uncoverable:
        place = f"line {reading.line_of_element(missing[0])}: " if reading.line_of_element else ""
        subject = f"element {names[0]} is" if len(names) == 1 else f"{len(names):,} elements, {listed(names)}, are"
        raise InputError(
            f"{place}{subject} in no set{' that is allowed' * bool(forbidden)}, so there is no cover; "
            f"--skip-uncoverable leaves {'it' if len(names) == 1 else 'them'} out"
        )
    if not (forced or forbidden or missing):
        return reading
    remarks = [
        f"{word}: {listed([_set_name(reading, j) for j in sets])}"
        for word, sets in (("forced", forced), ("forbidden", forbidden))
        if sets
    ]
    remarks += [f"{counted(len(names), 'element')} that nothing covers left out: {listed(names)}"] * bool(names)
    return replace(
        reading, instance=with_restrictions(instance, forced, forbidden), remarks=(*reading.remarks, *remarks)
    )


def _set_name(reading: Reading, j: int) -> str:
    if names := reading.instance.set_names:
        return quoted(names[j])
    return f"{j}" + f" (number {j + 1} in the file)" * reading.counts_sets_from_one


def _sets_named(instance: Instance, given: Names, option: str) -> list[int]:
    """By name; or by index from 0, as the output shows them, where the sets have no names."""
    if given is None:
        return []
    index_of = {str(name): j for j, name in enumerate(instance.set_names or ())}
    several = (
        given if isinstance(given, Iterable) and not isinstance(given, str) and str(given) not in index_of else [given]
    )
    found = []
    for name in map(str, several):
        if name in index_of:
            found.append(index_of[name])
        elif not index_of and re.fullmatch("[0-9]{1,18}", name) and int(name) < instance.n_sets:
            found.append(int(name))
        elif not index_of:
            raise InputError(
                f"{option} {quoted(name)}: the sets have no names, and count from 0 to {instance.n_sets - 1}"
            )
        else:
            problem = str(unknown("set", name, index_of))
            raise InputError(
                f"{option}: {problem if len(index_of) <= _MOST_SUGGESTED else problem.partition(' Choose')[0]}"
            )
    return found
