"""The claims, stated a second time: whom each speaks of, and what it promises. docs/claims.md explains them."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from .audit import Audit
from .basics import Span
from .bounds import evaluate, exactly, multiply
from .covers import SET_COVER

GAWW = "H(k) - (k-1)/(8*k^9)"
RANDOM_START = ("lseip-random-start", "gseip-random-start")
SEIP = ("lseip", "gseip", *RANDOM_START)


class Claim(NamedTuple):
    """In a formula, W is the total weight, M the length of a solution and J = M^(k+1); 2.72 stands for e.

    On problem I, L is the number of columns and C their weight.
    """

    algorithms: tuple[str, ...] | None  # None: all
    bound: str | None = None
    is_paced: bool = False  # the potential argument gives its deadline
    mean: str | None = None  # the steps that it allows on average
    ties: str | None = None  # the one tie rule that it speaks of
    needs_problem_i: bool = False
    share: str = "1"  # of the runs that it speaks of
    is_equality: bool = False
    problem: str | None = SET_COVER  # None: any


THEOREM_2_MEAN = "2.72 * n * (n+1) * M"
MEANT_AND_PRINTED = {
    "theorem-3": Claim(("gseip",), "H(k)", is_paced=True),
    "theorem-4": Claim(("lseip",), "H(k)", is_paced=True),
    "theorem-5": Claim(("gseip",), GAWW, mean="2.72 * n * (n+1) * J"),
    "semo-hn": Claim(("semo", "gsemo"), "H(n)", is_paced=True),
    "proposition-2": Claim(
        ("lseip",), "H(k) - (H(k)-1)/L", mean="(n+k+1) * (n+1) * M", needs_problem_i=True, share="k/(k+1)"
    ),
    "proposition-4": Claim(
        ("gseip",), "H(k) - c*(H(k)-1)/L", mean="2.72 * (n+1) * (n*M + c*L*J)", needs_problem_i=True
    ),
    "population-size": Claim(SEIP),
}
UNCHECKABLE = ("lemma-4-as-printed", "lemma-8-as-printed", "proposition-3-as-printed")
OF_THE_PAPER = {
    **MEANT_AND_PRINTED,
    **{f"{name}-as-printed": claim._replace(ties="all") for name, claim in MEANT_AND_PRINTED.items()},
    **dict.fromkeys(UNCHECKABLE, Claim(())),
    "cover": Claim(None, problem=None),
    "k-extendible": Claim(()),
    "cover-as-printed": Claim(("gaww-as-printed", "one-plus-one-as-printed")),
    "greedy-hk": Claim(("greedy",), "H(k)"),
    "gaww-ratio": Claim(("gaww", "gaww-as-printed"), GAWW),
    "theorem-1": Claim(("lseip", "gseip"), is_paced=True),
    "theorem-1-as-printed": Claim(("lseip", "gseip"), "1", mean=THEOREM_2_MEAN),
    "theorem-2": Claim(("gseip",), "1", mean=THEOREM_2_MEAN),
    "theorem-5-stable": Claim(("stable-population",), GAWW),
    "proposition-1": Claim(("greedy",), "H(k)/C", needs_problem_i=True, is_equality=True),
    "proposition-3": Claim(("gseip",), "1", mean="2.72 * (n+1) * (n*M + L*J)", needs_problem_i=True),
    "random-start": Claim(RANDOM_START),
    "lemma-1": Claim(SEIP),
    **{f"lemma-{name}": Claim(("greedy",)) for name in (2, "2-as-printed", 3, 4)},
    **{f"lemma-{name}": Claim(("gaww",)) for name in (5, 6, 7, 8, 9, "9-as-printed", "9-repaired", 10)},
    "lemma-5-as-printed": Claim(("gaww-as-printed",)),
}
BY_THE_WEIGHTS = "as coverage_bound says"
OF_OTHER_PROBLEMS = [
    ("partial", "at_least", "H(min(k, u))"),
    ("multicover", "demands", "H(k)"),
    ("coverage", "budget", BY_THE_WEIGHTS),
]
CLAIMS = OF_THE_PAPER | {
    "bound": Claim(None, "the report's own", problem=None),
    **{f"{name}-greedy": Claim(("greedy",), bound, problem=problem) for name, problem, bound in OF_OTHER_PROBLEMS},
    **{f"{name}-seip": Claim(SEIP[:2], bound, True, problem=problem) for name, problem, bound in OF_OTHER_PROBLEMS},
    "ortools-greedy-hk": Claim(("ortools-greedy",), "H(k)"),
    "networkx-dominating-set-log": Claim(("networkx-dominating-set",), "max(H(k), log2(max(W, 1)))"),
    "networkx-vertex-cover-2": Claim(("networkx-vertex-cover",), "2"),
}


class Promise(NamedTuple):
    bound: Span
    is_paced: bool = False
    mean: int | None = None
    share: Fraction = Fraction(1)


def applies(claim: Claim, audit: Audit, setting: tuple[str, bool, str | None]) -> bool:
    algorithm, extended, ties = setting
    if claim.problem not in (None, audit.instance.problem):
        return False
    if claim.needs_problem_i and (extended or "L" not in audit.variables):
        return False
    return (claim.algorithms is None or algorithm in claim.algorithms) and claim.ties in (None, ties)


def forgiving(audit: Audit, bound: Span) -> Span:
    return multiply(bound, exactly((1 + audit.contract.tolerance) ** audit.instance.sign))


def coverage_bound(audit: Audit) -> str:
    if len(set(audit.instance.units)) > 1:
        return "(1 - 1/e)/2"
    return "1 - (1 - 1/b)^b" if audit.variables["b"] <= 1000 else "1 - 1/e"


def promises(claim: Claim, formula: str, audit: Audit, extended: bool) -> Iterator[Promise]:
    """One, but for Proposition 4, which has one for each c from 0 to L."""
    formula = coverage_bound(audit) if claim.bound == BY_THE_WEIGHTS else formula
    least, most = sorted(map(abs, (audit.bracket.lower, audit.bracket.upper)))
    has_stages = claim.needs_problem_i and "c" in formula
    for c in range(int(audit.variables["L"]) + 1 if has_stages else 1):
        variables, mean = audit.variables | {"c": c}, None
        if claim.mean:
            length = audit.bits_of(extended)
            steps = evaluate(claim.mean, variables | {"M": length, "J": length ** min(audit.k + 1, 64)})
            mean = min(math.ceil(steps[1]), 2**64)  # no run gets that far
        bound = evaluate(formula, {**variables, "OPT": (least, most)})
        yield Promise(
            bound if claim.is_equality else forgiving(audit, bound),
            claim.is_paced,
            mean,
            evaluate(claim.share, variables)[0],
        )
