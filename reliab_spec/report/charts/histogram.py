"""Bars on which a density can be drawn."""

import numpy as np
from matplotlib.axes import Axes

from reliab_spec.report.charts.canvas import GREY, SHADE
from reliab_spec.stats.checks import Floats, Integers


def draw_histogram(axes: Axes, edges: Floats, counts: Integers, label: str) -> float:
    """Bars in percent of the whole, which reads the same in any unit of time. Returns the factor
    that brings a density to that scale."""
    widths = np.diff(edges)
    scale = 100 * float(widths.mean())
    axes.bar(
        edges[:-1],
        scale * counts / counts.sum() / widths,
        widths,
        align="edge",
        color=SHADE,
        edgecolor=GREY,
        linewidth=0.6,
        label=label,
    )
    return scale
