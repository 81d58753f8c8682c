"""Pearson's χ² test of a fitted law against counts."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincc

from reliab_spec.stats.checks import Floats, Integers

LEAST_EXPECTED = 5
SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Pearson:
    """The test's outcome. With no degree of freedom left, `df` is 0 and `p_value` NaN."""

    statistic: float
    df: int
    p_value: float

    @property
    def rejects(self) -> bool:
        """Whether the law is rejected at the 5% level."""
        return self.p_value < SIGNIFICANCE


def pearson_complete(observed: Integers, inner_cdf: Floats, fitted: int) -> Pearson:
    """Σ(O − E)²/E over k cells, with the outer two open-ended and cells merged until E ≥ 5.

    `inner_cdf` is the law's F at the k − 1 edges between the cells, and `fitted` the number of
    parameters that were estimated.
    """
    expected = observed.sum() * np.diff(inner_cdf, prepend=0.0, append=1.0)
    firsts = merge_cells(expected)
    counts, means = np.add.reduceat(observed, firsts), np.add.reduceat(expected, firsts)
    if len(firsts) == 1:
        return judge_statistic(0.0, 0)
    return judge_statistic(float(((counts - means) ** 2 / means).sum()), len(firsts) - 1 - fitted)


def merge_cells(expected: Floats) -> Integers:
    """Where each run of cells starts, for runs that expect at least 5. A short last run joins
    the one before it."""
    firsts, gathered = [0], 0.0
    for index, each in enumerate(expected.tolist()):
        gathered += each
        if gathered >= LEAST_EXPECTED * (1 - 1e-9):
            firsts.append(index + 1)
            gathered = 0.0
    return np.array(firsts[:-1] or [0], dtype=np.int64)


def judge_statistic(statistic: float, df: int) -> Pearson:
    """The upper tail of the χ² law."""
    if df < 1:
        return Pearson(statistic, 0, math.nan)
    return Pearson(statistic, df, float(gammaincc(df / 2, statistic / 2)))
