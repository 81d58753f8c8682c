"""The stated shortfall of the bounds, against simulated trials."""

import numpy as np
import pytest
from scipy import stats

from reliab_spec.stats.life import CensoredSample, fit_distribution
from reliab_spec.stats.life.coverage import find_shortfall


@pytest.mark.parametrize("bounds", ["likelihood_ratio", "wald"])
def test_five_failures_give_about_the_confidence_that_is_stated(bounds):
    law = stats.weibull_min(2)
    trials = law.rvs((300, 5), random_state=1)
    fits = [fit_distribution(CensoredSample.from_lives(each), "weibull", bounds) for each in trials]
    true, cautious = find_shortfall(fits[0], 0.9)
    for asked, held in [(0.9, true), (cautious, 0.9)][: 1 if bounds == "wald" else 2]:
        lowers = np.array([fit.life(90, 2 * asked - 1).lower for fit in fits])
        assert held - 0.03 < np.mean(lowers <= law.ppf(0.1)) < held + 0.1
