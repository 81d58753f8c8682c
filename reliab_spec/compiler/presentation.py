"""What the report takes from outside the spec: the date, the logo and the templates."""

import datetime
import os
from pathlib import Path

from reliab_spec.compiler.inputs import Folder, InputFile, Inputs, UnreadableError
from reliab_spec.spec.document import Document
from reliab_spec.spec.models import ReportSpec

_LOGO_BYTES = 5 * 2**20


def today() -> datetime.date:
    """The local date, or that of SOURCE_DATE_EPOCH in a reproducible build."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH", "")
    if epoch.isascii() and epoch.isdigit() and len(epoch) <= 11:
        return datetime.datetime.fromtimestamp(int(epoch), datetime.UTC).date()
    return datetime.date.today()


def find_logo(report: ReportSpec, inputs: Inputs, document: Document) -> InputFile | None:
    """Only a spec on disk has a logo or templates: they change no result."""
    if report.logo is None or not isinstance(inputs, Folder):
        return None
    try:
        return inputs.read(report.logo, _LOGO_BYTES)
    except UnreadableError as error:
        document.refuse(("report", "logo"), str(error))
        return None


def find_templates(report: ReportSpec, inputs: Inputs, document: Document) -> Path | None:
    if report.templates is None or not isinstance(inputs, Folder):
        return None
    folder = inputs.path / report.templates
    if not os.path.isdir(folder):  # noqa: PTH112 - Path.is_dir raises on a name that is too long
        document.refuse(("report", "templates"), f"there is no folder {folder}.")
    return folder.absolute()
