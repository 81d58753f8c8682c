"""Worker processes. One that dies costs its own spec a verdict, and no other."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Generator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import closing
from pathlib import Path

from reliab_spec.cli.gate.batch import Batch, judge_spec
from reliab_spec.cli.status import Status
from reliab_spec.core.errors import Place, Problem

# A forked worker starts with the imports and the plans that this process already has.
_START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_MOST_WORKERS = 61  # what Windows can wait on
_LARGEST_CHUNK = 8
_DIED = "The process that judged this spec was killed or crashed, perhaps for lack of memory."


def judge_in_workers(waiting: deque[Path], workers: int) -> Generator[Batch, None, None]:
    while waiting:
        count = min(workers, len(waiting), _MOST_WORKERS)
        chunk = max(1, min(_LARGEST_CHUNK, len(waiting) // (4 * count)))
        try:
            with closing(_run_pool(list(waiting), count, chunk)) as batches:
                for batch in batches:
                    waiting.popleft()
                    yield batch
        except BrokenExecutor:
            # The pool does not say whose fault it was, so those that were running go one by one.
            for _ in range(min(count * chunk, len(waiting))):
                yield _judge_alone(waiting.popleft())
        except (OSError, NotImplementedError):  # some containers allow no semaphores or processes
            while waiting:
                yield judge_spec(waiting.popleft())


def _judge_alone(spec: Path) -> Batch:
    try:
        (batch,) = _run_pool([spec], 1, 1)
    except BrokenExecutor:
        return Batch(spec, "error", _DIED, problems=(Problem(_DIED, Place(str(spec))),))
    return batch


def _run_pool(specs: list[Path], count: int, chunk: int) -> Generator[Batch, None, None]:
    context = multiprocessing.get_context(_START_METHOD)
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(count, context, _start_worker) as pool:
        try:
            chunks = (specs[start : start + chunk] for start in range(0, len(specs), chunk))
            for future in [pool.submit(_judge_each, each) for each in chunks]:
                yield from future.result()
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
            raise


def _judge_each(specs: list[Path]) -> list[Batch]:
    return [judge_spec(spec) for spec in specs]


def _start_worker() -> None:
    """Ctrl-C is the parent's to handle, and no worker outlives the parent."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_follow_parent, daemon=True).start()


def _follow_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(Status.INTERRUPTED)
