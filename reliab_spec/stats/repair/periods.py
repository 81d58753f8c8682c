"""Failures per period against the Poisson law."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import pdtr

from reliab_spec.stats.checks import Floats, Integers, check_between
from reliab_spec.stats.pearson import Pearson, merge_cells, pearson_complete
from reliab_spec.stats.repair.history import History

MOST_PERIODS = 10**9
_ROUNDING = 1e-12  # so that 0.3 is three periods of 0.1


@dataclass(frozen=True, eq=False)
class PeriodCounts:
    """Cell i holds the periods with at least `fewest[i]` failures, and fewer than the next's."""

    periods: int
    mean: float
    fewest: Integers
    observed: Integers
    expected: Floats
    pearson: Pearson


def count_periods(ends: Floats, period: float) -> Floats:
    """By machine: the whole periods in its observation."""
    return np.asarray(np.floor(ends / period * (1 + _ROUNDING)))


def failures_per_period(
    failure_times: ArrayLike, machines: ArrayLike, ends: ArrayLike, period: float
) -> PeriodCounts:
    """Pearson's test of the counts in each machine's whole periods, with the mean estimated.

    A period is closed on the right. What is left after a machine's last whole one is not used.

    >>> counts = failures_per_period([5, 10, 25, 33], [0] * 4, [35], period=10)
    >>> counts.periods, counts.mean
    (3, 1.0)
    """
    check_between("period", period)
    history = History.checked(failure_times, machines, ends)
    whole = count_periods(history.ends, period)
    if not 1 <= whole.sum() <= MOST_PERIODS:
        raise ValueError(f"period is {period!r}; it must give 1 to {MOST_PERIODS:,} whole periods")
    periods = int(whole.sum())
    place = np.maximum(np.ceil(history.times / period * (1 - _ROUNDING)) - 1, 0)
    serial = (np.cumsum(whole) - whole)[history.machines] + place
    counts = np.unique(serial[place < whole[history.machines]], return_counts=True)[1]
    mean = float(counts.sum() / periods)
    observed = np.bincount(counts, minlength=math.ceil(mean + 8 * math.sqrt(mean)) + 2)
    observed[0] = periods - len(counts)
    below = pdtr(np.arange(len(observed) - 1), mean)
    expected = periods * np.diff(below, prepend=0.0, append=1.0)
    fewest = merge_cells(expected)
    return PeriodCounts(
        periods=periods,
        mean=mean,
        fewest=fewest,
        observed=np.add.reduceat(observed, fewest),
        expected=np.add.reduceat(expected, fewest),
        pearson=pearson_complete(observed, below, fitted=1),
    )
