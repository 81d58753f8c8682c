"""The layouts of lives, and of pass/fail results."""

import numpy as np

from reliab_spec.data.samples import Lives, PassFailResults
from reliab_spec.data.table import Table
from reliab_spec.stats.checks import Floats
from reliab_spec.stats.life.sample import CensoredSample


def _cells(table: Table, title: str) -> list[str]:
    return [cells[table.header.index(title)] for _, cells in table.rows]


def _numbers(table: Table, title: str, empty: float | None = None) -> Floats:
    if title not in table.header:
        return np.ones(len(table.rows))
    cells = zip(table.rows, _cells(table, title), strict=True)
    return np.array(
        [
            table.time(row[0], cell.rstrip("*+")) if cell or not empty else empty
            for row, cell in cells
        ]
    )


def _rows(table: Table) -> np.ndarray:
    return np.array([line for line, _ in table.rows])


def read_lives(table: Table) -> Lives:
    failed = [not cell.endswith(("*", "+")) for cell in _cells(table, "time")]
    if "status" in table.header:
        failed = [cell in ("1", "failed", "failure") for cell in _cells(table, "status")]
    sample = CensoredSample.from_lives(_numbers(table, "time"), failed, _numbers(table, "count"))
    if "group" not in table.header:
        return Lives(sample, _rows(table))
    names, groups = np.unique(_cells(table, "group"), return_inverse=True)
    return Lives(sample, _rows(table), groups, tuple(names.tolist()))


def read_intervals(table: Table) -> Lives:
    starts, ends = _numbers(table, "start"), _numbers(table, "end", np.inf)
    return Lives(
        CensoredSample.from_intervals(starts, ends, _numbers(table, "count")), _rows(table)
    )


def read_grouped(table: Table) -> Lives:
    starts, ends = _numbers(table, "start"), _numbers(table, "end")
    counts = np.column_stack((_numbers(table, "failures"), _numbers(table, "censored"))).ravel()
    lows = np.column_stack((starts, ends)).ravel()
    highs = np.column_stack((ends, np.full(len(ends), np.inf))).ravel()
    kept = counts > 0
    sample = CensoredSample.from_intervals(lows[kept], highs[kept], counts[kept])
    return Lives(sample, _rows(table).repeat(2)[kept], edges=np.union1d(starts, ends))


def read_samples(table: Table) -> PassFailResults:
    tested, failed = _numbers(table, "tested"), _numbers(table, "failures")
    return PassFailResults(tested.astype(np.int64), failed.astype(np.int64))
