"""Re-check a seipcheck report: python verify.py REPORT.json

Exit 0 if its evidence is sound, whatever its verdicts; 1 if not; 2 if it cannot be read. This file
uses the standard library only and shares no code with the rest. docs/reports.md has the format.
"""

import ast
import json
import math
import os
import re
import runpy
import sys
from collections.abc import Callable, Iterator
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise
from typing import Any, NamedTuple

Json = Any
Span = tuple[Fraction, Fraction]  # a real number lies between the two ends
UP = Context(prec=70, rounding=ROUND_CEILING, Emin=MIN_EMIN, Emax=MAX_EMAX)
DOWN = Context(prec=70, rounding=ROUND_FLOOR, Emin=MIN_EMIN, Emax=MAX_EMAX)
ZERO, ONE, E, FOR_EVER = Fraction(0), Fraction(1), Fraction(272, 100), 2**200
MOST_BITS, MOST_BYTES = 1 << 17, 1 << 30
ONE_BIT = ("lseip", "semo", "lseip-random-start")
EVOLUTIONARY = (*ONE_BIT, "gseip", "gsemo", "gseip-random-start", "one-plus-one", "one-plus-one-as-printed")
GAWW = "H(k) - (k-1)/(8*k^9)"
# For each claim, the algorithms that it speaks of (None: all) and its bound. W is the total weight,
# and on problem I, L is the number of columns and C their weight.
CLAIMS: dict[str, tuple[tuple[str, ...] | None, str]] = {
    "cover": (None, ""),
    "bound": (None, ""),
    "greedy-hk": (("greedy",), "H(k)"),
    "gaww-ratio": (("gaww", "gaww-as-printed"), GAWW),
    "cover-as-printed": (("gaww-as-printed", "one-plus-one-as-printed"), ""),
    "theorem-2": (("gseip",), "1"),
    "theorem-3": (("gseip",), "H(k)"),
    "theorem-4": (("lseip",), "H(k)"),
    "theorem-5": (("gseip",), GAWW),
    "theorem-5-stable": (("stable-population",), GAWW),
    "semo-hn": (("semo", "gsemo"), "H(n)"),
    "proposition-1": (("greedy",), "H(k)/C"),
    "proposition-2": (("lseip",), "H(k) - (H(k)-1)/L"),
    "proposition-3": (("gseip",), "1"),
    "proposition-4": (("gseip",), "H(k) - c*(H(k)-1)/L"),
    "ortools-greedy-hk": (("ortools-greedy",), "H(k)"),
    "networkx-dominating-set-log": (("networkx-dominating-set",), "max(H(k), log2(max(W, 1)))"),
    "networkx-vertex-cover-2": (("networkx-vertex-cover",), "2"),
}
# With "-as-printed" after them, these speak of the tie rule `all`.
TIED = ("theorem-3", "theorem-4", "theorem-5", "semo-hn", "proposition-2", "proposition-4")


class NeedsAnother(Exception):
    """Part of the report is for one of the other two checkers."""


class Unsound(Exception):
    """The report's evidence does not bear out what it says."""


def require(condition: object, problem: str) -> None:
    if not condition:
        raise Unsound(problem)


def number(text: Json) -> Fraction:
    match = re.fullmatch(r"(-?[0-9]{1,50000})(?:/([0-9]{1,50000}))?", text) if isinstance(text, str) else None
    if not match:
        raise Unsound(f"{text!r:.40} is not a rational in a string")
    return Fraction(int(Decimal(match[1])), int(Decimal(match[2] or 1)))


def whole(value: Json, below: int, what: str) -> int:
    require(type(value) is int and 0 <= value < below, f"{what} {value!r:.40} is not from 0 to {below - 1}")
    return int(value)


