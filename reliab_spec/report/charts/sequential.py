"""The decision chart of an MTBF test, drawn from its table alone."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from reliab_spec.core.language import Language
from reliab_spec.methods.support.mtbf_plan import MtbfPlan
from reliab_spec.methods.support.mtbf_test import MtbfResult
from reliab_spec.report.charts.canvas import ACCENT, FAINT, GREY, INK, SHADE, chart
from reliab_spec.stats.checks import Floats


@chart(height=3.9, legend_rows=2)
def decision(axes: Axes, language: Language, result: MtbfResult) -> None:
    """The regions, the staircase of failures, and the point where the test stopped."""
    plan, stop = result.plan, result.stopped_at
    draw_regions(axes, language, plan)
    shown = 2 * plan.max_failures + 2  # later failures are off the chart
    times = np.concatenate(([0], result.log.total_times[:shown])) / plan.t_accept
    at = stop.total_time / plan.t_accept
    counted = np.append(times[: stop.failures + 1], at)
    heights = np.minimum(np.arange(len(counted)), stop.failures)
    label = language.text("sequential.chart.failures")
    axes.step(counted, heights, where="post", color=ACCENT, linewidth=2, label=label)
    if result.observed != stop and result.decision != "continue":
        end = result.observed.total_time / plan.t_accept
        later = np.concatenate(([at], times[stop.failures + 1 :], [end]))
        heights = np.minimum(stop.failures + np.arange(len(later)), len(times) - 1)
        label = language.text("sequential.chart.after")
        axes.step(later, heights, ":", where="post", color=GREY, linewidth=1.1, label=label)
    axes.plot(
        [at],
        [stop.failures],
        "o",
        markersize=7,
        color=INK,
        markerfacecolor="white" if result.decision == "continue" else INK,
        clip_on=False,
        zorder=6,
        label=language.text(f"sequential.chart.stop.{result.decision}"),
    )


def draw_regions(axes: Axes, language: Language, plan: MtbfPlan) -> None:
    """Both boundaries, the truncation and the three regions' names, in time over Tα."""
    accept_x, accept_y, reject_x, reject_y = _trace_boundaries(plan)
    end, last = accept_x[-1], reject_y[-1]
    right, top = end * 1.12, last * 1.12 + 0.3
    axes.fill(
        [*reject_x, right, right, 0],
        [*reject_y, last, top, top],
        color=SHADE,
        linewidth=0,
        zorder=0,
    )
    axes.fill(
        [*accept_x, end, right, right],
        [*accept_y, last, last, 0],
        color=FAINT,
        linewidth=0,
        zorder=0,
    )
    if len(reject_x) > 1:
        axes.plot(
            reject_x, reject_y, color=INK, label=language.text("sequential.chart.reject_line")
        )
    if len(accept_x) > 1:
        label = language.text("sequential.chart.accept_line")
        axes.plot(accept_x, accept_y, color=INK, dashes=(6, 2), label=label)
    axes.plot(
        [reject_x[-1], end, end],
        [last, last, accept_y[-1]],
        color=INK,
        linewidth=1,
        dashes=(5, 1.5, 1, 1.5),
        label=language.text("sequential.chart.truncation"),
    )

    def name(region: str, x: float, y: float, **placing: Any) -> None:
        words = language.text(f"sequential.chart.region.{region}")
        box = {"facecolor": "white", "edgecolor": "none", "pad": 1.5, "alpha": 0.85}
        axes.text(x, y, words, fontweight="bold", va="center", bbox=box, zorder=1.5, **placing)

    name("reject", 0.02 * right, (last + top) / 2, ha="left")
    if accept_x[0] < 0.7 * end:
        name("accept", 0.98 * right, 0.07 * top, ha="right")
    else:
        name("accept", (end + right) / 2, last / 2, ha="center", rotation=90)
    # The band's middle, at a height where the staircase has most often ended.
    y = 0.7 * last
    left_edge = np.interp(y, reject_y, reject_x) if y > reject_y[0] else 0.0
    name("continue", float(left_edge + np.interp(y, accept_y, accept_x)) / 2, y, ha="center")
    axes.set(xlim=(0, right), ylim=(-0.01 * top, top))
    axes.set_xlabel(language.text("sequential.chart.x"))
    axes.set_ylabel(language.text("sequential.chart.y"))
    axes.yaxis.set_major_locator(MaxNLocator(nbins=15, integer=True, steps=[1, 2, 5, 10]))


def _trace_boundaries(plan: MtbfPlan) -> tuple[Floats, Floats, Floats, Floats]:
    """Lines through the table's points, each continued to the frame along its end slope.

    Only whole counts of failures occur, so between rows a line is free to take any course.
    """
    end, rows = plan.max_time, plan.table
    last = next(row.failures for row in rows if row.accept_time is None)
    accepts = [(row.accept_time, row.failures) for row in rows if (row.accept_time or end) < end]
    rejects = [(row.reject_time, row.failures) for row in rows if (row.reject_time or end) < end]
    accept, reject = (np.array(points, dtype=float).reshape(-1, 2) for points in (accepts, rejects))

    def slope(points: Floats) -> float:
        """Time per failure."""
        return float(np.ptp(points[:, 0])) if len(points) == 2 else 0.0

    if len(accept):
        rise = (end - accept[-1, 0]) / max(slope(accept[-2:]), end - accept[-1, 0])
        accept = np.vstack((accept, [end, accept[-1, 1] + rise]))
    else:
        accept = np.array([[end, 0.0]])
    if len(reject):
        fall = reject[0, 0] / max(slope(reject[:2]), reject[0, 0] / 0.999)
        reach = min(end, reject[-1, 0] + slope(reject[-2:]))
        reject = np.vstack(([0, reject[0, 1] - fall], reject, [reach, last]))
    else:
        reject = np.array([[0.0, last]])
    return accept[:, 0] / plan.t_accept, accept[:, 1], reject[:, 0] / plan.t_accept, reject[:, 1]
