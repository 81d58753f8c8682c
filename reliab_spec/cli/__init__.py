"""The `reliab` command."""

import atexit
import gc
import io
import os
import sys
from typing import NoReturn

from reliab_spec.cli.status import Status, explain_failure
from reliab_spec.cli.terminal import complain

__all__ = ["main"]


def main(arguments: list[str] | None = None) -> NoReturn:
    """Run the process's own command line, or the arguments given."""
    if arguments is None:
        _tune_process()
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


def _tune_process() -> None:
    """A check is mostly imports, and these save about a quarter of its processor time."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # The matrices are small, and parallel work is done in processes.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
