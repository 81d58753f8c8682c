import datetime

import pytest

from reliab_spec.core.language import Language, Message


@pytest.mark.parametrize(
    ("code", "count", "words"),
    [
        ("en", 1, "1 failure,"),
        ("en", 21, "21 failures,"),
        ("ru", 21, "21 отказ,"),
        ("ru", 3, "3 отказа,"),
        ("ru", 11, "11 отказов,"),
        ("uk", 0, "0 відмов,"),
        ("uk", 22, "22 відмови,"),
    ],
)
def test_a_noun_agrees_with_its_number(code, count, words):
    assert words in Language(code).text("report.data.log_counts", units=2, failures=count, time=5)


def test_dates_and_known_units_are_local():
    day = datetime.date(2026, 3, 4)
    assert [Language(code).date(day) for code in ("en", "uk")] == ["4 March 2026", "04.03.2026"]
    assert Language("ru", "engine-h").unit == "мото-ч"
    assert Language("ru", "hectares").unit == "hectares"


def test_arguments_stay_text_however_deep_they_are():
    inner = Message("report.numbered", number="<b>{unit}</b>")
    outer = Message("verdict.in_group", name=inner, group="a & b")
    assert Language().html(outer) == "No.\u00a0&lt;b&gt;{unit}&lt;/b&gt; (a &amp; b)"
    assert Language().text(outer) == "No.\u00a0<b>{unit}</b> (a & b)"


def test_a_missing_string_is_an_error():
    with pytest.raises(KeyError):
        Language("uk").text("report.no_such_entry")
