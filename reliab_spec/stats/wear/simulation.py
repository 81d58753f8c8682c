"""The life of a part that works in several regimes, by simulation in bounded memory."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import logsumexp, ndtri

from reliab_spec.stats.checks import Floats, as_times, check_count
from reliab_spec.stats.draws import Draws
from reliab_spec.stats.wear.lives import SimulatedLives
from reliab_spec.stats.wear.lognormal import LognormalLife

FEWEST_SAMPLES = 100
SHARE_TOLERANCE = 1e-6
_BATCH_DRAWS = 2**14
_CELLS = 4096


def least_correlation(regimes: int) -> float:
    """k variables cannot all be correlated with each other below −1/(k − 1)."""
    return -1 / max(regimes - 1, 1)


def simulate_wear_life(
    regimes: Sequence[LognormalLife],
    shares: ArrayLike,
    correlation: float = 1.0,
    samples: int = 100_000,
    seed: int = 0,
) -> SimulatedLives:
    """Draws t₀ = 1/Σ(γⱼ/tⱼ), where the part spends the share γⱼ of its time in regime j.

    `correlation` is that of the logarithms of any two regimes' lives tⱼ. No life is kept: the
    stream is run twice, for the means and the range, then for the spread and a fine histogram.

    >>> regimes = [LognormalLife.from_moments(mean, mean / 10) for mean in (300, 100)]
    >>> round(simulate_wear_life(regimes, [0.5, 0.5]).mean)
    150
    """
    weights = _check(regimes, shares, correlation)
    samples, seed = check_count("samples", samples, FEWEST_SAMPLES), check_count("seed", seed, 0)
    used = np.flatnonzero(weights)
    log_wear = np.log(weights[used]) - np.array([regime.mu for regime in regimes])[used]
    log_typical = -float(logsumexp(log_wear))
    relative_wear = np.zeros((len(regimes), 1))
    relative_wear[used, 0] = np.exp(log_wear + log_typical)
    sigmas = np.array([[regime.sigma] for regime in regimes])

    def batches() -> Iterator[tuple[Floats, Floats]]:
        """Lives in multiples of the typical one, so that no unit overflows, and their logs."""
        for scores in _draw_scores(len(regimes), correlation, samples, seed):
            lives = 1 / (np.exp(-sigmas * scores) * relative_wear).sum(axis=0)
            yield lives, np.log(lives)

    firsts = np.array(
        [(each.sum(), logs.sum(), logs.min(), logs.max()) for each, logs in batches()]
    )
    mean, log_mean = firsts[:, :2].sum(axis=0) / samples
    least, most = firsts[:, 2].min(), firsts[:, 3].max()
    sums, counts = np.zeros(3), np.zeros(_CELLS, dtype=np.int64)
    for lives, logs in batches():
        squares = (lives - mean) ** 2
        sums += (squares.sum(), (squares**2).sum(), ((logs - log_mean) ** 2).sum())
        cells = ((logs - least) * (_CELLS / (most - least))).astype(np.int64)
        counts += np.bincount(np.clip(cells, 0, _CELLS - 1), minlength=_CELLS)
    typical = math.exp(log_typical)
    return SimulatedLives(
        samples=samples,
        mean=float(mean) * typical,
        sd=math.sqrt(sums[0] / (samples - 1)) * typical,
        kurtosis=float(samples * sums[1] / sums[0] ** 2),
        lognormal=LognormalLife(float(log_mean) + log_typical, math.sqrt(sums[2] / samples)),
        edges=np.exp(np.linspace(least, most, _CELLS + 1)) * typical,
        below=np.concatenate(([0], np.cumsum(counts))),
    )


def _check(regimes: Sequence[LognormalLife], shares: ArrayLike, correlation: float) -> Floats:
    weights = as_times("shares", shares)
    if len(weights) != len(regimes):
        raise ValueError(f"shares has {len(weights)} items; regimes has {len(regimes)}")
    if abs(math.fsum(weights) - 1) > SHARE_TOLERANCE:
        raise ValueError(f"shares sum to {math.fsum(weights)}; they must sum to 1")
    if not (least := least_correlation(len(regimes))) <= correlation <= 1:
        raise ValueError(f"correlation is {correlation!r}; it must be from {least:g} to 1")
    return weights


def _draw_scores(regimes: int, correlation: float, samples: int, seed: int) -> Iterator[Floats]:
    """Equally correlated normal scores, a row to a regime; one row if they are all the same.

    Independent scores are split into their mean and the rest, and each part is rescaled.
    """
    draws, batch = Draws(seed), max(_BATCH_DRAWS // regimes, 1)
    distinct = 1 if correlation == 1 else regimes
    apart = math.sqrt(1 - correlation)
    together = math.sqrt(max(1 + (distinct - 1) * correlation, 0))
    for done in range(0, samples, batch):
        scores = ndtri(draws.uniform(min(batch, samples - done), distinct).T.copy())
        yield apart * scores + (together - apart) * scores.mean(axis=0)
