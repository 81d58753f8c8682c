"""The report as one HTML file, which fetches nothing."""

import base64
import html
import io
import string
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

from reliab_spec.core.language import Language
from reliab_spec.outcome import Outcome
from reliab_spec.report.fonts import FACES, declare_faces
from reliab_spec.report.page import fill_page, read_style

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:"
# The fonts are cut to the finished page, so a comment holds their place until then.
_FONTS_GO_HERE = "/* fonts */"


def write(outcome: Outcome, language: Language) -> bytes:
    style = read_style() + read_style("screen.css")
    page = fill_page(outcome, language, f"{_FONTS_GO_HERE}\n{style}")
    text = "".join(set(html.unescape(page)))
    characters = text + text.upper() + string.digits  # the style sheet capitalises and numbers
    fonts = declare_faces({face: _embed_font(path, characters) for face, path in FACES.items()})
    policy = f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
    page = page.replace(f"<style>{_FONTS_GO_HERE}\n", f"{policy}\n<style>\n{fonts}", 1)
    return page.encode(errors="backslashreplace")


def _embed_font(path: Path, characters: str) -> str:
    options = subset.Options(hinting=False, layout_features=["kern", "mark"], name_IDs=["*"])
    options.drop_tables += ["FFTM", "MATH"]
    subsetter, stream = subset.Subsetter(options), io.BytesIO()
    subsetter.populate(text=characters)
    with TTFont(path, recalcTimestamp=False, recalcBBoxes=False, lazy=True) as font:
        subsetter.subset(font)
        font.flavor = "woff"
        font.save(stream)
    return f"data:font/woff;base64,{base64.b64encode(stream.getvalue()).decode()}"
