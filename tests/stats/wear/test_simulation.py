"""The simulated life of a part, and the laws fitted to it."""

import math
import tracemalloc

import numpy as np
import pytest
from scipy import stats

from reliab_spec.stats.draws import Draws
from reliab_spec.stats.pearson import pearson_complete
from reliab_spec.stats.wear import LognormalLife, rank_laws, simulate_wear_life

PISTON = [LognormalLife.from_moments(mean, 0.08 * mean) for mean in (240, 120, 80, 60)]
SHARES = [0.51, 0.37, 0.02, 0.1]
UNEQUAL = [LognormalLife(5, 0.1), LognormalLife(4, 0.5), LognormalLife(3, 0.3)]


def test_the_lognormal_agrees_with_scipy():
    life, times = LognormalLife.from_moments(140, 30), np.array([1e-3, 90, 140, 400, 1e7])
    law = stats.lognorm(life.sigma, scale=math.exp(life.mu))
    assert (law.mean(), law.std()) == pytest.approx((140, 30))
    assert life.density(times) == pytest.approx(law.pdf(times))
    assert life.reliability(times) == pytest.approx(law.sf(times))
    assert life.hazard(times) == pytest.approx(np.exp(law.logpdf(times) - law.logsf(times)))


def test_a_seed_gives_the_numbers_that_numpy_has_always_given():
    # numpy.random.default_rng(0).random(3), whose top 52 bits are the same.
    assert Draws(0).uniform(1, 3)[0] == pytest.approx([0.63696169, 0.26978671, 0.04097352])


def test_the_stream_does_not_depend_on_the_batches():
    draws = Draws(7)
    parts = np.vstack([draws.uniform(3, 2), draws.uniform(2, 2)])
    assert (parts == Draws(7).uniform(5, 2)).all()


def test_one_draw_for_regimes_of_equal_spread_gives_an_exact_lognormal():
    lives = simulate_wear_life(PISTON, SHARES, samples=200_000)
    mean = 1 / (np.array(SHARES) / [240, 120, 80, 60]).sum()
    assert lives.mean == pytest.approx(mean, abs=4 * lives.mean_error)
    assert lives.sd == pytest.approx(0.08 * mean, abs=4 * lives.sd_error)
    assert lives.lognormal_gap < 0.004


@pytest.mark.parametrize("correlation", [-0.5, -0.2, 0, 0.6, 1])
def test_correlated_regimes_agree_with_numpys_multivariate_normal(correlation):
    sigmas = np.array([each.sigma for each in UNEQUAL])
    covariance = (correlation + (1 - correlation) * np.eye(3)) * np.outer(sigmas, sigmas)
    logs = np.random.default_rng(1).multivariate_normal([5, 4, 3], covariance, 200_000)
    peer = 1 / (np.exp(-logs) @ [0.6, 0.3, 0.1])
    lives = simulate_wear_life(UNEQUAL, [0.6, 0.3, 0.1], correlation)
    assert lives.mean == pytest.approx(peer.mean(), abs=5 * lives.mean_error)
    assert lives.sd == pytest.approx(peer.std(), abs=5 * lives.sd_error)
    assert lives.life(90).estimate == pytest.approx(np.quantile(peer, 0.1), rel=0.01)
    assert lives.reliability(60).estimate == pytest.approx(np.mean(peer > 60), abs=0.007)


def test_the_stated_errors_and_bounds_hold_between_seeds():
    life, law = LognormalLife(0, 0.3), stats.lognorm(0.3)
    runs = [simulate_wear_life([life], [1], samples=1000, seed=seed) for seed in range(300)]
    assert np.std([run.mean for run in runs]) == pytest.approx(runs[0].mean_error, rel=0.15)
    stated = np.mean([run.sd_error for run in runs])
    assert np.std([run.sd for run in runs]) == pytest.approx(stated, rel=0.15)
    for truth, found in (
        (law.mean(), [run.mean_life(0.8) for run in runs]),
        (law.sf(0.7), [run.reliability(0.7, 0.8) for run in runs]),
        (law.isf(0.9), [run.life(90, 0.8) for run in runs[:100]]),
    ):
        assert 0.73 < np.mean([each.lower <= truth <= each.upper for each in found]) < 0.92


