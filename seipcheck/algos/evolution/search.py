"""One evolutionary run in progress: drives the compiled loops and keeps the record."""

import math
from fractions import Fraction

import numpy as np

from seipcheck._core import limits
from seipcheck._core.deadline import Deadline
from seipcheck.algos.evolution import loops
from seipcheck.algos.evolution.population import (
    EVENTS,
    N_MEMBERS,
    NEXT_EVENT,
    SEMO,
    STEP,
    chosen_sets,
    exact_cost,
    new_population,
)
from seipcheck.algos.evolution.randomness import flip_law, flip_thresholds, uniform
from seipcheck.algos.evolution.selection import ENTERED, FULL, IMPROVED, found
from seipcheck.algos.evolution.watch import Watch
from seipcheck.algos.run import Goal, Improvement
from seipcheck.instance import Instance, view

_WORK_BETWEEN_CLOCKS = 1 << 25  # in elements looked at


class Search:
    """Once the population has been idle for as long as it takes to try every mutation of d sets,
    those are tried, and the wait for one that is accepted is drawn at once; d grows the same way.
    When to switch depends on step counts alone, so a seed gives one run however it is paused.
    """

    def __init__(
        self,
        instance: Instance,
        selection: int,
        bit_wise: bool,
        ties: str,
        seed: int,
        *,
        random_start: bool = False,
        skip_idle: bool = True,
        watch: bool = False,
    ) -> None:
        self.population = new_population(instance, selection, ties, seed)
        self.improvements: list[Improvement] = []
        self.stop: str | None = None  # "frozen" or "memory", once it cannot go on
        self._instance, self._bit_wise, self._skip_idle = instance, bit_wise, skip_idle
        self._law = [float(p) for p in flip_law(instance.n_sets, bit_wise)]
        self._chunk = max(_WORK_BETWEEN_CLOCKS // (8 + instance.max_set_size), 16)
        self._moves: list[tuple[float, list[int]]] = []  # by flips from 1: probability, and a sample
        found(self.population, random_start or selection > SEMO)
        if self.population.rival[-1] >= 0:
            self._record()
        self.watch = Watch(view(instance).scaled.unit) if watch else None
        if self.watch:
            self.watch.look(self.population)

    @property
    def steps(self) -> int:
        return int(self.population.counters[STEP])

    def best_cover(self) -> tuple[int, ...] | None:
        best = self.population.rival[-1]
        return chosen_sets(self.population, best) if best >= 0 else None

    def members(self) -> list[tuple[int, ...]]:
        return [chosen_sets(self.population, i) for i in range(self.population.counters[N_MEMBERS])]

    def has_met(self, goal: Goal) -> bool:
        if goal.cost is None:
            return bool(self.population.rival[0] >= 0)
        return bool(self.improvements) and self.improvements[-1].cost <= goal.cost

    def advance(self, until: int, deadline: Deadline) -> None:
        self.pursue(Goal(Fraction(-1), until), deadline)

    def pursue(self, goal: Goal, deadline: Deadline) -> None:
        until = min(goal.give_up, limits.STEPS)
        while self.steps < until and not (self.stop or self.has_met(goal) or deadline.passed):
            self._note(self._skip(until) if self._moves else self._step(until), deadline)

    def _note(self, outcome: int, deadline: Deadline) -> None:
        if outcome == loops.IDLE:
            self._list_more_moves(deadline)
        elif outcome == FULL:
            self.stop = "memory"
        elif outcome in (ENTERED, IMPROVED):
            self._moves = []
            if self.watch and self.watch.active:
                self.watch.look(self.population)
        if outcome == IMPROVED:
            self._record()

    def _record(self) -> None:
        cost = exact_cost(self.population, self.population.rival[-1], view(self._instance).scaled.unit)
        self.improvements.append(Improvement(self.steps, cost))

    def _patience(self) -> int:
        """About the cost, in steps, of trying on one member every mutation of one more set; 0 for never."""
        per_member = math.comb(self._instance.n_sets, len(self._moves) + 1)
        depth_left = len(self._moves) + 1 < len(self._law)
        if not (self._skip_idle and depth_left) or per_member > limits.MUTATIONS_LISTED:
            return 0
        return 2 * per_member + 200

    def _step(self, until: int) -> int:
        p, patience = self.population, self._patience()
        thresholds = flip_thresholds(self._instance.n_sets, self._bit_wise)
        # Short calls at first keep the ceilings fresh while the population changes fast.
        end = min(until, self.steps + min(self._chunk, self.steps + 4096))
        work = 0 if self.watch and self.watch.active else 4 * _WORK_BETWEEN_CLOCKS
        return loops.take_steps(p, thresholds, end, patience, work)

    def _list_more_moves(self, deadline: Deadline) -> None:
        p, n_flips, m = self.population, len(self._moves) + 1, self._instance.n_sets
        members, seen, sample = int(p.counters[N_MEMBERS]), 0, np.zeros(1 + n_flips, np.int64)
        for parent in range(members):
            if deadline.passed:
                return
            seen = loops.count_moves(p, parent, n_flips, seen, sample)
        self._moves.append((self._law[n_flips] * seen / (members * math.comb(m, n_flips)), sample.tolist()))
        p.counters[EVENTS] = p.counters[NEXT_EVENT] = 0
        if n_flips == (m if self._bit_wise else 1) and not any(chance for chance, _ in self._moves):
            self.stop = "frozen"

    def _skip(self, until: int) -> int:
        p, depth = self.population, len(self._moves)
        listed, unlisted = sum(chance for chance, _ in self._moves), sum(self._law[depth + 1 :])
        thresholds = flip_thresholds(self._instance.n_sets, self._bit_wise, depth + 1)
        patience = self._patience()
        outcome = loops.skip_steps(p, thresholds, listed, unlisted, until, patience, self._chunk // 8)
        if outcome != loops.LISTED_MOVE:
            return outcome
        point = uniform(p.random) * listed
        for chance, sample in self._moves:
            if chance:
                parent, *flips = sample
                if (point := point - chance) <= 0:
                    break
        return self._make(parent, flips)

    def _make(self, parent: int, flips: list[int]) -> int:
        self.population.flips[: len(flips)] = flips
        return loops.change(self.population, parent, len(flips))

    def take_smallest_move(self, most_flips: int, deadline: Deadline) -> bool:
        """Make a random one of the accepted mutations with the fewest flips, if there is one."""
        self._moves = []
        while len(self._moves) < most_flips:
            deadline.check()
            self._list_more_moves(deadline)
            if self._moves and self._moves[-1][0]:
                parent, *flips = self._moves[-1][1]
                return self._make(parent, flips) != FULL
        return False
