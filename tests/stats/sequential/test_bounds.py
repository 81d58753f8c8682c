import math
from bisect import bisect
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

from reliab_spec.stats.sequential import Stop, exact_rule, fixed_rule, mtbf_after_test


@pytest.mark.parametrize("mtbf", [50, 90, 160])
@pytest.mark.parametrize("design", ["wald", "exact"])
def test_each_bound_misses_no_more_often_than_it_says(forest_rule, simulate, design, mtbf):
    rule = forest_rule if design == "wald" else exact_rule(1.64, 0.2, 0.2, reject_level=70)
    trials = 20_000
    gaps = np.random.default_rng(3).exponential(mtbf, (trials, rule.max_failures))
    accepted, failures, lengths = simulate(rule, gaps)
    worst_first = np.lexsort((np.where(accepted, -failures, lengths), accepted))

    @cache
    def bounds(rank):
        trial = worst_first[rank]
        decision = "accept" if accepted[trial] else "reject"
        return mtbf_after_test(rule, Stop(decision, failures[trial], lengths[trial]), 0.8)

    # The bounds rise with the outcome, so the trials that miss can be counted by bisection.
    spread = [bounds(rank) for rank in range(0, trials, 500)]
    assert all(one.lower <= two.lower and one.upper <= two.upper for one, two in pairwise(spread))
    too_low = bisect(range(trials), mtbf, key=lambda rank: bounds(rank).upper) / trials
    too_high = 1 - bisect(range(trials), mtbf, key=lambda rank: bounds(rank).lower) / trials
    noise = 4 * math.sqrt(0.1 * 0.9 / trials)
    assert too_high <= 0.1 + noise
    assert too_low <= 0.1 + noise
    if mtbf < 100:  # the worst tenth are all rejections, whose times are continuous
        assert too_low >= 0.1 - noise


@pytest.mark.parametrize("failures", [0, 1, 7, 1999])
def test_a_fixed_length_that_accepts_has_the_chi_square_bounds(failures):
    found = mtbf_after_test(fixed_rule(2000, 500), Stop("accept", failures, 500))
    assert found.lower == pytest.approx(1000 / stats.chi2.ppf(0.95, 2 * failures + 2))
    upper = 1000 / stats.chi2.ppf(0.05, 2 * failures) if failures else math.inf
    assert found.upper == pytest.approx(upper)


@pytest.mark.parametrize(("failures", "confidence"), [(1, 0.9), (12, 0.999999), (2000, 0.9)])
def test_a_fixed_length_that_rejects_has_the_chi_square_bounds(failures, confidence):
    found = mtbf_after_test(fixed_rule(failures, 500), Stop("reject", failures, 3), confidence)
    expected = 6 / np.array(stats.chi2.interval(confidence, 2 * failures))
    assert [found.upper, found.lower] == pytest.approx(expected)


def test_a_running_test_has_the_chi_square_bounds(forest_rule):
    found = mtbf_after_test(forest_rule, Stop("continue", 3, 255, 260))
    assert (found.estimate, found.lower) == pytest.approx((85, 510 / stats.chi2.ppf(0.95, 8)))
