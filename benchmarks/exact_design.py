"""Sweep the exact design: are its true risks held, and how long does a design take?

Run `python benchmarks/exact_design.py`. It exits 1 if any plan is over a nominal risk, or more
than 0.003 under one that binds.
"""

import itertools
import sys
import time
from dataclasses import dataclass

from reliab_spec.stats.sequential import DecisionRule, evaluate_rule, exact_rule, fixed_rule
from reliab_spec.stats.sequential.fixed import fixed_time, least_failures

RATIOS = (1.3, 1.5, 1.64, 2, 2.5, 3, 4, 5)
RISKS = (0.05, 0.1, 0.15, 0.2, 0.25, 0.3)
NEAR = 0.003


@dataclass(frozen=True)
class Measure:
    seconds: float
    shortfalls: tuple[float, ...]
    """Nominal less true, for each risk that binds."""
    is_over: bool
    one_failure: bool
    """The first failure rejects, and even so the producer's risk may stay under nominal."""
    against_fixed: float


def mean_time(rule: DecisionRule, ratio: float) -> float:
    return sum(evaluate_rule(rule, mtbf).expected_time for mtbf in (1, ratio)) / 2


def measure(ratio: float, alpha: float, beta: float) -> Measure:
    started = time.process_time()
    rule = exact_rule(ratio, alpha, beta)
    seconds = time.process_time() - started
    under = (
        alpha - evaluate_rule(rule, ratio).reject_probability,
        beta - evaluate_rule(rule, 1).accept_probability,
    )
    failures = least_failures(ratio, alpha, beta)
    fixed = fixed_rule(failures, fixed_time(failures, beta))
    one_failure = rule.max_failures == 1
    return Measure(
        seconds=seconds,
        shortfalls=under[1:] if one_failure else under,
        is_over=min(under) < 0,
        one_failure=one_failure,
        against_fixed=mean_time(rule, ratio) / mean_time(fixed, ratio),
    )


def main() -> int:
    print("ratio  plans  over nominal  most under  one-failure  time/fixed  slowest design, s")
    failed = False
    for ratio in RATIOS:
        found = [measure(ratio, *risks) for risks in itertools.product(RISKS, RISKS)]
        over = sum(each.is_over for each in found)
        under = max(max(each.shortfalls) for each in found)
        failed |= bool(over) or under > NEAR
        print(
            f"{ratio:5g}  {len(found):5}  {over:12}  {under:10.5f}"
            f"  {sum(each.one_failure for each in found):11}"
            f"  {sum(each.against_fixed for each in found) / len(found):10.2f}"
            f"  {max(each.seconds for each in found):17.2f}"
        )
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
