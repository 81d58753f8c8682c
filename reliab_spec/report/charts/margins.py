"""Room around a chart's axes for its labels and its legend. Lengths are in inches.

The widths of texts are estimated, since a layout engine would double the drawing time.
"""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

WIDTH = 6.85  # that of the page's text

_CHARACTER, _NARROW = 0.072, 0.038  # the widths of most characters, and of the thin ones
_HANDLE, _BETWEEN_COLUMNS, _LEGEND_ROW = 0.31, 0.17, 0.17
_ABOVE, _X_LABELS, _Y_LABEL = 0.08, 0.44, 0.32
_LEAST_LEFT, _LEAST_RIGHT = 0.66, 0.17  # so that the frames of most charts line up


def add_legend(figure: Figure, axes: Axes) -> float:
    """A legend in the fewest rows that fit. Returns its height."""
    handles, labels = axes.get_legend_handles_labels()
    if not handles:
        return 0
    widths = [_HANDLE + _measure(label) for label in labels]
    layouts = ((rows, -(-len(labels) // rows)) for rows in range(1, len(labels) + 1))
    rows, columns = next((r, c) for r, c in layouts if c == 1 or _span(widths, c) <= WIDTH)
    figure.legend(
        handles,
        labels,
        loc="lower center",
        ncols=columns,
        frameon=False,
        borderaxespad=0,
        columnspacing=1.5,
    )
    return 0.06 + _LEGEND_ROW * rows


def fit_margins(figure: Figure, axes: Axes, legend_height: float) -> None:
    """Grow the figure around its axes, which keep their height."""
    widths = _measure_ticks(axes.xaxis)
    if axes.get_xscale() == "linear" and len(widths) * (max(widths) + 0.08) > 0.9 * WIDTH:
        axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        widths = _measure_ticks(axes.xaxis)
    left = max(_LEAST_LEFT, _Y_LABEL + max(_measure_ticks(axes.yaxis)))
    right = max(_LEAST_RIGHT, widths[-1] / 2)
    inside, below = figure.get_figheight(), _X_LABELS + legend_height
    height = below + inside + _ABOVE
    figure.set_figheight(height)
    axes.set_position((left / WIDTH, below / height, 1 - (left + right) / WIDTH, inside / height))


def _measure(words: str) -> float:
    return sum(_NARROW if each in " \u00a0\u202f,.:()-'fijlrtії" else _CHARACTER for each in words)


def _measure_ticks(axis: Axis) -> list[float]:
    low, high = sorted(axis.get_view_interval())
    ticks = [tick for tick in axis.get_majorticklocs() if low <= tick <= high]
    labels = axis.get_major_formatter().format_ticks(ticks) if ticks else [""]
    return [_measure(label) for label in labels]


def _span(widths: list[float], columns: int) -> float:
    """The width of a legend, which matplotlib fills column by column, the longer ones first."""
    return float(sum(part.max() + _BETWEEN_COLUMNS for part in np.array_split(widths, columns)))
