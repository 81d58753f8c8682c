"""Replacements at one part position, where each worn part gives way to a new one."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from reliab_spec.stats.checks import Floats, as_times
from reliab_spec.stats.wear.lognormal import LognormalLife

MOST_LIVES = 2_000_000
_NEGLIGIBLE = 1e-10
_KURTOSIS_MISMATCH = 0.002  # moves a probability by under 0.0001
_NODES = (2**11, 2**17)
_DAMPING = 7.0


def renewal_function(life: LognormalLife, times: ArrayLike) -> Floats:
    """H(t) = Σₖ P(t₁ + … + tₖ ≤ t): the mean number of replacements by t, starting new.

    >>> renewal_function(LognormalLife.from_moments(100, 5), [50, 150, 250]).round(4).tolist()
    [0.0, 1.0, 2.0]
    """
    counts = (count_replacements(life, time) for time in as_times("times", times).tolist())
    return np.array([certain + further.sum() for certain, further in counts])


def renewal_asymptote(mean: float, sd: float, times: Floats) -> Floats:
    """t/m + (s²/m² − 1)/2, which H(t) approaches after many lives."""
    return times / mean + ((sd / mean) ** 2 - 1) / 2


def count_replacements(life: LognormalLife, time: float) -> tuple[int, Floats]:
    """The replacements that are certain by this time, and the chances of 1, 2, … more at least."""
    lives = time / life.mean
    if lives > MOST_LIVES:
        raise ValueError(f"a time is {time!r}; it must be at most {MOST_LIVES:,} mean lives")
    first = float(life.failure_probability(np.array(time))) if time else 0.0
    if first < _NEGLIGIBLE:
        return 0, np.array([first])
    variation, growth = life.variation, 1 + life.variation**2
    skewness = variation * (growth + 2)
    excess_kurtosis = growth**4 + 2 * growth**3 + 3 * growth**2 - 6
    if excess_kurtosis - 16 / 9 * skewness**2 <= _KURTOSIS_MISMATCH * max(lives, 1):
        return _match_moments(lives, variation, skewness)
    chances = np.array([first, *_convolve(lives, life.sigma, variation)])
    return 0, np.minimum.accumulate(chances)


def _match_moments(lives: float, variation: float, skewness: float) -> tuple[int, Floats]:
    """Takes a sum of k lives for the shifted lognormal with its first three moments.

    That is exact for one life, and close for narrow lives or many, where a grid would be too fine.
    """
    reach = 12 * variation * math.sqrt(lives + 1) + 3
    certain = max(int(lives - reach), 0)
    counts = np.arange(certain + 1, int(lives + reach) + 1)
    spread = 2 * np.sinh(np.arcsinh(skewness / np.sqrt(counts) / 2) / 3)  # v³ + 3v = skewness
    sigma = np.sqrt(np.log1p(spread**2))
    excess = spread * (lives - counts) / (variation * np.sqrt(counts))
    scores = np.log1p(np.maximum(excess, -1 + 1e-15)) / sigma + sigma / 2
    return certain, ndtr(scores)


def _convolve(lives: float, sigma: float, variation: float) -> list[float]:
    """P(t₁ + … + tₖ ≤ t) from k = 2 on, through the transform of a life put on a grid.

    Each life is shared between its two neighbouring nodes, which keeps the mean. Damping keeps
    long sums from wrapping round the transform's period.
    """
    nodes = int(np.clip(2 ** math.ceil(math.log2(60 * lives / min(variation, 1))), *_NODES))
    step = lives / (nodes - 0.5)
    grid = step * np.arange(1, nodes + 1)
    scores = np.log(grid) / sigma + sigma / 2
    # The integral of R up to each node. Its differences are the grid law's own R.
    worked = grid * ndtr(-scores) + ndtr(scores - sigma)
    masses = -np.diff(np.diff(worked, prepend=0.0) / step, prepend=1.0)
    damping = np.exp(-_DAMPING * np.arange(nodes) / nodes)
    period = 4 * nodes
    transform = np.fft.rfft(masses * damping, period)
    terms = transform * np.fft.rfft(1 / damping, period).conj() / period
    terms[1:-1] *= 2
    chances: list[float] = []
    while not chances or chances[-1] > _NEGLIGIBLE:
        terms = terms * transform
        chances.append(max(float(terms.real.sum()), 0.0))
        if len(chances) % 8 == 0:
            alive = np.abs(terms) > 1e-17
            terms, transform = terms[alive], transform[alive]
    return chances
