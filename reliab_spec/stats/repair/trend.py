"""Tests of a constant failure rate against one that rises or falls."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainc, gammaincc

from reliab_spec.stats.checks import Floats
from reliab_spec.stats.pearson import SIGNIFICANCE
from reliab_spec.stats.repair.history import History

LEAST_FAILURES = 4
"""With fewer, Laplace's statistic is far from normal, and no trend is declared."""

Direction = Literal["rising", "falling", "none", "untested"]


@dataclass(frozen=True)
class Laplace:
    """Standard normal at a constant rate, and positive when the rate rises."""

    statistic: float
    p_value: float


@dataclass(frozen=True)
class ChiSquare:
    """χ² at a constant rate, and small when the rate rises. NaN with a failure at time 0."""

    statistic: float
    df: int
    p_value: float


@dataclass(frozen=True)
class Trend:
    """Both tests, with two-sided p-values, and the direction if either rejects at 5%."""

    laplace: Laplace
    chi_square: ChiSquare
    direction: Direction

    @property
    def p_value(self) -> float:
        """The smaller of the two."""
        return float(np.fmin(self.laplace.p_value, self.chi_square.p_value))


def find_trend(failure_times: ArrayLike, machines: ArrayLike, ends: ArrayLike) -> Trend:
    """Laplace's and the χ² test, pooled over machines that may each have a rate of their own.

    `machines` gives each failure's index into `ends`. With T the end of a failure's machine,

        U = Σ(t − T/2) / √(ΣT²/12),    χ² = 2·Σ ln(T/t) on twice as many degrees as terms.

    A failure that ended its machine's observation is left out of the sums.

    >>> trend = find_trend([70, 85, 92, 96, 99], [0] * 5, [100])
    >>> round(trend.laplace.statistic, 3), trend.direction
    (2.974, 'rising')
    """
    times, ends = _free_failures(History.checked(failure_times, machines, ends))
    count = len(times)
    if not count:
        return Trend(Laplace(math.nan, math.nan), ChiSquare(math.nan, 0, math.nan), "untested")
    longest = ends.max()
    spread = math.sqrt(((ends / longest) ** 2).sum() / 12)
    score = float((times - ends / 2).sum() / longest / spread)
    laplace = Laplace(score, math.erfc(abs(score) / math.sqrt(2)))
    half = float((np.log(ends) - np.log(times)).sum()) if times.all() else math.nan
    below, above = float(gammainc(count, half)), float(gammaincc(count, half))
    chi_square = ChiSquare(2 * half, 2 * count, 2 * min(below, above))
    if count < LEAST_FAILURES:
        return Trend(laplace, chi_square, "untested")
    if chi_square.p_value < laplace.p_value:
        p_value, rises = chi_square.p_value, below < above
    else:
        p_value, rises = laplace.p_value, score > 0
    direction: Direction = "rising" if rises else "falling"
    return Trend(laplace, chi_square, direction if p_value < SIGNIFICANCE else "none")


def _free_failures(history: History) -> tuple[Floats, Floats]:
    """The failures that could have come at any time before their machine's end, and those ends."""
    ends = history.ends[history.machines]
    at_end = np.flatnonzero(history.times == ends)
    free = ends > 0
    free[at_end[np.unique(history.machines[at_end], return_index=True)[1]]] = False
    return history.times[free], ends[free]
