"""The exact design: the quickest table whose true risks are at or under the nominal ones."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from reliab_spec.stats.sequential.fixed import (
    MOST_FAILURES,
    check_terms,
    fixed_time,
    least_failures,
    least_producer_risk,
    least_time,
)
from reliab_spec.stats.sequential.induction import Induction
from reliab_spec.stats.sequential.risks import carry_forward, evaluate_rule
from reliab_spec.stats.sequential.rule import DecisionRule, DesignError, close_rule
from reliab_spec.stats.sequential.wald import truncation_time

LEAST_RISK = 1e-6
# The design aims this share under each risk, which leaves room to round the times. It takes the
# narrow margin only where the truncation leaves no more.
_MARGIN, _NARROW_MARGIN = 5e-4, 2e-5
# Multiples of Wald's truncation time. Running longer than the second would gain next to nothing.
_DEFAULT_LENGTH, _USEFUL_LENGTH = 1.5, 5


class TooShortError(DesignError):
    """No rule that ends by `max_time` holds the risks. One that ends by `shortest` does."""

    def __init__(self, shortest: float) -> None:
        super().__init__("max_time", f"max_time is too short; the risks need {shortest!r}")
        self.shortest = shortest


def exact_rule(
    ratio: float,
    producer_risk: float,
    consumer_risk: float,
    *,
    reject_level: float = 1,
    max_time: float | None = None,
    max_failures: int | None = None,
) -> DecisionRule:
    """The table with the least mean of the expected times at both levels that holds both risks.

    Backward induction gives the best table for a penalty on each wrong decision, and the two
    penalties are tuned to the risks. Times are rounded to 0.001 of the reject level, or finer if
    the risks need it. `max_time` and `max_failures` are upper limits; the first defaults to 1.5
    times Wald's. Raises DesignError, a ValueError, if the risks cannot be held within them.

    >>> rule = exact_rule(1.64, 0.2, 0.2, reject_level=70)
    >>> 0.199 < evaluate_rule(rule, mtbf=70).accept_probability <= 0.2
    True
    """
    check_terms(ratio, producer_risk, consumer_risk, reject_level, max_time, max_failures)
    for name, risk in (("producer_risk", producer_risk), ("consumer_risk", consumer_risk)):
        if risk < LEAST_RISK:
            raise DesignError(name, f"the exact design takes risks of {LEAST_RISK:f} or more.")
    risks = _Risks(ratio, producer_risk, consumer_risk)
    room = risks.less(2 * _NARROW_MARGIN)
    needed = least_failures(ratio, room.producer, room.consumer)
    if max_failures is not None and max_failures < needed:
        message = f"{max_failures} is too few to hold the risks. The least that would do is"
        raise DesignError("max_failures", f"{message} {needed}.")
    walds = truncation_time(
        ratio, producer_risk, least_failures(ratio, producer_risk, consumer_risk)
    )
    if max_time is None:
        length = math.floor(1000 * _DEFAULT_LENGTH * walds) / 1000 or _DEFAULT_LENGTH * walds
    else:
        shortest = least_time(ratio, room.producer, room.consumer) * reject_level
        if max_time < shortest * (1 - 1e-9):
            raise TooShortError(shortest)
        length = min(max_time / reject_level, math.ceil(_USEFUL_LENGTH * walds))
    most = int(max_failures or MOST_FAILURES)
    return _design(risks, most, float(f"{length:.15g}")).scaled(reject_level)


@dataclass(frozen=True)
class _Risks:
    """Both risks, at levels that are `ratio` apart."""

    ratio: float
    producer: float
    consumer: float

    def less(self, share: float) -> "_Risks":
        return _Risks(self.ratio, self.producer * (1 - share), self.consumer * (1 - share))

    def floor(self, max_failures: int, max_time: float) -> float:
        """The least producer's risk that goes with this consumer's risk under a truncation."""
        time = min(max_time, fixed_time(max_failures, self.consumer))
        return least_producer_risk(self.ratio, self.consumer, time)

    def are_held_by(self, rule: DecisionRule) -> bool:
        held = self.less(1e-7)  # so that they are still held in another unit of time
        return (
            evaluate_rule(rule, self.ratio).reject_probability <= held.producer
            and evaluate_rule(rule, 1).accept_probability <= held.consumer
        )


@lru_cache(maxsize=256)
def _design(risks: _Risks, max_failures: int, max_time: float) -> DecisionRule:
    """In multiples of the reject level."""
    room = risks.less(2 * _MARGIN)
    margin = _MARGIN if room.floor(max_failures, max_time) < room.producer else _NARROW_MARGIN
    aim = risks.less(margin)
    failure_free = min(fixed_time(1, aim.consumer), max_time)
    if -math.expm1(-failure_free / risks.ratio) <= aim.producer * (1 + margin / 2):
        accepts, rejects = [failure_free], [0.0]  # nothing is quicker than rejecting any failure
    else:
        accepts, rejects = _tune(aim, max_failures, max_time, margin / 4)

    def rounded(times: list[float], decimals: int) -> list[float]:
        return [min(round(time, decimals), max_time) if time < max_time else time for time in times]

    for decimals in range(3, 13):
        if round(accepts[0], decimals):
            rule = close_rule(rounded(accepts, decimals), rounded(rejects, decimals))
            if risks.are_held_by(rule):
                return rule
    raise DesignError("ratio", "the exact design finds no table for these levels and risks.")


def _tune(
    aim: _Risks, max_failures: int, max_time: float, tolerance: float
) -> tuple[list[float], list[float]]:
    """The best table's times, with the penalties at which it has the risks aimed at.

    The least cost is concave in the penalties. So the consumer's risk falls as its own penalty
    rises; and with that risk held, so does the producer's. One search is nested in the other.
    """
    ratio, floor = aim.ratio, aim.floor(max_failures, max_time)
    times: tuple[list[float], list[float]] = ([], [])
    producer_risk = math.nan
    # The consumer's penalty is searched for as the log odds at which a last row would accept.
    inner = _Search(math.log(ratio * aim.producer / aim.consumer) / 2, slope=0.7)

    def try_penalties(producer_penalty: float, log_odds: float) -> float:
        nonlocal times, producer_risk
        consumer_penalty = 1 + math.exp(log_odds) * (1 + producer_penalty / ratio)
        induction = Induction(ratio, max_failures, max_time, producer_penalty, consumer_penalty)
        times = induction.find_times()
        producer_risk, consumer_risk = _find_risks(close_rule(*times), ratio)
        return math.log(aim.consumer / max(consumer_risk, 1e-300))

    def try_producer_penalty(log_penalty: float) -> float:
        penalty = math.exp(log_penalty)
        inner.settle(lambda log_odds: try_penalties(penalty, log_odds), tolerance / 20)
        # What the risk has above its floor is nearly inverse to the penalty.
        return math.log((aim.producer - floor) / max(producer_risk - floor, 1e-9 * aim.producer))

    information = math.log(ratio) - 1 + 1 / ratio  # per unit of time, at the reject level
    outer = _Search(math.log((1 - aim.producer - aim.consumer) / aim.producer / information), 1)
    outer.settle(try_producer_penalty, min(0.5, tolerance * aim.producer / (aim.producer - floor)))
    return times


def _find_risks(rule: DecisionRule, ratio: float) -> tuple[float, float]:
    """Both risks from one pass: the likelihood ratio turns a chance at one level into the other."""
    accepted = carry_forward(rule, 1, rule.max_time).accepted[:-1]
    counts = np.flatnonzero(accepted)
    times = np.array(rule.accept_times[:-1], dtype=np.float64)[counts]
    log_odds = times * (1 - 1 / ratio) - counts * math.log(ratio)
    return 1 - float(np.exp(np.log(accepted[counts]) + log_odds).sum()), float(accepted.sum())


@dataclass
class _Search:
    """The secant method for a rising function, kept inside its bracket.

    It remembers its point and slope, since each call costs a whole induction and the next search
    is for a root close by.
    """

    point: float
    slope: float

    def settle(self, function: Callable[[float], float], tolerance: float) -> None:
        """Move to where the function is near 0. Its last call is at that point."""
        low, high, last_move = -math.inf, math.inf, math.inf
        value = function(self.point)
        for _ in range(60):
            if abs(value) <= tolerance:
                return
            low, high = (self.point, high) if value < 0 else (low, self.point)
            move = min(max(-value / self.slope, -2), 2)
            slow = abs(move) > 0.7 * last_move and math.isfinite(high - low)
            if slow or not low < self.point + move < high:
                move = (low + high) / 2 - self.point
            if not 1e-14 < abs(move) < math.inf:
                return
            self.point, last_move, before = self.point + move, abs(move), value
            value = function(self.point)
            self.slope = max((value - before) / move, self.slope / 20)
