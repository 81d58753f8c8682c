"""The two-parameter laws: Weibull, lognormal, normal and loglogistic."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from reliab_spec.stats.checks import Floats, as_times
from reliab_spec.stats.estimate import Estimate
from reliab_spec.stats.life.fit import (
    Bounds,
    Distribution,
    Fit,
    as_estimate,
    normal_score,
    surviving_share,
)
from reliab_spec.stats.life.laws import Gauss, Logistic, SmallestExtreme, StandardLaw
from reliab_spec.stats.life.likelihood import Likelihood
from reliab_spec.stats.life.region import Quantity, Region
from reliab_spec.stats.life.sample import CensoredSample
from reliab_spec.stats.life.solver import Maximum, check_maximum_exists, maximise

# Nearer the estimate, rounding hides the likelihood's fall, and Wald's bounds are the same.
_LEAST_SCORE = 1e-3


@dataclass(frozen=True)
class Family:
    """A standard law of the time, or of its logarithm, and the usual names of its parameters."""

    law: StandardLaw
    logarithmic: bool
    parameters: tuple[str, ...]


FAMILIES: dict[Distribution, Family] = {
    "weibull": Family(SmallestExtreme(), True, ("shape", "scale", "lambda")),
    "lognormal": Family(Gauss(), True, ("mu", "sigma")),
    "normal": Family(Gauss(), False, ("mu", "sigma")),
    "loglogistic": Family(Logistic(), True, ("shape", "scale")),
}


def fit_location_scale(sample: CensoredSample, distribution: Distribution, bounds: Bounds) -> Fit:
    family, units, failures = FAMILIES[distribution], sample.units, sample.failures
    with np.errstate(all="ignore"):
        check_maximum_exists(sample, family.logarithmic)
        likelihood = Likelihood.of(sample, family.law, family.logarithmic)
        maximum = maximise(likelihood, failures, units)
    value = maximum.surface.value + likelihood.constant
    return _LocationScaleFit(distribution, bounds, value, units, failures, likelihood, maximum)


@dataclass(frozen=True, eq=False)
class _LocationScaleFit(Fit):
    _likelihood: Likelihood = field(repr=False)
    _maximum: Maximum = field(repr=False)
    _regions: dict[float, Region] = field(default_factory=dict, repr=False)
    parameter_count = 2

    @np.errstate(all="ignore")
    def parameters(self, confidence: float = 0.9) -> dict[str, Estimate]:
        axis = self._likelihood.axis
        locations, slopes = self._bound(_quantile(0), confidence), self._bound_slope(confidence)
        known: dict[str, Callable[[], Floats]] = {
            "shape": lambda: slopes / axis.spread,
            "scale": lambda: axis.time(locations),
            "lambda": lambda: np.exp(self._bound_score(1.0, confidence)),
            "mu": lambda: axis.unscaled(locations),
            "sigma": lambda: axis.unscaled_spread / slopes[[0, 2, 1]],
        }
        return {name: as_estimate(known[name]()) for name in FAMILIES[self.distribution].parameters}

    @np.errstate(all="ignore")
    def mean(self, confidence: float = 0.9) -> Estimate:
        law, axis = self._likelihood.law, self._likelihood.axis

        def log_mean(shift: float, slope: float) -> tuple[float, float, float]:
            moment, rise = law.log_moment(axis.spread / slope)
            return shift / slope + moment / axis.spread, 1 / slope, -(shift + rise) / slope**2

        quantity = log_mean if axis.logarithmic else _quantile(0)
        return as_estimate(axis.time(self._bound(quantity, confidence)))

    @np.errstate(all="ignore")
    def life(self, gamma: float, confidence: float = 0.9) -> Estimate:
        score = float(self._likelihood.law.quantile(np.array(1 - surviving_share(gamma))))
        score = min(score, 1e3)  # 1 − γ may have been rounded to 1
        return as_estimate(self._likelihood.axis.time(self._bound(_quantile(score), confidence)))

    @np.errstate(all="ignore")
    def reliability(self, time: float, confidence: float = 0.9) -> Estimate:
        scores = self._bound_score(float(as_times("time", [time])[0]), confidence)
        return as_estimate(np.exp(self._likelihood.law.log_survival(scores[[0, 2, 1]])[0]))

    @np.errstate(all="ignore")
    def quantiles(self, probabilities: Floats) -> Floats:
        scores = self._likelihood.law.quantile(probabilities)
        return self._likelihood.axis.time((scores + self._maximum.shift) / self._maximum.slope)

    @np.errstate(all="ignore")
    def band(self, times: Floats, confidence: float = 0.9) -> tuple[Floats, Floats]:
        if region := self._region(confidence):
            x = self._likelihood.axis.place(times)
            scores = np.array([point.slope * x - point.shift for point in region.outline()])
        else:
            scores = np.array([self._bound_score(time, confidence) for time in times.tolist()]).T
        survival = np.exp(self._likelihood.law.log_survival(scores)[0])
        return survival.min(axis=0), survival.max(axis=0)

    @np.errstate(all="ignore")
    def log_reliability(self, times: Floats) -> Floats:
        x = self._likelihood.axis.place(times)
        return self._likelihood.law.log_survival(self._maximum.slope * x - self._maximum.shift)[0]

    def _hazard(self, times: Floats) -> Floats:
        axis, slope = self._likelihood.axis, self._maximum.slope
        x = axis.place(times)
        rate = -self._likelihood.law.log_survival(slope * x - self._maximum.shift)[1]
        return rate * slope * np.exp(-axis.log_stretch(x))

    def _bound(self, quantity: Quantity, confidence: float) -> Floats:
        """The estimate, the lower and the upper bound."""
        value, *gradient = quantity(self._maximum.shift, self._maximum.slope)
        if region := self._region(confidence):
            return np.array([value, *region.bounds(quantity)])
        if value == math.inf:
            return np.array([value, math.nan, value])
        margin = normal_score(confidence) * math.sqrt(self._maximum.variance(*gradient))
        return np.array([value, value - margin, value + margin])

    def _bound_score(self, time: float, confidence: float) -> Floats:
        """z at this time."""
        x = float(self._likelihood.axis.place(np.array(time)))
        if abs(x) > 1e100:
            return np.full(3, x)
        falling = self._bound(lambda shift, slope: (shift - slope * x, 1.0, -x), confidence)
        return -falling[[0, 2, 1]]

    def _bound_slope(self, confidence: float) -> Floats:
        slope = self._maximum.slope
        if region := self._region(confidence):
            return np.array([slope, *region.slopes()])
        margin = normal_score(confidence) * math.sqrt(self._maximum.variance(0, 1)) / slope
        return np.asarray(slope * np.exp([0, -margin, margin]))

    def _region(self, confidence: float) -> Region | None:
        score = normal_score(confidence)
        if self.bounds == "wald" or score < _LEAST_SCORE:
            return None
        if score not in self._regions:
            self._regions[score] = Region(self._condensed, self._maximum, score)
        return self._regions[score]

    @cached_property
    def _condensed(self) -> Likelihood:
        return self._likelihood.condensed(self._maximum.slope)


def _quantile(score: float) -> Quantity:
    """The x at which z has this value."""
    return lambda shift, slope: ((shift + score) / slope, 1 / slope, -(shift + score) / slope**2)
