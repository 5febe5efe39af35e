"""Runs the algorithm on one candidate and judges it, by the audit's own claims."""

import math
from dataclasses import dataclass, field, replace
from fractions import Fraction
from random import Random

from seipcheck._core.deadline import Deadline, OutOfTime
from seipcheck.algos import execute
from seipcheck.algos.evolution import default_steps
from seipcheck.algos.extended import search_space
from seipcheck.algos.run import Goal, Run, Settings
from seipcheck.audit.engine import judge, settings_for
from seipcheck.audit.plan import Plan
from seipcheck.claims.interval import Undefined
from seipcheck.claims.verdict import NOT_APPLICABLE, VIOLATED, Verdict
from seipcheck.exact.bracket import Bracket
from seipcheck.hunt.candidate import Candidate
from seipcheck.hunt.oracle import optimal_cover
from seipcheck.instance import Instance

EXCEEDS, NO_COVER = "breaks the claim", "returns a non-cover"
_LARGEST_CLOSURE = 300
_MOST_STEPS = 2_000_000


@dataclass(frozen=True)
class Target:
    """What is hunted, and among which instances."""

    plan: Plan
    families: tuple[str, ...]
    k: int | None
    unweighted: bool
    degenerate: bool  # with zero weights and empty sets, which the paper rules out
    inputs: tuple[bool, ...]  # raw (False), extended (True) or both


@dataclass(frozen=True)
class Trial:
    candidate: Candidate
    run: Run
    optimum: tuple[int, ...]
    fault: str | None  # the kind of violation
    ratio: Fraction | None
    closeness: float  # to a violation, which begins above 1; only ever steers the search and ranks its results
    height: float  # what the local search climbs

    @property
    def rank(self) -> tuple[bool, float]:
        """An optimal cover meets the bound H(1) = 1 exactly, but is no close call."""
        return self.ratio != 1, self.closeness


@dataclass
class Referee:
    target: Target
    extended: bool
    rng: Random
    deadline: Deadline
    tried: int = 0
    slowest_call: float = 0.0
    tightest: Trial | None = None
    severest: dict[str, Trial] = field(default_factory=dict)  # by kind of violation
    remarks: dict[str, Trial] = field(default_factory=dict)

    def __post_init__(self) -> None:
        plan = self.target.plan
        self.plan = replace(plan, settings=replace(plan.settings, extended=self.extended))

    def admits(self, c: Candidate) -> bool:
        if not c.k or self.target.k not in (None, c.k):
            return False
        if self.extended and sum(2 ** mask.bit_count() - 1 for mask in c.masks) > max(
            _LARGEST_CLOSURE, 8 << min(c.k, 8)
        ):
            return False
        if self.target.unweighted:
            return all(weight == 1 for weight in c.weights)
        return self.target.degenerate or all(c.weights)

    def __call__(self, candidate: Candidate) -> Trial | None:
        """None if the candidate is outside the hunt or no claim says anything about it."""
        self.deadline.check()
        if not (all(candidate.masks) or self.target.degenerate or self.plan.algorithms[0].graph_problem):
            candidate = candidate.keeping([j for j, mask in enumerate(candidate.masks) if mask])
        if not self.admits(candidate):
            return None
        instance = candidate.instance()
        cover = optimal_cover(candidate.masks, instance._scaled.units)
        if cover is None:
            return None
        bracket = Bracket.of_optimum(instance, cover)
        try:
            settings = self._settings(instance, bracket)
            run = execute(self.plan.algorithms[0], instance, settings, self.deadline)
            if run.stop in ("time-limit", "interrupted"):
                raise OutOfTime
            verdicts = [v for v in judge(instance, self.plan, [run], bracket) if v.status != NOT_APPLICABLE]
        except Undefined:
            return None
        if not verdicts:
            return None
        self.tried += 1
        self.slowest_call = max(self.slowest_call, run.seconds)
        return self._remember(_trial(candidate, instance, run, bracket, verdicts, settings))

    def _settings(self, instance: Instance, bracket: Bracket) -> Settings:
        algorithm = self.plan.algorithms[0]
        settings = settings_for(instance, self.plan, algorithm, bracket)
        if not algorithm.mutation:
            return settings
        # A fresh seed for each try keeps it independent of the choices that led to it.
        n, m = instance.n_elements, search_space(instance, self.extended).n_sets
        most = min(_MOST_STEPS // 10, 20 * default_steps(instance))  # where no miss could be a violation
        goals = [Goal(cost, give_up if give_up <= _MOST_STEPS else most) for cost, give_up in settings.goals]
        return replace(settings, seed=self.rng.getrandbits(48), least_steps=n * (n + 1) * m, goals=tuple(goals))

    def _remember(self, trial: Trial) -> Trial:
        if trial.fault:
            if trial.closeness > self.severest.setdefault(trial.fault, trial).closeness:
                self.severest[trial.fault] = trial
        elif self.tightest is None or trial.rank > self.tightest.rank:
            self.tightest = trial
        for remark in trial.run.remarks:
            self.remarks.setdefault(remark.partition(":")[0], trial)
        return trial


def _trial(
    candidate: Candidate, instance: Instance, run: Run, bracket: Bracket, verdicts: list[Verdict], settings: Settings
) -> Trial:
    covers = run.cover is not None and not instance.uncovered(run.cover)
    fault = None
    if any(verdict.status == VIOLATED for verdict in verdicts):
        fault = run.failure.partition(":")[0] if run.failure else EXCEEDS if covers or run.cover is None else NO_COVER
    ratio, size = None, 0.0
    if covers and run.cost is not None:
        ratio = run.cost / bracket.upper if bracket.upper else None if run.cost else Fraction(1)
        size = math.inf if ratio is None else _float(ratio)
    scores = [verdict.closeness for verdict in verdicts if verdict.closeness is not None]
    bounds = [_float(verdict.bound) for verdict in verdicts if verdict.bound is not None]
    if bounds:
        scores.append(size / min(bounds) if min(bounds) > 0 else size + 1)
    closeness = max(scores, default=size)
    height = closeness
    if settings.goals:  # an instance on which the run needs more of its time is closer to a violation too
        first = run.improvements or ()
        height += max(next((s for s, c in first if c <= cost), run.steps) / give_up for cost, give_up in settings.goals)
    return Trial(candidate, run, bracket.cover, fault, ratio, closeness, height)


def _float(value: Fraction) -> float:
    return float(max(min(value, Fraction(10**300)), Fraction(-1)))
