"""The formats that an outcome can be written in. Each imports its libraries only when used."""

import os
from importlib import import_module
from pathlib import Path
from typing import get_args

from reliab_spec.core.errors import ReliabError, quote, suggest
from reliab_spec.core.files import write_all
from reliab_spec.core.language import Language, LanguageCode
from reliab_spec.outcome import Outcome

# Each but json is a module of this package with `write(outcome, language) -> bytes`.
FORMATS = ("pdf", "json", "html")


def render(outcome: Outcome, path: str | os.PathLike[str], *, language: str | None = None) -> Path:
    """Write the outcome to a file, whole or not at all. The suffix chooses the format.

    `language` is en, ru or uk, and overrides the spec's.
    """
    target = Path(path)
    content = render_bytes(outcome, target.suffix.removeprefix(".").lower(), language)
    protect_inputs(outcome, target)
    write_all({target: content})
    return target


def render_bytes(outcome: Outcome, kind: str, language: str | None = None) -> bytes:
    code = language or outcome.plan.report.language
    for name, value, known in (
        ("format", kind, FORMATS),
        ("language", code, get_args(LanguageCode)),
    ):
        if value not in known:
            raise ReliabError(f"{quote(value)} is not a known {name}. {suggest(value, known)}")
    if kind == "json":
        return outcome.to_json().encode()
    writer = import_module(f"reliab_spec.report.{kind}")
    content: bytes = writer.write(outcome, Language(code, outcome.plan.time_unit))
    return content


def protect_inputs(outcome: Outcome, target: Path) -> None:
    """Refuse to write over a file that the outcome was computed from."""
    for file in (outcome.plan.spec_file, *outcome.plan.data_files):
        if file.path and os.path.realpath(target) == os.path.realpath(file.path):
            raise ReliabError(f"{target} is an input of this spec. Write to another folder.")
