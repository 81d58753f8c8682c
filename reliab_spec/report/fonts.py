"""The report's typeface: the DejaVu Sans that ships with matplotlib, so no system font is used."""

from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font

# A name that no installed font has, so that none is picked instead.
FAMILY = "Reliab Sans"

_FOLDER = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
FACES = {
    ("normal", "normal"): _FOLDER / "DejaVuSans.ttf",
    ("bold", "normal"): _FOLDER / "DejaVuSans-Bold.ttf",
    ("normal", "italic"): _FOLDER / "DejaVuSans-Oblique.ttf",
}


def declare_faces(urls: dict[tuple[str, str], str]) -> str:
    """The @font-face rules, given where each of FACES is."""
    return "".join(
        f'@font-face {{ font-family: "{FAMILY}"; font-weight: {weight}; font-style: {style};'
        f' src: url("{url}") }}\n'
        for (weight, style), url in urls.items()
    )


def find_undrawable(text: str) -> str | None:
    """The first character of the text that the typeface lacks."""
    missing = set(text) - _drawable()
    return min(missing, key=text.index) if missing else None


@cache
def _drawable() -> frozenset[str]:
    return frozenset(map(chr, FT2Font(str(FACES["normal", "normal"])).get_charmap())) | set(
        "\t\r\n"
    )
