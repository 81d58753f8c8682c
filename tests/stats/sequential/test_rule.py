"""Decisions worked by hand on a small table."""

import numpy as np
import pytest

from reliab_spec.stats.sequential import DecisionRule, Stop, decide, total_time_on_test
from reliab_spec.stats.sequential.rule import RuleError, close_rule

RULE = DecisionRule((100, 150, 180, None), (None, None, 40, 180))


@pytest.mark.parametrize(
    ("failures", "end", "stop"),
    [
        ([], 0, Stop("continue", 0, 0, 100)),
        ([], 99, Stop("continue", 0, 99, 1)),
        ([], 100, Stop("accept", 0, 100)),
        ([101, 102, 103], 200, Stop("accept", 0, 100)),
        ([100], 120, Stop("continue", 1, 120, 30)),
        ([10, 40], 500, Stop("reject", 2, 40)),
        ([40.001, 10], 500, Stop("accept", 2, 180)),
        ([0, 0], 0, Stop("reject", 2, 0)),
        ([90, 90, 90, 90], 90, Stop("reject", 3, 90)),
        ([50, 60, 180], 180, Stop("reject", 3, 180)),
    ],
)
def test_the_first_decision_stands(failures, end, stop):
    assert decide(RULE, failures, end) == stop


def test_binary_rounding_does_not_decide():
    rule = DecisionRule((4.4 * 100, None), (None, 4.4 * 100))
    assert decide(rule, [], 440).decision == "accept"
    assert DecisionRule((4.4, None), (None, 4.4)).scaled(100).max_time == 440


def test_decisions_agree_with_a_simulation(forest_rule, simulate):
    gaps = np.random.default_rng(1).exponential(90, (500, 12))
    stops = [decide(forest_rule, np.cumsum(row), row.sum()) for row in gaps]
    found = [(stop.decision == "accept", stop.failures, stop.total_time) for stop in stops]
    assert found == list(zip(*simulate(forest_rule, gaps), strict=True))


@pytest.mark.parametrize(
    ("accepts", "rejects", "row", "cause"),
    [
        ((None, None), (None, 5), 0, "must be an accept time"),
        ((5, 4, None), (None, None, 5), 1, "may not fall"),
        ((5, 6, 7, None), (None, 2, 1, 7), 2, "may not fall"),
        ((5, 6, None), (None, 6, 6), 1, "overlap"),
        ((5, 6), (None, 1), 1, "never ends"),
        ((5, 6, None), (None, None, 5.5), 2, "never ends"),
        ((5, np.nan, None), (None, None, 5), 1, "finite"),
    ],
)
def test_a_table_that_is_no_rule_names_its_row(accepts, rejects, row, cause):
    with pytest.raises(RuleError, match=cause) as caught:
        DecisionRule(accepts, rejects)
    assert caught.value.failures == row


def test_rows_that_cannot_be_reached_are_dropped():
    assert close_rule([3, 5, 7], [0, 1, 5]) == DecisionRule((3, 5, None), (None, 1, 5))


def test_a_failure_after_the_end_is_refused():
    with pytest.raises(ValueError, match="total_time"):
        decide(RULE, [50], 40)


def test_a_machine_that_has_stopped_adds_no_more_time():
    assert total_time_on_test([10, 20, 50], [20, 40]).tolist() == [20, 40, 60]
