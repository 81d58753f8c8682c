"""Wald's sequential probability ratio test for exponential times, truncated."""

import math
from dataclasses import dataclass

from reliab_spec.stats.checks import check_between
from reliab_spec.stats.chi_square import chi_square_quantile
from reliab_spec.stats.sequential.rule import DecisionRule, check_risks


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
    lines: WaldLines, accept_level: float, max_failures: int, max_time: float
) -> DecisionRule:
    """The lines as a table: failure `max_failures` rejects, and reaching `max_time` accepts.

    >>> wald_rule(WaldLines(2, 1.5, 1), accept_level=100, max_failures=3, max_time=180)
    DecisionRule(accept_times=(100.0, 150.0, 180.0, None), reject_times=(None, None, 25.0, 180.0))
    """
    for name, value in vars(lines).items():
        check_between(name, value)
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
