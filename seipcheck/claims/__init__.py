"""The catalogue of claims."""

from collections.abc import Iterable

from seipcheck._core.errors import unknown
from seipcheck.claims import cover, guarantees, libraries, propositions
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
        libraries.ORTOOLS_GREEDY,
        libraries.NETWORKX_DOMINATING_SET,
        libraries.NETWORKX_VERTEX_COVER,
    )
}


def default_algorithms(names: Iterable[str]) -> list[str]:
    """The algorithms that these claims speak of, as they were meant."""
    spoken_of = (algorithm for name in names if name != "bound" for algorithm in find_claim(name).algorithms or ())
    return [algorithm for algorithm in dict.fromkeys(spoken_of) if not algorithm.endswith("-as-printed")]


def find_claim(name: str) -> Claim:
    if name not in CLAIMS:
        raise unknown("claim", name, CLAIMS)
    return CLAIMS[name]
