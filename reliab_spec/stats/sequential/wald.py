"""Wald's sequential probability ratio test for exponential times, truncated."""

import math
from typing import NamedTuple

from reliab_spec.stats.checks import check_between
from reliab_spec.stats.chi_square import chi_square_quantile
from reliab_spec.stats.sequential.fixed import check_terms, least_failures
from reliab_spec.stats.sequential.rule import DecisionRule, check_risks


class WaldLines(NamedTuple):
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
    check_risks(producer_risk, consumer_risk)
    return WaldLines(
        slope=(ratio - 1) / math.log(ratio),
        reject_intercept=math.log((1 - consumer_risk) / producer_risk) / math.log(ratio),
        accept_intercept=math.log((1 - producer_risk) / consumer_risk) / (ratio - 1),
    )


def truncation_time(accept_level: float, producer_risk: float, max_failures: int) -> float:
    """Tα·χ²(α; 2·r_max)/2."""
    return accept_level * chi_square_quantile(producer_risk, 2 * max_failures) / 2


def wald_rule(
    ratio: float,
    producer_risk: float,
    consumer_risk: float,
    *,
    reject_level: float = 1,
    max_time: float | None = None,
    max_failures: int | None = None,
    lines: tuple[float, float, float] | None = None,
) -> DecisionRule:
    """Wald's lines as a table: failure `max_failures` rejects, and reaching `max_time` accepts.

    The count r defaults to the least with χ²(1 − β; 2r)/χ²(α; 2r) ≤ ratio, and the time to
    ratio·reject_level·χ²(α; 2r)/2. `lines` gives a standard's tabulated a, r₀ and t₀.

    >>> wald_rule(2, 0.2, 0.2, reject_level=50, max_time=180, max_failures=3, lines=(2, 1.5, 1))
    DecisionRule(accept_times=(100.0, 150.0, 180.0, None), reject_times=(None, None, 25.0, 180.0))
    """
    levels = (ratio, producer_risk, consumer_risk)
    check_terms(*levels, reject_level, max_time, max_failures)
    drawn = wald_lines(*levels) if lines is None else WaldLines(*lines)
    for name, value in drawn._asdict().items():
        check_between(name, value)
    accept_level, count = ratio * reject_level, int(max_failures or least_failures(*levels))
    end = max_time or truncation_time(accept_level, producer_risk, count)
    rows: list[tuple[float | None, float | None]] = []
    for failures in range(count):
        accept = accept_level * (failures / drawn.slope + drawn.accept_intercept)
        reject = accept_level * (failures - drawn.reject_intercept) / drawn.slope
        if reject >= end:
            rows.append((None, end))
        else:
            rows.append((min(accept, end), reject if reject > 0 else None))
    rows.append((None, end))
    return DecisionRule(tuple(row[0] for row in rows), tuple(row[1] for row in rows))
