"""For tests of what the commands do with a document, rather than of what is in it."""

import pytest

from reliab_spec.cli import publishing
from reliab_spec.report import render_bytes

_RENDERED = {}


@pytest.fixture(autouse=True)
def render_each_document_once(monkeypatch):
    """The results hold the hashes of the spec and the data, and so determine the bytes."""

    def render(outcome, kind, language):
        if outcome.plan.logo or outcome.plan.templates:
            return render_bytes(outcome, kind, language)
        key = (outcome.json_bytes, outcome.plan.spec_file.name, kind, language)
        if key not in _RENDERED:
            _RENDERED[key] = render_bytes(outcome, kind, language)
        return _RENDERED[key]

    monkeypatch.setattr(publishing, "render_bytes", render)
