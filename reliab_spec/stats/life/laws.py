"""The standard laws of z = (y − μ)/σ, with the derivatives that the solver needs.

Each density is log-concave, which is what makes the log-likelihoods concave.
"""

import math
from abc import ABC, abstractmethod

import numpy as np
from scipy import special

from reliab_spec.stats.checks import Floats

Terms = tuple[Floats, Floats, Floats]
"""A function of z with its first and second derivatives."""


class StandardLaw(ABC):
    """A law with location 0 and scale 1. Symmetric unless `log_cdf` is overridden."""

    @abstractmethod
    def log_density(self, z: Floats) -> Terms: ...

    @abstractmethod
    def log_survival(self, z: Floats) -> Terms: ...

    def log_cdf(self, z: Floats) -> Terms:
        value, first, second = self.log_survival(-z)
        return value, -first, second

    @abstractmethod
    def quantile(self, probability: Floats) -> Floats: ...

    @abstractmethod
    def log_moment(self, sigma: float) -> tuple[float, float]:
        """ln E[exp(σz)], which turns μ into the log of the mean life, and its derivative."""


class SmallestExtreme(StandardLaw):
    """The law of the logarithm of a Weibull life."""

    def log_density(self, z: Floats) -> Terms:
        falling = -_capped_exp(z)
        return z + falling, 1 + falling, falling

    def log_survival(self, z: Floats) -> Terms:
        falling = -_capped_exp(z)
        return falling, falling, falling

    def log_cdf(self, z: Floats) -> Terms:
        near = np.maximum(z, -40)  # further down, F is exp(z) to the last digit
        hazard = _capped_exp(near)
        value = np.log(-np.expm1(-hazard))
        first = np.exp(near - hazard - value)
        return value + np.minimum(z + 40, 0), first, first * (1 - hazard - first)

    def quantile(self, probability: Floats) -> Floats:
        return np.log(-np.log1p(-probability))

    def log_moment(self, sigma: float) -> tuple[float, float]:
        return math.lgamma(1 + sigma), float(special.digamma(1 + sigma))


class Gauss(StandardLaw):
    def log_density(self, z: Floats) -> Terms:
        return -0.5 * (z * z + math.log(2 * math.pi)), -z, np.full_like(z, -1.0)

    def log_survival(self, z: Floats) -> Terms:
        value = special.log_ndtr(-z)
        hazard = np.exp(-0.5 * (z * z + math.log(2 * math.pi)) - value)
        return value, -hazard, hazard * (z - hazard)

    def quantile(self, probability: Floats) -> Floats:
        return np.asarray(special.ndtri(probability))

    def log_moment(self, sigma: float) -> tuple[float, float]:
        return sigma * sigma / 2, sigma


class Logistic(StandardLaw):
    def log_density(self, z: Floats) -> Terms:
        value, first, second = self.log_survival(z)
        return z + 2 * value, 1 + 2 * first, 2 * second

    def log_survival(self, z: Floats) -> Terms:
        value, failed = special.log_expit(-z), special.expit(z)
        return value, -failed, -failed * np.exp(value)

    def quantile(self, probability: Floats) -> Floats:
        return np.asarray(special.logit(probability))

    def log_moment(self, sigma: float) -> tuple[float, float]:
        if sigma >= 1:
            return math.inf, math.inf
        angle = math.pi * sigma
        return math.log(angle / math.sin(angle)), 1 / sigma - math.pi / math.tan(angle)


def _capped_exp(z: Floats) -> Floats:
    """Finite, so that a vanishing density times its derivative is 0 and not NaN."""
    return np.exp(np.minimum(z, 700))
