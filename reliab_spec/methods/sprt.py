"""`sprt`: sequential control of the MTBF of repairable machines."""

from typing import Literal

from reliab_spec.core.fields import Model, Positive
from reliab_spec.methods.support.contract import Options, Setup
from reliab_spec.methods.support.mtbf_plan import (
    MtbfPlan,
    build_plan,
    choose_max_failures,
    read_terms,
)
from reliab_spec.methods.support.mtbf_test import MtbfTest
from reliab_spec.stats.sequential import WaldLines, wald_lines, wald_rule
from reliab_spec.stats.sequential.wald import truncation_time


class Lines(Model):
    """Wald's lines as a standard tabulates them, in multiples of the accept level."""

    slope: Positive
    """The slope a of both lines."""
    reject_intercept: Positive
    """r₀, the failures at which the reject line starts."""
    accept_intercept: Positive
    """t₀, the relative time at which the accept line starts."""


class SprtOptions(Options):
    """Sequential test of the MTBF: stops as soon as the failures allow a decision."""

    design: Literal["wald"] = "wald"
    """How the decision table is made."""
    lines: Lines | None = None
    """Tabulated lines for the Wald design, instead of those computed from the risks."""


class Sprt(MtbfTest[SprtOptions]):
    options = SprtOptions

    def prepare(self, options: SprtOptions, setup: Setup) -> MtbfPlan:
        terms = read_terms(setup)
        max_failures = choose_max_failures(terms, setup)
        max_time = terms.max_time or truncation_time(terms.t_accept, terms.alpha, max_failures)
        if options.lines:
            lines = WaldLines(**dict(options.lines))
        else:
            lines = wald_lines(terms.ratio, terms.alpha, terms.beta)
            setup.derived.update({f"lines.{name}": value for name, value in vars(lines).items()})
        rule = wald_rule(lines, terms.t_accept, max_failures, max_time)
        if terms.max_failures is None:
            setup.derived["max_failures"] = rule.max_failures
        if terms.max_time is None:
            setup.derived["max_time"] = rule.max_time
        return build_plan("wald", terms, rule, lines)


METHOD = Sprt()