def test_too_few_samples_give_no_bound_on_a_rare_life():
    lives = simulate_wear_life(PISTON, SHARES, samples=100)
    assert math.isnan(lives.life(99.9).lower)
    assert lives.reliability(1, 0.9).lower == pytest.approx(0.05 ** (1 / 100))


def test_memory_does_not_grow_with_the_samples():
    tracemalloc.start()
    simulate_wear_life(PISTON, SHARES, samples=2_000_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4_000_000  # the lives alone would take 16 MB


def test_each_candidate_is_tested_as_scipys_law_with_the_same_moments():
    lives = simulate_wear_life(UNEQUAL, [0.6, 0.3, 0.1], samples=3000)
    mean, sd, fitted = lives.mean, lives.sd, lives.lognormal
    least, width = lives.edges[0], np.ptp(lives.edges)
    shape, place = (mean / sd) ** 2, (mean - least) / width
    size = place * (1 - place) * (width / sd) ** 2 - 1
    student = 4 + 6 / (lives.kurtosis - 3)
    fisher = max(np.roots([1 / shape, -4 / shape - 4, 4]))
    weibull = math.pi / math.sqrt(6) / fitted.sigma
    laws = {
        "beta": (4, stats.beta(place * size, (1 - place) * size, least, width)),
        "chi_square": (2, stats.chi2(round(2 * shape), scale=mean / round(2 * shape))),
        "erlang": (2, stats.erlang(round(shape), scale=mean / round(shape))),
        "exponential": (1, stats.expon(scale=mean)),
        "fisher": (2, stats.f(fisher, fisher, scale=mean / stats.f.mean(fisher, fisher))),
        "gamma": (2, stats.gamma(shape, scale=mean / shape)),
        "lognormal": (2, stats.lognorm(fitted.sigma, scale=math.exp(fitted.mu))),
        "normal": (2, stats.norm(mean, sd)),
        "student": (3, stats.t(student, mean, sd / stats.t.std(student))),
        "triangular": (3, stats.triang(max(3 * place - 1, 0), least, width)),
        "uniform": (2, stats.uniform(least, width)),
        "weibull": (2, stats.weibull_min(weibull, 0, math.exp(fitted.mu + 0.5772156649 / weibull))),
    }
    assert [laws[name][1].std() for name in ("beta", "fisher")] == pytest.approx([sd, sd])
    edges, counts = lives.series()
    ranking = rank_laws(lives)
    assert sorted(each.distribution for each in ranking) == list(laws)
    assert all(np.diff([each.p_value for each in ranking]) <= 0)
    for each in ranking:
        parameters, law = laws[each.distribution]
        peer = pearson_complete(counts, law.cdf(edges[1:-1]), parameters)
        assert (each.statistic, each.df) == (pytest.approx(peer.statistic, rel=1e-5), peer.df)


@pytest.mark.parametrize("unit", [1e-95, 1e95])
def test_the_unit_changes_nothing(unit):
    scaled = [LognormalLife(each.mu + math.log(unit), each.sigma) for each in UNEQUAL]
    plain, other = (
        simulate_wear_life(each, [0.6, 0.3, 0.1], 0, 1000) for each in (UNEQUAL, scaled)
    )
    assert other.sd / unit == pytest.approx(plain.sd)
    assert [each.statistic for each in rank_laws(other)] == pytest.approx(
        [each.statistic for each in rank_laws(plain)]
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"shares": [0.5, 0.5]}, "regimes has 4"),
        ({"shares": [0.5, 0.4, 0, 0]}, "sum to 0.9"),
        ({"shares": SHARES, "correlation": -0.34}, "from -0.333333 to 1"),
        ({"shares": SHARES, "samples": 5}, "at least 100"),
    ],
)
def test_impossible_arguments_are_refused(arguments, words):
    with pytest.raises(ValueError, match=words):
        simulate_wear_life(PISTON, **arguments)
