"""The bracket on the optimum of set cover, tightened in stages of rising cost."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import takewhile

import numpy as np

from seipcheck._core.arrays import Array
from seipcheck._core.deadline import Deadline
from seipcheck._core.errors import InternalError
from seipcheck._core.masks import bit_masks
from seipcheck._core.rationals import readable_text
from seipcheck._core.workers import HERE, Workers
from seipcheck.algos.greedy import greedy_order
from seipcheck.exact import cpsat, dual, exhaustive, reductions, relaxation
from seipcheck.exact.bracket import CP_SAT, EXHAUSTIVE, Bracket, Trusted
from seipcheck.exact.branching import WORK_A_SECOND, BranchSearch
from seipcheck.exact.cuts import Strengthened, strengthened
from seipcheck.exact.local_search import LocalSearch, likely_sets, neighbourhood
from seipcheck.exact.reductions import Part
from seipcheck.instance import Instance, view
from seipcheck.problems import posed
from seipcheck.problems.program import Program

_SMALL_MEMBERSHIPS = 20_000
_CROSS_CHECK_NODES = 20_000
_WIDE_WEIGHT_NODES = 1_000_000
_CROSS_CHECK_EFFORT = 1.0
_SECOND_OPINION_EFFORT = 0.15
_FIRST_BRANCHING_EFFORT = 0.5
_FIRST_ROUND, _CUTTING_EFFORT = 0.5, 1.5
_BRANCHING_SHARE, _CP_SAT_SHARE = 0.6, 0.15  # of local search's effort in a round
_REGION_EFFORT = 0.05
_NEAR = Fraction(1, 50)
_MEMBERSHIPS_A_SECOND = 300_000  # with more, CP-SAT hardly gets past its presolve


class Tightener:
    _branching: BranchSearch | None = None
    _cuts: Strengthened | None = None
    _rounds = _rounds_in_vain = 0

    def __init__(self, instance: Instance) -> None:
        """Starts from greedy's cover and prices, which cost next to nothing."""
        self.instance, self.problem = instance, posed(instance)
        chosen, step_of = greedy_order(instance)
        cover = _without_idle_sets(instance, tuple(sorted(chosen.tolist())))
        self.bracket = Bracket(instance.cost(cover), cover, dual.from_prices(instance, chosen, step_of))

    def close(
        self, deadline: Deadline, effort: float = math.inf, most_memberships: float = math.inf, workers: Workers = HERE
    ) -> None:
        """Find OPT and prove it. Most trees are so small that they end before anything else would, so they start first.

        The rest goes in rounds of growing effort. Local search runs beside the others, and they all take up its cover
        when the round ends, so that the result does not depend on whether it has a core of its own.
        """
        if self._promising_memberships() > most_memberships:
            self.offer(self._local_search(deadline, min(effort, _FIRST_ROUND), HERE)())
            return
        was_open = not self.bracket.proven
        self.certify(deadline.share(1 / 8), min(effort / 2, _FIRST_BRANCHING_EFFORT))
        if was_open and self.bracket.proven:
            self._ask_cp_sat_too(deadline)
        while effort > 0 and not deadline.passed and (self.can_certify_more or not self.bracket.proven):
            share = min(effort / 2, _FIRST_ROUND * 2**self._rounds)
            self._round(deadline, share, workers)
            self._rounds, effort = self._rounds + 1, effort - 2 * share

    def _round(self, deadline: Deadline, share: float, workers: Workers) -> None:
        """Once local search has had two rounds without a cheaper cover, the branch proof gets most of the effort."""
        is_first, upper = not self._rounds, self.bracket.upper
        lead = 2 if self._rounds_in_vain >= 2 and self.can_certify_more else 1
        searching = self._local_search(deadline, share / lead, workers)
        if is_first:  # its cover makes every tree smaller
            self.offer(searching())
            self._add_cuts(deadline.share(1 / 3))
        self.certify(deadline.share(3 / 4), share * _BRANCHING_SHARE * lead**2)
        if self._rounds % 2 == 0 or self._is_near:  # CP-SAT cannot go on from where it was, so it starts less often
            self._ask_cp_sat(deadline.share(1 / 2), share * (1 if self._is_near else _CP_SAT_SHARE))
        if not (is_first or self.bracket.proven):
            self.offer(searching())
        self._rounds_in_vain = 0 if self.bracket.upper < upper else self._rounds_in_vain + 1

    @property
    def _is_near(self) -> bool:
        """A relaxation so tight is what CP-SAT is good at, and local search is not."""
        return self.bracket.upper - self.bracket.lower < self.bracket.upper * _NEAR

    def _local_search(self, deadline: Deadline, effort: float, workers: Workers) -> Callable[[], Iterable[int]]:
        """Starts it; what this returns waits for its cover."""
        if self.bracket.proven or deadline.passed:
            return lambda: self.bracket.cover
        search = LocalSearch.on_core(self.bracket, self._rounds, deadline.share(1 / 4))
        return workers.start(search.cover, effort, deadline)

    def _ask_cp_sat(self, deadline: Deadline, effort: float) -> None:
        """About all sets that could be in a cheaper cover; or, while those are too many, about the likeliest.

        After the first round that is one region at a time.
        """
        likely = likely_sets(self.bracket, self.instance.n_elements * (2 + 2 * self._rounds))
        if self._is_near and 2 * len(likely) < len(self._promising_sets()) and not self.bracket.proven:
            turns = range(round(effort / _REGION_EFFORT)) if self._rounds else ()
            for turn in takewhile(lambda _: not deadline.passed, turns):
                self._search(deadline, _REGION_EFFORT, neighbourhood(self.bracket, likely, 1000 * self._rounds + turn))
            if not turns:
                self._search(deadline, effort, likely)
        elif self._promising_memberships() <= _MEMBERSHIPS_A_SECOND * effort:
            self.search(deadline, effort)

    def _add_cuts(self, deadline: Deadline) -> None:
        if self.can_certify_more and self._cuts is None:
            self._cuts = strengthened(self._program, self._upper_units, _CUTTING_EFFORT * WORK_A_SECOND, deadline)
            if self._cuts:
                self._branching = BranchSearch(self._cuts.program, self._upper_units)

    @property
    def _upper_units(self) -> int:
        return int(self.bracket.upper / self.problem.unit)

    def _update(self, bracket: Bracket) -> None:
        if bracket.lower > bracket.upper:
            raise InternalError(
                f"{bracket.evidence} says that OPT >= {readable_text(bracket.lower)}, "
                f"but a cover costs {readable_text(bracket.upper)}"
            )
        if bracket.trusted and bracket.trusted.lower <= bracket._certified_lower:
            bracket = replace(bracket, trusted=None)
        self.bracket = bracket

    def offer(self, sets: Iterable[int]) -> None:
        """Keep these sets if they are feasible, and better."""
        cover = tuple(sorted(set(sets)))
        if self.problem.objective(cover) < self.bracket.upper and self.problem.is_feasible(cover):
            cover = self._trimmed(cover)
            self._update(replace(self.bracket, upper=self.problem.objective(cover), cover=cover))

    def _trimmed(self, cover: tuple[int, ...]) -> tuple[int, ...]:
        return _without_idle_sets(self.instance, cover)

    def _trust(self, method: str, lower: Fraction) -> None:
        if lower > self.bracket.lower:
            self._update(replace(self.bracket, trusted=Trusted(method, lower)))

    def relax(self, deadline: Deadline) -> None:
        """Tighten both ends through the linear relaxation."""
        if self.bracket._dual.total == self.bracket.upper or deadline.passed:
            return
        instance, scale = self.instance, self._upper_units
        costs = relaxation.cost_shares(instance, scale)
        multipliers, cover = relaxation.lagrangian(instance, costs, deadline)
        self.offer(cover)
        guesses = [multipliers]
        if relaxation.suits_simplex(instance):
            optimal = relaxation.simplex(instance, costs, multipliers, list(self.bracket.cover), deadline)
            guesses += [] if optimal is None else [optimal]
        for guess in reversed(guesses):
            if (repaired := dual.from_floats(instance, guess, scale)).units > self.bracket._dual.units:
                self._update(replace(self.bracket, _dual=repaired))

    def cross_check(self, deadline: Deadline) -> None:
        """Solve a small instance twice, by methods that share nothing, and insist that they agree."""
        part = reductions.whole(self.instance)
        cover = _search_exhaustively(part, deadline)
        if cover is None:
            return
        units, unit = sum(part.units[j] for j in cover), self.problem.unit
        # On wide weights CP-SAT bounds the optimum at once, but might take long to reach it.
        effort = _CROSS_CHECK_EFFORT / 20 if cpsat.is_wide(part) else _CROSS_CHECK_EFFORT
        outcome = cpsat.solve(part, self._upper_units + 1, deadline, effort)
        self.offer(cover)
        self.offer(outcome.cover or cover)
        if not outcome.lower <= units == self._upper_units:
            raise InternalError(
                f"the exact methods disagree: exhaustive search gives OPT = {readable_text(units * unit)}, but "
                f"CP-SAT gives OPT >= {readable_text(outcome.lower * unit)} "
                f"and the best cover costs {readable_text(self.bracket.upper)}"
            )
        self._trust(CP_SAT if outcome.lower == units else EXHAUSTIVE, units * unit)
        self.bracket = replace(self.bracket, cross_checked=outcome.lower == units)

    @property
    def can_certify_more(self) -> bool:
        if self.bracket._certified_lower == self.bracket.upper:
            return False
        return not self._branching.is_over if self._branching else BranchSearch.suits(self._program)

    @cached_property
    def _program(self) -> Program:
        return self.problem.program()

    def certify(self, deadline: Deadline, effort: float = math.inf) -> None:
        """Grow the branch proof, from where the last call left it."""
        if deadline.passed or not self.can_certify_more:
            return
        search = self._branching = self._branching or BranchSearch(self._program, self._upper_units)
        search.target = self._upper_units
        search.advance(effort, deadline)
        if search.solution is not None:
            self.offer(j for j in search.solution if j < self.instance.n_sets)
        if search.lower * self.problem.unit > self.bracket._certified_lower:
            was_trusted = self.bracket.trusted == (CP_SAT, search.lower * self.problem.unit)
            agreed = self.bracket.cross_checked or (was_trusted and self.bracket.proven)
            proof = search.proof().with_cuts(self._cuts.cuts, self._cuts.names) if self._cuts else search.proof()
            self._update(replace(self.bracket, _branch_proof=proof, cross_checked=agreed))

    def _ask_cp_sat_too(self, deadline: Deadline) -> None:
        """Briefly, since the proof stands without it. A cheaper cover would be a loud error."""
        if self._search(deadline, _SECOND_OPINION_EFFORT).lower == self.bracket.upper:
            self._update(replace(self.bracket, cross_checked=True))

    def _promising_sets(self) -> Array:
        return reductions.promising_sets(self.bracket._dual, self._upper_units)

    def _promising_memberships(self) -> int:
        return 0 if self.bracket.proven else int(view(self.instance).rows.sizes()[self._promising_sets()].sum())

    def search(self, deadline: Deadline, effort: float = math.inf) -> None:
        """Close the bracket on trust, if time and `effort` (CP-SAT's deterministic seconds) allow."""
        if not (self.bracket.proven or deadline.passed):
            self._trust(*self._search(deadline, effort))

    def _search(self, deadline: Deadline, effort: float, among: Array | None = None) -> Trusted:
        """With `among`, the bound is only about the covers by those sets."""
        upper, unit = self._upper_units, self.problem.unit
        core = reductions.reduce(self.instance, self._promising_sets() if among is None else among, deadline)
        if core is None:
            return Trusted(EXHAUSTIVE, self.bracket.upper)
        cover, method = core.forced, EXHAUSTIVE
        lower = int(self.instance.cost(cover) / unit)
        for done, part in enumerate(core.parts):
            if lower >= upper:
                break
            found = _search_exhaustively(part, deadline) if cpsat.is_wide(part) else None
            if found is None:
                share = 1 / min(len(core.parts) - done, 4)
                outcome = cpsat.solve(part, upper - lower, deadline.share(share), effort * share)
                found, method, effort = outcome.cover, CP_SAT, effort - outcome.effort
                lower += outcome.lower
            else:
                lower += sum(part.units[j] for j in found)
            cover += part.sources[found or []].tolist()
        self.offer(cover)
        return Trusted(method, min(lower, upper) * unit)


def _without_idle_sets(instance: Instance, cover: tuple[int, ...]) -> tuple[int, ...]:
    """A search has no reason to leave out a set that costs nothing, and an empty one may be forbidden."""
    chosen, rows = np.array(cover), view(instance).rows
    counts, idle = np.bincount(rows.take(chosen).items, minlength=instance.n_elements), set()
    for j in chosen[(view(instance).scaled.units[chosen] == 0) | (rows.sizes()[chosen] == 0)].tolist():
        if (counts[rows.row(j)] > 1).all():
            counts[rows.row(j)] -= 1
            idle.add(j)
    return tuple(j for j in cover if j not in idle)


def _search_exhaustively(part: Part, deadline: Deadline) -> list[int] | None:
    if part.n_elements > exhaustive.MOST_ELEMENTS or len(part.sets.items) + len(part.units) > _SMALL_MEMBERSHIPS:
        return None
    nodes = _WIDE_WEIGHT_NODES if cpsat.is_wide(part) and part.n_elements <= 32 else _CROSS_CHECK_NODES
    return exhaustive.cheapest_cover(bit_masks(part.sets.lists()), part.units, nodes, deadline)
