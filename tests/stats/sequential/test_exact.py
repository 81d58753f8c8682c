import math

import numpy as np
import pytest
from scipy import optimize, stats

from reliab_spec.stats.sequential import DecisionRule, evaluate_rule, exact_rule
from reliab_spec.stats.sequential.exact import TooShortError


def risks_of(rule, ratio):
    return evaluate_rule(rule, ratio).reject_probability, evaluate_rule(rule, 1).accept_probability


def mean_time(rule, ratio):
    return (evaluate_rule(rule, ratio).expected_time + evaluate_rule(rule, 1).expected_time) / 2


@pytest.mark.parametrize(
    ("ratio", "alpha", "beta"),
    [
        (1.64, 0.2, 0.2),
        (1.5, 0.05, 0.3),
        (2, 0.3, 0.05),
        (5, 0.2, 0.2),
        (1000, 1e-3, 1e-3),
        (1.2, 0.01, 0.9),
    ],
)
def test_the_true_risks_are_just_under_the_nominal_ones(ratio, alpha, beta):
    for true, nominal in zip(
        risks_of(exact_rule(ratio, alpha, beta), ratio), (alpha, beta), strict=True
    ):
        assert 0.998 * nominal <= true <= nominal


@pytest.mark.parametrize(("ratio", "alpha", "beta"), [(1.64, 0.2, 0.2), (2, 0.05, 0.1)])
def test_a_simulation_confirms_the_risks(simulate, ratio, alpha, beta):
    rule, trials = exact_rule(ratio, alpha, beta, reject_level=70), 200_000
    gaps = np.random.default_rng(4).exponential(70, (trials, rule.max_failures))
    for wrong, nominal in (
        (~simulate(rule, gaps * ratio)[0], alpha),
        (simulate(rule, gaps)[0], beta),
    ):
        assert wrong.mean() == pytest.approx(nominal, abs=4 * stats.sem(wrong))


def test_a_general_optimiser_finds_no_quicker_table():
    """scipy's SLSQP moves every time of the table freely, from a start that is 10% off."""
    rule = exact_rule(3, 0.2, 0.2)
    count, end = rule.max_failures, rule.max_time

    def table(times):
        accepts, rejects = np.sort(times[:count]), np.sort(times[count:])
        return DecisionRule((*accepts, None), (None, None, *rejects, accepts[-1]))

    start = np.array([*rule.accept_times[:-1], *rule.reject_times[2:-1]]) * 0.9
    best = optimize.minimize(
        lambda times: mean_time(table(times), 3),
        start,
        method="SLSQP",
        bounds=[(0.01, end)] * len(start),
        constraints={
            "type": "ineq",
            "fun": lambda times: 0.2 - np.array(risks_of(table(times), 3)),
        },
    )
    assert best.success
    assert mean_time(rule, 3) == pytest.approx(best.fun, rel=0.002)


def test_where_any_failure_may_reject_the_producer_gets_less_than_the_nominal_risk():
    rule = exact_rule(5, 0.3, 0.3)
    assert rule.max_failures == 1
    assert rule.max_time == pytest.approx(-math.log(0.3), abs=0.002)


@pytest.mark.parametrize("level", [1e-6, 0.07, 70, 123456.789])
def test_the_table_does_not_depend_on_the_unit(level):
    base = exact_rule(2, 0.2, 0.1, max_time=17)
    rule = exact_rule(2, 0.2, 0.1, reject_level=level, max_time=17 * level)
    assert np.array(rule.accept_times[:-1]) / level == pytest.approx(
        base.accept_times[:-1], rel=1e-11
    )


def test_noise_in_the_last_digits_does_not_move_the_table():
    assert len({exact_rule(1.64 * (1 + step * 1e-14), 0.2, 0.2) for step in range(-2, 3)}) == 1


@pytest.mark.parametrize("terms", [(1.64, 0.2, 0.2), (3, 0.1, 0.2), (2, 0.3, 0.01), (6, 0.3, 0.3)])
def test_the_shortest_time_that_is_named_really_works(terms):
    with pytest.raises(TooShortError) as caught:
        exact_rule(*terms, max_time=0.5)
    shortest = caught.value.shortest
    rule = exact_rule(*terms, max_time=shortest)
    assert rule.max_time <= shortest * (1 + 1e-11)
    assert (np.array(risks_of(rule, terms[0])) <= terms[1:]).all()
    with pytest.raises(TooShortError):
        exact_rule(*terms, max_time=0.999 * shortest)


def test_more_room_never_makes_the_test_slower():
    rules = [exact_rule(2, 0.2, 0.2, max_time=time) for time in (8.5, 10, 14, 1e9)]
    times = [mean_time(rule, 2) for rule in rules]
    assert times == sorted(times, reverse=True)


def test_a_limit_of_failures_is_kept_or_refused():
    rule = exact_rule(1.64, 0.2, 0.2, max_failures=13)
    assert rule.max_failures == 13
    assert risks_of(rule, 1.64) == pytest.approx((0.1998, 0.1998), abs=0.0002)
    with pytest.raises(ValueError, match="least that would do is 12"):
        exact_rule(1.64, 0.2, 0.2, max_failures=11)


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ((1, 0.2, 0.2), "ratio"),
        ((1.01, 0.1, 0.1), "2,000"),
        ((2, 1e-9, 0.1), "0.000001"),
        ((2, 0.5, 0.5), "sum"),
    ],
)
def test_terms_out_of_reach_are_refused(terms, cause):
    with pytest.raises(ValueError, match=cause):
        exact_rule(*terms)
