"""The output of `runtime`: that its target is the bound's, and that its figures are those of its runs."""

import math
from bisect import bisect_left, bisect_right
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate

from .account import Account
from .audit import Audit
from .basics import Json, listed, number, require, whole
from .bounds import UP, harmonic
from .catalogue import CLAIMS, Promise, applies, promises
from .comparison import surely_beyond, surely_within
from .covers import SET_COVER
from .reports import require_schema, state_bracket
from .runs import EVOLUTIONARY, ONE_BIT
from .tails import chance_to_rise, power
from .verdicts import is_about

QUESTION = "schema instance optimum claim formula extended ties n m k algorithm bound target_cost target_is_sharp"
SAMPLED = "runs reached cut_short stuck seeds_left_out mean_steps mean_at_least quantiles binomial_test steps ran_for"
EXACT = "states probability mean_steps mean_if_reached probability_within within_steps errors traps stuck"
PACED = ("lseip", "gseip", "semo", "gsemo")
SHARES = [Fraction(1, 10), Fraction(1, 4), Fraction(1, 2), Fraction(3, 4), Fraction(9, 10)]


def check_runtime(data: Json, account: Account) -> None:
    require_schema(data)
    require(data["algorithm"] in EVOLUTIONARY, "the algorithm is not evolutionary")
    is_exact = "states" in data
    account.sort_fields(data, "", f"{QUESTION} claimed_mean {EXACT if is_exact else SAMPLED}", "name mean_interval")
    promise = None
    if data.keys() & {"instance", "optimum", "claim"}:
        promise = check_question(data, account)
    else:
        account.take_on_trust("n, m, k, bound, target_cost, target_is_sharp and claimed_mean: there is no instance")
    if is_exact:
        can_get_stuck = whole(data["traps"], 2**63, "traps") > 0
        require(can_get_stuck == (data["mean_steps"] == "inf") == bool(data["stuck"]), "the traps belie the mean")
        is_certain = data["probability"] == "1" and data["mean_steps"] == data["mean_if_reached"]
        require(can_get_stuck or is_certain, "without traps, every run reaches the target")
        account.take_on_trust(f"the Markov chain and its solution: {', '.join(EXACT.split())}")
    else:
        check_sample(data, promise, account)


def check_question(data: Json, account: Account) -> Promise:
    audit = Audit(data, [], account)
    instance, bracket, claim = audit.instance, audit.bracket, CLAIMS[data["claim"]]
    require(audit.instance.problem == SET_COVER, "running times are those of set cover")
    state_bracket(audit, account)
    require((data["n"], data["m"], data["k"]) == (instance.n, instance.m, audit.k), "the sizes are not the instance's")
    require(claim.bound and applies(claim, audit, (data["algorithm"], data["extended"], data["ties"])), "wrong claim")
    require(("formula" in data) == (data["claim"] == "bound"), "only the claim `bound` has a formula")
    *_, promise = promises(claim, data.get("formula", claim.bound), audit, data["extended"])
    bound, target = number(data["bound"]), number(data["target_cost"])
    require(is_about(bound, promise.bound) and bound <= promise.bound[0], "the bound is not the claim's")
    require(target == surely_within((bound, bound), bracket.lower), "the target is not the bound times optimum.lower")
    is_sharp = target // instance.unit == surely_beyond(promise.bound, bracket.upper) // instance.unit
    require(data["target_is_sharp"] is is_sharp, "wrong target_is_sharp")
    mean: Fraction | int | None = promise.mean
    if mean is None and data["algorithm"] in PACED and promise.bound[1] >= harmonic(audit.k)[1]:
        chance = chance_to_rise(instance.n, audit.bits_of(data["extended"]), data["algorithm"] not in ONE_BIT)
        mean = instance.n / chance
    if mean is None:
        require(data["claimed_mean"] is None, "no claim gives a mean")
    else:
        require(mean * (1 - Fraction(1, 10**50)) <= data["claimed_mean"] < mean + 1, "wrong claimed_mean")
    account.state("the target cost is the bound's")
    return promise


