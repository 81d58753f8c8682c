"""The designs that follow from the terms alone. Each raises DesignError if it cannot be made.

They are cached, since the batches in one check often share a plan.
"""

from functools import lru_cache

from reliab_spec.core.numbers import round_up
from reliab_spec.methods.support.mtbf_plan import MtbfPlan, Terms, build_plan
from reliab_spec.stats.sequential import WaldLines, exact_rule, fixed_rule, wald_lines, wald_rule
from reliab_spec.stats.sequential.exact import TooShortError
from reliab_spec.stats.sequential.fixed import balance_failures, fixed_time, least_failures
from reliab_spec.stats.sequential.rule import DesignError
from reliab_spec.stats.sequential.wald import truncation_time


@lru_cache(maxsize=64)
def design_wald(terms: Terms, tabulated: WaldLines | None = None) -> MtbfPlan:
    max_failures = terms.max_failures or least_failures(terms.ratio, terms.alpha, terms.beta)
    max_time = terms.max_time or truncation_time(terms.t_accept, terms.alpha, max_failures)
    lines = tabulated or wald_lines(terms.ratio, terms.alpha, terms.beta)
    rule = wald_rule(lines, terms.t_accept, max_failures, max_time)
    return build_plan("wald", terms, rule, lines, max_time)


@lru_cache(maxsize=64)
def design_exact(terms: Terms) -> MtbfPlan:
    try:
        rule = exact_rule(
            terms.ratio,
            terms.alpha,
            terms.beta,
            reject_level=terms.t_reject,
            max_time=terms.max_time,
            max_failures=terms.max_failures,
        )
    except TooShortError as error:
        raise DesignError(
            "max_time",
            f"{terms.max_time:.12g} is too short to hold the risks. "
            f"The shortest that would do is {round_up(error.shortest):.12g}.",
        ) from error
    return build_plan("exact", terms, rule)


@lru_cache(maxsize=64)
def design_fixed(terms: Terms) -> MtbfPlan:
    levels = (terms.ratio, terms.alpha, terms.beta)
    if terms.max_time is None:
        max_failures = terms.max_failures or least_failures(*levels)
        max_time = terms.t_reject * fixed_time(max_failures, terms.beta)
    else:
        max_time = terms.max_time
        max_failures = terms.max_failures or balance_failures(*levels, max_time / terms.t_reject)
    return build_plan("fixed_duration", terms, fixed_rule(max_failures, max_time))
