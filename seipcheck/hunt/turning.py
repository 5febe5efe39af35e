"""The worst weights for a function that can be followed: its comparisons are turned over, one after another."""

from fractions import Fraction

from seipcheck.algos.foreign.function import ForeignFunction
from seipcheck.hunt.candidate import tame
from seipcheck.hunt.referee import Referee
from seipcheck.hunt.trial import Trial
from seipcheck.paths.regions import point_of
from seipcheck.paths.subject import SILENCES, Subject
from seipcheck.paths.tree import Tree
from seipcheck.paths.worst import approach, nearly

_MOST_SETS = 9
_MOST_PATHS = 40


def turn_comparisons(trial: Trial, referee: Referee) -> Trial:
    """The trees only suggest weights; the referee's own runs judge them."""
    function, c, scale = referee.plan.algorithms[0].solve, trial.candidate, referee.scale
    is_silent = any(kind.startswith(SILENCES) for kind in (*referee.target.known, *referee.severest))
    is_in_reach = len(c.masks) <= _MOST_SETS and all(c.weights) and not trial.wish.options()
    if not (isinstance(function, ForeignFunction) and is_in_reach) or is_silent:
        return trial
    subject = Subject(function, referee.plan.settings)
    subject.allowed = (scale.low, scale.high) if scale.high else None
    tree = Tree(subject, c.instance(), point_of(c.weights))
    tree.grow(_MOST_PATHS, referee.deadline)
    referee.surcharge += tree.paths
    points, worst = list(tree.faults.values()), tree.worst
    if worst.point:
        points.append(approach(worst.point, worst.limit, worst.chosen, worst.covers, nearly(worst.ratio)))
    for *numerators, denominator in points:
        moved = referee(c.weighted(tame(Fraction(x, denominator)) for x in numerators))
        if moved and not trial.is_plain_fault and moved.merit > trial.merit:
            trial = moved
    return trial
