"""Argument checks for the public functions. An error names the argument, value and range."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


def check_between(name: str, value: float, low: float = 0, high: float = math.inf) -> None:
    """Require low < value < high."""
    if not low < value < high:
        allowed = f"above {low:g}" if math.isinf(high) else f"between {low:g} and {high:g}"
        raise ValueError(f"{name} is {value!r}; it must be finite and {allowed}")


def check_count(name: str, value: float, least: int = 1, most: float = math.inf) -> int:
    """A whole number from `least` to `most`."""
    if not (least <= value <= most and value % 1 == 0):
        allowed = f"at least {least:,}" if math.isinf(most) else f"from {least:,} to {most:,}"
        raise ValueError(f"{name} is {value!r}; it must be whole, and {allowed}")
    return int(value)


def as_times(name: str, values: ArrayLike) -> Floats:
    """A one-dimensional array of finite values, none negative."""
    times = np.asarray(values, dtype=np.float64)
    if times.ndim != 1:
        raise ValueError(f"{name} has {times.ndim} dimensions; it must have one")
    if times.size and not (times.min() >= 0 and times.max() < np.inf):
        index = int(np.argmax(~np.isfinite(times) | (times < 0)))
        raise ValueError(f"{name}[{index}] is {times[index]}; it must be finite and not negative")
    return times
