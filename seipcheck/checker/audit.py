"""All that a verdict may depend on, read from a report and checked."""

from fractions import Fraction
from functools import cache, cached_property

from .account import Account
from .basics import Json, listed, number, require, whole
from .bracket import Bracket, read_bracket
from .contracts import read_contract
from .covers import read_instance
from .restrictions import check_restrictions
from .runs import Run, read_run
from .sizes import extended_input, largest_set, variables_of


class Audit:
    def __init__(self, report: Json, runs: Json, account: Account) -> None:
        self.report = report
        account.sort_fields(
            report["instance"], "instance.", "elements sets weights at_least demands budget", "set_names element_names"
        )
        self.instance = read_instance(report["instance"])
        self.forbidden = frozenset[int]()
        if "restrictions" in report:
            self.forbidden = check_restrictions(self.instance, report["restrictions"], account)
        self.contract = read_contract(self.instance, report.get("contract", {}), account)
        self.k, self.variables = largest_set(self.instance), variables_of(self.instance, self.contract.graph)
        require(self.instance.sign > 0 or not self.contract.is_on_the_mean, "no test is known for a mean coverage")
        self.alpha = number(report.get("alpha", "1/1000000000"))
        require(0 < self.alpha <= Fraction(1, 1000), "alpha must be above 0 and at most 1/1000")
        self.seeds_left_out = whole(report.get("seeds_left_out", 0), 10**6, "seeds_left_out")
        self.runs = [read_run(self.instance, self.contract, run, account) for run in listed(runs, "runs")]
        seeds = {(run.setting, run.data.get("seed")) for run in self.runs}
        require(len(seeds) == len(self.runs), "two runs of one algorithm have the same seed")
        if "optimum" in report:
            optimum = report["optimum"]
            checked = "lower upper cover dual evidence trusted branch_proof"
            account.sort_fields(optimum, "optimum.", checked, "cross_checked")
            require(self.forbidden.isdisjoint(self.bracket.cover), "optimum.cover takes a forbidden set")
            costs = [run.cost for run in self.runs if run.is_cover and run.cost is not None]
            require(self.bracket.upper <= min(costs, default=self.bracket.upper), "a run beats optimum.upper")
            sampled = [cost for run in self.runs for cost, _ in run.sample]
            require(
                all(self.bracket.lower <= cost <= self.variables["W"] for cost in sampled), "no cover has that cost"
            )
        self.misses = cache(self.list_misses)

    @cached_property
    def bracket(self) -> Bracket:
        return read_bracket(self.instance, self.report["optimum"])

    @cached_property
    def n_subsets(self) -> int:
        return extended_input(self.instance)[0].m

    def bits_of(self, extended: bool) -> int:
        """The length of an evolutionary algorithm's solutions."""
        return self.n_subsets if extended else self.instance.m

    def peers_of(self, setting: object) -> list[Run]:
        return [run for run in self.runs if run.setting == setting]

    def list_misses(self, setting: object, cost: Fraction) -> tuple[int, ...]:
        """Seeds that the time did not reach count for the claim."""
        return tuple(run.missed_for(cost) for run in self.peers_of(setting)) + (0,) * self.seeds_left_out
