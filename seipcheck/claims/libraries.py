"""The guarantees of other libraries' algorithms."""

from seipcheck.claims.bound import Bound
from seipcheck.claims.guarantees import H_K, Within
from seipcheck.claims.ratio import RatioClaim

# networkx documents log(W) with no base, which no algorithm can meet on small weights. This is the
# kindest reading: base 2, and never below what greedy guarantees.
_LOGARITHMIC = Bound("max(H(k), log2(max(W, 1)))")


ORTOOLS_GREEDY = RatioClaim(
    "ortools-greedy-hk",
    "OR-Tools' greedy costs at most H(k) OPT",
    "greedy's guarantee",
    ("ortools-greedy",),
    Within(H_K),
)
NETWORKX_DOMINATING_SET = RatioClaim(
    "networkx-dominating-set-log",
    "networkx's dominating set costs at most max(H(k), log2 W) OPT, for the total weight W",
    "networkx's documentation",
    ("networkx-dominating-set",),
    Within(_LOGARITHMIC),
)
NETWORKX_VERTEX_COVER = RatioClaim(
    "networkx-vertex-cover-2",
    "networkx's vertex cover costs at most 2 OPT",
    "networkx's documentation",
    ("networkx-vertex-cover",),
    Within(Bound("2")),
)
