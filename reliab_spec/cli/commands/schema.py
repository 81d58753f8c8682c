"""`reliab schema`."""

import typer

from reliab_spec.cli.terminal import emit


def register(app: typer.Typer) -> None:
    app.command()(schema)


def schema() -> None:
    """Print the spec's JSON Schema, for completion in an editor."""
    from reliab_spec.spec.schema import write_schema

    emit(write_schema())
