"""Acceptance tests: their decision rules, true risks, and the MTBF bounds that follow a stop."""

from reliab_spec.stats.sequential.bounds import mtbf_after_test
from reliab_spec.stats.sequential.exposure import total_time_on_test
from reliab_spec.stats.sequential.risks import Performance, evaluate_rule
from reliab_spec.stats.sequential.rule import DecisionRule, Stop, decide
from reliab_spec.stats.sequential.wald import WaldLines, wald_lines, wald_rule

__all__ = [
    "DecisionRule",
    "Performance",
    "Stop",
    "WaldLines",
    "decide",
    "evaluate_rule",
    "mtbf_after_test",
    "total_time_on_test",
    "wald_lines",
    "wald_rule",
]
