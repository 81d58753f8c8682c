"""The arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

DEFAULT_OUTPUT = Path("reports")
DEFAULT_FORMATS = "pdf,json"

SpecsArgument = Annotated[
    list[Path],
    typer.Argument(
        metavar="SPEC_OR_DIR...",
        readable=False,  # one unreadable spec must not stop the others
        help="Specs, or folders to search for specs.",
    ),
]
OutputOption = Annotated[
    Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write to.")
]
FormatOption = Annotated[
    str,
    typer.Option("--format", metavar="LIST", help="Any of pdf, json, html and xlsx, with commas."),
]
LanguageOption = Annotated[
    str | None,
    typer.Option("--lang", metavar="CODE", help="en, ru or uk, instead of the spec's language."),
]
