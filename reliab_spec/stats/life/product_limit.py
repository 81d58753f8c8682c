"""The Kaplan-Meier estimate."""

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from reliab_spec.stats.checks import Floats, Integers, as_times
from reliab_spec.stats.estimate import Estimate
from reliab_spec.stats.life.fit import as_estimate, surviving_share
from reliab_spec.stats.life.greenwood import Product, count_entering, success_run
from reliab_spec.stats.life.sample import CensoredSample, as_sample, tally

_ROUNDING = 1 + 1e-10  # a product that is exactly ½ may come out just above it


@dataclass(frozen=True, eq=False)
class KaplanMeier(Product):
    """The estimate at each failure time. Every `confidence` is two-sided."""

    times: Floats
    last_time: float
    _exits: Floats = field(repr=False)
    """The times of censoring."""
    _unexited: Integers = field(repr=False)
    """The units censored at or after each of those times, then 0."""

    def mean(self, confidence: float = 0.9) -> Estimate:
        """The area under R up to `last_time`: short of the true mean unless R has reached 0."""
        return self._restricted_mean(self.times, self.last_time, confidence)

    def reliability_at(self, time: float, confidence: float = 0.9) -> Estimate:
        """R(t). Past the data only the upper bound is known, unless R has reached 0."""
        values = self._look_up(as_times("time", [time]), confidence, "left")[:, 0]
        if time > self.last_time and values[0] > 0:
            values[:2] = math.nan
        return as_estimate(values)

    def life(self, gamma: float, confidence: float = 0.9) -> Estimate:
        """The first times at which R and its bounds are down to `gamma` percent.

        If the lower bound never is, the life exceeds `last_time`, which is then its bound.
        """
        moments = np.unique(np.concatenate(([0.0], self.times, self._exits)))
        down = self._look_up(moments, confidence, "right") <= surviving_share(gamma) * _ROUNDING
        return as_estimate(np.where(down.any(axis=1), moments[down.argmax(axis=1)], math.nan))

    @np.errstate(all="ignore")
    def _look_up(self, times: Floats, confidence: float, side: Literal["left", "right"]) -> Floats:
        """R and its bounds as three lines; `right` gives them just after each time.

        Between failures Greenwood's bound stays put however many units leave. So it is held to
        what a sample as small as n/R could prove even with no failure at all.
        """
        steps = np.column_stack((np.ones(3), (self.reliability, *self.bounds(confidence))))
        values = steps[:, np.searchsorted(self.times, times, "right")]
        unfailed = np.append(count_entering(self.failures), 0)
        left = unfailed[np.searchsorted(self.times, times, side)]
        left += self._unexited[np.searchsorted(self._exits, times, side)]
        values[1] = np.fmin(values[1], success_run(left / values[0], confidence))
        return values


def kaplan_meier(sample: CensoredSample | ArrayLike) -> KaplanMeier:
    """R(t) = Π(1 − rⱼ/nⱼ) over the failure times up to t. At a tie, failures come first.

    >>> estimate = kaplan_meier(CensoredSample.from_lives([1, 2, 2, 3], failed=[1, 1, 0, 1]))
    >>> estimate.at_risk.tolist(), estimate.reliability.round(2).tolist()
    ([4, 3, 1], [0.75, 0.5, 0.0])
    """
    sample = as_sample(sample)
    if not sample.units or sample.has_intervals:
        raise ValueError("sample must have units, and an exact time for every failure")
    failed = sample.ends < np.inf
    (times, failures), (exits, exited) = (
        tally(sample.starts[rows], sample.counts[rows])
        for rows in (np.flatnonzero(failed), np.flatnonzero(~failed))
    )
    unexited = np.append(count_entering(exited), 0)
    at_risk = count_entering(failures) + unexited[np.searchsorted(exits, times)]
    last_time = float(max([*times[-1:], *exits[-1:]]))
    return KaplanMeier(sample.units, at_risk, failures, times, last_time, exits, unexited)
