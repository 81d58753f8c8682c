"""The `reliab` command."""

from reliab_spec.cli.app import main

__all__ = ["main"]
