"""Restoration times under the exponential law."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliab_spec.stats.checks import Floats, Integers, as_times, check_between, check_count
from reliab_spec.stats.chi_square import chi_square_mean
from reliab_spec.stats.estimate import Estimate, NotEstimableError
from reliab_spec.stats.life.sample import CensoredSample
from reliab_spec.stats.pearson import Pearson, pearson_complete
from reliab_spec.stats.repair.kolmogorov import Kolmogorov, kolmogorov_exponential

_FEWEST_INTERVALS, _MOST_INTERVALS = 7, 17


@dataclass(frozen=True, eq=False)
class Restoration:
    """`frequencies[i]` repairs took from `edges[i]` to `edges[i + 1]`."""

    count: int
    mean: Estimate
    grouped_mean: float
    edges: Floats
    frequencies: Integers
    pearson: Pearson
    kolmogorov: Kolmogorov

    @property
    def rate(self) -> Estimate:
        """The restoration rate μ = 1/mean."""
        return Estimate(1 / self.mean.estimate, 1 / self.mean.upper, 1 / self.mean.lower)

    def density(self, times: Floats) -> Floats:
        return np.exp(-times / self.mean.estimate) / self.mean.estimate

    def completed_by(self, times: Floats) -> dict[str, Floats]:
        """F(t) = 1 − exp(−μt) and its band. One parameter moves the whole curve, so the band
        holds at all times at once."""
        return {name: -np.expm1(-rate * times) for name, rate in vars(self.rate).items()}


def restoration_time(
    repair_times: ArrayLike,
    counts: ArrayLike | None = None,
    confidence: float = 0.9,
    intervals: int | None = None,
) -> Restoration:
    """The mean of W finished repairs, with the bounds mean·2W/χ²(·; 2W), and two tests of the
    exponential law on which they rest.

    The series has 1 + 3.3·log₁₀W equal intervals, held to 7…17, from the shortest repair to the
    longest; equal times make one. They are closed on the right, and the first on both sides.

    >>> found = restoration_time([0.5, 1, 1.5, 5])
    >>> found.mean.estimate, found.rate.estimate, found.frequencies.tolist()
    (2.0, 0.5, [2, 1, 0, 0, 0, 0, 1])
    """
    check_between("confidence", confidence, 0, 1)
    if intervals is not None:
        intervals = check_count("intervals", intervals)
    sample = CensoredSample.from_lives(as_times("repair_times", repair_times), counts=counts)
    order = np.flatnonzero(sample.counts)
    order = order[np.argsort(sample.starts[order])]
    times, weights, count = sample.starts[order], sample.counts[order], sample.units
    total = float((times * weights).sum())
    if not total:
        raise NotEstimableError("repair.cannot.no_time", "no repair took any time")
    mean = chi_square_mean(total, count, confidence, ended_by_failure=True)
    cells = (intervals or _count_intervals(count)) if times[-1] > times[0] * (1 + 1e-9) else 1
    edges = np.linspace(times[0], times[-1], cells + 1)
    places = np.searchsorted(edges[1:-1] + 1e-9 * (edges[1] - edges[0]), times)
    frequencies = np.bincount(places, weights, cells).astype(np.int64)
    return Restoration(
        count=count,
        mean=mean,
        grouped_mean=float(frequencies @ (edges[:-1] + edges[1:])) / 2 / count,
        edges=edges,
        frequencies=frequencies,
        pearson=pearson_complete(frequencies, -np.expm1(-edges[1:-1] / mean.estimate), fitted=1),
        kolmogorov=kolmogorov_exponential(times, weights, mean.estimate),
    )


def _count_intervals(repairs: int) -> int:
    rounded = math.floor(1.5 + 3.3 * math.log10(repairs))
    return min(max(rounded, _FEWEST_INTERVALS), _MOST_INTERVALS)
