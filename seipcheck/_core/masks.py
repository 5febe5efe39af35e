"""Sets of elements as the bits of an integer."""

from collections.abc import Iterable, Iterator, Sequence


def bit_masks(sets: Sequence[Sequence[int]]) -> list[int]:
    return [sum(1 << e for e in members) for members in sets]


def bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def union(masks: Iterable[int]) -> int:
    total = 0
    for mask in masks:
        total |= mask
    return total
