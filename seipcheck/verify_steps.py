"""Re-check verdicts on single steps: the lemmas, the population's size, Theorem 1 and the random start.

Standard library only. `verify.py` has checked the instance, the optimum and the covers, and hands
over its `Checker`. That the recorded steps are the algorithm's own is taken on trust.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, combinations
from typing import Any

Json = Any
Sides = tuple[int, Fraction | int, Fraction | int]  # at this step, left <= right is claimed
RANDOM_START = ("lseip-random-start", "gseip-random-start")
SEIP = ("lseip", "gseip", *RANDOM_START)
SPEAKS_OF = {
    **dict.fromkeys(("population-size", "population-size-as-printed", "lemma-1"), SEIP),
    **dict.fromkeys(("lemma-2", "lemma-2-as-printed", "lemma-3", "lemma-4"), ("greedy",)),
    **{f"lemma-{name}": ("gaww",) for name in (5, 6, 7, 8, 9, "9-as-printed", "9-repaired", 10)},
    **dict.fromkeys(
        ("lemma-4-as-printed", "lemma-8-as-printed", "proposition-3-as-printed", "proposition-4-as-printed"), ()
    ),
    "lemma-5-as-printed": ("gaww-as-printed",),
    "theorem-1": ("lseip", "gseip"),
    "random-start": RANDOM_START,
}
NOT_APPLICABLE, INCONCLUSIVE = {"status": "not-applicable"}, {"status": "inconclusive"}


class Steps:
    def __init__(self, checker: Any, run: Json) -> None:
        self.c, self.run = checker, run
        self.weights = [Fraction(weight, checker.denominator) for weight in checker.weights]
        self.optimum = checker.report["optimum"]["cover"]
        self.column = {e: j for j in reversed(self.optimum) for e in checker.sets[j]}

    @cached_property
    def potential(self) -> list[Fraction]:
        sizes = Counter(self.column.values())
        prices = sorted(self.weights[j] / (i + 1) for j, size in sizes.items() for i in range(size))
        return list(accumulate(prices, initial=Fraction(0)))

    def trace(self) -> Iterator[tuple[int, Json, Fraction]]:
        """Each step with its net cost, checked to add up to the run's cover."""
        covered: set[int] = set()
        chosen: list[Json] = []
        for number, step in enumerate(self.run["trace"], 1):
            new = {e for piece in step["added"] for e in piece["elements"]} - covered
            cost = sum(self.weights[self.c.index(piece["set"])] for piece in step["added"]) + Fraction(0)
            if "withdrawn" in step:
                chosen.remove(step["withdrawn"])
                cost -= self.weights[step["withdrawn"]["set"]]
            chosen += step["added"]
            inside = all(set(piece["elements"]) <= self.c.sets[piece["set"]] for piece in step["added"])
            priced = sorted(new) == step["new"] and cost == self.c.number(step["price"]) * len(new)
            self.c.require(new and inside and priced, f"step {number} does not add up")
            covered |= new
            yield number, step, cost
        ends_well = len(covered) == self.c.n and {piece["set"] for piece in chosen} == set(self.run["cover"])
        self.c.require(ends_well, "the steps do not lead to the run's cover")

    def population(self, claim: str) -> Iterator[Sides]:
        cheapest: dict[int, Fraction] = {}
        for step, members, costs in self.run["history"]["changes"]:
            if claim != "lemma-1":
                if members > self.c.n + 1:
                    self.check_crowd(self.run["history"]["crowd"])
                yield step, members, self.c.n + 1
            for isolation, cost in costs if claim == "lemma-1" else ():
                if cost is None:
                    yield step, 1, 0
                    continue
                if isolation in cheapest:
                    yield step, self.c.number(cost), cheapest[isolation]
                cheapest[isolation] = self.c.number(cost)

    def check_crowd(self, crowd: Json) -> None:
        self.c.require(len(set(map(frozenset, crowd))) > self.c.n + 1, "the population shown is not too large")
        merits: dict[int, tuple[Fraction, int]] = {}
        for x in [] if self.run["extended"] else crowd:
            merit = self.c.cost_of(x)[0], len(x)
            self.c.require(merits.setdefault(len(self.covered(x)), merit) == merit, "a member is superior to another")

    def covered(self, chosen: Any) -> set[int]:
        return {e for j in chosen for e in self.c.sets[j]}

    def lemma_2(self, claim: str) -> Iterator[Sides]:
        total = self.c.upper
        if claim == "lemma-2":
            factor = total / (self.potential[-1] or 1)
            reference = [value * factor for value in self.potential]
        else:
            reference = [0] + [2 * total] * (self.c.n - 1) + [total]
        x: set[int] = set()
        covered: set[int] = set()
        f_z = Fraction(0)
        for number, step, _ in self.trace():
            y, f_x, l_x = {piece["set"] for piece in step["added"]} - x, f_z, reference[len(covered)]
            x |= y
            covered |= self.covered(y)
            f_z, l_z = f_x + sum(self.weights[j] for j in y), reference[len(covered)]
            if l_x and l_z and l_x != l_z:
                yield number, f_z / l_z, max(f_x / l_x, (f_z - f_x) / (l_z - l_x))

    def lemma_4(self) -> Iterator[Sides]:
        uncovered, holders = {j: len(self.c.sets[j]) for j in self.optimum}, defaultdict(list)
        for j in uncovered:
            for e in self.c.sets[j]:
                holders[e].append(j)
        for number, step, cost in self.trace():
            for j, taken in Counter(j for e in step["new"] for j in holders[e]).items():
                yield number, cost / len(step["new"]), self.weights[j] / uncovered[j]
                uncovered[j] -= taken

    def lemma_5(self) -> Iterator[Sides]:
        held: Counter[int] = Counter()
        for number, step, _ in self.trace():
            added = [e for piece in step["added"] for e in piece["elements"]]
            held.subtract(step.get("withdrawn", {}).get("elements", ()))
            held.update(added)
            yield number, max(held[e] for e in added), 1

    def charges(self, claim: str) -> Iterator[Sides]:
        """Lemmas 6 to 10. Each new element is a triple: its column, w*(e) and N(e)."""
        k, left, moves = self.c.k, Counter(self.column.values()), []
        for number, step, cost in self.trace():
            new = []
            for j in map(self.column.__getitem__, step["new"]):
                left[j] -= 1
                new.append((j, self.weights[j], left[j]))
            moves.append((number, step, cost, new, sum(w / (rest + 1) for _, w, rest in new)))
        for number, step, cost, new, charge in moves:
            weight, columns = sum(w for _, w, _ in new), {j for j, _, _ in new}
            is_open = "withdrawn" not in step and any(rest for _, _, rest in new)
            bargain = any(cost / len(new) < w / (rest + 1) - w / (4 * k**5) for _, w, rest in new)
            if (claim == "lemma-6" and len(columns) < len(new)) or (claim == "lemma-8" and is_open and bargain):
                yield number, cost, charge - weight / (8 * k**8)
            elif claim == "lemma-7" and "withdrawn" in step:
                yield number, cost, charge - weight / k**4
            elif claim == "lemma-10" and "withdrawn" not in step and not is_open:
                yield number, cost, charge
            elif claim.startswith("lemma-9") and is_open and not bargain:
                full = len(self.optimum) * k == self.c.n
                for _, later, its_cost, its_new, its_charge in moves[number:]:
                    related = later.get("withdrawn") in step["added"] or any(j in columns for j, _, _ in its_new)
                    if related if claim == "lemma-9-repaired" else full:
                        allowed = charge - weight / (8 * k**8) + its_charge * (claim != "lemma-9-as-printed")
                        yield number, cost + its_cost, allowed
                        break

    def meets_theorem_1(self) -> bool:
        """Whether each partial solution within the potential has a one-bit step that stays within it."""
        for x in (x for size in range(self.c.m + 1) for x in combinations(range(self.c.m), size)):
            covered = self.covered(x)
            here = self.potential[len(covered)]
            if len(covered) < self.c.n and sum(self.weights[j] for j in x) <= here:
                onward = ((self.weights[j], len(covered | s)) for j, s in enumerate(self.c.sets) if s - covered)
                if not any(weight <= self.potential[size] - here for weight, size in onward):
                    return False
        return True


