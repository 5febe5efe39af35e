"""Each verdict of a report, worked out again and held against what the report states."""

from decimal import Decimal
from fractions import Fraction

from .account import Account, shown
from .analysis import judge_analysis
from .audit import Audit
from .basics import Json, Span, number, require, whole
from .bounds import harmonic
from .bracket import TRUSTED
from .catalogue import CLAIMS, Claim, Promise, applies, promises
from .comparison import HOLDS, INCONCLUSIVE, NOT_APPLICABLE, VIOLATED, Finding, compare, surely_beyond, surely_within
from .covers import SET_COVER
from .means import on_the_mean
from .runs import EVOLUTIONARY, NOT_ALLOWED, Run
from .times import over_time

FIELDS = "claim run status evidence bound bound_range met_at missed_for tail inequality"


def check_verdict(audit: Audit, verdict: Json, account: Account) -> None:
    account.sort_fields(verdict, "verdicts.", FIELDS, "reason")
    name, run = verdict["claim"], audit.runs[whole(verdict["run"], len(audit.runs), "run")]
    require(name in CLAIMS, "the claim is unknown")
    found = judge(audit, name, CLAIMS[name], run, verdict["status"])
    heading = f"{name}, run {verdict['run']} ({shown(run.algorithm)})"
    if is_by_borrowed_deadline(audit, verdict, run, found):
        match_figures(verdict, judge(audit, name, CLAIMS[name]._replace(is_paced=True), run, verdict["status"]))
        account.state(f"{heading}: {found.status}", run.trust)
        account.take_on_trust(f"{heading} is stated as {verdict['status']}, by a deadline that no claim gives")
        return
    match_figures(verdict, found)
    is_by_chance = found.tail is not None and (found.status == VIOLATED or bool(run.sample))
    level = f" at level {float(audit.alpha):.3g}" if is_by_chance else ""
    # A bound that depends on OPT leans on the whole bracket.
    used = [verdict["evidence"], audit.bracket.evidence if name == "bound" and "OPT" in audit.report["bound"] else None]
    of_the_optimum = [TRUSTED[evidence] for evidence in used if evidence in TRUSTED]
    account.state(f"{heading}: {found.status}{level}", [*of_the_optimum, *found.trust, *run.trust])


def is_by_borrowed_deadline(audit: Audit, verdict: Json, run: Run, found: Finding) -> bool:
    """Stored reports may hold a user's bound of H(k) or more to SEIP's pace. They still open, with the right status."""
    if (
        verdict["claim"] != "bound"
        or run.algorithm not in EVOLUTIONARY
        or not found.bound
        or audit.instance.problem != SET_COVER
    ):
        return False
    differs = "tail" in verdict or (found.status, verdict["status"]) == (HOLDS, INCONCLUSIVE)
    return differs and found.bound[1] >= harmonic(audit.k)[1]


def judge(audit: Audit, name: str, claim: Claim, run: Run, stated: str) -> Finding:
    if run.stop == NOT_ALLOWED or not applies(claim, audit, run.setting):
        return Finding(NOT_APPLICABLE)
    if name in ("cover", "cover-as-printed"):
        return fault_of(audit, run) or (Finding(HOLDS, ("covers",)) if run.is_cover else Finding(INCONCLUSIVE))
    if claim.bound is None:
        return judge_analysis(audit, name, run, stated)
    formula = audit.report["bound"] if name == "bound" else claim.bound
    findings = [
        judge_promise(audit, claim, run, promise)._replace(bound=promise.bound)
        for promise in promises(claim, formula, audit, run.extended)
    ]
    unmet = [finding for status in (VIOLATED, INCONCLUSIVE) for finding in findings if finding.status == status]
    return unmet[0] if unmet else findings[-1]


def fault_of(audit: Audit, run: Run) -> Finding | None:
    """A run that fails, or whose output is no cover, breaks every claim about its output."""
    if run.stop == "failed":
        return Finding(VIOLATED, ("record",))
    # Only a cover from elsewhere is blamed for a forbidden set: to an algorithm that is just an empty one.
    takes_forbidden = run.algorithm == "given" and not audit.forbidden.isdisjoint(run.chosen or ())
    return Finding(VIOLATED, ("covers",)) if takes_forbidden or (run.chosen is not None and not run.is_cover) else None


def judge_promise(audit: Audit, claim: Claim, run: Run, promise: Promise) -> Finding:
    if fault := fault_of(audit, run):
        return fault
    if run.algorithm in EVOLUTIONARY:
        return over_time(audit, run, promise)
    if run.cost is None:
        return Finding(INCONCLUSIVE)
    if run.sample:
        return on_the_mean(audit, run, promise.bound)
    if claim.is_equality and run.cost < surely_beyond(promise.bound, audit.bracket.upper):
        lowers = audit.bracket.lowers.items()
        too_cheap_by = tuple(name for name, lower in lowers if run.cost < surely_within(promise.bound, lower))
        return Finding(VIOLATED, too_cheap_by) if too_cheap_by else Finding(INCONCLUSIVE)
    return compare(run.cost, promise.bound, audit.bracket)


def match_figures(verdict: Json, found: Finding) -> None:
    require(verdict["status"] == found.status, f"the evidence gives {found.status}")
    require(verdict["evidence"] in found.evidence, "it names the wrong evidence")
    if found.bound is None:
        require(verdict.get("bound") is None and "bound_range" not in verdict, "the claim has no bound here")
    else:
        for stated in [verdict["bound"], *verdict.get("bound_range", [])]:
            require(is_about(number(stated), found.bound), "the bound is not the claim's")
    require(verdict.get("met_at") == found.met_at, "wrong met_at")
    require(verdict.get("missed_for", found.missed_for) == found.missed_for, "wrong missed_for")
    if "tail" in verdict or (found.status == VIOLATED and found.tail is not None):
        require(found.tail is not None and is_rounded_up(number(verdict["tail"]), found.tail), "wrong tail")
    if "inequality" in verdict or found.inequalities:
        sides = verdict["inequality"]
        named = sides["step"], number(sides["left"]), number(sides["right"])
        require(named in found.inequalities, "the inequality shown is not one of this run's")


def is_about(stated: Fraction, bound: Span) -> bool:
    """An irrational bound is shown by an end of the writer's own enclosure. The verdict uses the checker's."""
    margin = 0 if bound[0] == bound[1] else (abs(bound[1]) + 1) / 10**12
    return bound[0] - margin <= stated <= bound[1] + margin


def is_rounded_up(stated: Fraction, tail: Decimal) -> bool:
    """To three digits, and to no less than 1e-100."""
    exact = Fraction(max(tail, Decimal("1e-100")))
    return exact * (1 - Fraction(1, 10**30)) <= stated <= exact * Fraction(102, 100)
