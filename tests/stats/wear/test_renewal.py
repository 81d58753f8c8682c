"""The renewal function and the stock of spares, against parts replaced one by one."""

import numpy as np
import pytest
from scipy import integrate, stats

from reliab_spec.stats.wear import LognormalLife, renewal_function, spare_stock


def simulate_replacements(life, horizon, positions, seed=1):
    """Each position's count of worn parts by the horizon."""
    random = np.random.default_rng(seed)
    clocks, counts = np.zeros(positions), np.zeros(positions, dtype=int)
    running = np.arange(positions)
    while len(running):
        clocks[running] += random.lognormal(life.mu, life.sigma, len(running))
        running = running[clocks[running] <= horizon]
        counts[running] += 1
    return counts


@pytest.mark.parametrize("variation", [0.01, 0.08, 0.2, 0.5, 1.5, 10])
@pytest.mark.parametrize("lives", [0.8, 2, 3.1, 25])
def test_the_renewal_function_agrees_with_a_simulation(variation, lives):
    life = LognormalLife.from_moments(140, 140 * variation)
    counts = simulate_replacements(life, 140 * lives, 50_000)
    margin = 4 * stats.sem(counts) + 1e-4
    assert renewal_function(life, [140 * lives])[0] == pytest.approx(counts.mean(), abs=margin)


@pytest.mark.parametrize("sigma", [0.05, 0.13, 0.15, 0.3, 1])
def test_the_renewal_function_solves_its_integral_equation(sigma):
    life, law, times = LognormalLife(0, sigma), stats.lognorm(sigma), np.linspace(0, 3, 201)
    renewals = renewal_function(life, times)
    carried = integrate.simpson(renewals[::-1] * law.pdf(times), x=times)
    assert renewals[-1] == pytest.approx(law.cdf(3) + carried, abs=1e-4)


@pytest.mark.parametrize(
    ("variation", "lives"), [(0.08, 10_000), (0.5, 100), (0.5, 300), (1, 2000)]
)
def test_a_long_horizon_reaches_the_asymptote(variation, lives):
    found = renewal_function(LognormalLife.from_moments(1, variation), [lives])[0]
    assert found == pytest.approx(lives + (variation**2 - 1) / 2, abs=1e-3)


@pytest.mark.parametrize(
    ("variation", "lives"), [(0.08, 3), (0.4, 0.5), (0.4, 6), (2, 4), (0.3, 60)]
)
@pytest.mark.parametrize("level", [0.5, 0.95])
def test_the_stock_agrees_with_simulated_fleets(variation, lives, level):
    life = LognormalLife.from_moments(1, variation)
    totals = simulate_replacements(life, lives, 12 * 8000).reshape(-1, 12).sum(axis=1)
    spares = spare_stock(life, 12, lives, level)
    margin = 4 * np.sqrt(level * (1 - level) / len(totals))
    assert spares.expected == pytest.approx(totals.mean(), abs=4 * stats.sem(totals))
    assert spares.sd == pytest.approx(totals.std(), rel=0.04)
    assert spares.probability == pytest.approx(np.mean(totals <= spares.stock), abs=margin)
    assert spares.probability >= level > np.mean(totals < spares.stock) - margin


@pytest.mark.parametrize("positions", [1, 160, 10_000_000])
@pytest.mark.parametrize("horizon", [0.8, 1.02])
def test_the_stock_for_less_than_two_lives_is_binomial(positions, horizon):
    chance = stats.lognorm.cdf(horizon, 0.05)
    spares = spare_stock(LognormalLife(0, 0.05), positions, horizon, 0.99)
    assert spares.stock == stats.binom.ppf(0.99, positions, chance)


def test_the_stock_of_a_huge_fleet_follows_the_central_limit_theorem():
    positions, lives, variation = 10_000_000, 10_000, 0.3
    spares = spare_stock(LognormalLife.from_moments(1, variation), positions, lives, 0.95)
    margin = stats.norm.ppf(0.95) * variation * np.sqrt(positions * lives)
    assert spares.stock - spares.expected == pytest.approx(margin, rel=1e-3)


@pytest.mark.parametrize(("horizon", "stock"), [(1e-90, 0), (0.5, 0), (7.5, 70)])
def test_lives_without_spread_need_no_margin(horizon, stock):
    spares = spare_stock(LognormalLife(0, 1e-8), 10, horizon, 0.999999)
    assert (spares.stock, spares.expected, spares.probability) == pytest.approx((stock, stock, 1))


def test_an_endless_horizon_is_refused():
    with pytest.raises(ValueError, match="mean lives"):
        renewal_function(LognormalLife(0, 1), [1e30])
