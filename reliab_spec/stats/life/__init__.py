"""Censored life data."""

from reliab_spec.stats.life.sample import CensoredSample

__all__ = ["CensoredSample"]
