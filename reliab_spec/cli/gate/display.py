"""What a check shows while it works, and the table that it ends with."""

import shutil
import sys
import time
from collections.abc import Iterable, Sequence

from reliab_spec.cli.gate.batch import Batch, state_totals
from reliab_spec.cli.terminal import complain, is_terminal, one_line, say, tabulate, write

_BAR_WIDTH = 30
_REDRAW_SECONDS = 0.1


def follow(batches: Iterable[Batch], total: int) -> list[Batch]:
    """Collect the batches, with a bar on a terminal and a line for each elsewhere."""
    bar = _Bar(total) if total > 1 and is_terminal(sys.stdout) else None
    done: list[Batch] = []
    try:
        if bar:
            bar.draw(0)
        for batch in batches:
            done.append(batch)
            if bar and batch.problems:
                bar.erase()
            for problem in batch.problems:
                complain(str(problem))
            if bar:
                bar.draw(len(done))
            elif total > 1:
                say(one_line(f"[{len(done)}/{total}] {batch.spec}: {batch.verdict}"))
    finally:
        if bar:
            bar.erase()
    return done


def show_table(batches: Sequence[Batch]) -> None:
    rows = [["Spec", "Batch", "Verdict", "Reason"]]
    for batch in batches:
        warned = f" Warnings: {batch.warning_codes}." if batch.warnings else ""
        rows.append([str(batch.spec), batch.name or "", batch.verdict, batch.reason + warned])
    if not any(batch.name for batch in batches):
        rows = [[spec, *rest] for spec, _, *rest in rows]
    lines = tabulate(rows)
    say("\n".join(["", *lines, "", state_totals(batches)] if len(batches) > 1 else lines))


class _Bar:
    def __init__(self, total: int) -> None:
        self.total = total
        self.shown = ""
        self.drawn_at = 0.0

    def draw(self, done: int) -> None:
        if self.shown and time.monotonic() - self.drawn_at < _REDRAW_SECONDS:
            return
        filled = "#" * (_BAR_WIDTH * done // self.total)
        line = f"Checking [{filled:.<{_BAR_WIDTH}}] {done}/{self.total}"
        self.shown = line[-(shutil.get_terminal_size().columns - 1) :]
        self.drawn_at = time.monotonic()
        write(sys.stdout, f"\r{self.shown}")

    def erase(self) -> None:
        write(sys.stdout, f"\r{' ' * len(self.shown)}\r")
        self.shown = ""
