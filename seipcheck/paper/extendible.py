"""The paper's closing claim, on small systems of its three kinds, with greedy's worst weights and random ones."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, islice
from random import Random
from typing import NamedTuple

from seipcheck import framework
from seipcheck._core.errors import InternalError
from seipcheck._core.rationals import exact_text, rounded_text
from seipcheck.algos.run import BIT_WISE, ONE_BIT
from seipcheck.audit.report import Json
from seipcheck.claims.tails import PotentialTail
from seipcheck.framework import IndependenceSystem
from seipcheck.framework.independence import generations_by_size
from seipcheck.paper.studies import Budget

_ALPHA = Fraction(1, 10**18)  # for each run, which leaves 1e-9 for all of them
_SYSTEMS = 40  # of each kind


def _matching(rng: Random) -> IndependenceSystem:
    edges = rng.sample(list(combinations(range(6), 2)), rng.randint(3, 9))
    return framework.b_matching(edges, [1] * len(edges), {v: rng.randint(1, 2) for v in range(6)})


def _schedule(rng: Random) -> IndependenceSystem:
    length, releases = rng.randint(2, 3), [rng.randrange(9) for _ in range(rng.randint(3, 8))]
    windows = [(release, release + length + rng.choice([0, 0, 1, 3])) for release in releases]
    return framework.scheduling(windows, [1] * len(windows), length)


def _tour(rng: Random) -> IndependenceSystem:
    cities = rng.choice([3, 4])
    return framework.asymmetric_tsp([[1] * cities] * cities)


KINDS: dict[str, tuple[Callable[[Random], IndependenceSystem], int]] = {
    "b-matching": (_matching, 2),
    "scheduling": (_schedule, 2),
    "asymmetric TSP": (_tour, 3),
}


class Case(NamedTuple):
    is_violated: bool
    ratio: Fraction  # greedy's
    evidence: Json


def cases(kind: str, budget: Budget) -> Iterator[Case]:
    rng, (make, k) = Random(f"{budget.seed}/{kind}"), KINDS[kind]
    for _ in range(math.ceil(_SYSTEMS * budget.effort)):
        if budget.deadline.passed:
            return
        system = make(rng)
        if not (check := framework.check_extendible(system, k)):
            raise InternalError(f"a system of {kind} is not {k}-extendible: {check.reason}")
        at_random = replace(system, weights=[rng.randint(1, 100) for _ in system.weights])
        for weighted in framework.worst_for_greedy(system), at_random:
            yield judged(kind, weighted, k, [sorted(base) for base in system._bases], rng.getrandbits(48))


def judged(kind: str, system: IndependenceSystem, k: int, bases: list[list[int]], seed: int) -> Case:
    optimum, greedy = system.weight(framework.heaviest_independent(system)), framework.heaviest_first(system)
    size, runs, is_violated = len(system.weights), [], k * system.weight(greedy) < optimum
    for mutation in ONE_BIT, BIT_WISE:
        tail = PotentialTail(size, size, mutation == BIT_WISE)
        for step, best in enumerate(islice(generations_by_size(system, mutation, seed), tail.horizon(_ALPHA) + 2)):
            run = {"mutation": mutation, "seed": seed, "steps": step, "best": sorted(best)}
            if has_met := k * system.weight(best) >= optimum:
                break
        runs.append(run)
        is_violated |= tail.of_missing(max(step - has_met, 0)) < _ALPHA
    weights = list(map(exact_text, system.weights))
    evidence = {"kind": kind, "k": k, "weights": weights, "bases": bases, "greedy": sorted(greedy), "runs": runs}
    return Case(is_violated, system.weight(greedy) / optimum if optimum else Fraction(1), evidence)


def study(budget: Budget) -> tuple[bool, int, Json]:
    """Whether the claim is refuted, how many systems were tried, and the tightest of each kind."""
    tried = {kind: found for kind in KINDS if (found := list(cases(kind, budget)))}
    worst = {kind: min(found, key=lambda case: (not case.is_violated, case.ratio)) for kind, found in tried.items()}
    ratios = ", ".join(f"{kind} {rounded_text(case.ratio)}" for kind, case in worst.items())
    results = {"summary": f"greedy's lowest ratios: {ratios}", "systems": [case.evidence for case in worst.values()]}
    return any(case.is_violated for case in worst.values()), sum(map(len, tried.values())), results
