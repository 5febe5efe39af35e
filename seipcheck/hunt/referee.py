"""Runs the algorithm on one candidate and judges it, by the audit's own claims."""

import math
from dataclasses import dataclass, field, replace
from fractions import Fraction
from random import Random

from seipcheck._core.deadline import Deadline, OutOfTime
from seipcheck._core.errors import LimitError
from seipcheck.algos import execute
from seipcheck.algos.evolution import default_steps
from seipcheck.algos.extended import search_space
from seipcheck.algos.run import Goal, Run, Settings
from seipcheck.audit.judging import judge
from seipcheck.audit.plan import Plan
from seipcheck.audit.running import settings_for
from seipcheck.claims.interval import Undefined
from seipcheck.claims.verdict import INCONCLUSIVE, NOT_APPLICABLE, VIOLATED, Verdict, lowest_bound
from seipcheck.exact.bracket import Bracket
from seipcheck.hunt.candidate import Candidate
from seipcheck.hunt.oracle import optimal_cover
from seipcheck.instance import Instance

EXCEEDS, NO_COVER = "breaks the claim", "returns a non-cover"
_LARGEST_CLOSURE = 300
_MOST_STEPS = 3_000_000
_MOST_WATCHED_STEPS = 1000
POOLED_RUNS = 40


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
    runs: tuple[Run, ...]  # more than one where a claimed mean needed them
    optimum: tuple[int, ...]
    fault: str | None  # the kind of violation
    ratio: Fraction | None
    closeness: float  # to a violation, which begins above 1; only ever steers the search and ranks its results
    height: float  # what the local search climbs
    on_ratio: bool

    @property
    def run(self) -> Run:
        return self.runs[0]

    @property
    def rank(self) -> tuple[bool, float]:
        """An optimal cover meets the bound H(1) = 1 exactly, but is no close call."""
        return self.ratio != 1 if self.on_ratio else self.candidate.k > 1, self.closeness


@dataclass
class Referee:
    target: Target
    extended: bool
    rng: Random
    deadline: Deadline
    seed: int | None = None  # of the next run, to repeat a saved one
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
            run = self._run(instance, settings)
            verdicts = [v for v in judge(instance, self.plan, [run], bracket) if v.status != NOT_APPLICABLE]
        except (Undefined, LimitError):
            return None
        if not verdicts or (run.improvements is None and {v.status for v in verdicts} == {INCONCLUSIVE}):
            return None
        self.tried += 1
        self.slowest_call = max(self.slowest_call, run.seconds)
        trial = _trial(candidate, instance, run, bracket, verdicts, settings)
        if not trial.fault and any(v.wants_more_runs for v in verdicts) and (runs := self._pool(instance, bracket)):
            trial = replace(trial, runs=runs, fault=EXCEEDS)
        return self._remember(trial)

    def _run(self, instance: Instance, settings: Settings) -> Run:
        run = execute(self.plan.algorithms[0], instance, settings, self.deadline)
        if run.stop in ("time-limit", "interrupted"):
            raise OutOfTime
        return run

    def _pool(self, instance: Instance, bracket: Bracket) -> tuple[Run, ...] | None:
        """Fresh runs that together refute a claimed mean. Giving up early only makes an alarm rarer."""
        settings, runs, in_time = self._settings(instance, bracket), list[Run](), 0
        for offset in range(POOLED_RUNS):
            runs.append(self._run(instance, replace(settings, seed=settings.seed + offset)))
            in_time += not any(v.wants_more_runs for v in judge(instance, self.plan, runs[-1:], bracket))
            if in_time > 1 + offset // 2:
                return None
        return tuple(runs) if any(v.status == VIOLATED for v in judge(instance, self.plan, runs, bracket)) else None

    def _settings(self, instance: Instance, bracket: Bracket) -> Settings:
        algorithm = self.plan.algorithms[0]
        settings = settings_for(instance, replace(self.plan, runs=POOLED_RUNS), algorithm, bracket)
        if not algorithm.mutation:
            return settings
        # A fresh seed for each try keeps it independent of the choices that led to it.
        n, m = instance.n_elements, search_space(instance, self.extended).n_sets
        most = min(_MOST_STEPS // 30, 20 * default_steps(instance))  # where no miss could be a violation
        goals = [Goal(cost, give_up if give_up <= _MOST_STEPS else most) for cost, give_up in settings.goals]
        least = min(n * (n + 1) * m, _MOST_WATCHED_STEPS if settings.watch else _MOST_STEPS)
        return replace(
            settings,
            seed=self.rng.getrandbits(48) if self.seed is None else self.seed,
            least_steps=least,
            goals=tuple(goals),
        )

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
    if (bound := lowest_bound(verdicts)) is not None:
        scores.append(size / _float(bound) if _float(bound) > 0 else size + 1)
    closeness = max(scores, default=size)
    # Where the algorithm is optimal, a larger optimum at least gives it more ways to fail.
    height = closeness - (ratio == 1 and bound is not None) / (1000 * len(bracket.cover))
    if settings.goals:  # an instance on which the run needs more of its time is closer to a violation too
        first = run.improvements or ()
        timed = [(cost, give_up) for cost, give_up in settings.goals if cost is not None]
        height += max((next((s for s, c in first if c <= cost), run.steps) / end for cost, end in timed), default=0)
    return Trial(candidate, (run,), bracket.cover, fault, ratio, closeness, height, bound is not None)


def _float(value: Fraction) -> float:
    return float(max(min(value, Fraction(10**300)), Fraction(-1)))
