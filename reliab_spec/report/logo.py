"""The logo as a data URL that PDF/A and a self-contained page can hold."""

import base64
import dataclasses
import io
import re
import warnings
from functools import lru_cache
from xml.etree import ElementTree

from PIL import Image, ImageFile, ImageOps

from reliab_spec.compiler import InputFile
from reliab_spec.core.errors import InputError, Place, Problem, quote
from reliab_spec.report.fonts import FAMILY, find_undrawable
from reliab_spec.report.outside import find_outside

_LONGEST_SIDE = 1200  # pixels: 600 dpi at the widest that the logo is printed
_SVG = "{http://www.w3.org/2000/svg}"
_BASE64_URL = re.compile(r"\s*data:[^,]*;base64,")
_FONT_RULE = re.compile(r"(?<![\w-])font-family\s*:[^;}]*")


@lru_cache(maxsize=8)
def embed_logo(logo: InputFile) -> str:
    if logo.content.startswith((b"\x89PNG", b"\xff\xd8")):
        kind, content = "png", _convert_raster(logo)
    else:
        kind, content = "svg+xml", _convert_svg(logo)
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def refuse_logo(logo: InputFile, why: str, line: int | None = None) -> InputError:
    return InputError(Problem(f"report.logo: {why}", Place(str(logo.path or logo.name), line)))


def _convert_raster(logo: InputFile) -> bytes:
    """Upright, and in RGB without a profile: the PDF's output intent forbids a printer's CMYK."""
    # WeasyPrint turns this on for the whole process, and half a logo would pass.
    was_lenient, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
    try:
        with warnings.catch_warnings(action="ignore"):
            warnings.simplefilter("error", Image.DecompressionBombWarning)
            picture = ImageOps.exif_transpose(Image.open(io.BytesIO(logo.content)))
            if picture.mode.startswith("I"):  # 16-bit grey, which converting would clip to white
                picture = picture.point(lambda level: level / 256)
            picture = picture.convert("RGBA" if picture.has_transparency_data else "RGB")
    except (Image.DecompressionBombError, Image.DecompressionBombWarning) as error:
        raise refuse_logo(logo, "the picture has too many pixels; make it smaller.") from error
    except (OSError, SyntaxError, ValueError) as error:
        raise refuse_logo(logo, "the picture is damaged or cut short; save it again.") from error
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = was_lenient
    picture.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    picture.info.clear()
    stream = io.BytesIO()
    picture.save(stream, "PNG")
    return stream.getvalue()


def _convert_svg(logo: InputFile) -> bytes:
    """With its text in the report's typeface, so that no system font is used."""
    try:
        root = ElementTree.fromstring(logo.content)
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        line = error.position[0] if isinstance(error, ElementTree.ParseError) else None
        raise refuse_logo(logo, f"not valid SVG: {error}.", line) from error
    if root.tag not in ("svg", f"{_SVG}svg"):
        raise refuse_logo(logo, "not an SVG picture: the outermost element is not <svg>.")
    for element in root.iter():
        element.tag = element.tag.removeprefix(_SVG)
        _restyle(element)
        if element.tag == "image":
            _convert_inner_picture(element, logo)
        if element.tag == "text" and (lacking := find_undrawable("".join(element.itertext()))):
            raise refuse_logo(logo, f"the typeface has no {lacking!r}; turn the text into paths.")
    root.set("xmlns", _SVG.strip("{}"))
    root.set("font-family", f"{FAMILY}, sans-serif")
    try:
        markup = ElementTree.tostring(root, "unicode")
    except RecursionError as error:
        raise refuse_logo(logo, "the picture's elements are nested too deeply.") from error
    if (outside := find_outside(markup)) is not None:
        before, found, _ = logo.content.partition(outside.encode())
        why = f"a logo may load or run nothing from outside itself, found {quote(outside)}."
        raise refuse_logo(logo, why, before.count(b"\n") + 1 if found else None)
    return markup.encode()


def _restyle(element: ElementTree.Element) -> None:
    element.attrib.pop("font-family", None)
    if "style" in element.attrib:
        element.set("style", _FONT_RULE.sub("", element.attrib["style"]))
    if element.tag == "style":
        element.text = _FONT_RULE.sub("", element.text or "")


def _convert_inner_picture(element: ElementTree.Element, logo: InputFile) -> None:
    element.set("image-rendering", "optimizeQuality")  # any value but auto suits PDF/A
    for name, url in element.attrib.items():
        if name.endswith("href") and (found := _BASE64_URL.match(url)):
            try:
                content = base64.b64decode(url[found.end() :] + "==")
            except ValueError as error:
                raise refuse_logo(logo, "a picture inside the SVG is damaged.") from error
            element.set(name, embed_logo(dataclasses.replace(logo, content=content)))
