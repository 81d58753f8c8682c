"""Total operating time of machines that run side by side."""

import numpy as np
from numpy.typing import ArrayLike

from reliab_spec.stats.checks import Floats, as_times


def total_time_on_test(times: ArrayLike, ends: ArrayLike) -> Floats:
    """Σ min(t, end) over the machines' ends of observation, for each t in `times`.

    >>> total_time_on_test([30, 95], ends=[120, 110, 25]).tolist()
    [85.0, 215.0]
    """
    moments, stops = as_times("times", times), np.sort(as_times("ends", ends))
    finished = np.searchsorted(stops, moments, side="right")
    banked = np.concatenate(([0.0], np.cumsum(stops)))
    return np.asarray(banked[finished] + (len(stops) - finished) * moments, dtype=np.float64)
