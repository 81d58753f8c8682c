"""Judging many specs, side by side where that pays, with the results in the order given."""

import os
import time
from collections import deque
from collections.abc import Generator
from pathlib import Path

from reliab_spec.cli.gate.batch import Batch, judge_spec

_WORTH_A_POOL_SECONDS = 1.0


def judge_specs(specs: list[Path], jobs: int | None) -> Generator[Batch, None, None]:
    """Without `jobs`, workers start only once the specs so far show that the rest will be slow."""
    waiting, workers = deque(specs), jobs or _count_cores()
    if jobs is None:
        yield from _judge_while_quick(waiting)
    if workers == 1 or len(waiting) < 2:
        yield from map(judge_spec, waiting)
        return
    from reliab_spec.cli.gate.workers import judge_in_workers

    yield from judge_in_workers(waiting, workers)


def _judge_while_quick(waiting: deque[Path]) -> Generator[Batch, None, None]:
    # The first is not timed: it pays for the imports and the plan, which the others share.
    if waiting:
        yield judge_spec(waiting.popleft())
    started, done = time.perf_counter(), 0
    while waiting:
        yield judge_spec(waiting.popleft())
        done += 1
        if (time.perf_counter() - started) / done * len(waiting) > _WORTH_A_POOL_SECONDS:
            return


def _count_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
