"""Two algorithms for weighted set cover, as a textbook has them."""


def greedy(instance):
    """Take the set that is cheapest for each new element. It is within H(k)."""
    uncovered, chosen = set(range(instance.n_elements)), []
    while uncovered:
        new = [len(uncovered.intersection(members)) for members in instance.sets]
        _, j = min((weight / new[j], j) for j, weight in enumerate(instance.weights) if new[j])
        chosen.append(j)
        uncovered.difference_update(instance.sets[j])
    return chosen


def primal_dual(instance):
    """Let each uncovered element pay until one of its sets is paid for. It is within f."""
    unpaid, chosen = list(instance.weights), []
    for element in range(instance.n_elements):
        holders = [j for j, members in enumerate(instance.sets) if element in members]
        if not set(holders) & set(chosen):
            payment = min(unpaid[j] for j in holders)
            for j in holders:
                unpaid[j] -= payment
            chosen.append(next(j for j in holders if unpaid[j] == 0))
    return chosen
