"""The claim that the output is a cover."""

from seipcheck._core.errors import quoted
from seipcheck._core.statuses import HOLDS, INCONCLUSIVE, VIOLATED
from seipcheck.algos.given import forbidden_in
from seipcheck.claims.verdict import Case, Claim, Verdict
from seipcheck.problems.graphs import VERTEX_COVER, edges

_REMEDIES = {
    "done": "more --steps would go on",
    "time-limit": "the time ran out; raise --time-limit",
    "interrupted": "it was interrupted",
    "memory": "its population does not fit the memory limit",
    "frozen": "its population can never change again",
}


def why_it_stopped(case: Case) -> str:
    return _REMEDIES[case.run.stop]


def without_cover(claim: str, case: Case) -> Verdict | None:
    """The verdict of any claim on a run that has no cover to show."""
    run, instance = case.run, case.setting.instance
    if run.stop == "failed":
        return Verdict(claim, case.index, VIOLATED, "record", reason=run.failure)
    if run.cover is None:
        return Verdict(claim, case.index, INCONCLUSIVE, reason=f"no cover yet: {why_it_stopped(case)}")
    if taken := forbidden_in(run, instance):
        name = quoted(instance.set_names[taken[0]] if instance.set_names else taken[0])
        return Verdict(claim, case.index, VIOLATED, "covers", reason=f"it takes the forbidden set {name}")
    if missing := case.missing:
        name = f"element {quoted(instance.element_names[missing[0]] if instance.element_names else missing[0])}"
        if (problem := case.setting.contract.graph) and not instance.element_names:
            name = (
                "edge {}-{}".format(*edges(instance, problem)[missing[0]])
                if problem == VERTEX_COVER
                else f"vertex {missing[0]}"
            )
        more = f" and {len(missing) - 1:,} more" if len(missing) > 1 else ""
        reason = f"the output is no cover: it misses {name}{more}"
        return Verdict(claim, case.index, VIOLATED, "covers", reason=reason)
    return None


class CoverClaim(Claim):
    def check(self, case: Case) -> Verdict:
        return without_cover(self.id, case) or Verdict(self.id, case.index, HOLDS, "covers")


COVER = CoverClaim("cover", "the output is a cover", "Definition 2", None)
