import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliab_spec.core.language import Language
from reliab_spec.core.numbers import round_up

ENGLISH, RUSSIAN = Language("en").numbers, Language("ru").numbers


@pytest.mark.parametrize(
    ("value", "english", "russian"),
    [
        (0, "0", "0"),
        (49.285714, "49.29", "49,29"),
        (114.8, "114.8", "114,8"),
        (1036.75, "1037", "1037"),
        (169024.33, "169,024", "169\u00a0024"),
        (0.000621688, "0.0006217", "0,0006217"),
        (-1.5, "−1.5", "−1,5"),
        (9.4757e13, "9.476·10¹³", "9,476·10¹³"),
        (2.5e-8, "2.5·10⁻⁸", "2,5·10⁻⁸"),
        (math.inf, "∞", "∞"),
        (math.nan, "—", "—"),
        (None, "—", "—"),
    ],
)
def test_a_number_has_four_digits_in_the_local_style(value, english, russian):
    assert (ENGLISH.short(value), RUSSIAN.short(value)) == (english, russian)


def test_a_column_has_one_count_of_decimals():
    assert ENGLISH.column([114.8, 70, None]) == ["114.8", "70.0", "—"]
    assert ENGLISH.column([52, 396]) == ["52", "396"]
    assert ENGLISH.column([1234.5, 0.0123]) == ["1234.500", "0.012"]


def test_a_column_of_huge_numbers_has_one_notation():
    assert ENGLISH.column([0, 501_196_117, 3.04e9]) == ["0", "5.012·10⁸", "3.04·10⁹"]


def test_a_share_below_one_is_never_a_hundred_percent():
    assert ENGLISH.percent(0.20697) == "20.7%"
    assert ENGLISH.percent(0.9995) == "99.95%"
    assert ENGLISH.percent(1) == "100%"


@given(st.floats(0.01, 1e6), st.floats(-1e-3, 1e-3).filter(lambda gap: abs(gap) > 1e-11))
def test_a_value_is_never_rounded_across_its_limit(limit, gap):
    value = limit * (1 + gap)
    printed = float(ENGLISH.apart(value, limit).replace(",", ""))
    assert (printed - limit) * gap > 0


@pytest.mark.parametrize(
    ("value", "rounded"), [(259.81, 259.9), (260.0, 260.0), (12345.1, 12346), (2.9621e10, 2.963e10)]
)
def test_a_time_still_needed_is_rounded_up(value, rounded):
    assert round_up(value) == rounded
