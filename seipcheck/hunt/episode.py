"""One unit of a hunt: start from a family, climb, and shrink what breaks. It depends on its number alone."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from random import Random

import numpy as np

from seipcheck._core.deadline import Deadline, OutOfTime
from seipcheck.algos.foreign.command import Command
from seipcheck.families import sample
from seipcheck.hunt import oracle
from seipcheck.hunt.boundaries import push_weights
from seipcheck.hunt.candidate import Candidate
from seipcheck.hunt.domains import DOMAINS, reweigh
from seipcheck.hunt.polyhedra import worst_weights
from seipcheck.hunt.referee import Referee, Target, Trial
from seipcheck.hunt.shrinking import shrink

_SIZES = (3, 2, 4, 3, 5, 2, 6, 4, 3, 8, 1, 4, 12)  # of the largest set; a prime number of them
_LARGE_SIZES = (3, 12, 1, 5, 24, 2, 8, 60)  # for the starts, which do not climb
_COMPILED_CHANGES = 200  # for each try that an episode has


@dataclass
class Outcome:
    tried: int = 0
    compiled: int = 0  # instances judged inside `climb_greedy`
    tightest: Trial | None = None
    severest: dict[str, Trial] = field(default_factory=dict)
    smallest: dict[str, tuple[Trial, bool]] = field(default_factory=dict)  # with whether shrinking finished
    remarks: dict[str, Trial] = field(default_factory=dict)
    whole: bool = True  # the deadline did not cut it short


def run_episode(target: Target, number: int, deadline: Deadline, for_shrinking: Deadline) -> Outcome:
    episode = _Episode(target, number, deadline)
    try:
        episode.search()
        whole = True
    except OutOfTime:
        whole = False
    episode.referee.deadline = for_shrinking
    return replace(conclude(episode.referee), compiled=episode.compiled, whole=whole)


def conclude(referee: Referee) -> Outcome:
    """Shrink each kind of violation that the referee has seen."""
    found, domain = dict(referee.severest), DOMAINS[referee.plan.algorithms[0].graph_problem]
    smallest = {fault: shrink(trial, referee, domain) for fault, trial in found.items()}
    # A silence under the brief limit used for shrinking is no evidence.
    severest = {fault: trial if fault == "hangs" else referee.severest[fault] for fault, trial in found.items()}
    return Outcome(referee.tried, 0, referee.tightest, severest, smallest, referee.remarks)


class _Episode:
    def __init__(self, target: Target, number: int, deadline: Deadline) -> None:
        self.target, self.algorithm = target, target.plan.algorithms[0]
        self.rng = Random(f"{target.plan.settings.seed}/{number}")
        self.domain, self.compiled = DOMAINS[self.algorithm.graph_problem], 0
        lap, place = divmod(number, len(target.families))
        self.family, self.k = target.families[place], target.k or _SIZES[number % len(_SIZES)]
        # Short episodes first: most faults show on some family at once, and a try may be slow.
        laps = number // max(len(target.families), 12)
        self.length = 0 if laps == 0 else min(20 << laps, 150 if self.algorithm.mutation else 600)
        self.referee = Referee(target, target.inputs[(lap + place) % len(target.inputs)], self.rng, deadline)

    def search(self) -> None:
        sizes = [self.k] * 6 if self.length or self.target.k else list(_LARGE_SIZES)
        if isinstance(self.algorithm.solve, Command) and not self.length:
            sizes = sizes[:4]
        starts = []
        for k in sizes:
            if trial := self.referee(self._start(k)):
                starts.append(trial)
                if trial.fault:
                    return
        if starts and self.length:
            self._climb(max(starts, key=lambda trial: trial.height))

    def _start(self, k: int) -> Candidate:
        c = Candidate.of(sample(self.family, self.rng, k))
        if self.target.unweighted or not self.target.degenerate:
            c = c.weighted(1 if self.target.unweighted else weight or 1 for weight in c.weights)
        for _ in range(100 * k):  # a graph's degrees are only bounded by k
            if self.target.k is None or c.k >= k or not self.algorithm.graph_problem:
                break
            c = grown if c.k <= (grown := self.domain.reshape(self.rng, c)).k <= k else c
        return c

    def _climb(self, current: Trial) -> None:
        k, room = current.candidate.k, current.candidate.n + len(current.candidate.masks) + 12
        weighted = not self.target.unweighted
        period = self.length // 2 if self.algorithm.name not in ("greedy", "gaww") or not current.on_ratio else 25
        for turn in range(self.length):
            if current.fault:
                return
            if weighted and turn % period == period - 1 and not self.algorithm.mutation:
                current = self._optimise_weights(current, compiled_first=turn < period)
                continue
            c = current.candidate
            for _ in range(self.rng.choice([1, 1, 2])):
                changed = (
                    reweigh(self.rng, c) if weighted and self.rng.random() < 0.45 else self.domain.reshape(self.rng, c)
                )
                c = changed if changed.k == k and changed.n + len(changed.masks) <= room else c
            if c != current.candidate:
                current = self._better(current, c)

    def _better(self, current: Trial, candidate: Candidate) -> Trial:
        trial = self.referee(candidate)
        return trial if trial and (trial.fault or (trial.height >= current.height and not current.fault)) else current

    def _optimise_weights(self, current: Trial, compiled_first: bool) -> Trial:
        name = self.algorithm.name
        if name not in ("greedy", "gaww") or current.run.extended or not current.on_ratio:
            return push_weights(current, self.referee, self.length // 2)
        if name == "greedy" and compiled_first and current.candidate.n <= min(oracle.WIDEST_MASK, 8 + self.k):
            current = self._better(current, self._compiled_climb(current.candidate))
        for candidate in worst_weights(current, name == "gaww", self.referee.deadline):
            current = self._better(current, candidate)
        return current

    def _compiled_climb(self, c: Candidate) -> Candidate:
        spare = [1 << self.rng.randrange(c.n) for _ in range(c.k)]
        scale = oracle.HEAVIEST // 4 / (max(c.weights) or Fraction(1))
        masks = np.array([mask or 1 for mask in c.masks] + spare, np.int64)
        weights = np.array([max(1, int(w * scale)) for w in c.weights] + [oracle.HEAVIEST] * len(spare), np.int64)
        state = np.array([self.rng.getrandbits(64)], np.uint64)
        for _ in range(0, self.length, 20):
            self.referee.deadline.check()
            self.compiled += oracle.climb_greedy(masks, weights, c.n, c.k, 20 * _COMPILED_CHANGES, state)
        return Candidate(tuple(masks.tolist()), tuple(map(Fraction, weights.tolist())))
