"""A run, and how far the checker can tell that it is its algorithm's own."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from .account import Account, shown
from .basics import Json, listed, number, require, whole
from .contracts import Contract
from .covers import SET_COVER, Instance
from .gaww import follow_gaww, printed_gaww_steps
from .greedy import Piece, Step, greedy_steps, read_trace
from .problems import greedy_choice
from .sizes import extended_input
from .tails import FOR_EVER

ONE_BIT = ("lseip", "semo", "lseip-random-start")
EVOLUTIONARY = (*ONE_BIT, "gseip", "gsemo", "gseip-random-start", "one-plus-one", "one-plus-one-as-printed")
REPLAYED: dict[str, Callable[[Instance], list[Step]]] = {"greedy": greedy_steps, "gaww-as-printed": printed_gaww_steps}
CUT_SHORT = ("time-limit", "interrupted", "memory")
NOT_ALLOWED = "not-allowed"
COMMON_FIELDS = "algorithm extended cover cost covered steps stop seed"
RECORD, OUTPUT = "the run's record", "the cover being taken as the algorithm's output"


class Run(NamedTuple):
    algorithm: str
    extended: bool
    ties: str | None
    chosen: list[int] | None  # its output, cover or not
    cost: Fraction | None  # the objective
    is_cover: bool  # whether it is feasible
    steps: int
    stop: str
    data: Json
    record: tuple[tuple[int, Fraction], ...] = ()  # each cheaper cover, with its step
    trace: tuple[Step, ...] = ()
    sample: tuple[tuple[Fraction, int], ...] = ()  # each cost of the runs on successive seeds, and how often
    trust: tuple[str, ...] = ()

    @property
    def mean_cost(self) -> Fraction | None:
        size = sum(count for _, count in self.sample)
        return sum((cost * count for cost, count in self.sample), Fraction(0)) / size if size else self.cost

    @property
    def setting(self) -> tuple[str, bool, str | None]:
        """Runs that share this differ only in their seeds."""
        return self.algorithm, self.extended, self.ties

    def first_within(self, cost: Fraction) -> int | None:
        return next((step for step, best in self.record if best <= cost), None)

    def missed_for(self, cost: Fraction) -> int:
        """For how many steps it had no cover this cheap."""
        step = self.first_within(cost)
        if step is None:
            return FOR_EVER if self.stop == "frozen" else self.steps
        return max(step - 1, 0)


def read_run(instance: Instance, contract: Contract, data: Json, account: Account) -> Run:
    run = read_output(instance, data)
    if run.stop == NOT_ALLOWED:
        account.sort_fields(data, "runs.", COMMON_FIELDS, "seconds remarks")
        require(run.chosen is None and not run.steps, "a run that was not allowed has an output")
        return run._replace(trust=("its contract ruling the instance out",) if contract.allows_weights else ())
    require(contract.allows_weights or run.stop in CUT_SHORT, "the contract does not allow these weights")
    run = by_its_kind(instance, contract, run, account)
    return run._replace(trust=(*run.trust, "the precondition being true")) if contract.has_precondition else run


def read_output(instance: Instance, data: Json) -> Run:
    name, stop, extended = data["algorithm"], data.get("stop", "done"), data.get("extended", False)
    require(isinstance(name, str) and isinstance(extended, bool), "a run's algorithm or input is malformed")
    require(stop in ("done", "frozen", "failed", NOT_ALLOWED, *CUT_SHORT), "a run has an unknown stop")
    chosen = None if data["cover"] is None else instance.read_sets(data["cover"])
    cost = None if chosen is None else instance.cost(chosen)
    require(cost == (None if data["cost"] is None else number(data["cost"])), f"wrong cost for {shown(name)}")
    objective = None if chosen is None else instance.objective(chosen)
    require(data.get("covered") == (None if objective is None or instance.sign > 0 else -objective), "wrong `covered`")
    if instance.problem != SET_COVER:
        is_for_covers_only = name in (*EVOLUTIONARY, *REPLAYED, "gaww") and name not in ("greedy", "lseip", "gseip")
        require(not (extended or is_for_covers_only or data.get("ties") == "all"), "that run is one of set cover only")
    steps, is_cover = whole(data["steps"], 10**18 + 1, "steps"), chosen is not None and instance.is_feasible(chosen)
    return Run(name, extended, data.get("ties"), chosen, objective, is_cover, steps, stop, data)


def by_its_kind(instance: Instance, contract: Contract, run: Run, account: Account) -> Run:
    name, data, common = run.algorithm, run.data, COMMON_FIELDS
    if name in EVOLUTIONARY:
        account.sort_fields(data, "runs.", f"{common} ties improvements history", "seconds")
        return recorded(run, instance.sign)
    require(run.ties is None and run.stop != "frozen", f"{shown(name)} has no population")
    if name in (*REPLAYED, "gaww", "given"):
        account.sort_fields(data, "runs.", common if name == "given" else f"{common} trace", "seconds")
        require(data.get("seed") is None, f"{name} takes no seed")
        return deterministic(instance, run)
    account.sort_fields(data, "runs.", f"{common} failure sample", "seconds remarks details")
    require((run.stop == "done") == (run.chosen is not None), "a run has a cover exactly if it is done")
    require((run.stop == "failed") == ("failure" in data), "a run has a failure exactly if it failed")
    is_sampled = contract.is_on_the_mean and run.is_cover and data.get("seed") is not None
    require(is_sampled == ("sample" in data), "a randomised run has a sample exactly if the bound is on the mean")
    if is_sampled:
        sample = tuple((number(cost), whole(count, 10**9, "a count of runs")) for cost, count in data["sample"])
        require(any(cost == run.cost and count for cost, count in sample), "the sample lacks the run itself")
        return run._replace(sample=sample, trust=("the recorded costs being those of independent runs",))
    return run._replace(trust=(RECORD if run.chosen is None else OUTPUT,))


def recorded(run: Run, sign: int) -> Run:
    """An evolutionary run is not repeated here. Its record only has to be one that such a run could leave."""
    require(run.stop != "failed", f"{run.algorithm} cannot fail")
    gives_any_solution = run.algorithm == "one-plus-one-as-printed"
    require(run.chosen is None or run.is_cover or gives_any_solution, f"{run.algorithm} gives a cover or nothing")
    improvements = listed(run.data.get("improvements", []), "improvements")
    record = [(whole(step, run.steps + 1, "step"), sign * number(cost)) for step, cost in improvements]
    require(all(early[0] < late[0] and early[1] > late[1] for early, late in pairwise(record)), "disordered record")
    if run.cost is not None and run.is_cover:
        last = record[-1][1] if record else run.cost
        # Two subsets of one set are paid for once when a cover of the extended input is mapped back.
        require(run.cost == last or (run.extended and run.cost < last), "the record does not end at the run's cost")
        record.append((run.steps, run.cost))
    require(run.cost is not None or not record, "a run without a cover has improvements")
    return run._replace(record=tuple(record), trust=(RECORD,))


def deterministic(instance: Instance, run: Run) -> Run:
    if run.chosen is None:
        require(run.stop in CUT_SHORT and not run.steps and "trace" not in run.data, f"{run.algorithm} cannot fail")
        return run
    require(run.stop == "done", "a run that was cut short has a cover")
    require(not (run.extended and run.algorithm in ("gaww", "given")), f"{run.algorithm} is not run on subsets")
    if instance.problem != SET_COVER and run.algorithm == "greedy":
        taken, outcome = greedy_choice(instance)
        require(
            (set(run.chosen), run.steps) == (outcome, len(taken)) and "trace" not in run.data, "the run is not greedy's"
        )
        return run
    trace, outcome, trust = replay(instance, run)
    require(set(run.chosen) == outcome, f"the cover is not the one that {run.algorithm}'s steps end in")
    require(run.steps == len(trace), f"{run.algorithm} takes {len(trace)} steps")
    return run._replace(trace=tuple(trace), trust=trust)


def replay(instance: Instance, run: Run) -> tuple[list[Step], set[int], tuple[str, ...]]:
    """The algorithm's steps, the sets that they end in, and what is left to trust."""
    if run.algorithm == "given":  # the cover is itself what is judged
        return [], set(run.chosen or ()), ()
    if run.algorithm == "gaww":
        steps = read_trace(instance, run.data["trace"])
        outcome, is_whole = follow_gaww(instance, steps)
        return steps, outcome, () if is_whole else ("GAWW's legal steps having been the best ones",)
    space, sources = extended_input(instance) if run.extended else (instance, list(range(instance.m)))

    def original(piece: Piece) -> Piece:
        return Piece(sources[piece.source], piece.elements)

    steps, pieces = [], set[Piece]()
    for step in REPLAYED[run.algorithm](space):
        pieces.discard(step.withdrawn)
        pieces.update(step.added)
        withdrawn = step.withdrawn and original(step.withdrawn)
        steps.append(step._replace(added=tuple(map(original, step.added)), withdrawn=withdrawn))
    if "trace" in run.data:
        require(read_trace(instance, run.data["trace"]) == steps, f"the trace is not that of {run.algorithm}")
    return steps, {sources[piece.source] for piece in pieces}, ()
