"""What each row's status or event means."""

import re

import numpy as np

from reliab_spec.core.errors import quote
from reliab_spec.core.language import Message
from reliab_spec.data.files.cells import Flags
from reliab_spec.data.mistakes import name_some
from reliab_spec.data.table import Table
from reliab_spec.data.words import fold_phrase, kind_of_heading, meaning_of_status

_LEGEND = re.compile(r"\b([01])\s*[-–—=:]\s*([^\W\d]+(?: [^\W\d]+)*)")


def read_statuses(table: Table, role: str, allowed: tuple[str, ...]) -> dict[str, Flags]:
    """The rows of each allowed meaning. In a log, a censored row is a machine's end."""
    texts, codes = table.words(role)
    given = {
        fold_phrase(code): meaning
        for meaning, listed in table.frame.source.statuses or ()
        for code in listed
    }
    flags = {} if given else _read_flags(table, role)
    meanings = []
    for text in texts:
        known = meaning_of_status(text) or ""
        meaning = given.get(fold_phrase(text)) or flags.get(known, known)
        meanings.append("end" if meaning == "censored" and "end" in allowed else meaning)
    rows = {meaning: np.array([each == meaning for each in meanings]) for meaning in allowed}
    if not all(is_known := [meaning in allowed for meaning in meanings]):
        unknown = ~np.array(is_known)[codes]
        hint = _how_to_declare(texts, meanings, allowed)
        if not any(is_known) and not any(text[:1].isdigit() for text in texts):
            title = quote(table.frame.titles[table.roles[role]])
            hint += f" If the column is no {role} at all, set `ignore_columns: [{title}]`."
        is_empty = np.array([not text for text in texts])[codes]
        table.mistakes.add(unknown & is_empty, lambda row: f"{table.name(role)} is empty. {hint}")
        table.refuse(unknown, role, f"is not a known {role}. {hint}")
    for meaning, chosen in rows.items():
        words = [text for text, is_meant in zip(texts, chosen, strict=True) if is_meant]
        if not {fold_phrase(word) for word in words} <= {meaning, "failure"}:
            said = Message(f"reading.meaning.{meaning}")
            table.frame.reading.append(
                Message("reading.codes", meaning=said, words=name_some(words))
            )
    return {meaning: chosen.take(codes) for meaning, chosen in rows.items()}


def _read_flags(table: Table, role: str) -> dict[str, str]:
    """What yes and no mean under this heading; nothing, if the heading leaves a doubt."""
    title, named = table.frame.titles[table.roles[role]], table.frame.source.named_columns
    kind = "censored" if "censored" in named else kind_of_heading(title)
    if kind == "result" and role not in named:
        return {}
    yes, no = ("censored", "failed") if kind == "censored" else ("failed", "censored")
    flags = {"yes": yes, "no": no}
    for digit, word in _LEGEND.findall(title):
        flag = "yes" if digit == "1" else "no"
        if meaning_of_status(word) not in (flag, flags[flag]):
            return {}
    return flags


def _how_to_declare(texts: list[str], meanings: list[str], allowed: tuple[str, ...]) -> str:
    """The file's codes are shown in no order: only its author knows which is which."""
    codes = [
        quote(text)
        for text, meaning in zip(texts, meanings, strict=True)
        if meaning not in allowed or meaning_of_status(text) in ("yes", "no")
    ]
    example = ", ".join(f"{meaning}: ..." for meaning in allowed[:2])
    words = ", ".join(allowed).replace("failed, end", "failure, end")
    return (
        f"Write one of {words}; or say under data what {', '.join(codes[:6])} "
        f"{'mean' if len(codes) > 1 else 'means'}, with `statuses: {{{example}}}`."
    )
