"""`reliab run`."""

from pathlib import Path
from typing import Annotated

import typer

from reliab_spec.cli.status import Status
from reliab_spec.cli.terminal import work_through
from reliab_spec.core.language import LanguageCode


def register(app: typer.Typer) -> None:
    app.command()(run)


def run(
    specs: Annotated[list[Path], typer.Argument(metavar="SPEC...", help="The specs to run.")],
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
    """Judge the data and write the report. Exits 0 whatever the verdict."""
    from reliab_spec.cli.publishing import parse_formats, publish
    from reliab_spec.compiler import compile_spec
    from reliab_spec.executor import execute

    kinds = parse_formats(formats)

    def run_one(spec: Path) -> Status:
        publish(execute(compile_spec(spec)), output / spec.stem, kinds, language)
        return Status.GOOD

    raise typer.Exit(work_through(specs, run_one))
