"""Claims about every change of a SEIP population."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from seipcheck._core.statuses import HOLDS, INCONCLUSIVE
from seipcheck.algos.extended import search_space
from seipcheck.algos.run import Goal, Run
from seipcheck.claims.guarantees import H_K
from seipcheck.claims.ratio import against_mean
from seipcheck.claims.steps import Inequality, StepClaim
from seipcheck.claims.tails import E_ROUNDED_UP, FOR_EVER, MeanTail, mean_steps
from seipcheck.claims.verdict import Case, Claim, Setting, Verdict
from seipcheck.exact.bracket import Bracket

_FROM_RANDOM = ("lseip-random-start", "gseip-random-start")


@dataclass(frozen=True)
class _HistoryClaim(StepClaim):
    needs_history = True


def _sizes(case: Case) -> Iterator[Inequality]:
    for change in case.run.history.changes if case.run.history else ():
        yield Inequality(change.step, "members against q + 1", change.members, case.setting.instance.n_elements + 1)


def _costs(case: Case) -> Iterator[Inequality]:
    # Within an isolation the reference value is fixed, so the partial ratio moves with the cost.
    cheapest: dict[int, Fraction] = {}
    for change in case.run.history.changes if case.run.history else ():
        for isolation, cost in change.cheapest:
            if cost is None:
                yield Inequality(change.step, f"times that isolation {isolation} has lost its last member", 1, 0)
                continue
            if isolation in cheapest:
                what = f"the least cost in isolation {isolation} against the one before"
                yield Inequality(change.step, what, cost, cheapest[isolation])
            cheapest[isolation] = cost


class _RandomStart(Claim):
    needs_history = True

    def failed_hypothesis(self, setting: Setting) -> str | None:
        degenerate = not all(setting.instance.weights) or not all(setting.instance.sets)
        return super().failed_hypothesis(setting) or ("a set is empty or weighs nothing" if degenerate else None)

    def _tail(self, setting: Setting) -> MeanTail:
        space = search_space(setting.instance, setting.extended)
        factor = E_ROUNDED_UP * (space.n_elements + 1) * H_K.at({"k": space.n_sets}).high
        return MeanTail(mean_steps(factor, space.n_sets, 1), "e (q+1) m H(m)")

    def goals(self, setting: Setting, bracket: Bracket, runs: int) -> list[Goal]:
        return [Goal(None, self._tail(setting).horizon(setting.alpha, runs))]

    def check(self, case: Case) -> Verdict:
        tail, found_at = self._tail(case.setting), _empty_at(case.run)
        if refuted := against_mean(self.id, case, tail, _steps_without_empty):
            return refuted
        if found_at is not None:
            reason = f"found at step {found_at:,}, against a mean of at most {tail.formula} = {tail.mean:,}"
            return Verdict(
                self.id, case.index, HOLDS, "record", reason=reason, met_at=found_at, closeness=found_at / tail.mean
            )
        missed = min(_steps_without_empty(case.run), case.run.steps)
        reason = f"no empty solution in {missed:,} steps, which is no proof against a mean of {tail.formula}"
        verdict = Verdict(self.id, case.index, INCONCLUSIVE, reason=reason, missed_for=missed)
        return replace(verdict, closeness=missed / tail.mean, wants_more_runs=missed >= 2 * tail.mean)


def _empty_at(run: Run) -> int | None:
    changes = run.history.changes if run.history else ()
    return next((change.step for change in changes if (0, Fraction(0)) in change.cheapest), None)


def _steps_without_empty(run: Run) -> int:
    if (step := _empty_at(run)) is not None:
        return max(step - 1, 0)
    if run.history is None or not run.history.complete:
        return run.history.changes[-1].step if run.history else 0
    return FOR_EVER if run.stop == "frozen" else run.steps


_SEIP = ("lseip", "gseip", *_FROM_RANDOM)
POPULATION_SIZE = _HistoryClaim("population-size", "SEIP has at most q + 1 members", "Section 4", _SEIP, _sizes, False)
LEMMA_1 = _HistoryClaim("lemma-1", "the partial ratio in an isolation never rises", "Lemma 1", _SEIP, _costs, False)
RANDOM_START = _RandomStart(
    "random-start",
    "from a random solution SEIP finds the empty one in O(q m ln m) expected steps",
    "Section 3",
    _FROM_RANDOM,
    on_request=True,
)
