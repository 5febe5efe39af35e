"""What a report of `prove` says of a user's function, against its decision trees. No code of the user's is run."""

import math
from fractions import Fraction

from .account import Account, shown
from .audit import Audit
from .basics import Json, Span, listed, number, require, whole
from .bounds import evaluate
from .comparison import HOLDS, INCONCLUSIVE, VIOLATED
from .covers import Instance, read_instance
from .decision_trees import Checked, check_tree, read_ratio
from .hunts import EXCEEDS, Related, fault, question
from .sizes import variables_of
from .systems import Size, lists_all

OF_WEIGHTS = {"W", "wmax", "w_max", "max_weight", "wmin", "w_min", "min_weight"}


def check_function_proof(audit: Audit, related: Related, account: Account) -> None:
    report, (run,) = audit.report, audit.runs
    proof, contract = report["proof"], report.get("contract", {})
    account.sort_fields(proof, "proof.", "function n k m all_orders systems", "digest reasons")
    require(run.algorithm == proof["function"], "the run is of another function")
    require(type(proof["all_orders"]) is bool and "expected" not in contract, "it asks no known question")
    n, k, m = (whole(proof[name], most + 1, name) for name, most in (("n", 7), ("k", 7), ("m", 10)))
    size = Size(n, k, m, audit.contract.graph, proof["all_orders"])
    require(not size.graph or m == n, "a graph has a set for each vertex")
    systems, trees = [], []
    for entry in listed(proof["systems"], "the systems"):
        account.sort_fields(entry, "proof.systems.", "sets ratio nodes witness", "floats faults lost suspects")
        systems.append(read_system(entry["sets"]))
        require(size.holds(systems[-1]), "a set system is beyond the proof's size")
        trees.append(check_tree(entry, allowed_weights(contract)))
    ends = set[str]().union(*(tree.ends for tree in trees))
    require("outside" not in ends or audit.contract.has_precondition, "weights are left out, with no precondition")

    for role, other in related:
        require(question(other) == question(audit) and size.holds(other.instance), "a related report does not belong")
        shown_role = fault(other) and ("counterexample" if fault(other) == EXCEEDS else "finding")
        require(role == shown_role, "a related report does not show what its role says")
    require(size.holds(audit.instance), "the instance is beyond the proof's size")
    faults = {fault(each) for each in (audit, *(other for _, other in related))} - {None}

    # A fault that did not come again leaves its path open.
    is_open = "lost" in ends or bool(proof["reasons"]) or ("fault" in ends and faults <= {EXCEEDS})
    is_complete = not is_open and lists_all(size, systems)
    require(report["complete"] is is_complete, "wrong about being complete; is a set system missing?")
    worst = max(tree.ratio for tree in trees)
    stated = read_ratio(report["worst_ratio"]), read_ratio(report["upper_ratio"])
    require(stated == (worst, worst if is_complete else math.inf), "wrong worst ratio")
    status = None
    if "bound" in report:
        is_within = is_complete and all(meets_bound(audit, *pair) for pair in zip(systems, trees, strict=True))
        status = VIOLATED if faults else HOLDS if is_within else INCONCLUSIVE
    require(report["bound_status"] == status, f"for the bound the proof gives {status}")
    state_result(proof, size, f"{'is' if is_complete else 'is at least'} {worst}", account)


def read_system(sets: Json) -> Instance:
    n = 1 + max(whole(e, 21, "element") for members in listed(sets, "the sets") for e in members)
    return read_instance({"elements": n, "sets": sets, "weights": ["1"] * len(sets)})


def allowed_weights(contract: Json) -> Span | None:
    if "unweighted" in contract:
        return Fraction(1), Fraction(1)
    if "weight_range" not in contract:
        return None
    low, high = map(number, contract["weight_range"].split(":"))
    return low, high


def meets_bound(audit: Audit, system: Instance, tree: Checked) -> bool:
    sizes = {name: v for name, v in variables_of(system, audit.contract.graph).items() if name not in OF_WEIGHTS}
    return bool(tree.ratio <= evaluate(audit.report["bound"], sizes)[0] * (1 + audit.contract.tolerance))


def state_result(proof: Json, size: Size, ratio: str, account: Account) -> None:
    scope = f"graphs of up to {size.n} vertices" if size.graph else f"n <= {size.n}, k <= {size.k} and m <= {size.m}"
    orders = "in all orders" if size.all_orders else "in one order of each system"
    numbers = " in real arithmetic" * any(entry.get("floats") for entry in proof["systems"])
    account.state(
        f"the worst ratio of {shown(proof['function'])}{numbers}, for {scope} {orders}, {ratio}",
        [f"the trees being those of the function, whose source has the SHA-256 {shown(proof['digest'])}"],
    )
