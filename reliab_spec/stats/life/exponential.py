"""The exponential law. With one parameter, every bound follows from those of the mean."""

import math
from dataclasses import astuple, dataclass, field

import numpy as np
from scipy.special import exprel

from reliab_spec.stats.checks import Floats, Integers, as_times
from reliab_spec.stats.chi_square import chi_square_mean
from reliab_spec.stats.estimate import Estimate, NotEstimableError
from reliab_spec.stats.life.fit import Bounds, Fit, as_estimate, normal_score, surviving_share
from reliab_spec.stats.life.sample import CensoredSample, tally
from reliab_spec.stats.life.solver import check_some_time_survived
from reliab_spec.stats.roots import find_rising_root


@dataclass(frozen=True, eq=False)
class _Likelihood:
    """r·ln λ − λT + Σ ln(1 − exp(−λ·width)), as a function of ln(λT), in which it is concave."""

    total_time: float
    """T, the time that the units are known to have survived."""
    exact: int
    widths: Floats
    """Of the failures' intervals, over T."""
    weights: Integers

    def value(self, log_rate: float) -> float:
        rate = math.exp(log_rate)
        vague = self.weights * np.log(-np.expm1(-rate * self.widths))
        return self.exact * log_rate - rate + float(vague.sum())

    def fall(self, log_rate: float) -> float:
        rate = math.exp(log_rate)
        return rate - self.exact - float((self.weights / exprel(rate * self.widths)).sum())

    def curvature(self, log_rate: float) -> float:
        hazards = np.minimum(math.exp(log_rate) * self.widths, 700)
        shares = 1 / exprel(hazards)
        return math.exp(log_rate) + float((self.weights * shares * (hazards + shares - 1)).sum())


@np.errstate(all="ignore")
def fit_exponential(
    sample: CensoredSample, bounds: Bounds, *, ended_by_failure: bool, unbiased: bool
) -> Fit:
    check_some_time_survived(sample)
    failures, total_time = sample.failures, float((sample.starts * sample.counts).sum())
    if unbiased and failures == 1:
        raise NotEstimableError("fit.cannot.unbiased", "the unbiased rate needs two failures")
    vague = sample.select((sample.starts < sample.ends) & (sample.ends < np.inf))
    widths, counts = tally(vague.ends - vague.starts, vague.counts)
    likelihood = _Likelihood(total_time, failures - vague.units, widths / total_time, counts)
    best, value, mean = -math.inf, 0.0, math.inf
    if failures:
        best, mean = math.log(failures), total_time / (failures - unbiased)
        if vague.units:
            best = find_rising_root(likelihood.fall, best, 0.5)
            mean = total_time * math.exp(-best)
        value = likelihood.value(best) - likelihood.exact * math.log(total_time)
    kind = bounds if failures else "chi_square"
    return _ExponentialFit(
        "exponential", kind, value, sample.units, failures, likelihood, best, mean, ended_by_failure
    )


@dataclass(frozen=True, eq=False)
class _ExponentialFit(Fit):
    _likelihood: _Likelihood = field(repr=False)
    _best: float = field(repr=False)
    _mean: float = field(repr=False)
    _ended_by_failure: bool = field(repr=False)
    parameter_count = 1

    @np.errstate(all="ignore")
    def parameters(self, confidence: float = 0.9) -> dict[str, Estimate]:
        return {"rate": as_estimate(1 / self._means(confidence)[[0, 2, 1]])}

    @np.errstate(all="ignore")
    def mean(self, confidence: float = 0.9) -> Estimate:
        score, total_time = normal_score(confidence), self._likelihood.total_time
        if self.bounds == "chi_square":
            ended = self._ended_by_failure
            exact = chi_square_mean(total_time, self.failures, confidence, ended_by_failure=ended)
            return Estimate(self._mean, exact.lower, exact.upper)
        margin = score / math.sqrt(self._likelihood.curvature(self._best))
        above, below = margin, margin
        if self.bounds == "likelihood_ratio":
            above, below = (self._reach(side, score, min(margin, 1)) for side in (1, -1))
        lower, upper = total_time * np.exp(np.array([-above, below]) - self._best)
        return Estimate(self._mean, float(lower), float(upper))

    @np.errstate(all="ignore")
    def life(self, gamma: float, confidence: float = 0.9) -> Estimate:
        return as_estimate(-math.log(surviving_share(gamma)) * self._means(confidence))

    @np.errstate(all="ignore")
    def reliability(self, time: float, confidence: float = 0.9) -> Estimate:
        return as_estimate(np.exp(-as_times("time", [time]) / self._means(confidence)))

    def quantiles(self, probabilities: Floats) -> Floats:
        return -self._mean * np.log1p(-probabilities)

    @np.errstate(all="ignore")
    def band(self, times: Floats, confidence: float = 0.9) -> tuple[Floats, Floats]:
        mean = self.mean(confidence)
        return np.exp(-times / mean.lower), np.exp(-times / mean.upper)

    @np.errstate(all="ignore")
    def log_reliability(self, times: Floats) -> Floats:
        return -times / self._mean

    def _hazard(self, times: Floats) -> Floats:
        return np.full_like(times, 1 / self._mean)

    def _means(self, confidence: float) -> Floats:
        return np.array(astuple(self.mean(confidence)))

    def _reach(self, side: int, score: float, step: float) -> float:
        """How far ln λ goes to one side before the log-likelihood has fallen by score²/2."""
        level = self._likelihood.value(self._best) - score * score / 2

        def shortfall(distance: float) -> float:
            return level - self._likelihood.value(self._best + side * distance)

        return find_rising_root(shortfall, 0.0, step) if shortfall(0.0) < 0 else 0.0
