"""The claims about problem I."""

from dataclasses import replace
from fractions import Fraction

from seipcheck._core.rationals import readable_text
from seipcheck._core.statuses import HOLDS, VIOLATED
from seipcheck.claims.interval import exactly
from seipcheck.claims.ratio import Promise, RatioClaim, undecided
from seipcheck.claims.tails import E_ROUNDED_UP, MeanTail, mean_steps
from seipcheck.claims.verdict import Case, Setting, Verdict
from seipcheck.families.problem_i import Shape, recognise

_OURS_FOR_PROPOSITION_2 = "our constant: the paper's proof has only O(...), and takes most of it from Theorem 4"
_OURS_FOR_PROPOSITION_4 = (
    "our constant: the paper prints no proof, and this case, c = 0, is only Theorem 3 again",
    "our constant: the paper prints no proof",
)


def _is_problem_i(setting: Setting) -> str | None:
    if recognise(setting.instance) is None:
        return "the instance is not a problem I with k >= 2 and 1 < 1 + eps < H(k)"
    return "the extended input of a problem I is not a problem I" if setting.extended else None


def _shape(setting: Setting) -> tuple[Shape, int, int]:
    shape = recognise(setting.instance)
    assert shape is not None
    return shape, setting.instance.n_elements, setting.instance.n_sets


def _greedy(setting: Setting) -> list[Promise]:
    shape, _, _ = _shape(setting)
    return [Promise(exactly(shape.harmonic / (1 + shape.epsilon)))]


class _Equality(RatioClaim):
    forgives = False

    def check(self, case: Case) -> Verdict:
        verdict, cost = super().check(case), case.run.cost
        if verdict.status != HOLDS or cost is None or verdict.bound is None:
            return verdict
        for evidence, lower in case.bracket.lower_bounds:
            if cost < verdict.bound * lower:
                reason = f"cost {readable_text(cost)} is below the claimed ratio times {readable_text(lower)} <= OPT"
                return replace(verdict, status=VIOLATED, evidence=evidence, reason=reason)
        if cost < verdict.bound * case.bracket.upper:
            return replace(undecided(self.id, case), bound=verdict.bound)
        return verdict


def _lseip(setting: Setting) -> list[Promise]:
    shape, n, m = _shape(setting)
    k = shape.k
    tail = MeanTail((n + k + 1) * (n + 1) * m, "(n+k+1) (n+1) m", Fraction(k, k + 1), _OURS_FOR_PROPOSITION_2)
    return [Promise(exactly(shape.ratio_with(1)), tail)]


def _gseip(setting: Setting, columns: int, swaps: int, formula: str, **origin: str) -> Promise:
    shape, n, m = _shape(setting)
    mean = mean_steps(E_ROUNDED_UP * (n + 1) * swaps, m, shape.k + 1, E_ROUNDED_UP * (n + 1) * n * m)
    return Promise(exactly(shape.ratio_with(columns)), MeanTail(mean, formula, Fraction(1), **origin))


def _optimum(setting: Setting) -> list[Promise]:
    copies = _shape(setting)[0].copies
    return [_gseip(setting, copies, copies, "e (n+1) (n m + L m^(k+1))")]


def _on_the_way(setting: Setting) -> list[Promise]:
    copies = _shape(setting)[0].copies
    return [
        _gseip(setting, c, c * copies, f"e (n+1) (n m + {c} L m^(k+1))", origin=_OURS_FOR_PROPOSITION_4[c > 0])
        for c in range(copies + 1)
    ]


PROPOSITION_1 = _Equality(
    "proposition-1",
    "on problem I, greedy's ratio is exactly H(k)/(1+eps)",
    "Proposition 1",
    ("greedy",),
    _greedy,
    _is_problem_i,
)
PROPOSITION_2 = RatioClaim(
    "proposition-2",
    "on problem I, LSEIP reaches H(k) - (k/n)(H(k)-1) with probability k/(k+1) or more, in O(m n^2) expected steps",
    "Proposition 2",
    ("lseip",),
    _lseip,
    _is_problem_i,
)
PROPOSITION_3 = RatioClaim(
    "proposition-3",
    "on problem I, GSEIP finds the optimum in O(m n^2 + n^2 m^(k+1)/k) expected steps",
    "Proposition 3",
    ("gseip",),
    _optimum,
    _is_problem_i,
)
PROPOSITION_4 = RatioClaim(
    "proposition-4",
    "on problem I, GSEIP reaches H(k) - c(k/n)(H(k)-1) in O(m n^2 + c n^2 m^(k+1)/k) expected steps, for c = 0..n/k",
    "Proposition 4",
    ("gseip",),
    _on_the_way,
    _is_problem_i,
)
