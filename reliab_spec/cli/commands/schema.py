"""`reliab schema`."""

from reliab_spec.cli.terminal import emit


def schema() -> None:
    """Print the spec's JSON Schema, for completion in an editor."""
    from reliab_spec.spec.schema import write_schema

    emit(write_schema())
