import math

import pytest

from reliab_spec.stats.roots import find_rising_root, find_root


@pytest.mark.parametrize(
    ("function", "low", "high", "root"),
    [
        (lambda x: x * x - 2, 0, 10, math.sqrt(2)),
        (math.cos, 3, 0, math.pi / 2),
        (lambda x: (x - 1) ** 9, -5, 4, 1),
        (lambda x: math.copysign(1, x - 0.3), 0, 1, 0.3),
        (lambda x: math.inf if x > 5 else x - 2, 0, 100, 2),
        (lambda x: x, 0, 1, 0),
    ],
)
def test_the_root_is_the_closed_form(function, low, high, root):
    assert find_root(function, low, high) == pytest.approx(root, abs=1e-11)


@pytest.mark.parametrize("start", [-30, 0, 30])
def test_a_rising_function_is_bracketed_from_either_side(start):
    assert find_rising_root(lambda x: math.exp(x) - 7, start, 0.1) == pytest.approx(math.log(7))


def test_no_root_is_never_a_number():
    with pytest.raises(ArithmeticError):
        find_root(math.exp, 0, 1)
    with pytest.raises(ArithmeticError):
        find_rising_root(lambda x: math.atan(x) + 2, 0, 1)
