"""The finite-source queue, and the bounds on availability."""

import heapq
import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from reliab_spec.stats import Estimate
from reliab_spec.stats.chi_square import chi_square_mean
from reliab_spec.stats.repair import crews_needed, inherent_availability, repair_queue


def simulate_workshop(mtbf, repair_time, machines, crews, repairs=100_000):
    """Event by event: the machine that fails next goes to the crew that is free first."""
    random = np.random.default_rng(1)
    runs, works = random.exponential([[mtbf], [repair_time]], (2, repairs))
    failures, free, waited = sorted(random.exponential(mtbf, machines)), [0.0] * crews, 0.0
    for run, work in zip(runs.tolist(), works.tolist(), strict=True):
        start = max(failures[0], free[0])
        waited += start - failures[0]
        heapq.heapreplace(free, start + work)
        heapq.heapreplace(failures, start + work + run)
    return (
        1 - (waited + works.sum()) / machines / start,
        waited / repairs,
        works.sum() / crews / start,
    )


@pytest.mark.parametrize("case", [(12, 1.35, 20, 1), (12, 1.35, 20, 3), (40, 5, 200, 22)])
def test_the_queue_agrees_with_an_event_simulation(case):
    availability, wait, utilisation = simulate_workshop(*case)
    service = repair_queue(*case)
    assert service.availability == pytest.approx(availability, rel=0.01)
    assert service.mean_wait == pytest.approx(wait, rel=0.1)
    assert service.utilisation == pytest.approx(utilisation, rel=0.01)


@pytest.mark.parametrize("crews", [1, 80, 91, 100, 130])
def test_a_thousand_machines_agree_with_exact_fractions(crews):
    weights = [Fraction(1)]
    for down in range(1, 1001):
        weights.append(weights[-1] * Fraction(1001 - down, 10 * min(down, crews)))
    working = sum(weight * (1000 - down) for down, weight in enumerate(weights)) / sum(weights)
    assert repair_queue(10, 1, 1000, crews).availability == pytest.approx(working / 1000, rel=1e-12)


def test_the_largest_fleet_has_the_right_limits():
    swamped, idle = (repair_queue(10, 1, 100_000, crews) for crews in (50, 100_000))
    assert (swamped.availability, swamped.utilisation) == pytest.approx((50 * 10 / 100_000, 1))
    assert (idle.availability, idle.mean_wait) == pytest.approx((10 / 11, 0), rel=1e-12)


@pytest.mark.parametrize(("mtbf", "repair_time"), [(1e100, 1e-100), (1e-100, 1e100)])
def test_extreme_means_stay_finite(mtbf, repair_time):
    assert np.isfinite(list(vars(repair_queue(mtbf, repair_time, 500, 3)).values())).all()


def test_the_crews_needed_are_the_fewest():
    crews = crews_needed(40, 5, 3000, 0.88)
    short, enough = (repair_queue(40, 5, 3000, each).availability for each in (crews - 1, crews))
    assert short < 0.88 <= enough


def test_the_inherent_availability_is_the_most_that_crews_can_give():
    assert crews_needed(9, 1, 3, 0.9) == 3
    assert crews_needed(9, 1, 3, 0.9001) is None


@pytest.mark.parametrize("failures", [1, 2, 5, 30, 500])
@pytest.mark.parametrize("repairs", [1, 2, 5, 30, 500])
@pytest.mark.parametrize("confidence", [0.8, 0.9, 0.99])
def test_the_bound_on_availability_keeps_its_confidence(failures, repairs, confidence):
    # For exponential times the ratio of the two means follows the F law exactly.
    means = (
        chi_square_mean(count, count, 2 * confidence - 1, ended_by_failure=True)
        for count in (failures, repairs)
    )
    lower = inherent_availability(*means).lower
    true_confidence = stats.f.cdf(1 / lower - 1, 2 * failures, 2 * repairs)
    assert confidence - 0.001 <= true_confidence <= confidence + 0.04


def test_a_missing_bound_leaves_the_availability_without_one():
    found = inherent_availability(Estimate(9, 4, math.inf), Estimate(1, 0.5, math.nan))
    assert math.isnan(found.lower)
    assert found.upper == 1
