"""Wald's sequential probability ratio test for exponential times, truncated."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv

from reliab_spec.stats.checks import check_between
from reliab_spec.stats.chi_square import chi_square_quantile
from reliab_spec.stats.sequential.rule import DecisionRule


@dataclass(frozen=True)
class WaldLines:
    """With x = total time / accept level, reject at r ≥ a·x + r₀ and accept at r ≤ a·(x − t₀)."""

    slope: float
    reject_intercept: float
    accept_intercept: float


def wald_lines(ratio: float, producer_risk: float, consumer_risk: float) -> WaldLines:
    """a = (d − 1)/ln d, r₀ = ln((1 − β)/α)/ln d and t₀ = ln((1 − α)/β)/(d − 1).

    >>> round(wald_lines(1.64, 0.2, 0.2).slope, 3)
    1.294
    """
    check_between("ratio", ratio, 1)
    check_between("producer_risk", producer_risk, 0, 1)
    check_between("consumer_risk", consumer_risk, 0, 1 - producer_risk)
    return WaldLines(
        slope=(ratio - 1) / math.log(ratio),
        reject_intercept=math.log((1 - consumer_risk) / producer_risk) / math.log(ratio),
        accept_intercept=math.log((1 - producer_risk) / consumer_risk) / (ratio - 1),
    )


def least_failures(
    ratio: float, producer_risk: float, consumer_risk: float, limit: int
) -> int | None:
    """The least r with χ²(1 − β; 2r)/χ²(α; 2r) ≤ d, or None if it is over `limit`."""
    for size in (min(64, limit), limit):
        counts = np.arange(1, size + 1)
        enough = gammaincinv(counts, 1 - consumer_risk) <= ratio * gammaincinv(
            counts, producer_risk
        )
        if enough.any():
            return int(counts[enough][0])
    return None


def truncation_time(accept_level: float, producer_risk: float, max_failures: int) -> float:
    """Tα·χ²(α; 2·r_max)/2."""
    return accept_level * chi_square_quantile(producer_risk, 2 * max_failures) / 2


def wald_rule(
    lines: WaldLines, accept_level: float, max_failures: int, max_time: float
) -> DecisionRule:
    """The lines as a table: failure `max_failures` rejects, and reaching `max_time` accepts."""
    check_between("accept_level", accept_level)
    check_between("max_failures", max_failures)
    check_between("max_time", max_time)
    rows: list[tuple[float | None, float | None]] = []
    for failures in range(max_failures):
        accept = accept_level * (failures / lines.slope + lines.accept_intercept)
        reject = accept_level * (failures - lines.reject_intercept) / lines.slope
        if reject >= max_time:
            rows.append((None, max_time))
        else:
            rows.append((min(accept, max_time), reject if reject > 0 else None))
    rows.append((None, max_time))
    return DecisionRule(tuple(row[0] for row in rows), tuple(row[1] for row in rows))
