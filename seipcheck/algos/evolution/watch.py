"""A record of every change of a population, read off the population itself."""

from fractions import Fraction

from seipcheck.algos.evolution.population import COVERED, N_MEMBERS, STEP, Population, chosen_sets, exact_units
from seipcheck.algos.run import Change, History

_MOST_WORK = 20_000_000  # members read, over all changes


class Watch:
    def __init__(self, unit: Fraction) -> None:
        self.active = True
        self._unit, self._work = unit, 0
        self._changes: list[Change] = []
        self._cheapest: dict[int, int] = {}
        self._crowd: tuple[tuple[int, ...], ...] | None = None

    def look(self, p: Population) -> None:
        count, isolations = int(p.counters[N_MEMBERS]), len(p.rival)
        members = zip(p.members[:count, COVERED].tolist(), exact_units(p, slice(count)), strict=True)
        cheapest = dict(sorted(members, reverse=True))
        moved = sorted({i for i, _ in cheapest.items() ^ self._cheapest.items()})
        costs = tuple((i, cheapest[i] * self._unit if i in cheapest else None) for i in moved)
        self._changes.append(Change(int(p.counters[STEP]), count, costs))
        self._cheapest, self._work = cheapest, self._work + count + 50
        if count > isolations and self._crowd is None:
            self._crowd = tuple(chosen_sets(p, member) for member in range(count))
        self.active = self._work < _MOST_WORK and count < 4 * isolations + 64

    def history(self) -> History:
        return History(tuple(self._changes), self.active, self._crowd)
