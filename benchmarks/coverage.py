"""How often each kind of life-data bound really holds, by seeded simulation.

    python benchmarks/coverage.py [TRIALS]

prints the tables of docs/methods/life-data.md. Every bound is one-sided at 90%, as in a
requirement. A bound that the data leaves undefined claims nothing, and counts as holding.
"""

import math
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np
from numpy.random import Generator
from scipy import stats

from reliab_spec.stats import Estimate, NotEstimableError
from reliab_spec.stats.life import (
    CensoredSample,
    fit_distribution,
    grouped_product_limit,
    kaplan_meier,
    life_table,
)
from reliab_spec.stats.life.goodness import pearson_of_fit

SEED = 2026
FAILURES = (5, 20, 100)
ONE_SIDED, TWO_SIDED = 0.9, 0.8
LAWS = {"weibull": stats.weibull_min(2), "lognormal": stats.lognorm(0.5)}
TRUTH = {name: (law.ppf(0.1), law.mean(), law.ppf(0.25)) for name, law in LAWS.items()}
KINDS = {"likelihood_ratio": "likelihood ratio", "wald": "Wald"}

Checks = Iterator[tuple[str, Estimate, float]]
"""A row's name, a simulated trial's bounds, and the true value."""


def stop_at_failure(lives: np.ndarray, failures: int) -> CensoredSample:
    end = np.sort(lives)[failures - 1]
    return CensoredSample.from_lives(np.minimum(lives, end), lives <= end)


def censor_at_random(random: Generator, units: int) -> CensoredSample:
    lives, exits = random.weibull(2, (2, units))
    return CensoredSample.from_lives(np.minimum(lives, exits), lives <= exits)


def check_fits(random: Generator, failures: int) -> Checks:
    """Twice as many units as failures, stopped at the last failure."""
    for name, law in LAWS.items():
        sample = stop_at_failure(law.rvs(2 * failures, random_state=random), failures)
        life, mean, time = TRUTH[name]
        for kind, label in KINDS.items():
            fit, row = fit_distribution(sample, name, kind), f"{name.capitalize()}, {label}"
            yield f"{row}: 90% life", fit.life(90, TWO_SIDED), life
            yield f"{row}: mean", fit.mean(TWO_SIDED), mean
            yield f"{row}: R = 0.75", fit.reliability(time, TWO_SIDED), 0.75


def check_exponential(random: Generator, failures: int) -> Checks:
    lives = random.exponential(size=2 * failures)
    sample = stop_at_failure(lives, failures)
    for kind, label in {"auto": "χ², ended by a failure", **KINDS}.items():
        fit = fit_distribution(sample, "exponential", kind, ended_by_failure=True)
        yield f"Exponential, {label}: mean", fit.mean(TWO_SIDED), 1
    timed = CensoredSample.from_lives(np.minimum(lives, math.log(2)), lives <= math.log(2))
    fit = fit_distribution(timed, "exponential")
    yield "Exponential, χ², ended by time: mean", fit.mean(TWO_SIDED), 1


def check_without_a_law(random: Generator, failures: int) -> Checks:
    """Weibull lives, half of them censored at random."""
    sample, (life, _, time) = censor_at_random(random, 2 * failures), TRUTH["weibull"]
    curve = kaplan_meier(sample)
    area = math.sqrt(math.pi) / 2 * math.erf(sample.last_time)
    yield "Kaplan-Meier: 90% life", curve.life(90, TWO_SIDED), life
    yield "Kaplan-Meier: restricted mean", curve.mean(TWO_SIDED), area
    yield "Kaplan-Meier: R = 0.75", curve.reliability_at(time, TWO_SIDED), 0.75
    edges = time / 2 * np.arange(math.ceil(2 * sample.last_time / time) + 1)
    table = life_table(sample, edges).reliability_at(time, TWO_SIDED)
    yield "Life table's column, censoring inside intervals: R = 0.75", table, 0.75
    try:
        grouped = grouped_product_limit(sample, edges)
        excess = (grouped.lower(ONE_SIDED) - np.exp(-(grouped.edges[1:-1] ** 2))).max()
    except NotEstimableError:
        excess = math.nan
    yield "Grouped product limit: whole curve", Estimate(math.nan, excess, math.nan), 0


def measure(check: Callable[[Generator, int], Checks], trials: int) -> None:
    held: dict[str, np.ndarray] = defaultdict(lambda: np.zeros((len(FAILURES), 2)))
    has_upper = set()
    for column, failures in enumerate(FAILURES):
        random = np.random.default_rng((SEED, failures))
        for _ in range(trials):
            for row, bounds, truth in check(random, failures):
                held[row][column] += (not bounds.lower > truth, not bounds.upper < truth)
                has_upper.update([] if math.isnan(bounds.upper) else [row])
    for row, counts in held.items():
        shares = 100 * counts[:, : 1 + (row in has_upper)] / trials
        write_row(row, [" / ".join(f"{share:.1f}" for share in cell) for cell in shares])


def measure_pearson(trials: int) -> None:
    """The share of true Weibull laws that Pearson's test rejects."""
    draws = {
        "Complete": lambda random, count: CensoredSample.from_lives(random.weibull(2, count)),
        "Half censored": lambda random, count: censor_at_random(random, 2 * count),
    }
    for row, draw in draws.items():
        random, cells = np.random.default_rng(SEED), []
        for failures in FAILURES[1:]:
            samples = (draw(random, failures) for _ in range(trials))
            tests = [pearson_of_fit(fit_distribution(each, "weibull"), each) for each in samples]
            cells.append(f"{100 * sum(test.rejects for test in tests) / trials:.1f}")
        write_row(row, cells)


def write_row(name: str, cells: list[str]) -> None:
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


def write_head(name: str, sizes: tuple[int, ...]) -> None:
    write_row(name, [f"{size} failures" for size in sizes])
    write_row("---", ["---"] * len(sizes))


def main(trials: int = 2000) -> None:
    write_head("Lower / upper bound holds, %", FAILURES)
    for check in (check_fits, check_exponential, check_without_a_law):
        measure(check, trials)
    print()
    write_head("True law rejected, %", FAILURES[1:])
    measure_pearson(trials)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
