"""The failures of machines that are repaired and go on working."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from reliab_spec.stats.checks import Floats, Integers, as_times


@dataclass(frozen=True, eq=False)
class History:
    """Failure i came at `times[i]` on machine `machines[i]`, which was observed to its `ends`."""

    times: Floats
    machines: Integers
    ends: Floats

    @classmethod
    def checked(cls, failure_times: ArrayLike, machines: ArrayLike, ends: ArrayLike) -> Self:
        """From a public function's arguments."""
        times, limits = as_times("failure_times", failure_times), as_times("ends", ends)
        owners = as_times("machines", machines)
        if owners.shape != times.shape:
            raise ValueError(f"machines has {len(owners)} items; failure_times has {len(times)}")
        if ((owners != np.floor(owners)) | (owners >= len(limits))).any():
            raise ValueError(f"machines must hold indexes into ends, from 0 to {len(limits) - 1}")
        indexes = owners.astype(np.int64)
        if (late := times > limits[indexes]).any():
            at = int(np.argmax(late))
            end = limits[indexes[at]]
            raise ValueError(f"failure_times[{at}] is {times[at]}; its machine ends at {end}")
        return cls(times, indexes, limits)
