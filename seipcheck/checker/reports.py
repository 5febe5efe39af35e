"""A report of audit, run, optimum, hunt or prove. docs/reports.md has the format."""

from collections.abc import Iterator
from contextlib import contextmanager

from .account import Account, shown
from .audit import Audit
from .basics import Json, Unsound, listed, require
from .bracket import TRUSTED
from .catalogue import CLAIMS, applies
from .covers import SET_COVER
from .function_proofs import check_function_proof
from .hunts import check_hunt
from .proofs import PROOF_FIELDS, check_proof
from .verdicts import check_verdict

FIELDS = "schema instance optimum runs verdicts claims bound alpha seeds_left_out related hunt contract restrictions"
MALFORMED = (ArithmeticError, AttributeError, LookupError, RecursionError, SyntaxError, TypeError, ValueError)


@contextmanager
def at(place: str) -> Iterator[None]:
    """Whatever goes wrong inside rejects the report, and names this place."""
    try:
        yield
    except Unsound as error:
        raise Unsound(place + str(error)) from None
    except MALFORMED as error:
        cause = f"{type(error).__name__}: {ascii(str(error))[1:-1][:120]}"
        raise Unsound(f"{place}a field is missing or malformed: {cause}") from None


def require_schema(data: Json) -> None:
    require(type(data["schema"]) is int and data["schema"] == 1, "only schema 1 is known")


def check_report(report: Json, account: Account) -> Audit:
    require("instance" in report, "it has no instance, so it is no report of audit, hunt, prove, run or optimum")
    require_schema(report)
    account.sort_fields(report, "", " ".join([FIELDS, *PROOF_FIELDS]), "notes")
    audit = Audit(report, report.get("runs", []), account)
    require("optimum" in report or audit.runs, "the report has neither an optimum nor runs")
    check_verdicts(audit, account)
    if "optimum" in report:
        state_bracket(audit, account)
    related = []
    for position, entry in enumerate(listed(report.get("related", []), "related")):
        place, its_own = f"related report {position}: ", Account()
        with at(place):
            its_own.sort_fields(entry, "related.", "role report")
            related.append((entry["role"], check_report(entry["report"], its_own)))
        account.include(its_own, place)
    is_proof = not report.keys().isdisjoint(PROOF_FIELDS)
    require(is_proof + ("hunt" in report) <= 1, "a report is that of a hunt or of a proof, not both")
    if is_proof:
        require(
            all(each.instance.problem == SET_COVER for each in (audit, *(other for _, other in related))),
            "a proof is about set cover",
        )
        with at("the proof: "):
            (check_function_proof if "function" in report["proof"] else check_proof)(audit, related, account)
    elif "hunt" in report:
        with at("the hunt: "):
            check_hunt(audit, related, account)
    else:
        require(not related, "only a hunt or a proof has related reports")
    return audit


def check_verdicts(audit: Audit, account: Account) -> None:
    """Each one is right, and none is left out: every claim that the report names is judged on every run."""
    report, judged = audit.report, set()
    verdicts = listed(report.get("verdicts", []), "verdicts")
    require("optimum" in report or not verdicts, "verdicts need an optimum")
    for verdict in verdicts:
        with at(f"{verdict['claim']!a:.40} on run {verdict['run']!a:.20}: "):
            check_verdict(audit, verdict, account)
        judged.add((verdict["claim"], verdict["run"]))
    require(len(judged) == len(verdicts), "a claim is judged twice on one run")
    claims = {claim for claim, _ in judged}
    named = set(listed(report["claims"], "claims")) if "claims" in report else claims
    require(claims <= named <= CLAIMS.keys(), "`claims` is not the list of the claims that were judged")
    require(("bound" in report) == ("bound" in claims), "a bound stands with no verdict")
    for claim in sorted(named):
        for index, run in enumerate(audit.runs):
            is_due = applies(CLAIMS[claim], audit, run.setting)
            require((claim, index) in judged or not is_due, f"no {claim} on run {index}")
    for index in sorted(set(range(len(audit.runs))) - {index for _, index in judged}):
        run = audit.runs[index]
        account.state(f"run {index} ({shown(run.algorithm)}): {run.stop}", run.trust)
    if audit.contract.tolerance:
        account.lines.append(f"each bound forgives a relative excess of {float(audit.contract.tolerance):.3g}")
    if audit.seeds_left_out:
        account.lines.append(f"{audit.seeds_left_out:,} more seeds were not run, and count for the claims")


def state_bracket(audit: Audit, account: Account) -> None:
    bracket = audit.bracket
    result = "the best cover is optimal" if bracket.lower == bracket.upper else "the bracket on OPT stays open"
    account.state(f"optimum: {result}", [TRUSTED[bracket.evidence]] if bracket.evidence in TRUSTED else [])
