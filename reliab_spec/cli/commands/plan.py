"""`reliab plan`."""

from pathlib import Path
from typing import Annotated

import typer

from reliab_spec.core.language import LanguageCode


def register(app: typer.Typer) -> None:
    app.command()(plan)


def plan(
    spec: Annotated[Path, typer.Argument(metavar="SPEC", help="The spec. Its data is not read.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write to.")
    ] = Path("reports"),
    formats: Annotated[
        str, typer.Option("--format", metavar="LIST", help="Any of pdf, json and html.")
    ] = "pdf,json",
    language: Annotated[
        LanguageCode | None, typer.Option("--lang", help="Overrides the spec's language.")
    ] = None,
) -> None:
    """Write the test plan, to be signed before the trial starts."""
    from reliab_spec.cli.publishing import parse_formats, publish
    from reliab_spec.compiler import compile_spec
    from reliab_spec.executor import execute

    kinds = parse_formats(formats)
    outcome = execute(compile_spec(spec, with_data=False))
    publish(outcome, output / f"{spec.stem}.plan", kinds, language)
