"""Recognising headings, statuses and names however they were typed."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache

from reliab_spec.data import vocabulary

STATUS_KINDS = ("status", "event", "failed", "result", "censored")
"""The kinds of heading under which a unit's status may stand."""

_LOOK_ALIKES = str.maketrans("авеёікмнорстух№–—‑−", "abeeikmhopctyx#----", "'’ʼ`")
_UNIT_AFTER = re.compile(r"\s*(?:[(\[]|,|/(?=\s*\w+$))")
_RUNNING_SUM = re.compile("cumul|%|percent|накоп|нараст|нарост", re.IGNORECASE)
_LONGEST = 200  # characters; no known phrase is near it


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Lower case, with Cyrillic letters that look like Latin ones replaced by those."""
    text = unicodedata.normalize("NFKC", text.replace("№", "#")).casefold()
    return " ".join(text.translate(_LOOK_ALIKES).split())


def fold_name(name: str) -> str:
    """What is left of a name when every doubtful difference is gone: `МТЗ-01` as `mt31`."""
    name = re.sub(r"(?<=[^\W\d]{2})3", "з", fold(name))
    name = re.sub(r"(?<=\D)[ _-]+|[ _-]+(?=\D)", "", name)
    return re.sub(r"(?<![\d.,])0+(?=\d)|[.,]0+$", "", name).replace("з", "3")


@lru_cache(maxsize=4096)
def fold_phrase(text: str) -> str:
    """A phrase's words without their punctuation, or its signs if it has no words."""
    folded = fold(text[:_LONGEST])
    if found := re.fullmatch(r"(-?\d+)(?:[.,]0+)?", folded):
        return found[1]
    return " ".join(re.findall(r"[^\W_]+|[#%]", folded)) or folded


def split_unit(heading: str) -> tuple[str, str]:
    """`Time (h)` as `Time` and `h)`."""
    name, *rest = _UNIT_AFTER.split(unicodedata.normalize("NFKC", heading.replace("№", "#")), 1)
    return name, "".join(rest)


@lru_cache(maxsize=4096)
def kind_of_heading(heading: str) -> str | None:
    """A key of HEADINGS, for a known heading with or without a unit after it."""
    known = _index("HEADINGS")
    if kind := known.get(fold_phrase(heading)):
        return kind
    if _RUNNING_SUM.search(heading):
        return None
    words = fold_phrase(split_unit(heading[:_LONGEST])[0]).split()
    while " ".join(words) not in known and words and words[-1] in _phrases(vocabulary.UNITS):
        words.pop()
    return known.get(" ".join(words))


def resembles(heading: str, kinds: Iterable[str]) -> bool:
    """Whether a heading is a misspelling or a part of one of these kinds, or begins with one."""
    phrase = fold_phrase(split_unit(heading[:_LONGEST])[0])
    known = [each for kind in kinds for each in _phrases(vocabulary.HEADINGS[kind])]
    return any(
        len(part) > 3
        and (
            any(each.startswith(part) and " " not in each for each in known)
            or difflib.get_close_matches(part, known, n=1, cutoff=0.78)
        )
        for part in {phrase, *phrase.split()}
    )


def meaning_of_status(status: str) -> str | None:
    """A key of STATUSES."""
    if re.search(r"[?!~≠]", status):
        return None
    if status in ("о", "О"):  # Cyrillic, for отказ; the Latin letter may stand for operating
        return "failed"
    return _index("STATUSES").get(fold_phrase(status))


def is_unit(text: str) -> bool:
    words = [word for word in fold_phrase(text).split() if word not in _phrases("in, в, у")]
    return bool(words) and all(word in _phrases(vocabulary.UNITS) for word in words)


def names_hours(heading: str) -> bool:
    """Whether a heading says that its times are hours. `Час` alone is Ukrainian for time."""
    words = fold_phrase(heading).split()
    hours = _phrases(vocabulary.HOURS)
    return any(word in hours for word in words[words[:1] == [fold("час")] :])


def is_total(label: str) -> bool:
    phrase = fold_phrase(split_unit(label[:_LONGEST])[0])
    beginnings = tuple(f"{each} " for each in _phrases(vocabulary.TOTALS_BEGIN))
    return phrase in _phrases(vocabulary.TOTALS) or phrase.startswith(beginnings)


def may_begin_total(beginning: str) -> bool:
    """Whether a text's first letters leave it possible that `is_total`."""
    return fold(beginning)[:3].rstrip(" :") in _beginnings_of_totals()


@cache
def _beginnings_of_totals() -> set[str]:
    return {label[:length] for label in _phrases(vocabulary.TOTALS) for length in (1, 2, 3)}


@cache
def _phrases(listed: str) -> frozenset[str]:
    return frozenset(fold_phrase(each.strip()) for each in listed.split(","))


@cache
def _index(table: str) -> dict[str, str]:
    lists: dict[str, str] = getattr(vocabulary, table)
    return {phrase: key for key, listed in lists.items() for phrase in _phrases(listed)}