def random_start(checker: Any, index: int) -> Json:
    def wait(run: Json) -> tuple[int | None, int]:
        """The step that found the empty solution, and for how many steps there certainly was none."""
        changes = run["history"]["changes"]
        step = next((step for step, _, costs in changes if [0, "0"] in costs), None)
        watched = (
            changes[-1][0] if not run["history"]["complete"] else 2**200 if run["stop"] == "frozen" else run["steps"]
        )
        return step, watched if step is None else max(step - 1, 0)

    runs, setting = checker.report["runs"], checker.runs[index].setting
    m = checker.n_subsets() if setting[1] else checker.m
    mean = math.ceil(Fraction(272, 100) * (checker.n + 1) * m * checker.harmonic(m)[1])
    misses = tuple(wait(run)[1] for run, peer in zip(runs, checker.runs, strict=True) if peer.setting == setting)
    (found_at, missed), (length, tail) = (
        wait(runs[index]),
        checker.too_many_misses(misses + checker.left_out, mean, Fraction(1), checker.alpha),
    )
    figures = {"met_at": found_at, "missed_for": min(missed, runs[index]["steps"]), "tail": tail}
    if missed < length and found_at is None:
        return figures | INCONCLUSIVE
    return figures | {"status": "violated" if missed >= length else "holds", "evidence": ["record"]}


