"""Trend tests, the power law, the mean cumulative function and failures per period."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from reliab_spec.stats import NotEstimableError
from reliab_spec.stats.repair import (
    failures_per_period,
    find_trend,
    fit_power_law,
    mean_cumulative_function,
)


def simulate_log(random, ends, scale=100.0, shape=1.0):
    """A power-law process: a Poisson count on each machine, at independent times."""
    ends = np.asarray(ends, dtype=float)
    machines = np.repeat(np.arange(len(ends)), random.poisson((ends / scale) ** shape))
    return ends[machines] * random.random(len(machines)) ** (1 / shape), machines, ends


def test_trend_statistics_worked_by_hand():
    # The second machine's last failure ended its observation, and is left out.
    trend = find_trend([10, 60, 50, 200], [0, 0, 1, 1], [100, 200])
    score = (120 - 200) / math.sqrt((2 * 100**2 + 200**2) / 12)
    chi_square = 2 * math.log(10 * 100 / 60 * 4)
    assert trend.laplace.statistic == pytest.approx(score)
    assert trend.laplace.p_value == pytest.approx(2 * stats.norm.cdf(score))
    assert (trend.chi_square.statistic, trend.chi_square.df) == (pytest.approx(chi_square), 6)
    assert trend.chi_square.p_value == pytest.approx(2 * stats.chi2.sf(chi_square, 6))
    assert trend.direction == "untested"


def test_of_two_failures_at_the_end_only_one_is_left_out():
    assert find_trend([5, 10, 10], [0, 0, 0], [10]).chi_square.df == 4


def test_false_alarms_are_rare_though_the_machines_differ():
    random = np.random.default_rng(1)
    trends = []
    for _ in range(2000):
        times, machines, ends = simulate_log(random, [300, 800, 1500])
        stretch = np.array([3, 1, 0.5])
        trends.append(find_trend(times * stretch[machines], machines, ends * stretch))
    assert np.mean([each.laplace.p_value < 0.05 for each in trends]) == pytest.approx(
        0.05, abs=0.015
    )
    assert np.mean([each.direction != "none" for each in trends]) == pytest.approx(0.07, abs=0.015)


@pytest.mark.parametrize(("shape", "direction"), [(1.8, "rising"), (0.5, "falling")])
def test_a_trend_has_its_direction(shape, direction):
    log = simulate_log(np.random.default_rng(2), [1000] * 20, shape=shape)
    assert find_trend(*log).direction == direction


def test_a_failure_at_time_zero_leaves_the_laplace_test_alone():
    trend = find_trend([0, 1, 2, 3, 4], [0] * 5, [100])
    assert math.isnan(trend.chi_square.p_value)
    assert trend.direction == "falling"


@pytest.mark.parametrize("unit", [1e-90, 1, 1e90])
def test_the_power_law_of_equally_long_observations_has_a_closed_form(unit):
    times = np.array([12, 40, 77, 90.0])
    fit = fit_power_law(times * unit, [0, 1, 1, 0], np.array([100, 100, 0]) * unit)
    shape = 4 / np.log(100 / times).sum()
    assert fit.shape.estimate == pytest.approx(shape)
    assert fit.scale / unit == pytest.approx(100 / 2 ** (1 / shape))


def test_the_power_law_and_its_bounds_agree_with_scipy_on_the_full_likelihood():
    times, machines, ends = simulate_log(np.random.default_rng(3), [300, 500, 900], shape=1.4)

    def loss(shape, scale):
        rates = shape / scale * (times / scale) ** (shape - 1)
        return ((ends / scale) ** shape).sum() - np.log(rates).sum()

    best = optimize.minimize(lambda logs: loss(*np.exp(logs)), [0, 5], method="Nelder-Mead")
    fit = fit_power_law(times, machines, ends, 0.9)
    assert [fit.shape.estimate, fit.scale] == pytest.approx(np.exp(best.x), rel=1e-3)
    for bound in (fit.shape.lower, fit.shape.upper):
        least = optimize.minimize_scalar(lambda scale, at=bound: loss(at, scale), bounds=(1, 500))
        assert 2 * (least.fun - best.fun) == pytest.approx(stats.chi2.ppf(0.9, 1), abs=1e-4)


@pytest.mark.parametrize("times", [[], [0, 5], [10], [10, 10]])
def test_no_maximum_gives_no_power_law(times):
    with pytest.raises(NotEstimableError):
        fit_power_law(times, [0] * len(times), [10])


@given(st.lists(st.lists(st.integers(1, 8), min_size=1, max_size=6), min_size=2, max_size=6))
def test_the_errors_follow_lawless_and_nadeaus_definition(meters):
    # A machine's largest number is its end. Small whole numbers make ties of every kind.
    ends = np.array([max(each) for each in meters])
    failures = [(time, at) for at, each in enumerate(meters) for time in sorted(each)[:-1]]
    times, machines = np.array(failures, dtype=int).reshape(-1, 2).T
    steps = np.unique(times)
    table = np.zeros((len(ends), len(steps)))
    np.add.at(table, (machines, np.searchsorted(steps, times)), 1)
    observed = ends[:, None] >= steps
    rate = table.sum(axis=0) / observed.sum(axis=0)
    paths = np.cumsum(observed * (table - rate) / observed.sum(axis=0), axis=1)
    found = mean_cumulative_function(times, machines, ends)
    assert found.estimate == pytest.approx(np.cumsum(rate))
    assert found.std_error**2 == pytest.approx((paths**2).sum(axis=0), abs=1e-12)


def test_a_lone_machine_gets_poisson_errors():
    found = mean_cumulative_function([1, 2, 2, 7], [0] * 4, [9], 0.9)
    assert found.errors == "poisson"
    assert found.std_error**2 == pytest.approx([1, 3, 4])
    assert found.upper[-1] == pytest.approx(4 * math.exp(stats.norm.ppf(0.95) / 2))


def test_a_large_fleet_keeps_its_precision():
    # With equal ends, the last error is that of a plain mean of the machines' counts.
    times, machines, ends = simulate_log(np.random.default_rng(4), [1000] * 10_000)
    found = mean_cumulative_function(times, machines, ends)
    counts = np.bincount(machines, minlength=len(ends))
    assert found.estimate[-1] == pytest.approx(counts.mean(), rel=1e-10)
    assert found.std_error[-1] == pytest.approx(counts.std() / 100, rel=1e-8)


def test_failures_per_period_agree_with_scipy():
    times, machines, ends = simulate_log(np.random.default_rng(5), [4100, 6050, 9999])
    counts = np.concatenate(
        [np.histogram(times[machines == at], np.arange(0, ends[at], 200))[0] for at in range(3)]
    )
    found = failures_per_period(times, machines, ends, 200)
    cells = np.append(found.fewest, 1000)
    expected = len(counts) * np.diff(stats.poisson.cdf(cells - 1, counts.mean()))
    peer = stats.chisquare(np.histogram(counts, cells)[0], expected, ddof=1)
    assert found.periods == 20 + 30 + 49
    assert found.expected.min() >= 5
    assert (found.pearson.statistic, found.pearson.p_value) == pytest.approx(tuple(peer))


def test_failures_like_clockwork_are_not_poisson():
    found = failures_per_period(np.arange(1, 101) / 10, [0] * 100, [10], 0.1)
    assert (found.periods, found.mean) == (100, 1)
    assert found.observed[:2].tolist() == [0, 100]
    assert found.pearson.rejects


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([1], [0, 0], [5]), "machines has 2 items"),
        (([1], [1], [5]), "indexes into ends"),
        (([6], [0], [5]), "its machine ends at 5"),
        (([-1], [0], [5]), "not negative"),
    ],
)
def test_an_impossible_log_is_refused(arguments, words):
    with pytest.raises(ValueError, match=words):
        find_trend(*arguments)
