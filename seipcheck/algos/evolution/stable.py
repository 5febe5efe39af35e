"""A population that no mutation of k + 1 bits improves: where the proof of Theorem 5 stops helping."""

import math
import time

from seipcheck._core import limits
from seipcheck._core.deadline import Deadline
from seipcheck.algos.evolution.population import SEIP
from seipcheck.algos.evolution.search import Search
from seipcheck.algos.run import Run, Settings
from seipcheck.instance import Instance


def stable_population(instance: Instance, settings: Settings, deadline: Deadline) -> Run:
    """cost <= H(k) * OPT, and conjecturally GAWW's ratio, where k is the largest set's size.

    Each step takes a random one of the accepted mutations with the fewest flips, until none of
    k + 1 flips or fewer is left. A step costs O(n m^(k+1)).
    """
    most_flips = min(instance.max_set_size + 1, instance.n_sets)
    widest = math.comb(instance.n_sets, min(most_flips, instance.n_sets // 2, 30))
    limits.check("mutations of one member to try", widest, limits.MUTATIONS_LISTED)
    search, started, steps = Search(instance, SEIP, True, "keep", settings.seed), time.perf_counter(), 0
    while search.take_smallest_move(most_flips, deadline):
        steps += 1
    cover = search.best_cover() or ()
    return Run(cover=cover, cost=instance.cost(cover), steps=steps, seconds=time.perf_counter() - started)
