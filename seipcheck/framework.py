"""SEIP and its analysis on any minimisation problem. docs/framework.md is the guide."""

from seipcheck.algos.general import Isolation, Member, Problem, seip, set_cover
from seipcheck.algos.isolations import aggregated, coverage, feasibility, objectives, single
from seipcheck.claims.general import (
    Check,
    PopulationAudit,
    Reference,
    check_lemma_2,
    check_linear_additivity,
    check_path,
    check_theorem_1,
    conditional_partial_ratio,
    partial_ratio,
    potential,
)

__all__ = [
    "Check",
    "Isolation",
    "Member",
    "PopulationAudit",
    "Problem",
    "Reference",
    "aggregated",
    "check_lemma_2",
    "check_linear_additivity",
    "check_path",
    "check_theorem_1",
    "conditional_partial_ratio",
    "coverage",
    "feasibility",
    "objectives",
    "partial_ratio",
    "potential",
    "seip",
    "set_cover",
    "single",
]
