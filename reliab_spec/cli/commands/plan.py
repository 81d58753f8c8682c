"""`reliab plan`."""

from pathlib import Path
from typing import Annotated

import typer

from reliab_spec.cli.options import (
    DEFAULT_FORMATS,
    DEFAULT_OUTPUT,
    FormatOption,
    LanguageOption,
    OutputOption,
)
from reliab_spec.cli.signing import SignOption, TimestampOption


def plan(
    spec: Annotated[Path, typer.Argument(metavar="SPEC", help="The spec. Its data is not read.")],
    output: OutputOption = DEFAULT_OUTPUT,
    formats: FormatOption = DEFAULT_FORMATS,
    language: LanguageOption = None,
    sign: SignOption = None,
    timestamp: TimestampOption = None,
) -> None:
    """Write the test plan, to be signed before the trial starts."""
    from reliab_spec.cli.publishing import Publisher
    from reliab_spec.compiler import compile_spec
    from reliab_spec.executor import execute

    publisher = Publisher.open(output, formats, language, sign, timestamp)
    publisher.publish(execute(compile_spec(spec, with_data=False)), f"{spec.stem}.plan")
