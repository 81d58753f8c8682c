"""`reliab check`."""

from pathlib import Path
from typing import Annotated

import typer

from reliab_spec.cli.status import BY_VERDICT, Status
from reliab_spec.cli.terminal import say, work_through


def register(app: typer.Typer) -> None:
    app.command()(check)


def check(
    specs: Annotated[list[Path], typer.Argument(metavar="SPEC...", help="The specs to judge.")],
) -> None:
    """Judge the data and exit with the verdict: the CI gate. Renders no PDF.

    Exits 2 if a spec is invalid, else 1 on a reject, 3 if undecided, 4 if there was nothing to
    judge, and 0 when accepted.
    """
    from reliab_spec.compiler import compile_spec
    from reliab_spec.executor import execute

    def check_one(spec: Path) -> Status:
        outcome = execute(compile_spec(spec))
        say(f"{spec}: {outcome.verdict}: {outcome.reason}")
        return BY_VERDICT[outcome.verdict]

    raise typer.Exit(work_through(specs, check_one))
