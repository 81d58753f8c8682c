"""Repairable machines: their flow of failures, their repair times and the crews that mend them."""

from reliab_spec.stats.repair.availability import inherent_availability
from reliab_spec.stats.repair.mean_cumulative import mean_cumulative_function
from reliab_spec.stats.repair.periods import failures_per_period
from reliab_spec.stats.repair.power_law import fit_power_law
from reliab_spec.stats.repair.queue import crews_needed, repair_queue
from reliab_spec.stats.repair.restoration import restoration_time
from reliab_spec.stats.repair.trend import find_trend

__all__ = [
    "crews_needed",
    "failures_per_period",
    "find_trend",
    "fit_power_law",
    "inherent_availability",
    "mean_cumulative_function",
    "repair_queue",
    "restoration_time",
]
