"""The data's own distribution function, to plot against a fitted law."""

from dataclasses import dataclass

import numpy as np

from reliab_spec.stats.checks import Floats
from reliab_spec.stats.life.grouping import (
    Grouping,
    choose_grouping,
    count_modes,
    find_cells,
    own_edges,
)
from reliab_spec.stats.life.product_limit import kaplan_meier
from reliab_spec.stats.life.sample import CensoredSample

_MOST_ROWS = 20_000  # of failures' intervals: more would not move a plotted point
_MOST_ROUNDS = 2_000
_MOST_BARS = 60
_FEWEST_FOR_BARS = 20  # failures


@dataclass(frozen=True, eq=False)
class Histogram:
    """ΔF in each interval, which allows for censoring and so compares with a density."""

    edges: Floats
    shares: Floats
    modes: int
    reduced_from: int | None


@dataclass(frozen=True, eq=False)
class Empirical:
    """R at the times where it is known to have fallen."""

    times: Floats
    reliability: Floats
    positions: Floats
    """F for a probability plot: the middle of each step, or its top at an interval's end."""
    exact: bool
    """Whether R falls at those very times, and not somewhere before each."""
    histogram: Histogram | None
    """None if the failures are too few, or do not spread over two intervals."""


def estimate_empirical(sample: CensoredSample) -> Empirical:
    """Kaplan-Meier's estimate, or Turnbull's if there are intervals. Needs a failure."""
    exact = not sample.has_intervals
    if exact:
        curve = kaplan_meier(sample)
        times, reliability = curve.times, curve.reliability
        positions = 1 - (np.append(1.0, reliability[:-1]) + reliability) / 2
    else:
        times, reliability = _turnbull(sample)
        positions = 1 - reliability
    histogram = _make_histogram(sample.select(sample.ends < np.inf), times, reliability)
    return Empirical(times, reliability, positions, exact, histogram)


def _make_histogram(failed: CensoredSample, times: Floats, reliability: Floats) -> Histogram | None:
    if failed.units < _FEWEST_FOR_BARS or len(times) < 2:
        return None
    grouping = Grouping(own_edges(failed), None)
    if len(grouping.edges) > _MOST_BARS or (failed.starts == failed.ends).any():
        grouping = choose_grouping(failed, failed.last_time)
    edges = grouping.edges
    if len(edges) < 3:
        return None
    shares = np.bincount(find_cells(edges, times), -np.diff(reliability, prepend=1), len(edges) - 1)
    cells = find_cells(edges, failed.ends)
    modes = count_modes(edges, np.bincount(cells, failed.counts, len(shares)))
    return Histogram(edges, shares.astype(float), modes, grouping.reduced_from)


def _turnbull(sample: CensoredSample) -> tuple[Floats, Floats]:
    """Share each failure among the times in its interval, apply Kaplan-Meier, and repeat."""
    failed = _thin(sample.select(sample.ends < np.inf))
    running = sample.select(sample.ends == np.inf)
    # Probability can sit only at an end that directly follows some row's start.
    opens = np.where(
        failed.starts < failed.ends, np.nextafter(failed.starts, np.inf), failed.starts
    )
    every_open = np.append(opens, np.nextafter(running.starts, np.inf))
    ends = np.unique(failed.ends)
    times = ends[np.isin(np.arange(len(ends)), np.searchsorted(ends, every_open))]
    first, beyond = np.searchsorted(times, opens), np.searchsorted(times, failed.ends, "right")
    size = len(times) + 1
    outlived = np.bincount(np.searchsorted(times, running.starts, "right"), running.counts, size)
    outliving = np.cumsum(outlived[::-1])[::-1][1:]
    surviving = np.linspace(1, 0, size)
    for _ in range(_MOST_ROUNDS):
        loads = failed.counts / np.maximum(surviving[first] - surviving[beyond], 1e-16)
        covering = np.cumsum(np.bincount(first, loads, size) - np.bincount(beyond, loads, size))
        failures = np.maximum(-np.diff(surviving) * covering[:-1], 1e-300)
        at_risk = np.cumsum(failures[::-1])[::-1] + outliving
        before, surviving = surviving, np.append(1.0, np.cumprod(1 - failures / at_risk))
        if np.abs(surviving - before).max() < 1e-7:
            break
    return times, surviving[1:]


def _thin(failed: CensoredSample) -> CensoredSample:
    """Runs of neighbouring intervals, each as its last one with the run's count."""
    order = np.lexsort((failed.starts, failed.ends))
    starts, ends = failed.starts[order], failed.ends[order]
    lasts = np.flatnonzero(np.append((np.diff(starts) != 0) | (np.diff(ends) != 0), True))
    lasts = lasts[::-1][:: 1 + len(lasts) // _MOST_ROWS][::-1]
    counts = np.diff(np.cumsum(failed.counts[order])[lasts], prepend=0)
    return CensoredSample(starts[lasts], ends[lasts], counts)
