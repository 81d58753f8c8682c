"""Kolmogorov's test of the exponential law whose mean was estimated from the same times."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from reliab_spec.stats.checks import Floats, Integers
from reliab_spec.stats.draws import Draws
from reliab_spec.stats.pearson import SIGNIFICANCE

_REPLICATES = 20_000
_BATCH = 2_000
_LARGEST_SIMULATED = 100


@dataclass(frozen=True)
class Kolmogorov:
    """The largest gap D between the empirical and the fitted F. NaN where there is no test."""

    statistic: float
    p_value: float

    @property
    def rejects(self) -> bool:
        return self.p_value < SIGNIFICANCE


def kolmogorov_exponential(times: Floats, counts: Integers, mean: float) -> Kolmogorov:
    """Lilliefors's form of the test, on ascending times.

    A fitted mean brings the law closer to the data than Kolmogorov's tables expect. The law of D
    then depends on the sample's size alone, and is simulated, with a fixed seed.
    """
    size = int(counts.sum())
    if size < 2 or not mean:
        return Kolmogorov(math.nan, math.nan)
    reached, fitted = np.cumsum(counts) / size, -np.expm1(-times / mean)
    gap = float(np.maximum(reached - fitted, fitted - reached + counts / size).max())
    null = _simulate(min(size, _LARGEST_SIMULATED))
    as_large = len(null) - int(np.searchsorted(null, gap * math.sqrt(size) + _offset(size)))
    return Kolmogorov(gap, (as_large + 1) / (len(null) + 1))


def _offset(size: int) -> float:
    """Added to D·√n, it leaves a statistic whose law hardly changes from n = 100 on."""
    return 0.19 / math.sqrt(size)


@cache
def _simulate(size: int) -> Floats:
    draws, ranks = Draws(size), np.arange(size)
    gaps = []
    for _ in range(_REPLICATES // _BATCH):
        spacings = -np.log(draws.uniform(_BATCH, size))
        ordered = np.cumsum(spacings / (size - ranks), axis=1)  # Rényi's order statistics
        fitted = -np.expm1(-ordered / spacings.mean(axis=1, keepdims=True))
        gaps.append(np.abs(fitted - (ranks + 0.5) / size).max(axis=1) + 0.5 / size)
    return np.asarray(np.sort(np.concatenate(gaps)) * math.sqrt(size) + _offset(size))
