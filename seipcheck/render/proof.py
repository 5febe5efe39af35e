"""A proof's result as text."""

from fractions import Fraction

from seipcheck._core.rationals import rounded_text
from seipcheck.prove.api import ProofReport
from seipcheck.prove.rules import RULES
from seipcheck.render.terminal import instance_text, table


def _ratio(lower: Fraction, upper: Fraction) -> str:
    if lower == upper:
        return f"{lower}" + (f" = {rounded_text(lower)}" if lower.denominator > 1 else "")
    return f"from {rounded_text(lower)} to {rounded_text(upper)}"


def proof_summary(report: ProofReport) -> list[str]:
    proof, reached = report._proof, (report.ratio(report.runs[0]) or [0])[0]
    how = "attains" if reached == report.worst_ratio else "comes within 1e-6 of"
    lines = [
        f"Over all instances with up to {proof.n} elements and sets of up to {proof.k}, the worst ratio of "
        f"{proof.algorithm} is {_ratio(report.worst_ratio, report.upper_ratio)}"
        + (". The proof is complete." if report.complete else "; the search did not finish."),
        f"The instance below {how} {report.worst_ratio}.",
    ]
    if RULES[proof.algorithm].withdrawals:
        lines.insert(1, "That covers the tie-breaks that keep the chosen sets disjoint; others can do worse.")
    if report.bound_status:
        outcome = {"holds": "holds on all of them", "violated": "is violated", "inconclusive": "is not settled"}
        where = f", for one by {report.counterexample.instance!r}" if report.counterexample else ""
        lines.append(f"The bound {outcome[report.bound_status]}{where}.")
    return lines


def proof_text(report: ProofReport, colour: bool = False) -> str:
    rows = [[str(k), str(n), _ratio(*ends)] for (k, n), ends in sorted(report.by_size.items()) if k > 1]
    sizes = ["", table([">k", ">n", "worst ratio"], rows)] if len(rows) > 1 else []
    return "\n".join([*proof_summary(report), "", instance_text(report, colour), *sizes])
