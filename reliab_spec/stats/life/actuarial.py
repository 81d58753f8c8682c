"""The life table of grouped data."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliab_spec.stats.checks import Floats, Integers, check_between
from reliab_spec.stats.estimate import Estimate
from reliab_spec.stats.life.fit import surviving_share
from reliab_spec.stats.life.greenwood import Product, success_run
from reliab_spec.stats.life.grouping import are_clean, count_into, own_edges
from reliab_spec.stats.life.sample import CensoredSample, as_sample


@dataclass(frozen=True, eq=False)
class LifeTable(Product):
    """The estimate at each interval's end. Every `confidence` is two-sided.

    Inside an interval an estimate is interpolated, but a bound is taken from the unfavourable
    end, since the table does not know when in the interval the failures came.
    """

    edges: Floats
    censored: Integers

    @property
    def midpoints(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:]) / 2

    @property
    def increments(self) -> Floats:
        """ΔF, the share that fails in each interval."""
        return 0.0 - np.diff(self.reliability, prepend=1)

    def mean(self, confidence: float = 0.9) -> Estimate:
        """Σ midpoint·ΔF + R(T)·T: short of the true mean unless R has reached 0."""
        return self._restricted_mean(self.midpoints, float(self.edges[-1]), confidence)

    def reliability_at(self, time: float, confidence: float = 0.9) -> Estimate:
        """R(t). Past the table only the upper bound is known, unless R has reached 0."""
        check_between("time", time)
        curve, lower, upper = self._at_edges(confidence)
        before = np.searchsorted(self.edges[1:], time * (1 + 1e-12))
        after = min(int(np.searchsorted(self.edges, time * (1 - 1e-12))), len(curve) - 1)
        if time > self.edges[-1] * (1 + 1e-12) and curve[-1] > 0:
            return Estimate(math.nan, math.nan, float(upper[-1]))
        estimate = float(np.interp(time, self.edges, curve))
        return Estimate(estimate, float(lower[after]), float(upper[before]))

    def life(self, gamma: float, confidence: float = 0.9) -> Estimate:
        """The time that `gamma` percent survive; NaN for a level that a curve never passes."""
        share, (curve, lower, upper) = surviving_share(gamma), self._at_edges(confidence)
        proven = int(np.argmin(np.append(lower, 0) >= share))
        refuted = self.edges[upper <= share]
        return Estimate(
            read_off(self.edges, curve, share),
            float(self.edges[proven - 1]) if proven else 0.0,
            float(refuted[0]) if len(refuted) else math.nan,
        )

    @np.errstate(all="ignore")
    def _at_edges(self, confidence: float) -> tuple[Floats, Floats, Floats]:
        """As in Kaplan-Meier, the lower bound is held to what n/R units could prove."""
        lower, upper = self.bounds(confidence)
        curve = np.append(1.0, self.reliability)
        most = success_run(np.append(self.units, self.at_risk / curve[:-1]), confidence)
        return curve, np.minimum(np.append(1.0, lower), most), np.append(1.0, upper)


def life_table(sample: CensoredSample | ArrayLike, edges: ArrayLike) -> LifeTable:
    """Rᵢ = Π(1 − rⱼ/nⱼ), where nᵢ is N less all failures and censorings before interval i.

    Intervals are closed on the right, and a censored unit leaves at its interval's end.

    >>> sample = CensoredSample.from_lives([5, 8, 15, 18], failed=[1, 0, 1, 0])
    >>> life_table(sample, [0, 10, 20]).reliability.tolist()
    [0.75, 0.375]
    """
    sample = as_sample(sample)
    counts = count_into(sample, edges)
    return LifeTable(sample.units, counts.entering, counts.failures, counts.edges, counts.censored)


def cautious_life_table(sample: CensoredSample) -> LifeTable:
    """On the finest intervals that the data allows, with no unit counted for longer than it ran.

    A unit censored inside a failure's interval leaves at the last edge that it is known to reach.
    """
    running = sample.ends == np.inf
    exits = sample.starts[running]
    edges = np.union1d(own_edges(sample), exits[are_clean(sample, exits)])
    starts = sample.starts.copy()
    starts[running] = edges[np.searchsorted(edges, exits, side="right") - 1]
    moved = CensoredSample(starts, sample.ends, sample.counts)
    return life_table(moved.select(~running | (starts > edges[0])), edges)


def read_off(times: Floats, curve: Floats, level: float) -> float:
    """When a falling broken line first comes down to a level; NaN if it never passes it."""
    down = np.flatnonzero(curve <= level * (1 + 1e-12))
    if not len(down) or curve[0] < level:
        return math.nan
    pair = [down[0], max(down[0] - 1, 0)]
    return float(np.interp(level, curve[pair], times[pair]))
