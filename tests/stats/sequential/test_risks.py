import numpy as np
import pytest
from scipy import stats

from reliab_spec.core import limits
from reliab_spec.stats.sequential import DecisionRule, evaluate_rule, fixed_rule, wald_lines
from reliab_spec.stats.sequential.fixed import (
    MOST_FAILURES,
    least_failures,
    least_producer_risk,
    least_time,
)

TRIALS = 200_000


@pytest.mark.parametrize("mtbf", [30, 70, 114.8, 400])
def test_the_exact_figures_agree_with_a_simulation(forest_rule, simulate, mtbf):
    gaps = np.random.default_rng(2).exponential(mtbf, (TRIALS, 12))
    accepted, _, lengths = simulate(forest_rule, gaps)
    exact = evaluate_rule(forest_rule, mtbf)
    for value, sample in ((exact.accept_probability, accepted), (exact.expected_time, lengths)):
        assert value == pytest.approx(sample.mean(), abs=4 * stats.sem(sample))
    assert exact.accept_probability + exact.reject_probability == pytest.approx(1, abs=1e-13)


@pytest.mark.parametrize(("failures", "time"), [(1, 0.5), (14, 18.95), (2000, 1950), (40, 5)])
def test_a_fixed_length_has_the_poisson_law(failures, time):
    found = evaluate_rule(fixed_rule(failures, time), 1)
    assert found.accept_probability == pytest.approx(stats.poisson.cdf(failures - 1, time))
    assert found.reject_probability == pytest.approx(
        stats.poisson.sf(failures - 1, time), abs=0, rel=1e-6
    )
    waiting = stats.gamma(failures + 1).cdf(time) * failures + time * stats.gamma(failures).sf(time)
    assert found.expected_time == pytest.approx(waiting)


def test_two_rows_worked_by_hand():
    # Accept with no failure by 1, or with one that comes in (0.5, 1] and no other by 2.
    rule = DecisionRule((1, 2, None), (None, 0.5, 2))
    assert evaluate_rule(rule, 1).accept_probability == pytest.approx(np.exp(-1) + 0.5 * np.exp(-2))


def test_the_lines_are_those_that_the_forest_study_tabulates():
    lines = wald_lines(1.6362, 0.2, 0.2)
    assert list(lines) == pytest.approx([1.29, 2.815, 2.180], abs=0.003)
    assert least_failures(1.64, 0.2, 0.2) == 12


def test_the_least_time_is_that_of_the_randomised_poisson_test():
    time = least_time(2, 0.1, 0.1)
    count = stats.poisson.ppf(0.1, time)
    share = (0.1 - stats.poisson.cdf(count - 1, time)) / stats.poisson.pmf(count, time)
    accepted = stats.poisson.cdf(count - 1, time / 2) + share * stats.poisson.pmf(count, time / 2)
    assert accepted == pytest.approx(0.9)
    assert least_producer_risk(2, 0.1, 0.99 * time) > 0.1


def test_the_designs_keep_to_the_specs_limit_of_failures():
    assert MOST_FAILURES == limits.PLAN_FAILURES
