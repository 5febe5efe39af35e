"""The audit of one instance, within one time limit."""

import math
from collections.abc import Sequence
from dataclasses import replace

from seipcheck._core.deadline import Deadline, Progress, abrupt_interrupt, interrupted, silent
from seipcheck._core.errors import InputError
from seipcheck._core.workers import HERE, Workers
from seipcheck.algos import execute
from seipcheck.algos.extended import closure
from seipcheck.algos.foreign.graphs import check_is_graph
from seipcheck.algos.run import Algorithm, Run, Settings
from seipcheck.audit.plan import Plan
from seipcheck.audit.report import Report
from seipcheck.audit.warm_up import warm_up
from seipcheck.claims.verdict import NOT_APPLICABLE, Case, Peers, Setting, Verdict
from seipcheck.exact import Tightener
from seipcheck.exact.bracket import Bracket
from seipcheck.instance import Instance

# What the optimum gets before anyone knows that a verdict needs it. Counted in CP-SAT's
# deterministic seconds, so that the bracket does not depend on the machine.
_GRACE_EFFORT = 2.0
_GRACE_MEMBERSHIPS = 200_000


def audit_instance(instance: Instance, plan: Plan, progress: Progress = silent, workers: Workers = HERE) -> Report:
    _check_fit(instance, plan)
    warm_up(plan.algorithms, progress)
    deadline = Deadline(plan.time_limit)
    tightener = _first_bracket(instance, deadline.share(1 / 2), progress)
    tightener.search(deadline.share(1 / 4), _GRACE_EFFORT, _GRACE_MEMBERSHIPS)
    for_runs = deadline.share(1 if tightener.bracket.proven else 0.8)
    runs = _make_runs(instance, plan, tightener.bracket, for_runs, progress, workers)
    for run in runs:
        if run.cover and run.cost is not None and run.cost < tightener.bracket.upper:
            tightener.offer(run.cover)
    effort = math.inf if plan.prove_optimum else 4 * _GRACE_EFFORT
    while True:
        verdicts = judge(instance, plan, runs, tightener.bracket)
        wanted = plan.prove_optimum or any(verdict.wants_tighter_bracket for verdict in verdicts)
        if not wanted or tightener.bracket.proven or deadline.passed:
            return Report(instance, tightener.bracket, tuple(runs), tuple(verdicts), plan)
        progress("narrowing the bracket on OPT with CP-SAT")
        tightener.search(deadline, effort)
        effort *= 4


def run_algorithms(instance: Instance, plan: Plan, progress: Progress = silent, workers: Workers = HERE) -> Report:
    _check_fit(instance, plan)
    warm_up(plan.algorithms, progress, optimum=False)
    runs = _make_runs(instance, plan, None, Deadline(plan.time_limit), progress, workers)
    return Report(instance, None, tuple(runs), (), plan)


def find_optimum(instance: Instance, time_limit: float, progress: Progress = silent, workers: Workers = HERE) -> Report:
    """CP-SAT stays on one core whatever the workers, which keeps its answer the same."""
    warm_up((), progress)
    deadline = Deadline(time_limit)
    tightener = _first_bracket(instance, deadline.share(3 / 4), progress)
    tightener.search(deadline)
    return Report(instance, tightener.bracket, (), (), None)


def _check_fit(instance: Instance, plan: Plan) -> None:
    if plan.bound:
        plan.bound.on(instance)
    for algorithm in plan.algorithms:
        if algorithm.graph_problem:
            if plan.settings.extended:
                raise InputError(f"{algorithm.name} takes graphs, and the extended input of a graph is no graph")
            check_is_graph(instance, algorithm.graph_problem)
    if any(setting_of(instance, plan, algorithm).extended for algorithm in plan.algorithms):
        with abrupt_interrupt():  # building it can take seconds, and nothing has been found yet
            closure(instance)


def _first_bracket(instance: Instance, deadline: Deadline, progress: Progress) -> Tightener:
    progress("bounding OPT by the linear relaxation")
    tightener = Tightener(instance)
    tightener.relax(deadline.share(2 / 3))
    progress("searching for OPT")
    tightener.cross_check(deadline)
    return tightener


def setting_of(instance: Instance, plan: Plan, algorithm: Algorithm) -> Setting:
    return Setting(
        instance, algorithm, plan.settings.extended and not algorithm.extends_itself, plan.settings.ties, plan.alpha
    )


def settings_for(instance: Instance, plan: Plan, algorithm: Algorithm, bracket: Bracket | None) -> Settings:
    """With the goals that keep an evolutionary run going until every claim on it is settled."""
    if bracket is None or not algorithm.mutation or plan.settings.steps is not None:
        return plan.settings
    setting = setting_of(instance, plan, algorithm)
    claims = [claim for claim in plan.claims if not claim.failed_hypothesis(setting)]
    goals = [goal for claim in claims for goal in claim.goals(setting, bracket, plan.runs)]
    return replace(plan.settings, goals=tuple(goals))


def _make_runs(
    instance: Instance, plan: Plan, bracket: Bracket | None, deadline: Deadline, progress: Progress, workers: Workers
) -> list[Run]:
    tasks = []
    for algorithm in plan.algorithms:
        settings = settings_for(instance, plan, algorithm, None if deadline.passed else bracket)
        for offset in range(plan.runs if algorithm.seeded else 1):
            tasks.append((algorithm, replace(settings, seed=settings.seed + offset)))
    # GAWW has nothing to show until it ends, so it goes last and gets all that is left.
    order = sorted(range(len(tasks)), key=lambda i: (tasks[i][0].name == "gaww", tasks[i][0].seeded))
    shares = [max(2 * workers.count / (left + 1), 1 / 8) for left in range(len(tasks), 0, -1)]
    jobs = ((*tasks[index], instance, deadline, share) for index, share in zip(order, shares, strict=True))
    results, runs = workers.map(run_in_share, jobs), {}
    for done, index in enumerate(order):
        progress(f"running {tasks[index][0].name} ({done + 1} of {len(tasks)})")
        runs[index] = next(results)
        if interrupted() and done >= len(plan.algorithms):  # thousands of runs that never began say nothing
            break
    return [runs[index] for index in sorted(runs)]


def run_in_share(algorithm: Algorithm, settings: Settings, instance: Instance, deadline: Deadline, share: float) -> Run:
    """A task for a worker: one run, in this share of the time that is left when it starts."""
    warm_up([algorithm], silent, optimum=False)
    return execute(algorithm, instance, settings, deadline.share(min(share, 1)))


def judge(instance: Instance, plan: Plan, runs: Sequence[Run], bracket: Bracket) -> list[Verdict]:
    settings = {algorithm.name: setting_of(instance, plan, algorithm) for algorithm in plan.algorithms}
    peers = {name: Peers() for name in settings}
    for run in runs:
        peers[run.algorithm].runs.append(run)
    verdicts = []
    for index, run in enumerate(runs):
        case = Case(settings[run.algorithm], run, index, peers[run.algorithm], bracket)
        for claim in plan.claims:
            if (failed := claim.failed_hypothesis(case.setting)) is None:
                verdicts.append(claim.check(case))
            elif claim.id in plan.named_claims:
                verdicts.append(Verdict(claim.id, index, NOT_APPLICABLE, reason=failed))
    return verdicts
