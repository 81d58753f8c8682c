"""The report as one HTML file."""

from reliab_spec.core.language import Language
from reliab_spec.outcome import Outcome
from reliab_spec.report.page import fill_page, read_style


def write(outcome: Outcome, language: Language) -> bytes:
    return fill_page(outcome, language, read_style()).encode()
