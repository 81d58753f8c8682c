"""The trial as the methods see it: its observation scheme, levels and risks."""

import re
from dataclasses import dataclass

SCHEMES = ("NUN", "NUr", "NUT", "NUrT", "NUz", "NRr", "NRT", "NRrT", "NMr", "NMT", "NM[rTz]")

_LOOK_ALIKES = str.maketrans("НМТГУИРЗΝΜΤΣ∑Ʃ", "NMTRUURZNMTZZZ")


def find_scheme(notation: str) -> str | None:
    """The known scheme that a notation means, whatever its brackets, case and alphabet."""

    def letters(text: str) -> str:
        return re.sub(r"[\s\[\](){},;_]", "", text).upper().translate(_LOOK_ALIKES)

    return next((scheme for scheme in SCHEMES if letters(scheme) == letters(notation)), None)


@dataclass(frozen=True)
class Trial:
    """The spec's `trial`, with the accept level and the ratio both worked out."""

    scheme: str
    units: int | None
    t_norm: float | None
    """The required MTBF, which is the reject level."""
    t_accept: float | None
    ratio: float
    alpha: float
    beta: float
    max_failures: int | None
    """As given; each test derives its own when this is None. So does `max_time`."""
    max_time: float | None

    @property
    def restores_units(self) -> bool:
        """Whether a failed unit is repaired or replaced."""
        return self.scheme[1] != "U"