def judge(checker: Any, verdict: Json) -> Json:
    """The status that the report's own data gives, in the form of `Checker.judge`."""
    claim, run = verdict["claim"], checker.report["runs"][verdict["run"]]
    checker.require(claim in SPEAKS_OF, "the claim is unknown")
    if run["algorithm"] not in SPEAKS_OF[claim] or (claim == "population-size-as-printed" and run["ties"] != "all"):
        return NOT_APPLICABLE
    if claim == "random-start":
        return random_start(checker, verdict["run"]) if all(checker.weights) and all(checker.sets) else NOT_APPLICABLE
    steps, proven = Steps(checker, run), checker.lower == checker.upper
    if claim == "theorem-1":
        if run["extended"] or checker.m > 10 or (proven and not steps.meets_theorem_1()):
            return NOT_APPLICABLE
        bound = (steps.potential[-1] / checker.upper if checker.upper else Fraction(1),) * 2
        timed = checker.judge(claim, checker.runs[verdict["run"]], bound, None)
        return timed | {"bound": bound} if proven else INCONCLUSIVE
    if claim == "lemma-3":  # true of every instance, so only a claim to the contrary can be unsound
        return {"status": "holds", "evidence": ["exhaustive"]} if proven and verdict["evidence"] else INCONCLUSIVE
    if run["algorithm"] in SEIP:
        sides = list(steps.population(claim))
    elif "trace" not in run or not (proven or claim.startswith("lemma-5")):
        return INCONCLUSIVE
    else:
        lemma = {"2": lambda: steps.lemma_2(claim), "4": steps.lemma_4, "5": steps.lemma_5}.get(claim.split("-")[1])
        sides = list(lemma() if lemma else steps.charges(claim))
    broken = [each for each in sides if each[1] > each[2]]
    if not sides or not (broken or run.get("history", {}).get("complete", True)):
        return INCONCLUSIVE if sides else NOT_APPLICABLE
    shown = verdict["inequality"]
    named = shown["step"], checker.number(shown["left"]), checker.number(shown["right"])
    checker.require(named in (broken or sides), "the inequality shown is not one of this run's")
    return {"status": "violated" if broken else "holds", "evidence": ["record"]}
