"""The plan of an MTBF test: its levels, its decision rule, and the risks that the rule has."""

import hashlib
from dataclasses import dataclass, field
from functools import lru_cache

from reliab_spec.core import limits
from reliab_spec.core.language import Message, Notice
from reliab_spec.core.plain import UNPUBLISHED
from reliab_spec.methods.support.contract import Setup
from reliab_spec.stats.sequential import DecisionRule, WaldLines, evaluate_rule
from reliab_spec.stats.sequential.wald import least_failures

RISK_MARGIN = 0.005


@dataclass(frozen=True)
class Terms:
    """What maker and customer agreed, and the truncation if they fixed it."""

    t_reject: float
    t_accept: float
    ratio: float
    alpha: float
    beta: float
    max_failures: int | None
    max_time: float | None


@dataclass(frozen=True)
class RuleRow:
    failures: int
    accept_time: float | None
    reject_time: float | None


@dataclass(frozen=True)
class MtbfPlan:
    design: str
    fingerprint: str
    t_reject: float
    t_accept: float
    ratio: float
    alpha: float
    beta: float
    slope: float | None
    reject_intercept: float | None
    accept_intercept: float | None
    max_failures: int
    max_time: float
    true_alpha: float
    true_beta: float
    expected_time_at_accept: float
    expected_time_at_reject: float
    table: tuple[RuleRow, ...]
    rule: DecisionRule = field(metadata=UNPUBLISHED)


def read_terms(setup: Setup) -> Terms:
    """The trial's levels and risks, which an MTBF test cannot do without."""
    trial = setup.trial
    if trial is None:
        raise setup.refuse("this test needs a trial with at least plan and t_norm.")
    if not trial.restores_units:
        setup.refuse_trial(
            f"under {trial.scheme} failed units are not restored, but an MTBF test needs them "
            "repaired or replaced. Use a plan such as NM[rTz] or NRrT.",
            "plan",
        )
    if trial.t_norm is None or trial.t_accept is None:
        raise setup.refuse_trial("an MTBF test needs t_norm, the required MTBF.")
    return Terms(
        trial.t_norm,
        trial.t_accept,
        trial.ratio,
        trial.alpha,
        trial.beta,
        trial.max_failures,
        trial.max_time,
    )


def choose_max_failures(terms: Terms, setup: Setup) -> int:
    """The trial's own count, or the least with which a fixed-length test holds the risks."""
    count = terms.max_failures or least_failures(
        terms.ratio, terms.alpha, terms.beta, limits.PLAN_FAILURES
    )
    if count is None:
        raise setup.refuse_trial(
            f"a ratio of {terms.ratio:g} between the levels needs more than the limit of "
            f"{limits.PLAN_FAILURES:,} failures in a plan. Raise the ratio or the risks.",
            "ratio",
        )
    return count


@lru_cache(maxsize=64)
def build_plan(
    design: str, terms: Terms, rule: DecisionRule, lines: WaldLines | None = None
) -> MtbfPlan:
    """Work out a rule's true risks. Cached, since batches in one check often share a plan."""
    at_accept, at_reject = (evaluate_rule(rule, at) for at in (terms.t_accept, terms.t_reject))
    rows = enumerate(zip(rule.accept_times, rule.reject_times, strict=True))
    return MtbfPlan(
        design=design,
        fingerprint=_fingerprint(rule),
        t_reject=terms.t_reject,
        t_accept=terms.t_accept,
        ratio=terms.ratio,
        alpha=terms.alpha,
        beta=terms.beta,
        slope=lines.slope if lines else None,
        reject_intercept=lines.reject_intercept if lines else None,
        accept_intercept=lines.accept_intercept if lines else None,
        max_failures=rule.max_failures,
        max_time=rule.max_time,
        true_alpha=1 - at_accept.accept_probability,
        true_beta=at_reject.accept_probability,
        expected_time_at_accept=at_accept.expected_time,
        expected_time_at_reject=at_reject.expected_time,
        table=tuple(RuleRow(failures, *times) for failures, times in rows),
        rule=rule,
    )


def warn_of_risks(plan: MtbfPlan) -> tuple[Notice, ...]:
    if plan.true_alpha <= plan.alpha + RISK_MARGIN and plan.true_beta <= plan.beta + RISK_MARGIN:
        return ()
    message = Message(
        "sequential.warning.risk_above_nominal",
        true_alpha=plan.true_alpha,
        true_beta=plan.true_beta,
        alpha=plan.alpha,
        beta=plan.beta,
    )
    return (Notice("risk_above_nominal", message),)


def _fingerprint(rule: DecisionRule) -> str:
    times = (f"{time or 0:.9g}" for time in (*rule.accept_times, *rule.reject_times))
    digest = hashlib.sha256(" ".join(times).encode()).hexdigest().upper()
    return "-".join(digest[start : start + 4] for start in (0, 4, 8))
