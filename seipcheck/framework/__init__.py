"""SEIP and its analysis on any minimisation problem. docs/framework.md is the guide."""

from seipcheck.framework.analysis import (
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
from seipcheck.framework.isolations import aggregated, coverage, feasibility, objectives, single
from seipcheck.framework.search import Isolation, Member, Problem, seip, set_cover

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
