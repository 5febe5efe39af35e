"""Greedy for the other problems, as a user would write it: rightly, and with the two textbook slips."""


def _take(instance, gain_of, is_done, fits=lambda chosen: True):
    chosen = []
    while not is_done(chosen):
        gains = {j: gain_of(chosen, j) for j in range(instance.n_sets) if j not in chosen and fits([*chosen, j])}
        if not any(gains.values()):
            break
        chosen.append(min((instance.weights[j] / gain, j) for j, gain in gains.items() if gain)[1])
    return chosen


def _covered(instance, chosen):
    return len({e for j in chosen for e in instance.sets[j]})


def partial(instance, cap=True):
    def gain(chosen, j):
        after = _covered(instance, [*chosen, j])
        return (min(after, instance.at_least) if cap else after) - _covered(instance, chosen)

    return _take(instance, gain, lambda chosen: _covered(instance, chosen) >= instance.at_least)


def partial_without_the_cap(instance):
    return partial(instance, cap=False)


def budgeted_without_the_single_set(instance):
    def gain(chosen, j):
        return _covered(instance, [*chosen, j]) - _covered(instance, chosen)

    return _take(instance, gain, lambda chosen: False, lambda chosen: instance.cost(chosen) <= instance.budget)


def budgeted(instance):
    singles = [[j] for j, weight in enumerate(instance.weights) if weight <= instance.budget]
    return max([budgeted_without_the_single_set(instance), *singles], key=lambda chosen: _covered(instance, chosen))


def ignores_the_problem(instance):
    return list(range(instance.n_sets)) if instance.budget else [0]
