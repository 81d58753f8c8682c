"""`reliab validate`."""

from pathlib import Path
from typing import Annotated

import typer

from reliab_spec.cli.status import Status
from reliab_spec.cli.terminal import say, work_through

_LONGEST_VALUE = 44


def register(app: typer.Typer) -> None:
    app.command()(validate)


def validate(
    specs: Annotated[list[Path], typer.Argument(metavar="SPEC...", help="The specs to compile.")],
) -> None:
    """Check specs and their data, and print each setting as given, default or derived."""
    raise typer.Exit(work_through(specs, _validate_one))


def _validate_one(spec: Path) -> Status:
    from reliab_spec.compiler import compile_spec
    from reliab_spec.core.errors import InputError
    from reliab_spec.core.language import Language

    try:
        plan = compile_spec(spec)
    except InputError as error:
        # A spec that names no data at all may be a test plan.
        try:
            plan = compile_spec(spec, with_data=False)
        except InputError:
            raise error from None
        if any("data" in setting.key.split(".") for setting in plan.settings):
            raise
    say(f"{spec}: valid" + ("" if plan.with_data else " as a test plan; it names no data yet"))
    rows = [(setting.key, _show(setting.value), setting.origin) for setting in plan.settings]
    widths = [max(len(row[column]) for row in rows) for column in (0, 1)]
    for key, value, origin in rows:
        say(f"  {key:<{widths[0]}}  {value:<{widths[1]}}  {origin}")
    english = Language("en", plan.time_unit)
    for dataset in plan.datasets:
        said = (*dataset.reading, *(notice.message for notice in dataset.notices))
        say(f"  {dataset.source.file or 'data.values'}: {' '.join(map(english.text, said))}")
    return Status.GOOD


def _show(value: object) -> str:
    if isinstance(value, tuple | list):
        text = ", ".join(map(_show, value))
    elif isinstance(value, dict):
        text = "; ".join(f"{key}: {_show(each)}" for key, each in value.items())
    elif isinstance(value, bool):
        text = str(value).lower()
    else:
        text = f"{value:.10g}" if isinstance(value, float) else " ".join(str(value).split())
    return text if len(text) <= _LONGEST_VALUE else text[: _LONGEST_VALUE - 3] + "..."
