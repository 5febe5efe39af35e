"""Claims about SEIP's population: its size, Lemma 1, and the way from a random start to the empty solution."""

import math
from collections.abc import Iterator
from fractions import Fraction

from .audit import Audit
from .basics import number, require
from .bounds import harmonic
from .comparison import HOLDS, INCONCLUSIVE, NOT_APPLICABLE, VIOLATED, Finding
from .lemmas import Sides, by_inequalities
from .runs import Run
from .tails import FOR_EVER, too_many_misses


def population_size(audit: Audit, run: Run) -> Finding:
    most = audit.instance.n + 1
    sides: list[Sides] = [(step, members, most) for step, members, _ in run.data["history"]["changes"]]
    if any(members > most for _, members, _ in sides):
        check_crowd(audit, run)
    return by_inequalities(sides, run.data["history"]["complete"])


def check_crowd(audit: Audit, run: Run) -> None:
    """The population shown is too large, and could be SEIP's: members of one isolation tie in cost and size."""
    instance, crowd = audit.instance, run.data["history"]["crowd"]
    require(len(set(map(frozenset, crowd))) > instance.n + 1, "the population shown is not too large")
    merits: dict[int, tuple[Fraction, int]] = {}
    for member in [] if run.extended else map(instance.read_sets, crowd):
        isolation, merit = len(instance.covered(member)), (instance.cost(member), len(member))
        require(merits.setdefault(isolation, merit) == merit, "a member is superior to another")


def lemma_1(audit: Audit, run: Run) -> Finding:
    return by_inequalities(list(cost_changes(run)), run.data["history"]["complete"])


def cost_changes(run: Run) -> Iterator[Sides]:
    """No isolation loses its last member, and its least cost never rises."""
    cheapest: dict[int, Fraction] = {}
    for step, _, costs in run.data["history"]["changes"]:
        for isolation, cost in costs:
            if cost is None:
                yield step, 1, 0
                continue
            if isolation in cheapest:
                yield step, number(cost), cheapest[isolation]
            cheapest[isolation] = number(cost)


def random_start(audit: Audit, run: Run) -> Finding:
    if not (all(audit.instance.units) and all(audit.instance.sets)):
        return Finding(NOT_APPLICABLE)
    m = audit.bits_of(run.extended)
    mean = math.ceil(Fraction(272, 100) * (audit.instance.n + 1) * m * harmonic(m)[1])
    misses = tuple(map(steps_without_empty, audit.peers_of(run.setting))) + (0,) * audit.seeds_left_out
    length, tail = too_many_misses(misses, mean, Fraction(1), audit.alpha)
    missed, found_at = steps_without_empty(run), empty_at(run)
    finding = Finding(INCONCLUSIVE, missed_for=min(missed, run.steps))
    if missed >= length:
        return finding._replace(status=VIOLATED, evidence=("record",), tail=tail)
    return finding if found_at is None else finding._replace(status=HOLDS, evidence=("record",), met_at=found_at)


def empty_at(run: Run) -> int | None:
    return next((step for step, _, costs in run.data["history"]["changes"] if [0, "0"] in costs), None)


def steps_without_empty(run: Run) -> int:
    if (step := empty_at(run)) is not None:
        return max(step - 1, 0)
    if not run.data["history"]["complete"]:
        return int(run.data["history"]["changes"][-1][0])
    return FOR_EVER if run.stop == "frozen" else run.steps
