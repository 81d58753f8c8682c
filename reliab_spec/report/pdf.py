"""The report as PDF/A-3u, the same to the byte for the same inputs and date."""

import datetime
import hashlib
import io
import unicodedata
import zlib
from typing import Any

from reliab_spec.core.errors import ReliabError
from reliab_spec.core.language import Language
from reliab_spec.outcome import Outcome
from reliab_spec.report.anchors import mark_signature_boxes
from reliab_spec.report.attachments import list_attachments
from reliab_spec.report.fonts import find_undrawable
from reliab_spec.report.page import fill_page, read_style
from reliab_spec.report.typesetter import load_weasyprint, typeset


def write(outcome: Outcome, language: Language) -> bytes:
    weasyprint = load_weasyprint()
    html = fill_page(outcome, language)
    _check_glyphs(html, outcome)
    issued = datetime.datetime.combine(outcome.plan.date, datetime.time(), datetime.UTC)
    attachments = [
        weasyprint.Attachment(
            file_obj=io.BytesIO(each.content),
            name=each.name,
            description=each.description,
            relationship=each.relationship,
            created=issued,
            modified=issued,
        )
        # A PDF's tree of names must be in order, and WeasyPrint does not sort it.
        for each in sorted(list_attachments(outcome), key=lambda each: each.name.encode())
    ]
    identifier = hashlib.sha256(html.encode()).hexdigest()[:32].encode()
    epoch = int(issued.timestamp())
    options = {"attachments": attachments, "pdf_identifier": identifier, "finisher": _finish}
    return typeset(html, read_style(), epoch, **options)


def _finish(document: Any, pdf: Any) -> None:
    mark_signature_boxes(document, pdf)
    associated = pdf.catalog["AF"]  # WeasyPrint lists each attachment twice
    associated[:] = dict.fromkeys(associated)
    _compress_attachments(pdf)


def _compress_attachments(pdf: Any) -> None:
    """WeasyPrint's own level, the highest, would take most of a large report's time."""
    for each in pdf.objects:
        if getattr(each, "extra", {}).get("Type") == "/EmbeddedFile":
            each.stream = [zlib.compress(b"".join(each.stream), 3)]
            each.compress, each.extra["Filter"] = False, "/FlateDecode"


def _check_glyphs(html: str, outcome: Outcome) -> None:
    """A character that the typeface lacks would break PDF/A, or pull in a system font."""
    character = find_undrawable(html)
    if character is None:
        return
    plan = outcome.plan
    place = str(plan.spec_file.path or plan.spec_file.name)
    for file in (*plan.data_files, plan.spec_file):
        before, found, _ = file.content.partition(character.encode(errors="replace"))
        if found:
            line = before.count(b"\n") + 1
            place = f"{file.path or file.name}:{line}"
    name = unicodedata.name(character, "no name")
    raise ReliabError(
        f"{place}: the PDF's typeface has no {character!r} (U+{ord(character):04X}, {name}). "
        "It covers Latin, Cyrillic and Greek text; replace the character, or use --format html."
    )
