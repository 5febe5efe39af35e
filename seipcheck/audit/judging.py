"""Runs and a bracket into verdicts."""

from collections.abc import Sequence
from dataclasses import replace

from seipcheck._core.deadline import Deadline
from seipcheck._core.statuses import NOT_APPLICABLE
from seipcheck.algos.run import NOT_ALLOWED, Run
from seipcheck.audit.plan import Plan, setting_of
from seipcheck.claims.verdict import Case, Peers, Verdict
from seipcheck.exact.bracket import Bracket
from seipcheck.instance import Instance


def judge(instance: Instance, plan: Plan, runs: Sequence[Run], bracket: Bracket) -> list[Verdict]:
    return Judge(instance, plan).verdicts(runs, bracket)


class Judge:
    """Can work while runs are still being made, so that little is left to do at the time limit or at Ctrl-C."""

    def __init__(self, instance: Instance, plan: Plan) -> None:
        self._plan = plan
        self._settings = {algorithm.name: setting_of(instance, plan, algorithm) for algorithm in plan.algorithms}
        self._bracket: Bracket | None = None
        # By algorithm and seed, against that bracket. None where the verdicts depend on other runs.
        self._early: dict[tuple[str, int | None], list[Verdict] | None] = {}

    def keep_up(self, runs: Sequence[Run], bracket: Bracket, deadline: Deadline) -> None:
        """`runs` grows from call to call."""
        if bracket is not self._bracket:
            self._bracket, self._early = bracket, {}
        while len(self._early) < len(runs) and not deadline.passed:
            run = runs[len(self._early)]
            alone = Peers([run])
            verdicts = self._on(run, len(self._early), alone, bracket)
            self._early[run.algorithm, run.seed] = None if alone.pooled else verdicts

    def verdicts(self, runs: Sequence[Run], bracket: Bracket, seeds_left_out: int = 0) -> list[Verdict]:
        early = self._early if bracket is self._bracket else {}
        peers = {name: Peers(left_out=seeds_left_out) for name in self._settings}
        for run in runs:
            peers[run.algorithm].runs.append(run)
        verdicts: list[Verdict] = []
        known: list[Verdict] = []
        for index, run in enumerate(runs):
            if not (index and _alike_at_the_start(run, runs[index - 1])):
                known = early.get((run.algorithm, run.seed)) or self._on(run, index, peers[run.algorithm], bracket)
            verdicts += [verdict if verdict.run == index else replace(verdict, run=index) for verdict in known]
        return verdicts

    def _on(self, run: Run, index: int, peers: Peers, bracket: Bracket) -> list[Verdict]:
        case, verdicts = Case(self._settings[run.algorithm], run, index, peers, bracket), []
        for claim in self._plan.claims:
            if (failed := claim.failed_hypothesis(case.setting)) is None:
                refused = run.stop == NOT_ALLOWED and Verdict(claim.id, index, NOT_APPLICABLE)
                verdicts.append(refused or claim.check(case))
            elif claim.id in self._plan.named_claims:
                verdicts.append(Verdict(claim.id, index, NOT_APPLICABLE, reason=failed))
        return verdicts


def _alike_at_the_start(run: Run, other: Run) -> bool:
    """As are the runs that begin after the time is up."""
    return run.steps == other.steps == 0 and replace(run, seed=other.seed, seconds=other.seconds) == other
