"""The catalogue of claims."""

from seipcheck._core.errors import unknown
from seipcheck.claims import cover, guarantees, propositions
from seipcheck.claims.verdict import Claim

CLAIMS: dict[str, Claim] = {
    claim.id: claim
    for claim in (
        cover.COVER,
        guarantees.GREEDY_HK,
        guarantees.GAWW_RATIO,
        guarantees.THEOREM_3,
        guarantees.THEOREM_4,
        guarantees.THEOREM_5,
        guarantees.SEMO_HN,
        propositions.PROPOSITION_1,
        propositions.PROPOSITION_2,
        propositions.PROPOSITION_3,
        propositions.PROPOSITION_4,
    )
}


def find_claim(name: str) -> Claim:
    if name not in CLAIMS:
        raise unknown("claim", name, CLAIMS)
    return CLAIMS[name]
