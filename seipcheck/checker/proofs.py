"""What a report of `prove` says, against the ratios that its proof gives."""

from fractions import Fraction

from .account import Account
from .audit import Audit
from .basics import Span, number, require
from .bounds import evaluate
from .comparison import HOLDS, INCONCLUSIVE, VIOLATED
from .hunts import Related, question, violations
from .worst_ratio import check_cases

PROOF_FIELDS = ("proof", "worst_ratio", "upper_ratio", "complete", "bound_status")
NEAR = Fraction(1, 10**6)
Ratios = dict[tuple[int, int], Span]  # for each k and n, the two ends of the worst ratio


def check_proof(audit: Audit, related: Related, account: Account) -> None:
    report, (run,) = audit.report, audit.runs
    require("contract" not in report, "a proof covers all weights, with no contract")
    proof = report["proof"]
    account.sort_fields(proof, "proof.", "algorithm k n cases")
    ratios = check_cases(proof)
    lower, upper = (max(ends) for ends in zip(*ratios.values(), strict=True))
    require((number(report["worst_ratio"]), number(report["upper_ratio"])) == (lower, upper), "wrong worst ratio")
    require(report["complete"] is (lower == upper), "wrong about being complete")
    require(run.algorithm == proof["algorithm"] and (audit.k, audit.instance.n) in ratios, "the run is of another kind")
    reached = (run.cost or 0) / audit.bracket.upper
    require(run.is_cover and lower - NEAR <= reached <= upper, "the instance is not a worst one")
    status = status_of(report["bound"], ratios) if "bound" in report else None
    require(report["bound_status"] == status, f"for the bound the proof gives {status}")
    for role, other in related:
        require(role == "counterexample" and question(other) == question(audit), "a related report does not belong")
        is_within = (other.k, other.instance.n) in ratios
        breaks_it = any(verdict["claim"] == "bound" for verdict in violations(other))
        require(is_within and breaks_it, "the counterexample does not break the bound at these sizes")
    ratio = f"is {lower}" if lower == upper else f"is from {lower} to {upper}"
    account.state(f"the worst ratio of {proof['algorithm']} for k <= {proof['k']} and n <= {proof['n']} {ratio}")


def status_of(bound: str, ratios: Ratios) -> str:
    pairs = [(ends, evaluate(bound, {"k": k, "n": n})) for (k, n), ends in ratios.items()]
    if any(least > allowed[1] for (least, _), allowed in pairs):
        return VIOLATED
    return HOLDS if all(most <= allowed[0] for (_, most), allowed in pairs) else INCONCLUSIVE
