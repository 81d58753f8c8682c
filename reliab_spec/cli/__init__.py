"""The `reliab` command."""

import io
import sys
from typing import NoReturn

from reliab_spec.cli.status import Status, explain_failure
from reliab_spec.cli.terminal import complain

__all__ = ["main"]


def main(arguments: list[str] | None = None) -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        # Imported here, so that a broken installation exits 70 too.
        from reliab_spec.cli.app import dispatch

        dispatch(arguments)
    except KeyboardInterrupt:
        sys.exit(Status.INTERRUPTED)
    except BaseException as error:
        status, message = explain_failure(error)
        complain(message)
        sys.exit(status)
    sys.exit()
