"""Finding what would make a document load or run something from outside itself."""

import re
from html.parser import HTMLParser

_ACTIVE_TAGS = {"base", "embed", "foreignobject", "form", "frame", "iframe", "object", "script"}
_ADDRESS_ATTRIBUTES = {"background", "href", "poster", "src", "srcset"}
_INSIDE = ("data:", "#")
_LINKS = ("https://", "http://", "mailto:")
_IN_STYLE = re.compile(
    r"""(?:url\(|image-set\(\s*["']|@import\s*["'])\s*["']?\s*([^"')]*)""", re.IGNORECASE
)
_COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)


def find_outside(markup: str) -> str | None:
    """The first outside address or active element in HTML or SVG. A plain link is neither."""
    scanner = _Scanner()
    scanner.feed(markup)
    scanner.close()
    return next(iter(scanner.found), None)


class _Scanner(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.found: list[str] = []
        self._in_style = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        name = tag.rpartition(":")[2]
        self._in_style = name == "style"
        values = {key: (value or "").strip() for key, value in reversed(attrs)}
        is_link = name == "a" and "attachment" not in values.get("rel", "").lower()
        for key, value in values.items():
            if key.rpartition(":")[2] in _ADDRESS_ATTRIBUTES:
                if not value.lower().startswith(_INSIDE + _LINKS if is_link else _INSIDE):
                    self.found.append(value)
            elif key.startswith("on") or (key, value.lower()) == ("http-equiv", "refresh"):
                self.found.append(key)
            elif key not in ("alt", "content", "title") and not key.startswith("data-"):
                self._scan_style(value)
        if name in _ACTIVE_TAGS:
            self.found.append(f"<{tag}")

    def handle_endtag(self, tag: str) -> None:
        self._in_style = False

    def handle_data(self, data: str) -> None:
        if self._in_style:
            self._scan_style(data)

    def _scan_style(self, style: str) -> None:
        addresses = _IN_STYLE.findall(_COMMENT.sub("", style))
        self.found += [each for each in addresses if not each.lower().startswith(_INSIDE)]
