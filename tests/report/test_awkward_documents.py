"""What the page says of data that the examples do not have."""

import html
import re

import pytest

from reliab_spec import compile_spec, execute
from reliab_spec.core.language import Language
from reliab_spec.report.page import fill_page

SPRT = 'trial: {plan: "NM[rTz]", t_norm: 70%s}\ndata: data.csv\nmethods: [sprt]'


@pytest.fixture
def page_of(write_spec):
    def fill(spec, data=None, code="en", with_data=True):
        plan = compile_spec(write_spec(spec, data), with_data=with_data)
        page = fill_page(execute(plan), Language(code, plan.time_unit))
        return html.unescape(page).replace("\u00a0", " ")

    return fill


def rows_of(page):
    cells = (re.findall(r"<td[^>]*>(.*?)</td>", row, re.S) for row in page.split("<tr"))
    return [[re.sub(r"<[^>]*>", "", cell).strip() for cell in row] for row in cells]


def log_of(machines, failures, end, start=0):
    rows = [f"M{each},{start},start\nM{each},{start + end},end" for each in range(machines)]
    rows += [f"M0,{start + time},failure" for time in failures]
    return "\n".join(["machine,time,event", *rows])


def test_the_moment_of_acceptance_has_a_row_between_the_failures(page_of):
    rows = rows_of(page_of(SPRT % "", log_of(2, [50, 190], end=200)))
    first = rows.index(["1", "50", "50*", "100", "0.87"])
    # Wald's accept line at one failure: (ln 4 + ln 1.64) / (1/70 − 1/114.8) = 337.403.
    assert rows[first + 1] == ["▶ Accepted", "337.403", "2.94"]
    assert rows[first + 2] == ["2", "190", "190*", "380", "3.31"]


@pytest.mark.parametrize(("start", "cells"), [(0, 11), (123_456_789, 3)])
def test_meters_are_left_out_when_they_would_overflow_their_cells(page_of, start, cells):
    page = page_of(SPRT % "", log_of(8, [10], end=11, start=start))
    assert [len(row) for row in rows_of(page) if row[-2:] == ["80", "0.70"]] == [cells]
    assert ("only the totals" in page) == (cells == 3)


def test_a_long_rule_keeps_every_row_in_order(page_of):
    page = page_of(SPRT % ", ratio: 1.2", log_of(1, [], end=5))
    counts = [row[0] for row in rows_of(page) if len(row) == 3 and row[0].isdigit()]
    assert len(counts) > 60
    assert counts == [str(count) for count in range(len(counts))]


def test_a_plan_never_rounds_down_a_time_that_must_be_reached(page_of):
    page = page_of(SPRT % ", units: 2", with_data=False)
    assert ["2", "125", "267", "301", "519"] in rows_of(page)  # 248.67 / 2 and 1036.75 / 2


def test_with_no_failure_only_bounds_are_printed(page_of):
    rows = rows_of(page_of("data: {values: [400*, 400*]}\nmethods: [exponential]"))
    assert ["Mean life, h", "—", "267", "∞"] in rows  # 800 / ln 20
    assert not any("1.000" in cell for row in rows for cell in row)


@pytest.mark.parametrize(("lives", "noted"), [("1, 3, 9, 200", True), ("98, 99, 100, 103", False)])
def test_a_negative_life_is_explained(page_of, lives, noted):
    page = page_of(f"data: {{values: [{lives}]}}\nmethods: [normal]")
    assert ("No life can be below zero" in page) == noted


@pytest.mark.parametrize(("heading", "noted"), [("group", True), ("note", False)])
def test_an_outlier_within_its_group_is_said_to_be_so(page_of, heading, noted):
    rows = "".join(f"{time},A\n" for time in (1, *range(100, 120)))
    page = page_of("data: data.csv\nmethods: [exponential]", f"time,{heading}\n{rows}")
    assert "Anomalous values" in page
    assert ("Each group of the data is screened alone" in page) == noted
