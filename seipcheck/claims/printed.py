"""Claims as the paper prints them, where that differs from what it means."""

from dataclasses import dataclass, replace

from seipcheck.claims.cover import COVER
from seipcheck.claims.verdict import Claim, Setting


def with_printed_ties(claim: Claim) -> Claim:
    statement = f"{claim.statement}, when tied children join the population"
    return replace(claim, id=f"{claim.id}-as-printed", statement=statement, ties="all", on_request=True)


@dataclass(frozen=True)
class Uncheckable(Claim):
    why: str

    def failed_hypothesis(self, setting: Setting) -> str:
        return self.why


COVER_AS_PRINTED = replace(
    COVER,
    id="cover-as-printed",
    problem="set cover",
    statement="the output of GAWW and of the (1+1)-EA as printed is a cover",
    source="Algorithms 2 and 3",
    algorithms=("gaww-as-printed", "one-plus-one-as-printed"),
    on_request=True,
)
LEMMA_4_AS_PRINTED = Uncheckable(
    "lemma-4-as-printed",
    "the same for every e of the chosen set, also one that was covered before",
    "Lemma 4",
    ("greedy",),
    "for an element that was covered before, M*(e) may have no uncovered part, and the bound divides by zero",
    on_request=True,
)
LEMMA_8_AS_PRINTED = Uncheckable(
    "lemma-8-as-printed",
    "the same with L_i in the place of N(e)",
    "Lemma 8",
    ("gaww",),
    "the paper never defines L_i",
    on_request=True,
)
PROPOSITION_3_AS_PRINTED = Uncheckable(
    "proposition-3-as-printed",
    "Proposition 3 when tied children join the population",
    "Proposition 3",
    ("gseip",),
    "ties slow GSEIP past this bound only where its population is too large to run often enough",
    on_request=True,
)
