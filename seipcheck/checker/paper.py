"""A line of `paper --json`: its status must be the one that its own report gives for its own claim."""

from .account import Account
from .basics import Json, listed, number, require
from .catalogue import GAWW, OF_THE_PAPER, UNCHECKABLE
from .comparison import HOLDS
from .hunts import violations
from .independence import refutes
from .proofs import status_of
from .reports import check_report
from .worst_ratio import check_cases

EVIDENCE_OF = {"refuted": "report", "no-violation-found": "tightest", "not-checkable": "reason"}


def check_paper_line(line: Json, account: Account) -> None:
    claim, status = line["claim"], line["status"]
    require(claim in OF_THE_PAPER, "the claim is not one of the paper's")
    require(status in EVIDENCE_OF, "the status is none that a line can have")
    descriptive = "statement reason note tried open_verdicts complete"
    if claim == "k-extendible" and status != "not-checkable":
        account.sort_fields(line, "", "claim status systems", f"{descriptive} summary")
        verdicts = [refutes(system, account) for system in listed(line["systems"], "systems")]
        require(
            verdicts and any(verdicts) == (status == "refuted"), f"the status of {claim} is not that of its systems"
        )
        return
    require(line.keys() & EVIDENCE_OF.values() == {EVIDENCE_OF[status]}, f"the status of {claim} lacks its evidence")
    account.sort_fields(line, "", "claim status report tightest proved proofs", descriptive)
    if status == "not-checkable":
        require(claim in UNCHECKABLE or line["complete"] is False, f"{claim} can be checked")
        account.lines.append(f"{claim}: no report to check")
    else:
        audit = check_report(line[EVIDENCE_OF[status]], account)
        judged = {verdict["claim"] for verdict in audit.report["verdicts"]}
        require(judged == {claim} and claim not in UNCHECKABLE, f"the report is not one of {claim}")
        require(bool(violations(audit)) == (status == "refuted"), f"the status of {claim} is not that of its report")
    if line.keys() & {"proved", "proofs"}:
        require((claim, status) == ("gaww-ratio", "no-violation-found"), f"no proof of {claim} can be given")
        check_proved(line, account)


def check_proved(line: Json, account: Account) -> None:
    proved = listed(line["proved"], "proved")
    if "proofs" not in line:
        account.take_on_trust("proved, which comes without its proofs")
        return
    for entry, proof in zip(proved, line["proofs"], strict=True):
        account.sort_fields(entry, "proved.", "k n ratio_at_most")
        ratios = check_cases(proof)
        highest = max(upper for _, upper in ratios.values())
        stated = "gaww", entry["k"], entry["n"], number(entry["ratio_at_most"])
        require(stated == (proof["algorithm"], proof["k"], proof["n"], highest), "`proved` is not what its proof gives")
        require(status_of(GAWW, ratios) == HOLDS, "a proof in `proved` does not give GAWW's ratio")
        account.state(f"gaww-ratio is proved for k <= {proof['k']} and n <= {proof['n']}")
