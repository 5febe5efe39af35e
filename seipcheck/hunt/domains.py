"""The kinds of instance that an algorithm takes, each with its own ways to change and to shrink one."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from random import Random

from seipcheck._core.masks import bits
from seipcheck.algos.foreign.graphs import DOMINATING_SET, VERTEX_COVER
from seipcheck.hunt.candidate import Candidate, tame


class SetSystems:
    def reshape(self, rng: Random, c: Candidate) -> Candidate:
        m, n = len(c.masks), c.n
        j, e, place = rng.randrange(m), rng.randrange(n), rng.randint(0, m)
        members = list(bits(c.masks[j])) or [e]
        part = rng.sample(members, rng.choice([1, rng.randint(1, len(members))]))
        share = tame(c.weights[j] * len(part) / rng.randint(len(part), len(members)))
        match rng.randrange(9):
            case 0:
                return c.with_mask(j, c.masks[j] ^ 1 << e)
            case 1:
                return c.with_mask(j, c.masks[j] & ~(1 << part[0]) | 1 << e)
            case 2:
                return c.with_mask(j, c.masks[j] & ~(1 << part[0]))
            case 3 | 4:
                return c.with_set(place, sum(1 << e for e in part), share)
            case 5:
                return c.with_set(place, sum(1 << e for e in rng.sample(range(n), rng.randint(1, c.k))), share)
            case 6:
                return c.without(j) if rng.randint(0, 3) else c.without(None, 1 << e)
            case 7:
                return c.with_mask(j, c.masks[j] | 1 << n).with_set(place, 1 << n | rng.randint(0, 1) << e, share)
        order = [i for i in range(m) if i != j]
        order.insert(place, j)
        return c.keeping(order)

    def smaller(self, c: Candidate) -> Iterator[Candidate]:
        """The boldest first."""
        for width in (c.n // parts for parts in (2, 4, 8) if c.n >= 3 * parts):
            yield from (c.without(None, ((1 << width) - 1) << start) for start in range(0, c.n, width))
        for j, mask in enumerate(c.masks):
            yield c.keeping([i for i, other in enumerate(c.masks) if other & ~mask], mask)
            yield c.without(j)
        for e in range(c.n):
            yield c.without(None, 1 << e)
        for j, mask in enumerate(c.masks):
            for e in bits(mask):
                yield c.with_mask(j, mask ^ 1 << e)


class DominatingSets(SetSystems):
    def reshape(self, rng: Random, c: Candidate) -> Candidate:
        n = len(c.masks)
        u, v = rng.randrange(n), rng.randrange(n)
        if u != v:
            return self._toggle(c, u, v)
        if rng.randint(0, 2) == 0:
            return c.without(u, 1 << u)
        grown = c.with_set(n, 1 << n, c.weights[u])
        return self._toggle(grown, u, n) if rng.randint(0, 2) else grown

    def smaller(self, c: Candidate) -> Iterator[Candidate]:
        vertices = range(len(c.masks))
        yield from (c.without(v, 1 << v) for v in vertices)
        for u, v in combinations(vertices, 2):
            if c.masks[u] >> v & 1:
                yield self._toggle(c, u, v)

    @staticmethod
    def _toggle(c: Candidate, u: int, v: int) -> Candidate:
        return c.with_mask(u, c.masks[u] ^ 1 << v).with_mask(v, c.masks[v] ^ 1 << u)


class VertexCovers(SetSystems):
    def reshape(self, rng: Random, c: Candidate) -> Candidate:
        m, edge = len(c.masks), 1 << c.n
        u, v = rng.randrange(m), rng.randrange(m)
        if u == v:
            if rng.randint(0, 2) == 0:
                return c.without(u, c.masks[u])
            return c.with_mask(u, c.masks[u] | edge).with_set(rng.randint(0, m), edge, c.weights[u])
        if shared := c.masks[u] & c.masks[v]:
            return c.without(None, shared)
        return c.with_mask(u, c.masks[u] | edge).with_mask(v, c.masks[v] | edge)

    def smaller(self, c: Candidate) -> Iterator[Candidate]:
        yield from (c.without(v, mask) for v, mask in enumerate(c.masks))
        yield from (c.without(None, 1 << e) for e in range(c.n))


DOMAINS = {None: SetSystems(), DOMINATING_SET: DominatingSets(), VERTEX_COVER: VertexCovers()}


def reweigh(rng: Random, c: Candidate) -> Candidate:
    j, other = rng.randrange(len(c.masks)), rng.choice(c.weights) or Fraction(1)
    weight = c.weights[j] or other
    match rng.randrange(8):
        case 0 | 1 | 2:  # to a tie in weight per element with another set, or to just beside one
            tie = other * rng.randint(1, max(c.masks[j].bit_count(), 1)) / rng.randint(1, c.k)
            weight = tie * (1 + Fraction(rng.choice([-1, 0, 1]), 10 ** rng.choice([3, 10])))
        case 3 | 4:
            weight *= 1 + Fraction(rng.randint(-9, 9), rng.choice([10, 30, 100]))
        case 5:
            weight *= Fraction(rng.choice([2, 10, 1000])) ** rng.choice([-1, 1])
        case 6:
            weight = Fraction(rng.randint(0, 4))
        case _:  # rounding and tolerances show only at some scales
            scale = Fraction(10) ** rng.choice([-9, -6, -3, -1, 0, 1, 3, 9]) / (max(c.weights) or 1)
            return c.weighted(tame(w * scale) for w in c.weights)
    return c.with_weight(j, tame(weight))
