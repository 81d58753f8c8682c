import numpy as np
import pytest

from reliab_spec.stats.sequential import wald_rule


@pytest.fixture
def forest_rule():
    """The forest-machine study's plan: T_norm = 70, d = 1.64, both risks 20%."""
    return wald_rule(1.64, 0.2, 0.2, reject_level=70)


@pytest.fixture
def simulate():
    """simulate(rule, gaps) gives each trial's acceptance, failures and length at its stop.

    `gaps` holds the times between failures, one row per trial. It shares no code with `decide`.
    """

    def run(rule, gaps):
        times = np.cumsum(gaps, axis=1)
        trials = len(times)
        accepted, failures, lengths = (
            np.zeros(trials, bool),
            np.zeros(trials, int),
            np.zeros(trials),
        )
        for count in range(rule.max_failures):
            accept, reject = rule.accept_times[count] or np.inf, rule.reject_times[count + 1] or 0
            passes = (lengths == 0) & (times[:, count] > accept)
            accepted[passes], failures[passes], lengths[passes] = True, count, accept
            fails = (lengths == 0) & (times[:, count] <= reject)
            failures[fails], lengths[fails] = count + 1, times[fails, count]
        assert lengths.all()
        return accepted, failures, lengths

    return run
