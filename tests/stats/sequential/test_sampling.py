from itertools import combinations, count, product

import numpy as np
import pytest
from scipy import stats

from reliab_spec.stats.sequential import (
    decide,
    evaluate_sampling,
    fixed_rule,
    sequential_sample_rule,
    single_sample_rule,
    success_run_rule,
)
from reliab_spec.stats.sequential.sampling import decide_samples, sampling_lines


@pytest.mark.parametrize(
    "terms",
    [(0.01, 0.05, 0.1, 0.1), (0.1, 0.2, 0.05, 0.1), (0.4, 0.6, 0.01, 0.3), (0.01, 0.9, 0.2, 0.2)],
)
def test_the_single_sample_is_the_first_that_a_plain_search_finds(terms):
    good, bad, alpha, beta = terms
    for units in count(1):
        number = stats.binom.isf(alpha, units, good)
        if stats.binom.cdf(number, units, bad) <= beta:
            break
    rule = single_sample_rule(*terms)
    assert (rule.max_time, rule.max_failures - 1) == (units, number)
    risk = evaluate_sampling(rule, good).reject_probability
    assert risk == pytest.approx(stats.binom.sf(number, units, good))


@pytest.mark.parametrize(
    ("fraction", "confidence", "units"),
    [(0.1, 0.9, 22), (0.01, 0.95, 299), (0.5, 0.875, 3), (0.1, 0.19, 2)],
)
def test_a_success_run_is_the_least_power_under_the_risk(fraction, confidence, units):
    assert success_run_rule(fraction, confidence).max_time == units


def test_a_huge_sample_keeps_its_digits():
    found = evaluate_sampling(fixed_rule(3, 10**9), 2e-9).accept_probability
    assert found == pytest.approx(stats.poisson.cdf(2, 2), rel=1e-8)


def test_the_table_is_where_the_likelihood_ratio_passes_walds_limits():
    rule = sequential_sample_rule(0.02, 0.1, 0.05, 0.1)

    def ratio(failures, units):
        return stats.binom.pmf(failures, units, 0.1) / stats.binom.pmf(failures, units, 0.02)

    for failures in range(rule.max_failures - 1):
        accept, reject = rule.accept_times[failures], rule.reject_times[failures]
        assert ratio(failures, accept) <= 0.1 / 0.95 < ratio(failures, accept - 1)
        if reject:
            assert ratio(failures, reject) >= 0.9 / 0.05 > ratio(failures, reject + 1)


def test_the_lines_are_those_of_the_nist_handbooks_example():
    lines = sampling_lines(0.01, 0.1, 0.05, 0.1)
    assert list(vars(lines).values()) == pytest.approx([0.04, 0.939, 1.205], abs=0.0005)


@pytest.mark.parametrize("fraction", [0.02, 0.06, 0.1, 0.5])
def test_the_exact_figures_agree_with_a_simulation(simulate, fraction):
    rule = sequential_sample_rule(0.02, 0.1, 0.05, 0.1)
    gaps = np.random.default_rng(5).geometric(fraction, (200_000, rule.max_failures))
    accepted, _, lengths = simulate(rule, gaps)
    exact = evaluate_sampling(rule, fraction)
    for value, sample in ((exact.accept_probability, accepted), (exact.expected_time, lengths)):
        assert value == pytest.approx(sample.mean(), abs=4 * stats.sem(sample) + 1e-6)


@pytest.mark.parametrize("design", [single_sample_rule, sequential_sample_rule])
def test_the_two_extreme_orders_agree_only_if_every_order_does(design):
    rule, tested = design(0.15, 0.55, 0.15, 0.15), (3, 4, 4)
    starts = np.cumsum((0, *tested))
    for failed in product(range(3), range(4), range(3)):
        rows = [
            combinations(range(starts[row] + 1, starts[row + 1] + 1), failed[row])
            for row in range(3)
        ]
        every = {decide(rule, sum(order, ()), 11).decision for order in product(*rows)}
        extremes = {stop.decision for stop in decide_samples(rule, tested, failed)}
        assert extremes <= every
        assert (len(extremes) == 1) == (len(every) == 1)