def over_one_denominator(texts: Json) -> tuple[list[int], int]:
    require(isinstance(texts, list), "expected a list of rationals")
    values, common = {text: number(text) for text in set(texts)}, 1
    for value in values.values():
        require(value >= 0, "a weight or dual value is negative")
        common = math.lcm(common, value.denominator)
        require(common.bit_length() <= min(MOST_BITS, 2**34 // len(texts)), "the denominators are too large")
    scaled = {text: int(value * common) for text, value in values.items()}
    return [scaled[text] for text in texts], common


# Bounds: exact where they are rational, else enclosed.


def rising(function: Callable[[Context, Decimal], Decimal], x: Span) -> Span:
    """Decimal's exp, ln and sqrt are correctly rounded, so a step outward encloses the true value."""
    low, high = (function(c, c.divide(*end.as_integer_ratio())) for c, end in zip((DOWN, UP), x, strict=True))
    return Fraction(low and DOWN.next_minus(low)), Fraction(high and UP.next_plus(high))


def times(x: Span, y: Span) -> Span:
    return min(a * b for a in x for b in y), max(a * b for a in x for b in y)


def inverse(x: Span) -> Span:
    require(x[0] > 0 or x[1] < 0, "the bound divides by zero")
    return 1 / x[1], 1 / x[0]


@cache
def harmonic(k: int) -> Span:
    if k <= 5000:
        exact = sum((Fraction(1, i) for i in range(1, k + 1)), ZERO)
        return exact, exact
    # H(k) = gamma + ln k + 1/(2k) - 1/(12k^2) + a rest between 0 and 1/(120k^4).
    start = harmonic(5000)[0] + Fraction(1, 2 * k) - Fraction(1, 12 * k * k) - Fraction(29999, 12 * 5000**2)
    low, high = rising(Context.ln, (Fraction(k, 5000),) * 2)
    return start + low - Fraction(1, 120 * 5000**4), start + high + Fraction(1, 120 * k**4)


def apply(name: str, x: Span, *more: Span) -> Span:
    y, exact = more[0] if more else x, x[0] == x[1]
    if name in ("min", "max"):
        lows, highs = zip(x, *more, strict=True)
        return (min(lows), min(highs)) if name == "min" else (max(lows), max(highs))
    require(len(more) == (name in ("Add", "Sub", "Mult", "Div", "Pow")), f"wrong arguments for {name}")
    if name in ("Add", "Sub"):
        return (x[0] + y[0], x[1] + y[1]) if name == "Add" else (x[0] - y[1], x[1] - y[0])
    if name in ("Mult", "Div"):
        return times(x, y if name == "Mult" else inverse(y))
    if name in ("UAdd", "USub"):
        return x if name == "UAdd" else (-x[1], -x[0])
    if name == "H":
        return harmonic(math.floor(x[0]))[0], harmonic(math.floor(x[1]))[1]
    if name == "sqrt":
        root = Fraction(*map(math.isqrt, x[0].as_integer_ratio()))
        return (root, root) if exact and root * root == x[0] else rising(Context.sqrt, x)
    if name == "Pow" and y[0] == y[1] and y[0].denominator <= 2:
        x, exponent = x if y[0].denominator == 1 else apply("sqrt", x), abs(y[0].numerator)
        require((bits(x) - 1) * exponent <= MOST_BITS, "a power in the bound is too large")
        ends = [x[0] ** exponent, x[1] ** exponent] + [ZERO] * (x[0] < 0 < x[1] and exponent > 0)
        return (min(ends), max(ends)) if y[0] >= 0 else inverse((min(ends), max(ends)))
    if name == "Pow" and x == (ZERO, ZERO) and y[0] > 0:
        return x
    require(name in ("ln", "log2", "Pow") and x[0] > 0, f"the bound cannot apply {name} here")
    if name == "log2" and exact and x[0].numerator.bit_count() == x[0].denominator.bit_count() == 1:
        return (Fraction(x[0].numerator.bit_length() - x[0].denominator.bit_length()),) * 2
    log = rising(Context.ln, x)
    if name == "Pow":
        require(max(map(abs, log := times(log, y))) <= MOST_BITS, "a power in the bound is too large")
        return (ONE, ONE) if log == (ZERO, ZERO) else rising(Context.exp, log)
    return log if name == "ln" else times(log, inverse(rising(Context.ln, (Fraction(2),) * 2)))


def bits(x: Span) -> int:
    return max(part.bit_length() for end in x for part in end.as_integer_ratio())


def evaluate(text: str, variables: dict[str, Fraction | int]) -> Span:
    require(len(text) <= 500 and text.isascii() and not re.search(r"[eE][-+]?[0-9_]{5}|\n", text), "bad bound")
    source = text.replace("^", "**")

    def value(node: ast.expr) -> Span:
        match node:
            case ast.Constant(int() | float()):
                result = (Fraction(source[node.col_offset : node.end_col_offset]),) * 2
            case ast.Name(name) if name in variables:
                result = (Fraction(variables[name]),) * 2
            case ast.UnaryOp(operator, operand):
                result = apply(type(operator).__name__, value(operand))
            case ast.BinOp(left, operator, right):
                result = apply(type(operator).__name__, value(left), value(right))
            case ast.Call(ast.Name("H" | "ln" | "log2" | "sqrt" | "min" | "max" as name), arguments, []):
                result = apply(name, *map(value, arguments))
            case _:
                raise Unsound(f"the bound {text!r:.80} is not arithmetic")
        require(bits(result) <= MOST_BITS, "a number in the bound is too large")
        return result

    return value(ast.parse(source, mode="eval").body)


# Probabilities, rounded up at every operation.


def power(base: Decimal, exponent: int, context: Context) -> Decimal:
    half = power(context.multiply(base, base), exponent // 2, context) if exponent > 1 else Decimal(1)
    return context.multiply(half, base) if exponent % 2 else half


def binomial_below(count: int, trials: int, chance: Fraction) -> Decimal:
    """At least P(Binomial(trials, chance) < count)."""
    if trials * chance <= count - 1:
        return Decimal(1)
    p = DOWN.divide(*chance.as_integer_ratio())
    term, total = power(UP.subtract(1, p), trials, UP), Decimal(0)
    for i in range(count):
        total = UP.add(total, term)
        term = UP.divide(UP.multiply(term, UP.multiply(p, trials - i)), DOWN.multiply(UP.subtract(1, p), i + 1))
    return min(total, Decimal(1))


@cache
def too_many_misses(misses: tuple[int, ...], mean: int, success: Fraction, alpha: Fraction) -> tuple[int, Decimal]:
    """Markov's inequality at 2, 4, ..., 2^64 times the mean: the first length of miss that refutes it."""
    for j in range(1, 65):
        in_time = sum(miss < mean << j for miss in misses)
        tail = UP.multiply(64, binomial_below(in_time + 1, len(misses), success * (1 - Fraction(1, 2**j))))
        if tail < alpha:
            return mean << j, tail
    return FOR_EVER + 1, Decimal(1)


# The report.


class Run(NamedTuple):
    setting: tuple[str, bool, str]  # the algorithm, whether on the extended input, the tie rule
    cost: Fraction | None
    covers: bool
    steps: int
    stop: str
    record: list[tuple[int, Fraction]]

    def first_within(self, cost: Fraction) -> int | None:
        return next((step for step, best in self.record if best <= cost), None)

    def missed(self, cost: Fraction) -> int:
        step = self.first_within(cost)
        return max(step - 1, 0) if step is not None else FOR_EVER if self.stop == "frozen" else self.steps


class Checker:
    # For the other checkers, which import nothing of ours either.
    require, number = staticmethod(require), staticmethod(number)
    harmonic, too_many_misses = staticmethod(harmonic), staticmethod(too_many_misses)

    def __init__(self, report: Json) -> None:
        require(type(report["schema"]) is int and report["schema"] == 1, "only schema 1 is known")
        self.report, instance = report, report["instance"]
        self.n = whole(instance["elements"], 2**31, "the number of elements")
        self.sets = [frozenset(whole(e, self.n, "element") for e in members) for members in instance["sets"]]
        self.weights, self.denominator = over_one_denominator(instance["weights"])
        require(len(self.weights) == len(self.sets), "there must be one weight for each set")
        frequency: dict[int, int] = {}
        for e in (e for members in self.sets for e in members):
            frequency[e] = frequency.get(e, 0) + 1
        require(len(frequency) == self.n > 0, "an element is in no set")
        self.m, self.k = len(self.sets), max(map(len, self.sets))
        self.variables: dict[str, Fraction | int] = {"n": self.n, "m": self.m, "k": self.k}
        self.variables |= {"f": max(frequency.values()), "W": Fraction(sum(self.weights), self.denominator)}
        self.variables |= self.problem_i()
        self.alpha = number(report.get("alpha", "1/1000000000"))
        require(0 < self.alpha <= Fraction(1, 1000), "alpha must be above 0 and at most 1/1000")
        self.left_out = (0,) * whole(report.get("seeds_left_out", 0), 10**6, "seeds_left_out")  # they count as in time
        self.n_subsets, self.misses = cache(self.count_subsets), cache(self.list_misses)
        self.runs = [self.read_run(run) for run in report.get("runs", [])]
        seeds = [(run.setting, data.get("seed")) for run, data in zip(self.runs, report.get("runs", []), strict=True)]
        require(len(set(seeds)) == len(seeds), "two runs of one algorithm have the same seed")
        if "optimum" in report or report.get("verdicts"):
            self.read_optimum(report["optimum"])

    def index(self, j: Json) -> int:
        return whole(j, self.m, "set")

    def cost_of(self, chosen: Json) -> tuple[Fraction, bool]:
        indices = set(map(self.index, chosen))
        require(isinstance(chosen, list) and len(indices) == len(chosen), "a cover must list each set once")
        covered = {e for j in indices for e in self.sets[j]}
        return Fraction(sum(self.weights[j] for j in indices), self.denominator), len(covered) == self.n

    def read_optimum(self, optimum: Json) -> None:
        self.upper = number(optimum["upper"])
        require(self.cost_of(optimum["cover"]) == (self.upper, True), "optimum.cover is no cover of cost `upper`")
        dual, denominator = over_one_denominator(optimum["dual"])
        require(len(dual) == self.n, "the dual needs one value for each element")
        for j, members in enumerate(self.sets):
            load = sum(dual[e] for e in members)
            require(load * self.denominator <= self.weights[j] * denominator, f"the dual overloads set {j}")
        total = Fraction(sum(dual), denominator)
        unit = Fraction(math.gcd(*self.weights) or 1, self.denominator)  # every cost is a multiple of it
        self.lowers = {"dual": total, "rounded-dual": math.ceil(total / unit) * unit}
        if trusted := optimum.get("trusted"):
            require(trusted["method"] in ("cp-sat", "exhaustive"), "unknown method for a trusted bound")
            self.lowers[trusted["method"]] = number(trusted["lower"])
        self.lower = number(optimum["lower"])
        sources = [name for name, value in self.lowers.items() if value == self.lower]
        require(
            sources and optimum.get("evidence", sources[0]) in sources, "optimum.lower is not what its evidence gives"
        )
        cheapest = min([self.upper] + [run.cost for run in self.runs if run.covers and run.cost is not None])
        require(max(self.lowers.values()) <= cheapest, "a lower bound is above the cost of a cover")
        require(cheapest == self.upper, "a run's cover is cheaper than optimum.upper")

    def read_run(self, run: Json) -> Run:
        name, steps, stop = (run["algorithm"], whole(run["steps"], 10**18 + 1, "steps"), run.get("stop", "done"))
        cost, covers = (None, False) if run["cover"] is None else self.cost_of(run["cover"])
        require(cost == (None if run["cost"] is None else number(run["cost"])), f"wrong cost for {name!r:.40}")
        require(stop in ("done", "frozen", "failed", "time-limit", "interrupted", "memory"), "unknown stop")
        require(stop != "failed" or cost is None, "a failed run has a cover")
        extended = run.get("extended", False) is True
        record = [(whole(step, steps + 1, "step"), number(best)) for step, best in run.get("improvements", [])]
        require(all(a < c and b > d for (a, b), (c, d) in pairwise(record)), "disordered record")
        if covers and cost is not None:
            last = record[-1][1] if record else cost
            require(cost == last or (extended and cost < last), "the record does not end at the run's cost")
            record.append((steps, cost))
        require(cost is not None or not record, "a run without a cover has improvements")
        return Run((name, extended, run.get("ties")), cost, covers, steps, stop, record)

    def problem_i(self) -> dict[str, Fraction | int]:
        n, k = self.n, self.k
        columns = [j for j, members in enumerate(self.sets) if len(members) == k]
        alone = {
            min(s): Fraction(w, self.denominator) for s, w in zip(self.sets, self.weights, strict=True) if len(s) == 1
        }
        if not (2 <= k <= 5000 and len(alone) == len(columns) * k == n == self.m - len(columns)):
            return {}
        weight, prices = (Fraction(self.weights[columns[0]], self.denominator), {Fraction(1, j + 1) for j in range(k)})
        alike = all(self.weights[j] == self.weights[columns[0]] for j in columns)
        priced = all({alone[e] for e in self.sets[j]} == prices for j in columns)
        fits = alike and priced and self.cost_of(columns)[1] and 1 < weight < harmonic(k)[0]
        return {"L": len(columns), "C": weight} if fits else {}

    def count_subsets(self) -> int:
        require(sum(2 ** len(members) - 1 for members in self.sets) <= 5_000_000, "the extended input is too large")
        return len({part for s in self.sets for size in range(len(s)) for part in combinations(sorted(s), size + 1)})

    def list_misses(self, setting: tuple[str, bool, str], cost: Fraction) -> tuple[int, ...]:
        return tuple(run.missed(cost) for run in self.runs if run.setting == setting) + self.left_out

    def applies(self, claim: str, run: Run) -> bool:
        algorithms = CLAIMS[claim][0]
        if claim.startswith("proposition") and (run.setting[1] or "L" not in self.variables):
            return False
        return algorithms is None or run.setting[0] in algorithms

    def promises(self, claim: str, run: Run) -> Iterator[tuple[Span, int | None]]:
        """Each bound, with the mean number of steps if that is all that the claim gives."""
        n, k, copies = self.n, self.k, int(self.variables.get("L", 0))
        m = self.n_subsets() if run.setting[1] and claim in ("theorem-2", "theorem-5") else self.m
        jump = m ** min(k + 1, 64)
        for c in range(copies + 1 if claim == "proposition-4" else 1):
            mean = {
                "theorem-2": E * n * (n + 1) * m,
                "theorem-5": E * n * (n + 1) * jump,
                "proposition-2": Fraction((n + k + 1) * (n + 1) * m),
                "proposition-3": E * (n + 1) * (n * m + copies * jump),
                "proposition-4": E * (n + 1) * (n * m + c * copies * jump),
            }.get(claim)
            bound = evaluate(CLAIMS[claim][1] or self.report["bound"], self.variables | {"c": c})
            yield bound, None if mean is None else min(math.ceil(mean), 2**64)

    def potential_tail(self, run: Run, steps: int) -> Decimal:
        m = self.n_subsets() if run.setting[1] else self.m
        others_stay = 1 if run.setting[0] in ONE_BIT else power(DOWN.divide(m - 1, m), m - 1, DOWN)
        return binomial_below(self.n, steps, Fraction(others_stay) / ((self.n + 1) * m))

    def judge(self, claim: str, run: Run, bound: Span, mean: int | None) -> dict[str, Any]:
        """The status, every kind of evidence that supports it, and the figures behind it."""
        if run.stop == "failed" or (run.cost is not None and not run.covers):
            return {"status": "violated", "evidence": ["record" if run.stop == "failed" else "covers"]}
        if claim.startswith("cover"):
            return {"status": "holds", "evidence": ["covers"]} if run.covers else {"status": "inconclusive"}
        low, too_dear = max(bound[0], ZERO), max(bound[1], ZERO) * self.upper
        support = [name for name, lower in self.lowers.items() if run.cost is not None and run.cost <= low * lower]
        holds = {"status": "holds", "evidence": support} if support else {"status": "inconclusive"}
        if run.setting[0] not in EVOLUTIONARY:
            if run.cost is not None and run.cost > too_dear:
                return {"status": "violated", "evidence": ["covers"]}
            if claim == "proposition-1" and run.cost is not None and run.cost < too_dear:
                below = [name for name, lower in self.lowers.items() if run.cost < low * lower]
                return {"status": "violated", "evidence": below} if below else {"status": "inconclusive"}
            return holds
        missed, met_at = run.missed(too_dear), run.first_within(low * self.lower)
        figures: dict[str, Any] = {"missed_for": min(missed, run.steps)}
        violated = missed == FOR_EVER and claim != "proposition-2"
        if mean is not None and not violated and missed >= 2 * mean:
            success = Fraction(self.k, self.k + 1) if claim == "proposition-2" else ONE
            length, figures["tail"] = too_many_misses(self.misses(run.setting, too_dear), mean, success, self.alpha)
            violated = missed >= length
        elif mean is None and not violated and (claim == "theorem-1" or bound[1] >= harmonic(self.k)[1]):
            figures["tail"] = self.potential_tail(run, missed)
            violated = figures["tail"] < self.alpha
            if met_at and self.potential_tail(run, met_at - 1) < self.alpha:
                holds = {"status": "inconclusive"}
        return figures | ({"status": "violated", "evidence": ["record"]} if violated else holds | {"met_at": met_at})

    def outcome(self, verdict: Json) -> Json:
        claim, run = verdict["claim"], self.runs[whole(verdict["run"], len(self.runs), "run")]
        if claim.removesuffix("-as-printed") in TIED and claim not in TIED:
            claim = claim.removesuffix("-as-printed") if run.setting[2] == "all" else None
        elif claim not in CLAIMS:
            return beside("verify_steps")["judge"](self, verdict)
        if claim is None or not self.applies(claim, run):
            return {"status": "not-applicable"}
        if claim.startswith("cover"):
            return self.judge(claim, run, (ZERO, ZERO), None)
        results = [self.judge(claim, run, bound, mean) | {"bound": bound} for bound, mean in self.promises(claim, run)]
        unmet = [result for status in ("violated", "inconclusive") for result in results if result["status"] == status]
        return unmet[0] if unmet else results[-1]

    def check_verdict(self, verdict: Json, found: Json) -> None:
        require(verdict["status"] == found["status"], f"the evidence gives {found['status']}")
        require(verdict["evidence"] in found.get("evidence", [None]), "it names the wrong evidence")
        for stated in [verdict["bound"], *verdict.get("bound_range", [])] if "bound" in found else []:
            low, high = found["bound"]
            margin = 0 if low == high else (abs(high) + 1) / 10**12
            require(low - margin <= number(stated) <= high + margin, "the bound is not the claim's")
        for figure in "met_at", "missed_for":
            require(figure not in verdict or verdict[figure] == found.get(figure), f"wrong {figure}")
        if "tail" in verdict:
            tail = Fraction(max(found["tail"], Decimal("1e-100")))
            require(tail * (1 - Fraction(1, 10**30)) <= number(verdict["tail"]) <= tail * 102 / 100, "wrong tail")


@cache
def beside(name: str) -> dict[str, Any]:
    """The checker of step claims or of proofs, from this file's own folder."""
    path = os.path.join(os.path.dirname(os.path.abspath(__file__)), name + ".py")
    if not os.path.isfile(path):
        raise NeedsAnother(f"it also needs {name}.py, in the same folder as this script")
    return runpy.run_path(path)


def check(report: Json) -> list[str]:
    """What the report establishes and what it takes on trust. Raises `Unsound`."""
    place = ""
    try:
        require("instance" in report, "it has no instance, so it is no report of audit, hunt, prove, run or optimum")
        checker, verdicts = Checker(report), report.get("verdicts", [])
        require("optimum" in report or checker.runs, "the report has neither an optimum nor runs")
        lines, judged = [], set()
        for verdict in verdicts:
            place = f"{verdict['claim']!r:.40} on run {verdict['run']!r:.20}: "
            checker.check_verdict(verdict, checker.outcome(verdict))
            judged.add((verdict["claim"], verdict["run"]))
            trust = {"cp-sat": ["CP-SAT's proof"], "exhaustive": ["seipcheck's exact search"]}.get(
                verdict["evidence"], []
            )
            if verdict["evidence"] == "record" or (verdict["status"] == "holds" and "met_at" in verdict):
                trust.append("the run's record" + ("" if verdict["evidence"] == "record" else " for the time taken"))
            level = (
                f" at level {float(checker.alpha):.3g}" if verdict["status"] == "violated" and "tail" in verdict else ""
            )
            basis = f"rests on {' and '.join(trust)}" if trust else "re-checked in full"
            name = ascii(checker.runs[verdict["run"]].setting[0])[1:-1][:80]
            lines.append(f"{verdict['claim']}, run {verdict['run']} ({name}): {verdict['status']}{level}; {basis}")
        place = ""
        for claim in report.get("claims", []):
            for index, run in enumerate(checker.runs):
                exempt = claim in CLAIMS and not checker.applies(claim, run)
                require((claim, index) in judged or exempt, f"no {claim} on run {index}")
        if "optimum" in report and checker.lower > checker.lowers["rounded-dual"]:
            lines.append(f"optimum.lower rests on {report['optimum']['trusted']['method']}")
        if report.keys() & {"proof", "worst_ratio", "complete"}:
            place = "the proof: "
            lines.append(beside("verify_proof")["check"](checker, evaluate))
        for position, related in enumerate(report.get("related", [])):
            place = f"related report {position}: "
            lines += [place + line for line in check(related["report"])]
        return lines
    except Unsound as error:
        raise Unsound(place + str(error)) from None
    except (ArithmeticError, AttributeError, LookupError, RecursionError, SyntaxError, TypeError, ValueError) as error:
        cause = "" if type(error) is ValueError else f"a field is missing or malformed: {type(error).__name__}: "
        raise Unsound(place + cause + ascii(str(error))[1:-1][:120]) from None


def check_paper_line(line: Json) -> list[str]:
    """A line of `paper --json`: the report inside it must be sound, and must agree with its status."""
    refuted, claim = line["status"] == "refuted", line["claim"]
    if not refuted and "report" not in line and "tightest" not in line:
        return [f"{claim!a:.40}: no report to check"]
    report = line.get("report", line.get("tightest", {}))
    lines = check(report)
    violated = any(v["claim"] == claim and v["status"] == "violated" for v in report.get("verdicts", []))
    require(refuted == violated, f"the status of {claim!a:.40} is not that of its report")
    return lines


def load(path: str) -> list[Json]:
    """One report, or several in a row as `--json` prints them."""
    with open(0 if path == "-" else path, "rb", closefd=path != "-") as stream:
        data = stream.read(MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        raise ValueError(f"above the limit of {MOST_BYTES:,} bytes")
    text, end = data.decode(json.detect_encoding(data)).strip(), 0
    reports: list[Json] = []
    while end < len(text) or not reports:
        while text[end : end + 1].isspace():
            end += 1
        report, end = json.JSONDecoder().raw_decode(text, end)
        reports.append(report)
    return reports


def main(paths: list[str], say: Callable[[str], None] = print) -> int:
    code = 0
    for path in paths:
        name = path if path.isprintable() else ascii(path)
        try:
            reports = load(path)
        except (OSError, ValueError, RecursionError) as error:
            print(f"{name}: cannot be read as a report: {error}", file=sys.stderr)
            code = 2
            continue
        for position, report in enumerate(reports, 1):
            label = f"{name}, report {position}" if len(reports) > 1 else name
            of_paper = isinstance(report, dict) and "schema" not in report and report.keys() >= {"claim", "status"}
            try:
                lines = check_paper_line(report) if of_paper else check(report)
                say("\n  ".join([f"{label}: the evidence is sound", *lines]))
            except Unsound as error:
                say(f"{label}: REJECTED: {error}")
                code = code or 1
            except NeedsAnother as error:
                print(f"{label}: not checked: {error}", file=sys.stderr)
                code = 2
    return code


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] in ("-h", "--help"):
        print(__doc__)
        sys.exit(0 if sys.argv[1:] else 2)
    sys.exit(main(sys.argv[1:]))
