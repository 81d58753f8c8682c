"""`reliab init`."""

import os
import shlex
from pathlib import Path
from typing import Annotated

import typer

from reliab_spec.cli.terminal import say, tabulate


def init(
    name: Annotated[
        str | None, typer.Argument(metavar="[EXAMPLE]", help="Leave out to list the examples.")
    ] = None,
    folder: Annotated[
        Path, typer.Argument(metavar="[DIR]", help="The folder to write to.")
    ] = Path(),
) -> None:
    """Write an example spec and its data, to run and then edit. Overwrites nothing."""
    from reliab_spec.cli.examples import copy_example, describe, find_example, list_examples

    if name is None:
        rows = [(each, describe(example)) for each, example in list_examples().items()]
        say("\n".join(tabulate([("Example", "What it shows"), *rows])))
        say("\nTo copy one into this folder: reliab init EXAMPLE")
        return
    example = find_example(name)
    for path in copy_example(example, folder):
        say(f"wrote {path}")
    copy = folder / example.name
    typed = f'"{copy}"' if os.name == "nt" else shlex.quote(str(copy))
    say(f"Next: reliab {_choose_command(example)} {typed}")


def _choose_command(example: Path) -> str:
    from reliab_spec.compiler import compile_spec
    from reliab_spec.core.errors import InputError

    if example.is_dir():
        return "check"
    try:
        compile_spec(example)
    except InputError:  # a trial that has no data yet
        return "plan"
    return "run"
