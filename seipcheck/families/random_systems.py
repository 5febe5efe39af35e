"""Random set systems, with several kinds of weights."""

from collections.abc import Callable
from fractions import Fraction
from random import Random

from seipcheck.instance import Instance


def _system(rng: Random, k: int, n: int, m: int, weigh: Callable[[int], Fraction | int]) -> Instance:
    """m sets, the largest of size min(k, n), and as few more as it takes to hold every element."""
    k = min(k, n)
    sets = [rng.sample(range(n), k if j == 0 else rng.randint(1, k)) for j in range(m)]
    missing = sorted(set(range(n)).difference(*sets))
    for members in sets:
        while missing and len(members) < k:
            members.append(missing.pop())
    sets += [missing[i : i + k] for i in range(0, len(missing), k)]
    rng.shuffle(sets)
    return Instance(sets, [weigh(len(members)) for members in sets], elements=n)


def uniform(rng: Random, k: int = 3, n: int = 8, m: int = 12) -> Instance:
    """Random sets of up to k elements, with weights from 1 to 100."""
    return _system(rng, k, n, m, lambda size: rng.randint(1, 100))


def ties(rng: Random, k: int = 3, n: int = 8, m: int = 12) -> Instance:
    """Weights that tie often: all 1, a set's size, or from 0 to 3."""
    kinds: list[Callable[[int], int]] = [lambda size: 1, lambda size: size, lambda size: rng.randint(0, 3)]
    return _system(rng, k, n, m, rng.choice(kinds))


def near_ties(rng: Random, k: int = 3, n: int = 8, m: int = 12, epsilon: Fraction = Fraction(1, 10**9)) -> Instance:
    """Weights within a few epsilon of a tie in weight per element."""
    return _system(rng, k, n, m, lambda size: rng.randint(1, size) * (1 + epsilon * rng.randint(0, 3)))


def magnitudes(rng: Random, k: int = 3, n: int = 8, m: int = 12) -> Instance:
    """Weights spread over up to 24 powers of ten."""
    low, high = sorted(rng.randint(-12, 12) for _ in range(2))
    return _system(rng, k, n, m, lambda size: rng.randint(1, 9) * Fraction(10) ** rng.randint(low, high))


def planted(rng: Random, k: int = 3, n: int = 9, m: int = 12) -> Instance:
    """A hidden partition that is optimal: each element has a value, and other sets cost more than theirs."""
    values, order = [rng.randint(1, 20) for _ in range(n)], rng.sample(range(n), n)
    pairs = [(part, sum(values[e] for e in part)) for part in (order[i : i + k] for i in range(0, n, k))]
    for _ in range(m - len(pairs)):
        members = rng.sample(range(n), rng.randint(1, min(k, n)))
        pairs.append((members, sum(values[e] for e in members) + rng.randint(1, 5)))
    rng.shuffle(pairs)
    return Instance(*zip(*pairs, strict=True), elements=n)
