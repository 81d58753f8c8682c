"""Exit statuses, and the one place that turns an exception into one."""

import traceback
from collections.abc import Iterable
from enum import IntEnum

from reliab_spec.core.errors import ReliabError


class Status(IntEnum):
    GOOD = 0
    NOT_GOOD = 1
    INVALID = 2
    UNDECIDED = 3
    NOTHING_TO_JUDGE = 4
    BUG = 70
    INTERRUPTED = 130
    PIPE_CLOSED = 141


BY_VERDICT = {
    "accept": Status.GOOD,
    "reject": Status.NOT_GOOD,
    "undecided": Status.UNDECIDED,
    "none": Status.NOTHING_TO_JUDGE,
}

# One accepted spec outranks those with nothing to judge.
_FIRST_THAT_APPLIES = (Status.BUG, Status.INVALID, Status.NOT_GOOD, Status.UNDECIDED, Status.GOOD)


def combine(statuses: Iterable[Status]) -> Status:
    """The status of a command that worked on several files."""
    found = set(statuses)
    return next((each for each in _FIRST_THAT_APPLIES if each in found), Status.NOTHING_TO_JUDGE)


def explain_failure(error: BaseException) -> tuple[Status, str]:
    """The status for an exception, and what to tell the user. A request to stop is raised again.

    It takes any BaseException, since a panic in a compiled library is no Exception, and left to
    Python would exit 1 like a reject.
    """
    if isinstance(error, KeyboardInterrupt | SystemExit):
        raise error
    if isinstance(error, ReliabError):
        return Status.INVALID, str(error)
    trace = "".join(traceback.format_exception(error))
    return Status.BUG, f"{trace}This is a bug in reliab, and no verdict. Please report it."
