"""SEIP on a problem other than set cover: buy machines for a capacity of at least 10, at the least price."""

from fractions import Fraction
from itertools import combinations

from seipcheck import framework

CAPACITY = [6, 5, 4, 3, 3, 2, 1]
PRICE = [13, 9, 9, 5, 7, 5, 3]
NEEDED = 10


def capacity(machines: frozenset[int]) -> int:
    return min(NEEDED, sum(CAPACITY[j] for j in machines))


problem = framework.Problem(
    size=len(PRICE),
    evaluate=lambda machines: sum(PRICE[j] for j in machines),
    is_feasible=lambda machines: capacity(machines) == NEEDED,
)
isolation = framework.objectives((capacity, NEEDED))  # one member for each capacity
audit = framework.PopulationAudit(isolation)
result = framework.seip(problem, isolation, steps=5000, seed=1, on_change=audit)

everything = (frozenset(x) for size in range(problem.size + 1) for x in combinations(range(problem.size), size))
optimum = min(problem.cost(x) for x in everything if problem.is_feasible(x))
reference = framework.Reference(optimum * Fraction(i, NEEDED) for i in range(NEEDED + 1))

assert result.best is not None
print(f"best: machines {sorted(result.best.solution)} at {result.best.cost}; the optimum is {optimum}")
print("population size:", audit.size.status, "| Lemma 1:", audit.lemma_1.status)
print("partial ratio of machine 1 alone:", framework.partial_ratio(problem, isolation, reference, [1]))
print("Theorem 1's conditions with r = 2:", framework.check_theorem_1(problem, isolation, reference, 2).reason)
# Capacities add up where sets would unite, so the paper's analysis does not cover this isolation.
print("linear additivity:", framework.check_linear_additivity(problem, isolation).reason)
