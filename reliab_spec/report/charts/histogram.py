"""Bars on which a density can be drawn."""

import numpy as np
from matplotlib.axes import Axes

from reliab_spec.report.charts.canvas import GREY, SHADE
from reliab_spec.stats.checks import Floats, Integers


def draw_histogram(axes: Axes, edges: Floats, counts: Integers, label: str) -> float:
    """Bars whose areas sum to 1. Returns the height of the tallest."""
    widths = np.diff(edges)
    heights = counts / counts.sum() / widths
    axes.bar(
        edges[:-1],
        heights,
        widths,
        align="edge",
        color=SHADE,
        edgecolor=GREY,
        linewidth=0.6,
        label=label,
    )
    return float(heights.max())
