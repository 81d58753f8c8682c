"""The statistics, on plain arrays, with numpy and scipy alone.

The names in `__all__` are public and stay between releases. The subpackages are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from reliab_spec.stats.estimate import Estimate, NotEstimableError

if TYPE_CHECKING:
    from reliab_spec.stats.life import (
        CensoredSample,
        fit_distribution,
        grouped_product_limit,
        kaplan_meier,
        life_table,
    )
    from reliab_spec.stats.repair import (
        crews_needed,
        find_trend,
        fit_power_law,
        mean_cumulative_function,
        repair_queue,
        restoration_time,
    )
    from reliab_spec.stats.sequential import (
        DecisionRule,
        decide,
        evaluate_rule,
        evaluate_sampling,
        exact_rule,
        fixed_duration_rule,
        mtbf_after_test,
        sequential_sample_rule,
        single_sample_rule,
        success_run_rule,
        total_time_on_test,
        wald_lines,
        wald_rule,
    )
    from reliab_spec.stats.wear import (
        LognormalLife,
        renewal_function,
        simulate_wear_life,
        spare_stock,
    )

__all__ = [
    "CensoredSample",
    "DecisionRule",
    "Estimate",
    "LognormalLife",
    "NotEstimableError",
    "crews_needed",
    "decide",
    "evaluate_rule",
    "evaluate_sampling",
    "exact_rule",
    "find_trend",
    "fit_distribution",
    "fit_power_law",
    "fixed_duration_rule",
    "grouped_product_limit",
    "kaplan_meier",
    "life_table",
    "mean_cumulative_function",
    "mtbf_after_test",
    "renewal_function",
    "repair_queue",
    "restoration_time",
    "sequential_sample_rule",
    "simulate_wear_life",
    "single_sample_rule",
    "spare_stock",
    "success_run_rule",
    "total_time_on_test",
    "wald_lines",
    "wald_rule",
]


def __getattr__(name: str) -> object:
    """Loads a subpackage on first use, so that a check imports only the methods that it runs."""
    if name in __all__:
        for home in ("life", "sequential", "repair", "wear"):
            if name in (package := import_module(f"{__name__}.{home}")).__all__:
                return getattr(package, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
