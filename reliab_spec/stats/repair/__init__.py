"""Repairable machines: their flow of failures, their repair times and the crews that mend them."""

from reliab_spec.stats.repair.trend import find_trend

__all__ = ["find_trend"]
