"""Bounds on the MTBF that respect the stopping rule."""

import math

import numpy as np

from reliab_spec.stats.checks import Floats, check_between
from reliab_spec.stats.chi_square import chi_square_mean
from reliab_spec.stats.estimate import Estimate
from reliab_spec.stats.roots import find_rising_root
from reliab_spec.stats.sequential.risks import carry_forward
from reliab_spec.stats.sequential.rule import DecisionRule, Stop


def mtbf_after_test(rule: DecisionRule, stop: Stop, confidence: float = 0.9) -> Estimate:
    """t/r at the stop, with two-sided bounds from the order of the outcomes.

    An earlier reject is worse, and an accept with fewer failures is better. The lower bound is
    the MTBF at which an outcome at least this good has probability (1 − confidence)/2; the upper
    is that for an outcome at least this bad. While the test continues the bounds are χ² bounds,
    which ignore the rule and are provisional.
    """
    check_between("confidence", confidence, 0, 1)
    if stop.decision == "continue":
        return chi_square_mean(stop.total_time, stop.failures, confidence, ended_by_failure=False)
    if stop.total_time == 0:
        return Estimate(0.0, 0.0, math.nan)
    tail = (1 - confidence) / 2
    rate = (stop.failures + 0.5) / stop.total_time
    passage = carry_forward(rule, rate, stop.total_time)
    times = np.array([min(time or math.inf, stop.total_time) for time in rule.accept_times])
    if stop.decision == "reject":
        as_good = better = passage.accepted + passage.running
    else:
        as_good, better = passage.accepted[: stop.failures + 1], passage.accepted[: stop.failures]
    return Estimate(
        stop.total_time / stop.failures if stop.failures else math.inf,
        _find_mtbf(as_good, times, rate, tail),
        _find_mtbf(better, times, rate, 1 - tail) if stop.failures else math.inf,
    )


def _find_mtbf(chances: Floats, times: Floats, rate: float, probability: float) -> float:
    """The MTBF at which these states, whose chances are given at `rate`, have this probability.

    Every path to r failures at time t has the likelihood λʳ·exp(−λt), so a change of rate only
    reweights the states, and the rule is followed once.
    """
    counts = np.flatnonzero(chances)
    log_chances, means = np.log(chances[counts]), rate * times[counts]

    def excess(log_stretch: float) -> float:
        weights = -counts * log_stretch - means * math.expm1(-log_stretch)
        return float(np.exp(log_chances + weights).sum()) - probability

    return math.exp(find_rising_root(excess, 0.0, 1 / math.sqrt(counts[-1] + 1))) / rate
