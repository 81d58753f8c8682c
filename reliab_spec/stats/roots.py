"""Roots of a function of one variable. Importing scipy.optimize would double a check's time."""

import math
from collections.abc import Callable


def find_root(
    function: Callable[[float], float], low: float, high: float, tolerance: float = 1e-12
) -> float:
    """The root between two points where the function has opposite signs.

    Chandrupatla's method: inverse quadratic interpolation where it is safe, else bisection.
    """
    newest, other = low, high
    f_newest, f_other = function(newest), function(other)
    if f_newest == 0 or f_other == 0:
        return newest if f_newest == 0 else other
    if not (f_newest < 0 < f_other or f_other < 0 < f_newest):
        raise ArithmeticError(f"no sign change between {low} and {high}")
    step = 0.5
    for _ in range(300):
        point = newest + step * (other - newest)
        f_point = function(point)
        if (f_point < 0) == (f_newest < 0):
            oldest, f_oldest = newest, f_newest
        else:
            oldest, f_oldest, other, f_other = other, f_other, newest, f_newest
        newest, f_newest = point, f_point
        best = newest if abs(f_newest) < abs(f_other) else other
        width, margin = abs(other - newest), tolerance + 4e-16 * abs(best)
        if f_newest == 0 or width <= 2 * margin:
            return best
        position = (newest - other) / (oldest - other)
        level = (f_newest - f_other) / (f_oldest - f_other)
        step = 0.5
        if level * level < position and (1 - level) * (1 - level) < 1 - position:
            step = f_newest / (f_other - f_newest) * f_oldest / (f_other - f_oldest) + (
                (oldest - newest) / (other - newest) * f_newest / (f_oldest - f_newest)
            ) * f_other / (f_oldest - f_other)
        step = min(max(step, margin / width), 1 - margin / width)
    raise ArithmeticError(f"no convergence between {low} and {high}")


def find_rising_root(function: Callable[[float], float], start: float, step: float) -> float:
    """The root of an increasing function, searched for outwards from `start`."""
    below = function(start) < 0
    near, step = start, math.copysign(step, 1 if below else -1)
    for _ in range(60):
        far = near + step
        if (function(far) < 0) != below:
            return find_root(function, near, far)
        near, step = far, 2 * step
    raise ArithmeticError(f"no root found from {start}")
