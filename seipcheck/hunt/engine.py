"""A hunt: numbered episodes, merged in order, until there is a violation or the budget is spent."""

from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import count
from pathlib import Path
from random import Random

import numpy as np

from seipcheck._core.deadline import Deadline, OutOfTime, Progress, abrupt_interrupt
from seipcheck._core.errors import InputError
from seipcheck._core.files import write_atomically
from seipcheck._core.workers import Workers
from seipcheck.algos.foreign.command import Command
from seipcheck.algos.foreign.graphs import check_is_graph
from seipcheck.audit.warm_up import warm_up
from seipcheck.hunt import oracle
from seipcheck.hunt.candidate import Candidate
from seipcheck.hunt.domains import DOMAINS
from seipcheck.hunt.episode import Outcome, conclude, run_episode
from seipcheck.hunt.referee import EXCEEDS, NO_COVER, Referee, Target, Trial
from seipcheck.hunt.result import Finding, HuntReport, confirm
from seipcheck.hunt.shrinking import shrink
from seipcheck.hunt.state import load_state, state_text
from seipcheck.instance import Instance

# A hunt judges at most a few claims on each of at most MOST_TRIES evolutionary runs, so this share
# of alpha for each verdict keeps the level for the whole hunt.
MOST_TRIES = 10**8
ALPHA_SHARE = Fraction(1, 100 * MOST_TRIES)
_TRIES_AFTER_A_VIOLATION = 1500  # to find a smaller or a more severe one
_FRUITLESS_EPISODES = 500
_LARGEST_TIDIED = 16
_SECONDS_BETWEEN_SAVES = 5


def hunt_target(
    target: Target, tries: int, first: Iterable[Instance], state: Path | None, progress: Progress, workers: Workers
) -> HuntReport:
    warm_up(target.plan.algorithms, progress)
    _warm_up_oracle()
    deadline, algorithm = Deadline(target.plan.time_limit), target.plan.algorithms[0]
    searching, slow = deadline.share(0.85), isinstance(algorithm.solve, Command)
    start, referees, total = load_state(state, target, deadline) if state else (0, [], Outcome())
    for outcome in (*map(conclude, referees), _replay(target, list(first), deadline)):
        _merge(total, outcome)
    numbers = () if total.smallest or (start and total.tried >= tries) else count(start)
    tasks = ((target, number, searching, deadline) for number in numbers)
    stop, saved, next_save = "tries", None, Deadline(_SECONDS_BETWEEN_SAVES)
    for number, outcome in enumerate(workers.map(run_episode, tasks), start):
        if outcome.smallest and not total.smallest:
            more = 0 if slow or "hangs" in outcome.smallest else _TRIES_AFTER_A_VIOLATION
            tries = total.tried + outcome.tried + (more // 20 if algorithm.mutation else more)
        _merge(total, outcome)
        progress(f"{total.tried + total.compiled:,} instances tried, {'a' if total.smallest else 'no'} violation found")
        if state and outcome.whole and not total.smallest:
            saved = state_text(target, number + 1, total)
            if next_save.passed:
                write_atomically(state, saved)
                next_save = Deadline(_SECONDS_BETWEEN_SAVES)
        if not outcome.whole:
            stop = searching.cause
        if not outcome.whole or total.tried >= tries or (number >= _FRUITLESS_EPISODES and not total.tried):
            break
    if state and saved:
        write_atomically(state, saved)
    if not (slow or algorithm.mutation or total.smallest):
        _tidy_tightest(target, total, deadline)
    return _report(target, total, stop)


def _tidy_tightest(target: Target, total: Outcome, deadline: Deadline) -> None:
    if total.tightest and total.tightest.candidate.n <= _LARGEST_TIDIED:
        referee = Referee(target, total.tightest.run.extended, Random(0), deadline)
        tidied = shrink(total.tightest, referee, DOMAINS[target.plan.algorithms[0].graph_problem])[0]
        _merge(total, conclude(referee))
        total.tightest = tidied


def _replay(target: Target, instances: list[Instance], deadline: Deadline) -> Outcome:
    total = Outcome()
    for extended in target.inputs:
        referee = Referee(target, extended, Random(target.plan.settings.seed), deadline)
        for instance in instances:
            with suppress(InputError):  # saved for another assertion, whose algorithm takes other instances
                if problem := target.plan.algorithms[0].graph_problem:
                    check_is_graph(instance, problem)
                referee(Candidate.of(instance))
        _merge(total, conclude(referee))
    return total


@cache
@abrupt_interrupt()
def _warm_up_oracle() -> None:
    ones = np.ones(1, np.int64)
    oracle.optimal_cover((1,), ones)
    oracle.climb_greedy(ones.copy(), ones, 1, 1, 1, np.ones(1, np.uint64))


def _merge(total: Outcome, more: Outcome) -> None:
    total.tried += more.tried
    total.compiled += more.compiled
    if more.tightest and (total.tightest is None or more.tightest.rank > total.tightest.rank):
        total.tightest = more.tightest
    for fault, trial in more.severest.items():
        total.severest[fault] = max(total.severest.get(fault, trial), trial, key=lambda t: t.closeness)
    for fault, shrunk in more.smallest.items():
        total.smallest[fault] = min(total.smallest.get(fault, shrunk), shrunk, key=lambda s: s[0].candidate.size)
    for kind, trial in more.remarks.items():
        total.remarks[kind] = min(total.remarks.get(kind, trial), trial, key=lambda t: t.candidate.size)


def _report(target: Target, total: Outcome, stop: str) -> HuntReport:
    faults = sorted(total.smallest, key=lambda fault: (fault != EXCEEDS, fault != NO_COVER))
    worst, shrunk = total.smallest[faults[0]] if faults else (total.tightest, False)
    if worst is None:
        if stop != "tries":
            raise OutOfTime
        raise InputError("no instance of these families suits the claim and the options, so nothing was tried")
    others: Iterable[tuple[str, Trial]] = [*((f, total.smallest[f][0]) for f in faults[1:]), *total.remarks.items()]
    report = confirm(worst, target.plan)
    return HuntReport(
        **report._parts(),
        tried=total.tried + total.compiled,
        stop="violation" if faults else stop,
        shrunk=shrunk,
        most_severe=confirm(total.severest[faults[0]], target.plan) if faults else None,
        findings=tuple(Finding(kind, confirm(trial, target.plan)) for kind, trial in others),
        seed=target.plan.settings.seed,
        families=target.families,
        alpha=target.plan.alpha / ALPHA_SHARE,
    )
