"""The Jinja templates, filled in."""

from functools import cache
from itertools import count
from typing import Any

from jinja2 import FileSystemLoader, StrictUndefined
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from reliab_spec.core.language import Language, Message
from reliab_spec.core.numbers import round_up
from reliab_spec.core.resources import TEMPLATES
from reliab_spec.methods.support.contract import AcceptanceTest
from reliab_spec.outcome import Outcome, find_versions
from reliab_spec.report.charts import draw_chart


def fill_page(outcome: Outcome, language: Language, style: str = "") -> str:
    """The document's HTML, with `style` as its style sheet."""
    plan, numbers, figures = outcome.plan, language.numbers, count(1)

    def say(message: Message | str, /, **arguments: Any) -> Markup:
        return Markup(language.html(message, **arguments))

    def chart(name: str, *subjects: Any) -> Markup:
        return Markup(draw_chart(name, language, subjects, salt=str(next(figures))))

    parts = list(outcome.steps.values())
    template = _environment().get_template("report.html.j2" if plan.with_data else "plan.html.j2")
    return template.render(
        outcome=outcome,
        plan=plan,
        report=plan.report,
        parts=parts,
        tests=[part for part in parts if isinstance(part.step.method, AcceptanceTest)],
        versions=find_versions(),
        language=language.code,
        unit=language.unit,
        style=Markup(style),
        t=say,
        text=language.text,
        chart=chart,
        date=language.date,
        short=numbers.short,
        exact=numbers.exact,
        fixed=numbers.fixed,
        percent=numbers.percent,
        apart=numbers.apart,
        column=numbers.column,
        round_up=round_up,
    )


def read_style() -> str:
    return (TEMPLATES / "report.css").read_text(encoding="utf-8")


@cache
def _environment() -> ImmutableSandboxedEnvironment:
    environment = ImmutableSandboxedEnvironment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(zip=zip, message=Message)
    return environment
