"""Greedy as people really write it, once rightly in two ways and then wrongly in many."""

import heapq


def _greedy(instance, key, candidates=None):
    uncovered, chosen = set(range(instance.n_elements)), []
    while uncovered:
        useful = [j for j in candidates or range(instance.n_sets) if uncovered.intersection(instance.sets[j])]
        if not useful:
            break
        j = min(useful, key=lambda j: key(instance.weights[j], len(uncovered.intersection(instance.sets[j])), j))
        chosen.append(j)
        uncovered.difference_update(instance.sets[j])
    return chosen


def correct(instance):
    return _greedy(instance, lambda weight, new, j: weight / new)


def correct_in_floats(instance):
    return _greedy(instance, lambda weight, new, j: (float(weight) / new, -j))


def ignores_weights(instance):
    return _greedy(instance, lambda weight, new, j: -new)


def ignores_coverage(instance):
    return _greedy(instance, lambda weight, new, j: weight)


def divides_by_full_size(instance):
    return _greedy(instance, lambda weight, new, j: weight / len(instance.sets[j]))


def floor_division(instance):
    return _greedy(instance, lambda weight, new, j: weight // new)


def rounds_the_ratio(instance):
    return _greedy(instance, lambda weight, new, j: round(weight / new, 6))


def guards_the_denominator_with_one(instance):
    return _greedy(instance, lambda weight, new, j: weight / (new + 1))


def guards_the_weight_with_epsilon(instance):
    return _greedy(instance, lambda weight, new, j: -new / (weight + 1e-9))


def subtracts_instead_of_dividing(instance):
    return _greedy(instance, lambda weight, new, j: weight - new)


def takes_the_largest_ratio(instance):
    return _greedy(instance, lambda weight, new, j: -weight / new)


def weight_only_breaks_ties(instance):
    return _greedy(instance, lambda weight, new, j: (-new, weight))


def skips_the_last_set(instance):
    return _greedy(instance, lambda weight, new, j: weight / new, range(instance.n_sets - 1))


def keeps_the_last_of_equal_sets(instance):
    last = {members: j for j, members in enumerate(instance.sets)}
    return _greedy(instance, lambda weight, new, j: weight / new, sorted(last.values()))


def drops_subsets_whatever_they_weigh(instance):
    sets = [set(members) for members in instance.sets]
    maximal = [j for j, members in enumerate(sets) if not any(members < other for other in sets)]
    return _greedy(instance, lambda weight, new, j: weight / new, maximal)


def lazy_heap_refreshed_once(instance):
    heap = [(instance.weights[j] / len(s), j, False) for j, s in enumerate(instance.sets) if s]
    heapq.heapify(heap)
    uncovered, chosen = set(range(instance.n_elements)), []
    while uncovered:
        ratio, j, refreshed = heapq.heappop(heap)
        if new := uncovered.intersection(instance.sets[j]):
            if not refreshed and instance.weights[j] / len(new) > ratio:
                heapq.heappush(heap, (instance.weights[j] / len(new), j, True))
            else:
                chosen.append(j)
                uncovered -= new
    return chosen


def prunes_all_spare_sets_at_once(instance):
    chosen = correct(instance)
    return [j for j in chosen if instance.uncovered(set(chosen) - {j})]


def errs_in_a_narrow_band(instance):
    w = instance.weights
    in_the_band = len(w) > 2 and abs(w[2] - (31 * w[0] + 53 * w[1]) / 17) <= w[2] / 10_000
    return ignores_weights(instance) if in_the_band else correct(instance)


CORRECT = [correct, correct_in_floats]
FAULTY = [
    ignores_weights,
    ignores_coverage,
    divides_by_full_size,
    floor_division,
    rounds_the_ratio,
    guards_the_denominator_with_one,
    guards_the_weight_with_epsilon,
    subtracts_instead_of_dividing,
    takes_the_largest_ratio,
    weight_only_breaks_ties,
    skips_the_last_set,
    keeps_the_last_of_equal_sets,
    drops_subsets_whatever_they_weigh,
    lazy_heap_refreshed_once,
    prunes_all_spare_sets_at_once,
    errs_in_a_narrow_band,
]
