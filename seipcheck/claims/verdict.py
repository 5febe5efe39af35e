"""What a claim is, what it is asked about, and what it answers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from seipcheck.algos.run import Algorithm, Goal, Run
from seipcheck.claims.interval import Interval
from seipcheck.exact.bracket import Bracket
from seipcheck.instance import Instance

HOLDS, VIOLATED, INCONCLUSIVE, NOT_APPLICABLE = "holds", "violated", "inconclusive", "not-applicable"


@dataclass(frozen=True)
class Verdict:
    """One claim about one run.

    `bound` is the claimed ratio; an irrational one lies in `bound_range`, and `bound` is the end
    that decides. For an evolutionary run, `met_at` is the step at which it certainly met the bound,
    `missed_for` the number of steps for which it certainly did not, and `tail` an upper bound on
    the probability of that if the claim is true.
    """

    claim: str
    run: int
    status: str
    evidence: str | None = None
    bound: Fraction | None = None
    bound_range: Interval | None = None
    reason: str | None = None
    met_at: int | None = None
    missed_for: int | None = None
    tail: Fraction | None = None
    wants_tighter_bracket: bool = field(default=False, repr=False)
    closeness: float | None = field(default=None, repr=False)  # steers a hunt, where there is no `bound`


@dataclass(frozen=True)
class Setting:
    """All that a claim may depend on before the run is made."""

    instance: Instance
    algorithm: Algorithm
    extended: bool
    alpha: Fraction


@dataclass(frozen=True)
class Case:
    setting: Setting
    run: Run
    index: int
    peers: Sequence[Run]  # the independent runs made in this setting, this one among them
    bracket: Bracket


@dataclass(frozen=True)
class Claim:
    id: str
    statement: str
    source: str
    algorithms: tuple[str, ...] | None  # None: any

    def failed_hypothesis(self, setting: Setting) -> str | None:
        if self.algorithms is not None and setting.algorithm.name not in self.algorithms:
            return f"it speaks of {' and '.join(self.algorithms)} only; use --bound for other algorithms"
        return None

    def goals(self, setting: Setting, bracket: Bracket, runs: int) -> list[Goal]:
        """How far an evolutionary run has to go for `check` to settle it."""
        return []

    def check(self, case: Case) -> Verdict:
        raise NotImplementedError
