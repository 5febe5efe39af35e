"""SEIP and its analysis on any minimisation problem, and on independence systems. docs/framework.md is the guide."""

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
from seipcheck.framework.examples import asymmetric_tsp, b_matching, scheduling
from seipcheck.framework.independence import (
    IndependenceSystem,
    check_extendible,
    heaviest_first,
    heaviest_independent,
    seip_by_size,
    worst_for_greedy,
)
from seipcheck.framework.isolations import aggregated, coverage, feasibility, objectives, single
from seipcheck.framework.search import Isolation, Member, Problem, seip, set_cover

__all__ = [
    "Check",
    "IndependenceSystem",
    "Isolation",
    "Member",
    "PopulationAudit",
    "Problem",
    "Reference",
    "aggregated",
    "asymmetric_tsp",
    "b_matching",
    "check_extendible",
    "check_lemma_2",
    "check_linear_additivity",
    "check_path",
    "check_theorem_1",
    "conditional_partial_ratio",
    "coverage",
    "feasibility",
    "heaviest_first",
    "heaviest_independent",
    "objectives",
    "partial_ratio",
    "potential",
    "scheduling",
    "seip",
    "seip_by_size",
    "set_cover",
    "single",
    "worst_for_greedy",
]
