"""The stock of spares for a fleet that starts new."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from reliab_spec.stats.checks import Floats, check_between, check_count
from reliab_spec.stats.wear.lognormal import LognormalLife
from reliab_spec.stats.wear.renewal import count_replacements

MOST_POSITIONS = 10_000_000
HIGHEST_SERVICE_LEVEL = 0.999999
_WIDEST_CONVOLVED = 20_000  # a total with a larger sd is as good as normal


@dataclass(frozen=True)
class Spares:
    """The mean and sd of the replacements, and the `probability` that `stock` covers them."""

    expected: float
    sd: float
    stock: int
    probability: float


def spare_stock(
    life: LognormalLife, positions: int, horizon: float, service_level: float
) -> Spares:
    """The least stock that covers the replacements at independent part positions up to the
    horizon, with a probability of at least `service_level`.

    The law of one position's count is convolved with itself, once for each position.

    >>> spares = spare_stock(LognormalLife(mu=0, sigma=0.05), 4, horizon=1, service_level=0.9)
    >>> round(spares.expected, 4), spares.stock, round(spares.probability, 4)  # four coins
    (2.0, 3, 0.9375)
    """
    check_between("horizon", horizon)
    if not 0 < service_level <= HIGHEST_SERVICE_LEVEL:
        allowed = f"above 0 and at most {HIGHEST_SERVICE_LEVEL}"
        raise ValueError(f"service_level is {service_level!r}; it must be {allowed}")
    positions = check_count("positions", positions, 1, MOST_POSITIONS)
    certain, further = count_replacements(life, horizon)
    chances = -np.diff(further, prepend=1.0, append=0.0)
    mean = float(further.sum())
    deviations = np.arange(len(chances)) - mean
    sd = math.sqrt(positions * max(float(chances @ deviations**2), 0))
    if sd > _WIDEST_CONVOLVED:
        skewness = positions * float(chances @ deviations**3) / sd**3
        beyond, probability = _expand_normal(positions * mean, sd, skewness, service_level)
    else:
        beyond, probability = _convolve(chances, positions, positions * mean, sd, service_level)
    return Spares(positions * (certain + mean), sd, positions * certain + beyond, probability)


def _convolve(
    chances: Floats, positions: int, mean: float, sd: float, level: float
) -> tuple[int, float]:
    """The transform's period need only hold the totals that can occur, around their mean."""
    period = 2 ** math.ceil(math.log2(24 * sd + 4 * len(chances) + 64))
    least = max(int(mean) - period // 2, 0)
    wrapped = np.fft.irfft(np.fft.rfft(chances, period) ** positions, period)
    covered = np.cumsum(np.roll(wrapped, -(least % period)))
    covered /= covered[-1]
    enough = int(np.argmax(covered >= max(level - 1e-12, 1e-9)))
    return least + enough, min(float(covered[enough]), 1.0)


def _expand_normal(mean: float, sd: float, skewness: float, level: float) -> tuple[int, float]:
    """Cornish and Fisher's quantile, with the correction for whole numbers."""
    score = float(ndtri(level))
    needed = mean + sd * (score + skewness * (score**2 - 1) / 6) - 0.5
    stock = math.ceil(needed)
    return stock, float(ndtr(score + (stock - needed) / sd))
