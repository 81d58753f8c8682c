"""The command line's root. A module in `commands` adds itself with `register(app)`."""

import pkgutil
import sys
from importlib import import_module
from typing import Annotated

import typer

from reliab_spec.cli import commands
from reliab_spec.cli.status import Status
from reliab_spec.cli.terminal import say
from reliab_spec.core.version import __version__


def _print_version(wanted: bool) -> None:
    if wanted:
        say(f"reliab {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Reliability trials: from a YAML spec to a verdict and a signed PDF report."""


def build_app() -> typer.Typer:
    app = typer.Typer(
        callback=_root,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for module in pkgutil.iter_modules(commands.__path__, f"{commands.__name__}."):
        import_module(module.name).register(app)
    return app


def dispatch(arguments: list[str] | None) -> None:
    """Run a command. Typer's own status 1, for a prompt or a pipe cut short, would mean reject."""
    try:
        build_app()(arguments, prog_name="reliab")
    except SystemExit as stop:
        if isinstance(stop.__context__, typer.Abort):
            sys.exit(Status.INTERRUPTED)
        if isinstance(stop.__context__, BrokenPipeError):
            sys.exit(Status.PIPE_CLOSED)
        raise
