"""Warnings about life data. They name no method, so that a report prints each once."""

from collections.abc import Sequence

from reliab_spec.core.language import Message, Notice

_ENOUGH_FAILURES = 10


def warn_of_few_failures(failures: int) -> tuple[Notice, ...]:
    if failures >= _ENOUGH_FAILURES:
        return ()
    message = Message(f"life.warning.{'few' if failures else 'no'}_failures", count=failures)
    return (Notice("few_failures", message),)


def warn_of_extrapolation(subjects: Sequence[Message], end: float) -> tuple[Notice, ...]:
    if not subjects:
        return ()
    message = Message("life.warning.extrapolation", subjects=list(subjects), end=end)
    return (Notice("extrapolation", message),)


def warn_of_sparse_tail(time: float, at_risk: int, units: int) -> tuple[Notice, ...]:
    message = Message("life.warning.sparse_tail", time=time, at_risk=at_risk, units=units)
    return (Notice("sparse_tail", message),)
