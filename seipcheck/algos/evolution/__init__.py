"""SEIP, SEMO and the (1+1)-EA. Source: Algorithms 3 to 5 of Yu, Yao and Zhou."""

import time
from dataclasses import dataclass

from seipcheck._core import limits
from seipcheck._core.deadline import Deadline
from seipcheck.algos.evolution.population import ONE_PLUS_ONE_AS_PRINTED, SEMO
from seipcheck.algos.evolution.search import Search
from seipcheck.algos.run import Goal, Run, Settings
from seipcheck.instance import Instance, view


def default_steps(instance: Instance) -> int:
    """Four times the bound on LSEIP's mean time, kept to a fraction of a second."""
    n = instance.n_elements
    return min(max(4 * n * (n + 1) * instance.n_sets, 10**4), 10**7)


@dataclass(frozen=True)
class Evolution:
    """SEIP, SEMO: E[steps until cost <= H(k) * OPT] <= n (n+1) m, times e with bit-wise mutation.

    Here n, m and k are the numbers of elements and sets and the largest set's size. That needs one
    member for each number of covered elements, so the tie rule `all` has no guarantee; nor has the
    (1+1)-EA. A step takes time in proportion to the sets it flips, and O(n + m/64) more when the
    child enters the population.
    """

    selection: int
    bit_wise: bool
    random_start: bool = False

    def __call__(self, instance: Instance, settings: Settings, deadline: Deadline) -> Run:
        search = Search(
            instance,
            self.selection,
            self.bit_wise,
            settings.ties,
            settings.seed,
            random_start=self.random_start,
            watch=settings.watch,
        )
        as_printed = self.selection == ONE_PLUS_ONE_AS_PRINTED
        started = time.perf_counter()
        planned = settings.steps
        if planned is None:
            planned = default_steps(instance) if settings.least_steps is None else settings.least_steps
        search.advance(planned, deadline)
        finished = search.steps >= planned
        # A watched run ends with its steps, unless a goal says otherwise: it may never find a cover.
        if settings.steps is None and not as_printed and (settings.goals or not settings.watch):
            any_cover = int(view(instance).scaled.units.sum()) * view(instance).scaled.unit
            for goal in settings.goals or [Goal(any_cover, limits.STEPS)]:
                search.pursue(goal, deadline)
                finished &= search.has_met(goal) or search.steps >= min(goal.give_up, limits.STEPS)
        seconds = time.perf_counter() - started
        cover = search.members()[0] if as_printed else search.best_cover()
        return Run(
            cover=cover,
            cost=None if cover is None else instance.cost(cover),
            # A frozen population is the same after any number of steps.
            steps=max(search.steps, planned) if search.stop == "frozen" else search.steps,
            stop=search.stop or ("done" if finished else deadline.cause),
            ties=settings.ties if self.selection <= SEMO else None,
            improvements=tuple(search.improvements),
            history=search.watch.history() if search.watch else None,
            seconds=seconds,
        )
