"""The χ² law, and the bounds that it gives on the mean of exponential times."""

import math

from scipy.special import gammaincinv

from reliab_spec.stats.estimate import Estimate


def chi_square_quantile(probability: float, degrees: float) -> float:
    """χ²(p; k), the lower-tail quantile."""
    return 2 * float(gammaincinv(degrees / 2, probability))


def chi_square_mean(
    total_time: float, failures: int, confidence: float, *, ended_by_failure: bool
) -> Estimate:
    """T/r with two-sided bounds 2T/χ².

    Both have 2r degrees of freedom, but the lower has 2r + 2 unless a failure ended the test.
    With no failures only the lower bound is finite.
    """
    tail = (1 - confidence) / 2
    degrees = 2 * failures + (0 if ended_by_failure and failures else 2)
    lower = 2 * total_time / chi_square_quantile(1 - tail, degrees)
    if not failures:
        return Estimate(math.inf, lower, math.inf)
    upper = 2 * total_time / chi_square_quantile(tail, 2 * failures)
    return Estimate(total_time / failures, lower, upper)
