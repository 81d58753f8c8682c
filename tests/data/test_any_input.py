"""Properties that hold for any file."""

import csv
import io
from math import inf

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from reliab_spec import InputError
from reliab_spec.core.language import Language
from reliab_spec.data import SourceError

PIECES = [
    *("time", "status", "count", "group", "start", "end", "failures", "censored", "tested"),
    *("machine", "event", "failure", "Наработка, ч", "итого", "A", "h", "0", "1", "2", "872*"),
    *("1,234", "600.5", "1 025", "1:30", "1e400", "-", "", '"', " ", "\u00a0", "\x1f", "\r", "é"),
]
HEADERS = [
    *("time", "time,status,count,group", "start,end,count", "start,end,failures,censored"),
    *("machine,time,event", "A,B", "tested,failures", ""),
]
TABLES = st.builds(
    lambda header, rows, delimiter: "\n".join(map(delimiter.join, [header.split(","), *rows])),
    st.sampled_from(HEADERS),
    st.lists(st.lists(st.sampled_from(PIECES), max_size=4), max_size=6),
    st.sampled_from([",", ";", "\t", " ", ", ", "|", ""]),
)
SETTINGS = st.fixed_dictionaries(
    {},
    optional={
        "layout": st.sampled_from(["lives", "intervals", "grouped", "log", "readings", "samples"]),
        "delimiter": st.sampled_from(["comma", "space", "none"]),
        "decimal": st.sampled_from(["point", "comma"]),
        "durations": st.just("hours"),
    },
)


@settings(max_examples=400)
@given(st.binary() | st.text().map(str.encode) | TABLES.map(str.encode), st.just({}) | SETTINGS)
def test_any_bytes_give_data_or_a_located_error(read, content, options):
    try:
        dataset = read(content, **options)
    except InputError as error:
        assert all(problem.place.file == "data.csv" for problem in error.problems)
    except SourceError as error:
        assert error.key
    else:
        assert dataset.sample.units > 0
        assert all(Language("uk").text(sentence) for sentence in dataset.reading)


WORDS = [
    ("utf-8", "time", "status", "failed", "censored"),
    ("cp1252", "Operating time (µs)", "FAILED", "yes", "no"),
    ("utf-8-sig", "Hours", "Censored", "0", "1"),
    ("cp1251", "Наработка, мото-ч", "Состояние", "Отказ", "Приостановка"),
    ("utf-16", "Наробіток (год)", "Відмова", "так", "ні"),
]


@settings(max_examples=200)
@given(
    rows=st.lists(st.tuples(st.integers(0, 10**9), st.booleans()), min_size=1, max_size=8),
    words=st.sampled_from(WORDS),
    marks=st.sampled_from([(".", ""), (".", ","), (",", ""), (",", "."), (",", "\u00a0")]),
    dialect=st.fixed_dictionaries(
        {
            "delimiter": st.sampled_from(",;\t"),
            "quoting": st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
            "lineterminator": st.sampled_from(["\n", "\r\n", "\r"]),
        }
    ),
    titles=st.sampled_from([[], [["Axles, batch 12"], []], [["Batch", "12"], ["", ""]]]),
    order=st.permutations(range(4)),
    note=st.sampled_from(["", "seen; noted, twice", 'a 3" pipe', "two\r\nlines"]),
)
def test_a_table_reads_back_from_any_dialect(
    lives, rows, words, marks, dialect, titles, order, note
):
    encoding, time, status, failed, censored = words
    local = str.maketrans({".": marks[0], ",": marks[1]})
    table = [[time, status, "Notes", ""]] + [
        [f"{cents / 100:,.2f}".translate(local), failed if has_failed else censored, note, ""]
        for cents, has_failed in rows
    ]
    writer = csv.writer(stream := io.StringIO(), **dialect)
    writer.writerows([*titles, *([row[column] for column in order] for row in table)])
    expected = [(cents / 100, cents / 100 if has_failed else inf, 1) for cents, has_failed in rows]
    assert lives(stream.getvalue().encode(encoding)) == expected


@given(st.from_regex(r"[0-9]{1,20}\.[0-9]{0,22}(e-?[0-9])?", fullmatch=True))
@example("9007199254740993.0")  # halfway between two floats
@example("4503599627370496.5")
@example("4503599627370497.5")
def test_a_number_is_rounded_as_python_rounds_it(lives, text):
    assert lives(f"time,id\n{text},a\n")[0][0] == float(text)


@pytest.mark.parametrize("style", ["", ".2f", ".14f", ".6e"])
def test_a_long_file_reads_as_its_rows_do(read, style):
    random = np.random.default_rng(7)
    times, failed = random.weibull(0.7, 40_000) * 1000, random.random(40_000) < 0.5
    texts = [format(time, style) for time in times.tolist()]
    groups = [f"group {row % 700}" + "!" * 90 * (row % 9000 == 1) for row in range(len(texts))]
    rows = zip(texts, np.where(failed, "failed", "censored"), groups, strict=True)
    sample = read("time,status,group\n" + "\n".join(map(",".join, rows))).sample
    assert sample.sample.starts.tolist() == [float(text) for text in texts]
    assert (np.isfinite(sample.sample.ends) == failed).all()
    assert [sample.group_names[code] for code in sample.groups] == groups
