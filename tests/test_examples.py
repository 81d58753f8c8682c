"""Every example gives a PDF in every language, with no string missing and no glyph lacking."""

import io
import re

import pytest
from pypdf import PdfReader

from reliab_spec import compile_spec, execute
from reliab_spec.core.resources import EXAMPLES
from reliab_spec.report import render_bytes

SPECS = sorted(EXAMPLES.rglob("*.yaml"))


@pytest.mark.parametrize("code", ["en", "ru", "uk"])
@pytest.mark.parametrize("spec", SPECS, ids=lambda spec: spec.stem)
def test_an_example_renders(spec, code):
    text = spec.read_text("utf-8")
    is_plan = re.search(r"^trial:", text, re.M) and not re.search(r"^[^#]*\bdata:", text, re.M)
    outcome = execute(compile_spec(spec, with_data=not is_plan))
    assert None not in outcome.results.values()
    pages = PdfReader(io.BytesIO(render_bytes(outcome, "pdf", code))).pages
    words = " ".join(page.extract_text() for page in pages)
    assert 1 < len(pages) <= 14
    assert not re.search(r"\b(nan|inf|None|Undefined)\b|[{}]|Message\(|</?su[bp]>", words)


@pytest.mark.parametrize("spec", SPECS, ids=lambda spec: spec.stem)
def test_simulated_data_says_so(spec):
    text = spec.read_text("utf-8")
    assert ("simulated.csv" in text) == ("simulated: true" in text)
