"""Wear life under mixed duty, replacements and spares."""

from reliab_spec.stats.wear.candidates import rank_laws
from reliab_spec.stats.wear.lognormal import LognormalLife
from reliab_spec.stats.wear.renewal import renewal_function
from reliab_spec.stats.wear.simulation import simulate_wear_life
from reliab_spec.stats.wear.spares import spare_stock

__all__ = ["LognormalLife", "rank_laws", "renewal_function", "simulate_wear_life", "spare_stock"]
