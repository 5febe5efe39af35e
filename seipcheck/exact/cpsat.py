"""The CP-SAT model."""

from typing import NamedTuple

import numpy as np

from seipcheck._core.arrays import Rows
from seipcheck._core.deadline import Deadline
from seipcheck._core.errors import InternalError
from seipcheck.exact import sat_layer
from seipcheck.exact.reductions import Part
from seipcheck.problems.program import Program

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
    capped = [min(weight, limit) for weight in part.units]
    divisor = -(-sum(capped) // _WIDEST_TOTAL) or 1
    rounded = [weight // divisor for weight in capped]
    model = sat_layer.Model(len(rounded))
    for e, holders in enumerate(part.sets.transposed(part.n_elements).lists()):
        if e % 1024 == 0 and deadline.passed:
            return Outcome(0, None, 0.0)
        model.proto.constraints.add().bool_or.literals.extend(holders)
    model.minimise(rounded)
    lower, best, spent = 0, None, 0.0
    while lower < limit and spent < effort and not deadline.passed:
        response = model.solve(0, (limit - 1) // divisor, deadline, effort - spent)
        spent += response.deterministic_time + 0.001
        if int(response.status) == sat_layer.INFEASIBLE:
            return Outcome(limit, best, spent)
        if int(response.status) == sat_layer.MODEL_INVALID:
            raise InternalError(f"CP-SAT rejected the model: {response.solution_info}")
        bound = response.inner_objective_lower_bound
        if int(response.status) != sat_layer.UNKNOWN:
            cover = [j for j, value in enumerate(response.solution) if value]
            if (cost := sum(part.units[j] for j in cover)) < limit:
                limit, best = cost, cover
            if int(response.status) == sat_layer.OPTIMAL:
                bound = sum(rounded[j] for j in cover)
            model.proto.constraints.add().bool_or.literals.extend([-j - 1 for j in cover])  # not all of these again
        lower = max(lower, bound * divisor)
        if int(response.status) != sat_layer.OPTIMAL:
            break
    return Outcome(min(lower, limit), best, spent)


def solve_program(program: Program, limit: int, deadline: Deadline, effort: float) -> Outcome:
    """Look for a solution that costs less than `limit`. Numbers that are too wide give no more than a trivial bound."""
    costs, (starts, rows, values) = program.costs.tolist(), program.matrix
    floor = sum(min(cost, 0) for cost in costs)
    if floor >= limit or max(sum(map(abs, costs)), np.bincount(rows, abs(values)).max()) > _WIDEST_TOTAL:
        return Outcome(floor, None, 0.0)
    model = sat_layer.Model(len(costs))
    variables = np.repeat(np.arange(len(costs)), np.diff(starts))
    by_row = Rows.from_pairs(len(program.demands), rows, np.arange(len(rows)))
    for row, demand in enumerate(program.demands.tolist()):
        if row % 1024 == 0 and deadline.passed:
            return Outcome(floor, None, 0.0)
        constraint = model.proto.constraints.add().linear
        constraint.vars.extend(variables[by_row.row(row)].tolist())
        constraint.coeffs.extend(values[by_row.row(row)].tolist())
        constraint.domain.extend([demand, _WIDEST_TOTAL])
    model.minimise(costs)
    response = model.solve(floor, limit - 1, deadline, effort)
    if int(response.status) == sat_layer.MODEL_INVALID:
        raise InternalError(f"CP-SAT rejected the model: {response.solution_info}")
    if int(response.status) in (
        sat_layer.INFEASIBLE,
        sat_layer.UNKNOWN,
    ):  # before its presolve ends, it reports the bound 0
        return Outcome(
            limit if int(response.status) == sat_layer.INFEASIBLE else floor, None, response.deterministic_time
        )
    chosen = [j for j, value in enumerate(response.solution) if value]
    lower = (
        sum(costs[j] for j in chosen)
        if int(response.status) == sat_layer.OPTIMAL
        else response.inner_objective_lower_bound
    )
    return Outcome(lower, chosen, response.deterministic_time)
