"""Restoration times: the series, the bounds and the two tests."""

import math

import numpy as np
import pytest
from scipy import stats

from reliab_spec.stats import NotEstimableError
from reliab_spec.stats.repair import restoration_time

TIMES = np.random.default_rng(1).exponential(2, 150)


def test_the_mean_rate_and_band_have_chi_square_bounds():
    found = restoration_time(TIMES, confidence=0.9)
    lower, upper = 2 * TIMES.sum() / stats.chi2.ppf([0.95, 0.05], 300)
    assert (found.mean.lower, found.mean.upper) == pytest.approx((lower, upper))
    assert (found.rate.lower, found.rate.upper) == pytest.approx((1 / upper, 1 / lower))
    assert found.completed_by(np.array([3.0]))["lower"] == pytest.approx(stats.expon.cdf(3 / upper))


def test_the_series_agrees_with_numpy():
    counts, edges = np.histogram(TIMES, 8)
    found = restoration_time(TIMES)
    assert found.frequencies.tolist() == counts.tolist()
    assert found.grouped_mean == pytest.approx(
        np.average(edges[1:] + edges[:-1], weights=counts) / 2
    )


@pytest.mark.parametrize(
    ("repairs", "intervals"), [(2, 7), (92, 7), (94, 8), (1000, 11), (10**6, 17)]
)
def test_the_number_of_intervals(repairs, intervals):
    assert len(restoration_time([1, 2], [1, repairs - 1]).frequencies) == intervals


def test_a_time_on_an_edge_belongs_to_the_interval_that_it_ends():
    times = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8]
    assert restoration_time(times).frequencies.tolist() == [2, 1, 1, 1, 1, 1, 1]


def test_counts_equal_repeated_rows():
    times, counts = [3, 0.5, 1, 9, 4], [20, 30, 25, 5, 0]
    counted, repeated = restoration_time(times, counts), restoration_time(np.repeat(times, counts))
    assert (counted.mean, counted.pearson) == (repeated.mean, repeated.pearson)
    assert vars(counted.kolmogorov) == pytest.approx(vars(repeated.kolmogorov))


@pytest.mark.parametrize("size", [5, 40, 600])
def test_kolmogorovs_test_agrees_with_scipys_parametric_bootstrap(size):
    times = np.random.default_rng(size).gamma(1 + 1 / math.sqrt(size), size=size)
    peer = stats.goodness_of_fit(
        stats.expon, times, known_params={"loc": 0}, statistic="ks", n_mc_samples=4000, rng=1
    )
    found = restoration_time(times).kolmogorov
    assert found.statistic == pytest.approx(peer.statistic)
    assert found.p_value == pytest.approx(peer.pvalue, abs=0.025)


@pytest.mark.parametrize("size", [12, 1000])
def test_kolmogorovs_test_rejects_one_exponential_sample_in_twenty(size):
    samples = np.random.default_rng(2).exponential(size=(2000, size))
    rejected = [restoration_time(each).kolmogorov.rejects for each in samples]
    assert np.mean(rejected) == pytest.approx(0.05, abs=0.012)


def test_one_repair_has_bounds_and_no_tests():
    found = restoration_time([2], confidence=0.9)
    assert found.mean.upper == pytest.approx(-2 / math.log(0.95))
    assert found.grouped_mean == 2
    assert math.isnan(found.kolmogorov.p_value) and math.isnan(found.pearson.p_value)


@pytest.mark.parametrize("times", [[], [0, 0]])
def test_no_time_gives_no_estimate(times):
    with pytest.raises(NotEstimableError):
        restoration_time(times)
