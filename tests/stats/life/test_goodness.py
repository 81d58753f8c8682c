import math

import numpy as np
import pytest

from reliab_spec.stats.life import CensoredSample, fit_distribution
from reliab_spec.stats.life.goodness import pearson_of_fit


def test_grouped_censored_data_by_hand():
    sample = CensoredSample.from_intervals(
        [0, 1, 1, 2], [1, math.inf, 2, math.inf], [30, 20, 10, 40]
    )
    # The exponential gives both intervals one chance, 40 in 150; 100 and 50 units enter them.
    chance = 40 / 150
    statistic = sum(
        (failed - units * chance) ** 2 / (units * chance * (1 - chance))
        for failed, units in ((30, 100), (10, 50))
    )
    test = pearson_of_fit(fit_distribution(sample, "exponential"), sample)
    assert (test.statistic, test.df) == (pytest.approx(statistic), 1)


@pytest.mark.parametrize("rounded", [False, True])
def test_a_large_sample_rejects_the_wrong_law_and_not_the_right_one(rounded):
    lives, exits = np.random.default_rng(5).weibull(2, (2, 50_000))
    if rounded:
        lives, exits = np.maximum(lives.round(2), 0.004), np.full_like(exits, 99)
    sample = CensoredSample.from_lives(np.minimum(lives, exits), lives <= exits)
    tests = [pearson_of_fit(fit_distribution(sample, law), sample) for law in ("weibull", "normal")]
    assert tests[0].p_value > 0.01
    assert tests[1].p_value < 1e-6
