"""matplotlib's SVG, made fit to stand inside an HTML page."""

import re

from reliab_spec.report.fonts import FAMILY

# Text between tags has its "<" escaped, so a user's label never matches these.
_STYLED_TAG = re.compile(r'(<[^<>]*) style="([^"]*)"')
_UNWANTED = re.compile(r'(?<=<g) id="[^"]*"|<style[^>]*>[^<]*</style>')


def inline_svg(svg: str) -> str:
    """Without the prologue and the ids that would repeat, and with styles as attributes, which
    WeasyPrint would otherwise read as HTML's and complain of."""

    def spell_out(found: re.Match[str]) -> str:
        pairs = (each.split(":", 1) for each in found[2].split(";") if each.strip())
        styles = {name.strip(): value.strip() for name, value in pairs}
        if "font-family" in styles:
            styles["font-family"] = f"{FAMILY}, sans-serif"
        return found[1] + "".join(f' {name}="{value}"' for name, value in styles.items())

    bare = _UNWANTED.sub("", svg[svg.index("<svg") :])
    return _STYLED_TAG.sub(spell_out, bare).replace("<svg", '<svg stroke-linejoin="round"', 1)
