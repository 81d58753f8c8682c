"""Numbers as text: enough digits to be useful and no more."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

MISSING = "—"
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_TINY, _HUGE = 1e-5, 1e9  # beyond these a number is written with a power of ten


@dataclass(frozen=True)
class Beside:
    """A message's argument that is compared with a limit, and must not be rounded across it."""

    value: float
    limit: float


@dataclass(frozen=True)
class Numbers:
    """One language's way of writing numbers. NaN and None are written as a dash."""

    decimal: str
    thousands: str
    percent_sign: str

    def fixed(self, value: float | None, decimals: int) -> str:
        """With exactly this many decimals."""
        if value is None or not math.isfinite(value):
            return _not_finite(value)
        text = f"{value:z,.{decimals}f}"
        marks = {",": self.thousands if abs(value) >= 10_000 else "", ".": self.decimal, "-": "−"}
        return text.translate({ord(mark): local for mark, local in marks.items()})

    def short(self, value: float | None, digits: int = 4, plain_below: float = _HUGE) -> str:
        """To this many significant digits, without trailing zeros. A whole part is kept whole."""
        if value is None or not math.isfinite(value):
            return _not_finite(value)
        if value and not _TINY <= abs(value) < plain_below:
            mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
            power = str(int(exponent)).translate(_SUPERSCRIPT)
            return f"{self.short(float(mantissa), digits)}·10{power}"
        return self.fixed(value, _needed_decimals(value, _decimals(value, digits)))

    def exact(self, value: float | None) -> str:
        """A value that the user gave, with every digit that was typed."""
        return self.short(value, 12)

    def percent(self, share: float | None, digits: int = 3) -> str:
        """A share from 0 to 1 as a percentage, which is never rounded to 100."""
        if share is None or not math.isfinite(share):
            return MISSING
        return self.apart(100 * share, 100, digits) + self.percent_sign

    def apart(self, value: float | None, limit: float, digits: int = 4) -> str:
        """As `short`, with as many more digits as show on which side of a limit the value is."""
        if value == limit:
            return self.exact(value)
        if value is not None and math.isfinite(value):
            while digits < 15 and _crosses(value, limit, digits):
                digits += 1
        return self.short(value, digits)

    def column(self, values: Iterable[float | None], digits: int = 4) -> list[str]:
        """A table's column, with one count of decimals so that the digits line up.

        The largest value gets `digits` significant digits and the smallest at least two.
        """
        cells = list(values)
        sizes = [abs(cell) for cell in cells if cell and math.isfinite(cell)] or [1]
        decimals = max(_decimals(max(sizes), digits), _decimals(min(sizes), 2))
        if max(sizes) >= _HUGE:
            return [self.short(cell, digits, plain_below=10_000) for cell in cells]
        if decimals > max(7, digits):
            return [self.short(cell, digits) for cell in cells]
        decimals = max(_needed_decimals(size, decimals) for size in sizes)
        return [self.fixed(cell, decimals) for cell in cells]


def round_up(value: float, digits: int = 4) -> float:
    """Upwards to this many significant digits: for a time that must be reached."""
    if value >= _HUGE:  # no longer written out, so the whole part is rounded too
        step = 10 ** (math.floor(math.log10(value)) + 1 - digits)
        return float(math.ceil(value / step * (1 - 1e-12)) * step)
    scale = 10.0 ** _decimals(value, digits)
    return math.ceil(value * scale * (1 - 1e-12)) / scale


def _crosses(value: float, limit: float, digits: int) -> bool:
    roundings = (float(f"{value:.{digits}g}"), round(value, _decimals(value, digits)))
    return any((rounded - limit) * (value - limit) <= 0 for rounded in roundings)


def _not_finite(value: float | None) -> str:
    if value is None or math.isnan(value):
        return MISSING
    return "∞" if value > 0 else "−∞"


def _decimals(value: float, digits: int) -> int:
    return max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0


def _needed_decimals(value: float, most: int) -> int:
    return len(f"{value:.{most}f}".partition(".")[2].rstrip("0"))