def check_sample(data: Json, promise: Promise | None, account: Account) -> None:
    times = listed(data["steps"], "steps")
    reached = sorted(step_counts([time for time in times if time is not None]))
    count, stuck = len(times), whole(data["stuck"], len(times) + 1, "stuck")
    cut_short = whole(count - len(reached) - stuck, count + 1, "the number of runs cut short")
    require((data["runs"], data["reached"], data["cut_short"]) == (count, len(reached), cut_short), "wrong counts")
    mean = Fraction(sum(reached), count)
    if stuck or cut_short:
        require(data["mean_steps"] == ("inf" if stuck else None), "unfinished runs give no mean")
    else:
        require(number(data["mean_steps"]) == mean, "wrong mean_steps")
    if "ran_for" in data or len(reached) == count:
        unfinished = data.get("ran_for", {"cut_short": [], "stuck": []})
        cut_at, stuck_at = step_counts(unfinished["cut_short"]), step_counts(unfinished["stuck"])
        require((len(cut_at), len(stuck_at)) == (cut_short, stuck), "ran_for does not list the unfinished runs")
        require(number(data["mean_at_least"]) == mean + Fraction(sum(cut_at + stuck_at), count), "wrong mean_at_least")
        require(data["quantiles"] == [quantile(share, count, reached, cut_at) for share in SHARES], "wrong quantiles")
    else:
        account.take_on_trust("mean_at_least and quantiles, which lack the lengths of the unfinished runs")
    check_binomial_test(data, promise, count + whole(data["seeds_left_out"], 10**6, "seeds_left_out"), stuck)
    account.state(f"the counts, mean and quantiles of {count:,} runs", ["each run's recorded steps"])


def step_counts(values: Json) -> list[int]:
    return [whole(value, 10**18 + 1, "steps") for value in listed(values, "steps")]


def quantile(share: Fraction, count: int, reached: list[int], cut_at: list[int]) -> Json:
    """The order statistic of this share, and those that enclose the true quantile with probability 95%.

    A run that was cut short takes its steps so far at the earliest, and for ever at the latest.
    """
    latest, earliest = [0, *reached], sorted([0, *reached, *cut_at])

    def at_most(rank: int) -> int | None:
        return latest[rank] if rank < len(latest) else None

    def at_least(rank: int) -> int:
        return earliest[min(rank, len(earliest) - 1)]

    below, rank = binomial_distribution(count, share), math.ceil(share * count)
    low, high = bisect_right(below, Decimal("0.025")), bisect_left(below, Decimal("0.975")) + 1
    steps = at_most(rank) if at_most(rank) == at_least(rank) else None
    return {"share": str(share), "steps": steps, "low": at_least(low), "high": at_most(high)}


def binomial_distribution(count: int, chance: Fraction) -> list[Decimal]:
    """P(Binomial(count, chance) <= i) for each i, to 60 digits."""
    wins, losses = chance.numerator, chance.denominator - chance.numerator
    terms = [power(UP.divide(losses, chance.denominator), count, UP)]
    for i in range(count):
        terms.append(UP.divide(UP.multiply(terms[-1], (count - i) * wins), (i + 1) * losses))
    return list(accumulate(terms, UP.add))


def check_binomial_test(data: Json, promise: Promise | None, count: int, stuck: int) -> None:
    """The chance of so many stuck runs or more, if each run succeeds with the claimed probability."""
    test = data["binomial_test"]
    claimed = number(test["claimed"]) if test else Fraction(1)
    require(0 < claimed <= 1 and (promise is None or claimed == promise.share), "the test is not the claim's")
    if test:
        wins, losses = claimed.numerator, claimed.denominator - claimed.numerator
        term, fewer = wins**count, 0
        for failures in range(stuck):
            fewer += term
            term = term * (count - failures) * losses // ((failures + 1) * wins)
        require(number(test["p_value"]) == 1 - Fraction(fewer, claimed.denominator**count), "wrong p_value")
