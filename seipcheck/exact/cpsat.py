"""The CP-SAT model."""

from typing import Any, NamedTuple

from seipcheck._core.deadline import Deadline
from seipcheck._core.errors import InternalError
from seipcheck.exact.reductions import Part

# OR-Tools 9.15 sums coefficients in 32 bits in its presolve, and can then call a wrong answer
# optimal (or-tools issue 5293). Wider weights are rounded down to stay below that.
_WIDEST_TOTAL = 2**31 - 1


class Outcome(NamedTuple):
    """`cover` is the cheapest found below the limit, and no cover costs less than `lower`."""

    lower: int
    cover: list[int] | None
    effort: float


def is_wide(part: Part) -> bool:
    return sum(part.units) > _WIDEST_TOTAL


def solve(part: Part, limit: int, deadline: Deadline, effort: float) -> Outcome:
    """Look for the cheapest cover that costs less than `limit` units.

    With rounded weights the solver's optimum is only a lower bound. Each cover that it returns is
    then priced exactly and excluded, until the bound on the rest passes the best one.
    `effort` is in the solver's deterministic seconds, so the same call gives the same answer.
    """
    from ortools.sat.python import cp_model

    capped = [min(weight, limit) for weight in part.units]
    divisor = -(-sum(capped) // _WIDEST_TOTAL) or 1
    rounded = [weight // divisor for weight in capped]
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in rounded]
    for e, holders in enumerate(part.sets.transposed(part.n_elements).lists()):
        if e % 1024 == 0 and deadline.passed:
            return Outcome(0, None, 0.0)
        model.proto.constraints.add().bool_or.literals.extend(holders)
    model.minimize(cp_model.LinearExpr.weighted_sum(chosen, rounded))
    lower, best, spent = 0, None, 0.0
    while lower < limit and spent < effort and not deadline.passed:
        model.proto.objective.domain.clear()
        model.proto.objective.domain.extend([0, (limit - 1) // divisor])
        solver = _solver(cp_model, deadline, effort - spent)
        status = deadline.supervise(lambda solver=solver: solver.solve(model), solver.stop_search)  # type: ignore[misc]
        spent += solver.deterministic_time + 0.001
        if status == cp_model.INFEASIBLE:
            return Outcome(limit, best, spent)
        if status == cp_model.MODEL_INVALID:
            raise InternalError(f"CP-SAT rejected the model: {model.validate()}")
        bound = solver.response_proto.inner_objective_lower_bound
        if status != cp_model.UNKNOWN:
            cover = [j for j, value in enumerate(solver.response_proto.solution) if value]
            if (cost := sum(part.units[j] for j in cover)) < limit:
                limit, best = cost, cover
            if status == cp_model.OPTIMAL:
                bound = sum(rounded[j] for j in cover)
            model.add_bool_or([~chosen[j] for j in cover])
        lower = max(lower, bound * divisor)
        if status != cp_model.OPTIMAL:
            break
    return Outcome(min(lower, limit), best, spent)


def _solver(cp_model: Any, deadline: Deadline, effort: float) -> Any:
    solver = cp_model.CpSolver()
    # Without the full linear relaxation, clauses alone give no useful bound on set cover.
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.catch_sigint_signal = False
    solver.parameters.max_time_in_seconds = min(deadline.remaining, 1e9)
    solver.parameters.max_deterministic_time = min(effort, 1e9)
    return solver
