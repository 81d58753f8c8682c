"""The exact chance of acceptance and the expected time under a decision rule.

Between neighbouring table times the rule is constant. The distribution of the failure count is
carried across each such stretch by Poisson convolution, and what stops is taken out.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc, gammaln

from reliab_spec.stats.checks import Floats, check_between
from reliab_spec.stats.sequential.rule import DecisionRule


@dataclass(frozen=True)
class Performance:
    """How a rule behaves at one true MTBF."""

    accept_probability: float
    expected_time: float


@dataclass(frozen=True)
class Passage:
    """Where the probability has gone by some total time; both arrays are by failure count."""

    accepted: Floats
    running: Floats
    expected_time: float


def evaluate_rule(rule: DecisionRule, mtbf: float) -> Performance:
    """The chance of acceptance and the expected total time when the true MTBF is `mtbf`.

    The producer's true risk is 1 − the chance at the accept level; the consumer's is the chance
    at the reject level.
    """
    check_between("mtbf", mtbf)
    passage = carry_forward(rule, 1 / mtbf, rule.max_time)
    return Performance(min(1.0, float(passage.accepted.sum())), passage.expected_time)


def carry_forward(rule: DecisionRule, rate: float, until: float) -> Passage:
    """Follow a Poisson process of this rate through the rule, up to the total time `until`."""
    accepts = np.array([time or math.inf for time in rule.accept_times])
    rejects = np.array([time or 0.0 for time in rule.reject_times])
    edges = np.unique(np.minimum(np.concatenate((accepts, rejects, [until])), until))
    # On a stretch, counts from `first` up to but not including `beyond` keep the test running.
    firsts = np.searchsorted(accepts, edges, side="right").tolist()
    beyonds = np.searchsorted(rejects, edges, side="right").tolist()
    counts = np.arange(len(accepts), dtype=np.float64)
    log_factorials = gammaln(counts + 1)
    state = np.zeros(len(accepts))
    state[0] = 1
    expected_time = 0.0
    for first, beyond, length in zip(firsts, beyonds, np.diff(edges).tolist(), strict=False):
        width, mean = beyond - first, rate * length
        if width <= 0:
            break
        if mean == 0:
            continue
        running = state[first:beyond]
        # With room for k more failures, the mean time spent here is Σ_{j≤k} P(N > j) / rate.
        stays = np.cumsum(gammainc(counts[:width] + 1, mean)) / rate
        expected_time += float(running @ stays[::-1])
        poisson = np.exp(counts[:width] * math.log(mean) - mean - log_factorials[:width])
        state[first:beyond] = np.convolve(running, poisson)[:width]
    stopped = accepts <= until
    return Passage(np.where(stopped, state, 0), np.where(stopped, 0, state), expected_time)
