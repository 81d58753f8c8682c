"""The lognormal law with known parameters."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import erfcx, ndtr

from reliab_spec.stats.checks import Floats, check_between


@dataclass(frozen=True)
class LognormalLife:
    """A life whose logarithm is normal, with the mean `mu` and the standard deviation `sigma`.

    >>> life = LognormalLife.from_moments(mean=240, sd=19.2)
    >>> round(life.mu, 3), round(life.sigma, 4)
    (5.477, 0.0799)
    """

    mu: float
    sigma: float

    def __post_init__(self) -> None:
        check_between("mu", self.mu, -600, 600)
        check_between("sigma", self.sigma, 0, 5)

    @classmethod
    def from_moments(cls, mean: float, sd: float) -> Self:
        """σ² = ln(1 + s²/m²) and μ = ln m − σ²/2."""
        check_between("mean", mean)
        check_between("sd", sd)
        variance = math.log1p((sd / mean) ** 2)
        return cls(math.log(mean) - variance / 2, math.sqrt(variance))

    @property
    def mean(self) -> float:
        return math.exp(self.mu + self.sigma**2 / 2)

    @property
    def variation(self) -> float:
        """The standard deviation over the mean."""
        return math.sqrt(math.expm1(self.sigma**2))

    def failure_probability(self, times: Floats) -> Floats:
        return np.asarray(ndtr(self._score(times)))

    def reliability(self, times: Floats) -> Floats:
        return np.asarray(ndtr(-self._score(times)))

    def density(self, times: Floats) -> Floats:
        bell = np.exp(-(self._score(times) ** 2) / 2) / math.sqrt(2 * math.pi)
        return np.asarray(bell / self.sigma / times)

    def hazard(self, times: Floats) -> Floats:
        """Density over reliability, in a form that holds where both underflow."""
        ratio = math.sqrt(2 / math.pi) / erfcx(self._score(times) / math.sqrt(2))
        return np.asarray(ratio / self.sigma / times)

    def _score(self, times: Floats) -> Floats:
        return np.asarray((np.log(times) - self.mu) / self.sigma)
