"""Sentences that any stage can make and any language can say.

A `Message` is a catalogue key and its arguments. The key `sprt.chart.title` is the entry
`chart.title` of `templates/locales/<language>/sprt.toml`. An entry's placeholders:

    {name}                 text, a date, another Message, a list of those, or a number to 4 digits
    {name:fine}            a number to 6 digits, for a time on which a decision turns
    {name:exact}           a number that the user gave, unrounded
    {name:2}               a number with 2 decimals
    {name:%}               a share as a percentage
    {name:failure|failures}  the plural form for that number: one|other, or one|few|many
    {unit}                 the spec's time unit

An entry may hold <sub>, <sup>, <i> and <b>, which plain text drops. Arguments are always text.
"""

import datetime
import html
import re
import tomllib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from numbers import Integral, Real
from typing import Any, Literal

from reliab_spec.core.numbers import Beside, Numbers
from reliab_spec.core.resources import TEMPLATES

LanguageCode = Literal["en", "ru", "uk"]

_LANGUAGE_NAMES = {
    **dict.fromkeys(("english", "eng"), "en"),
    **dict.fromkeys(("russian", "rus", "русский"), "ru"),
    **dict.fromkeys(("ukrainian", "ukr", "ua", "українська"), "uk"),
}
_UNBREAKING_HYPHEN = "-\u2060"  # a search of the PDF still finds "engine-h"
_DIGITS = {"": 4, "fine": 6, "exact": 12}
_PLACEHOLDER = re.compile(r"\{(\w+)(?::([^{}]*))?\}")
_TAG = re.compile(r"</?(?:sub|sup|i|b)>")
_ESCAPED_TAG = re.compile(r"&lt;(/?(?:sub|sup|i|b))&gt;")


def spell_language(typed: Any) -> Any:
    """A language's code, for the code in any case or for its name. The caller checks it."""
    if not isinstance(typed, str):
        return typed
    return _LANGUAGE_NAMES.get(typed.lower(), typed.lower())


@dataclass(frozen=True, init=False)
class Message:
    """Something to say, in no language yet."""

    key: str
    arguments: Mapping[str, Any]

    def __init__(self, key: str, /, **arguments: Any) -> None:
        object.__setattr__(self, "key", key)
        object.__setattr__(self, "arguments", arguments)


@dataclass(frozen=True)
class Notice:
    """A warning: a code for programs, and a message that tells an engineer what to do."""

    code: str
    message: Message
    methods: tuple[str, ...] = ()
    """The ids of the methods that it concerns, which the executor fills in."""


class Language:
    """Says messages, numbers and dates in one language, for one time unit."""

    def __init__(self, code: str = "en", time_unit: str = "h") -> None:
        self.code = code
        self._style = catalogue(code, "language")
        self.numbers = Numbers(*(self._style[key] for key in ("decimal", "thousands", "percent")))
        self.unit = self._style.get(f"units.{time_unit}", time_unit)

    def text(self, message: Message | str, /, **arguments: Any) -> str:
        """A message, or a key with its arguments, as plain text."""
        entry, arguments = self._look_up(message, arguments)
        return self._fill(_TAG.sub("", entry), arguments, self.text, str)

    def html(self, message: Message | str, /, **arguments: Any) -> str:
        """The same as HTML, with every argument escaped."""
        entry, arguments = self._look_up(message, arguments)
        markup = _ESCAPED_TAG.sub(r"<\1>", html.escape(entry, quote=False))
        arguments["unit"] = self.unit.replace("-", _UNBREAKING_HYPHEN)
        return self._fill(markup, arguments, self.html, html.escape)

    def date(self, day: datetime.date) -> str:
        from babel.dates import format_date

        return format_date(day, self._style["date"], locale=self.code)

    def _look_up(
        self, message: Message | str, arguments: dict[str, Any]
    ) -> tuple[str, dict[str, Any]]:
        if isinstance(message, Message):
            arguments = {**message.arguments, **arguments}
            message = message.key
        topic, _, name = message.partition(".")
        return catalogue(self.code, topic)[name], {"unit": self.unit, **arguments}

    def _fill(
        self,
        entry: str,
        arguments: Mapping[str, Any],
        say: Callable[[Message], str],
        escape: Callable[[str], str],
    ) -> str:
        def write(value: Any, style: str) -> str:
            if isinstance(value, Message):
                return say(value)
            if isinstance(value, list | tuple):
                return self._style["list"].join(write(each, style) for each in value)
            return escape(self._format(value, style))

        return _PLACEHOLDER.sub(lambda found: write(arguments[found[1]], found[2] or ""), entry)

    def _format(self, value: Any, style: str) -> str:
        if isinstance(value, datetime.date):
            return self.date(value)
        if isinstance(value, Beside):
            return self.numbers.apart(value.value, value.limit)
        if value is not None and not isinstance(value, Real):
            return str(value)
        number = None if value is None else float(value)
        if "|" in style:
            return self._plural(number or 0, style.split("|"))
        if style == "%":
            return self.numbers.percent(number)
        if style.isdigit() or isinstance(value, Integral):
            return self.numbers.fixed(number, int(style) if style.isdigit() else 0)
        return self.numbers.short(number, _DIGITS[style])

    def _plural(self, count: float, forms: list[str]) -> str:
        if len(forms) == 2 and self.code == "en":  # spares `reliab check` Babel's locale data
            return forms[count != 1]
        from babel import Locale

        form = Locale(self.code).plural_form(int(count) if count == int(count) else count)
        return forms[{"one": 0, "many": -1}.get(form, 1)]


@cache
def catalogue(code: str, topic: str) -> dict[str, str]:
    """One file of a language's catalogue, by dotted key."""
    if not topic.isidentifier():  # a user's template may not read other files through a key
        raise KeyError(topic)
    with (TEMPLATES / "locales" / code / f"{topic}.toml").open("rb") as file:
        return dict(_flatten(tomllib.load(file)))


def _flatten(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
