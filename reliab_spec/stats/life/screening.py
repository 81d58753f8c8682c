"""Screening failure times for anomalous values."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from reliab_spec.stats.checks import Floats
from reliab_spec.stats.life.sample import CensoredSample, tally

LEVEL = 0.001
FEWEST_FAILURES = 8
"""With fewer, τ cannot reach its critical value."""


@dataclass(frozen=True)
class Anomaly:
    """A time whose failures stand apart from the rest."""

    time: float
    statistic: float
    critical: float


def find_anomalies(sample: CensoredSample) -> list[Anomaly]:
    """τ = |y − ȳ|/s on y = ln t for the most extreme failure, repeated while it is significant.

    The critical value is t·√(n − 1)/√(n − 2 + t²), for Student's two-sided 0.1% point t on n − 2
    degrees of freedom. Only exact times are suspected; a failure in an interval counts towards ȳ
    and s at its midpoint. A time that another unit is known to have matched is not anomalous.
    A failure at 0 is infinitely far out.

    >>> sample = CensoredSample.from_lives([1, *range(100, 120)])
    >>> [anomaly.time for anomaly in find_anomalies(sample)]
    [1.0]
    """
    is_exact = sample.starts == sample.ends
    exact, others = sample.select(is_exact), sample.select(~is_exact & (sample.counts > 0))
    times, counts = tally(exact.starts, exact.counts)
    vague = others.select(others.ends < np.inf)
    positive = times > 0
    size = int(counts[positive].sum()) + vague.units
    if size < FEWEST_FAILURES:
        return []
    zeros = [] if positive.all() else [Anomaly(0.0, math.inf, _critical(size + int(counts[0])))]
    if not positive.any():
        return zeros
    lowest, highest = float(vague.ends.min(initial=np.inf)), float(others.starts.max(initial=0))
    return zeros + _peel(times[positive], counts[positive].astype(float), vague, lowest, highest)


def _peel(
    times: Floats, counts: Floats, vague: CensoredSample, lowest: float, highest: float
) -> list[Anomaly]:
    middle = int(np.searchsorted(np.cumsum(counts), counts.sum() / 2))
    centre = math.log(times[middle])
    logs, vague_logs = np.log(times) - centre, np.log((vague.starts + vague.ends) / 2) - centre
    sums = np.stack([_sum_outwards(counts * logs**power, middle) for power in range(3)], axis=1)
    fixed = np.array([(vague.counts * vague_logs**power).sum() for power in range(3)])
    found: list[Anomaly] = []
    low, high = 0, len(times) - 1
    while low <= high:
        size, total, squares = (sums[high + 1] - sums[low] + fixed).tolist()
        mean = total / size
        if size < FEWEST_FAILURES or (variance := (squares - total * mean) / (size - 1)) < 1e-18:
            break
        below = mean - logs.item(low) if times.item(low) < lowest else 0.0
        above = logs.item(high) - mean if times.item(high) > highest else 0.0
        statistic, critical = max(below, above) / math.sqrt(variance), _critical(size)
        if statistic <= critical:
            break
        found.append(Anomaly(times.item(low if below >= above else high), statistic, critical))
        low, high = (low + 1, high) if below >= above else (low, high - 1)
    return found


def _sum_outwards(values: Floats, middle: int) -> Floats:
    """Running sums that are 0 at the middle, so that no peeled extreme leaves its rounding."""
    return np.concatenate(
        (-np.cumsum(values[:middle][::-1])[::-1], [0], np.cumsum(values[middle:]))
    )


def _critical(size: float) -> float:
    student = float(stdtrit(size - 2, 1 - LEVEL / 2))
    return student * math.sqrt((size - 1) / (size - 2 + student * student))
