"""Twelve laws fitted to simulated lives, and ranked by Pearson's test.

Each is fitted by moments and has a scale, so the ranking does not depend on the unit of time.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliab_spec.stats.checks import Floats
from reliab_spec.stats.pearson import pearson_complete
from reliab_spec.stats.wear.lives import SimulatedLives

_MOST_STUDENT_DEGREES = 1000


@dataclass(frozen=True)
class Candidate:
    """One law's test. `p_value` is NaN where too few cells are left for one."""

    distribution: str
    statistic: float
    df: int
    p_value: float


def rank_laws(lives: SimulatedLives) -> tuple[Candidate, ...]:
    """The best fit first: by Pearson's p, and by χ² per degree of freedom where p is 0.

    >>> from reliab_spec.stats.wear import LognormalLife, simulate_wear_life
    >>> ranking = rank_laws(simulate_wear_life([LognormalLife(mu=5, sigma=0.5)], [1]))
    >>> len(ranking), ranking[0].distribution
    (12, 'lognormal')
    """
    edges, counts = lives.series()
    candidates = (
        Candidate(name, **vars(pearson_complete(counts, below, fitted)))
        for name, fitted, below in _fit_laws(lives, edges[1:-1])
    )

    def misfit(each: Candidate) -> tuple[float, float]:
        return (-each.p_value, each.statistic / each.df) if each.df else (math.inf, 0)

    return tuple(sorted(candidates, key=misfit))


def _fit_laws(lives: SimulatedLives, times: Floats) -> Iterator[tuple[str, int, Floats]]:
    """Each law's name, its number of parameters, and its F at these times."""
    relative, scores = times / lives.mean, (times - lives.mean) / lives.sd
    spread = (lives.sd / lives.mean) ** 2
    yield "exponential", 1, -np.expm1(-relative)
    yield "normal", 2, special.ndtr(scores)
    yield "lognormal", 2, lives.lognormal.failure_probability(times)

    # The gamma law, and the same with a shape that is whole, or half of whole degrees of freedom.
    whole, half = max(round(1 / spread), 1), max(round(2 / spread), 1) / 2
    for name, shape in (("gamma", 1 / spread), ("erlang", whole), ("chi_square", half)):
        yield name, 2, special.gammainc(shape, shape * relative)

    # The logarithm of a Weibull life has the sd π/(shape·√6).
    log_scores = (np.log(times) - lives.lognormal.mu) / lives.lognormal.sigma
    log_hazard = log_scores * math.pi / math.sqrt(6) - np.euler_gamma
    yield "weibull", 2, -np.expm1(-np.exp(np.minimum(log_hazard, 10)))

    # With d degrees of freedom on both sides, F has the mean d/(d − 2) and this spread.
    degrees = 2 * (1 + spread + math.sqrt(1 + spread + spread**2)) / spread
    yield "fisher", 2, special.fdtr(degrees, degrees, relative * degrees / (degrees - 2))

    degrees = 4 + 6 / max(lives.kurtosis - 3, 6 / (_MOST_STUDENT_DEGREES - 4))
    yield "student", 3, special.stdtr(degrees, scores * math.sqrt(degrees / (degrees - 2)))
    yield from _fit_bounded_laws(lives, times)


def _fit_bounded_laws(lives: SimulatedLives, times: Floats) -> Iterator[tuple[str, int, Floats]]:
    """Those that run from the shortest life to the longest."""
    least, width = lives.edges[0], lives.edges[-1] - lives.edges[0]
    places, mean = (times - least) / width, (lives.mean - least) / width
    yield "uniform", 2, places

    size = mean * (1 - mean) / (lives.sd / width) ** 2 - 1
    yield "beta", 4, special.betainc(mean * size, (1 - mean) * size, places)

    mode = min(max(3 * mean - 1, 1e-9), 1 - 1e-9)
    below = np.where(places < mode, places**2 / mode, 1 - (1 - places) ** 2 / (1 - mode))
    yield "triangular", 3, below
