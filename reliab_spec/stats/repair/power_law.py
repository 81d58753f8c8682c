"""The power-law (Crow–AMSAA) process."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliab_spec.stats.checks import Floats, check_between
from reliab_spec.stats.chi_square import chi_square_quantile
from reliab_spec.stats.estimate import Estimate, NotEstimableError
from reliab_spec.stats.repair.history import History
from reliab_spec.stats.roots import find_rising_root

_LARGEST_LOG = 700


@dataclass(frozen=True)
class PowerLaw:
    """A machine is expected to have (t/scale)^shape failures by the time t."""

    shape: Estimate
    scale: float

    def expected_failures(self, times: Floats) -> Floats:
        return np.asarray((times / self.scale) ** self.shape.estimate)


def fit_power_law(
    failure_times: ArrayLike, machines: ArrayLike, ends: ArrayLike, confidence: float = 0.9
) -> PowerLaw:
    """Maximum likelihood for machines that share one process, with likelihood-ratio bounds.

    For n failures at the times t, on machines observed to the times T, the shape β solves

        n/β + Σ ln t = n·Σ(T^β·ln T) / ΣT^β,    and scale^β = ΣT^β / n.

    >>> round(fit_power_law([25, 50], [0, 0], [100]).shape.estimate, 4)  # 2 / ln 8
    0.9618
    """
    check_between("confidence", confidence, 0, 1)
    history = History.checked(failure_times, machines, ends)
    count = len(history.times)
    if not count or not history.times.all():
        explanation = "the power law needs failures, and none at time 0"
        raise NotEstimableError("flow.cannot.power_law_at_zero", explanation)
    log_longest = math.log(history.ends.max())
    log_ends = np.log(history.ends[history.ends > 0]) - log_longest
    mean_log = float(np.log(history.times).mean()) - log_longest
    if mean_log > -1e-9:
        explanation = "every failure came at the very end, so the likelihood has no maximum"
        raise NotEstimableError("flow.cannot.power_law_at_end", explanation)

    def log_exposure(shape: float) -> float:
        return math.log(np.exp(shape * log_ends).sum())

    def profile(log_shape: float) -> float:
        shape = math.exp(log_shape)
        return count * (log_shape + shape * mean_log - log_exposure(shape))

    def descent(log_shape: float) -> float:
        shape = math.exp(log_shape)
        weights = np.exp(shape * log_ends)
        return float(weights @ log_ends / weights.sum()) - mean_log - 1 / shape

    best = find_rising_root(descent, -math.log(-mean_log), 0.5)
    floor = profile(best) - chi_square_quantile(confidence, 1) / 2
    step = 1 / math.sqrt(count)
    down = find_rising_root(lambda away: floor - profile(best - away), 0, step)
    up = find_rising_root(lambda away: floor - profile(best + away), 0, step)
    shape = math.exp(best)
    log_scale = log_longest + (log_exposure(shape) - math.log(count)) / shape
    if abs(log_scale) > _LARGEST_LOG:
        explanation = "the failures came so early that the scale is out of range"
        raise NotEstimableError("flow.cannot.power_law_at_zero", explanation)
    bounds = math.exp(best - down), math.exp(best + up)
    return PowerLaw(Estimate(shape, *bounds), math.exp(log_scale))
