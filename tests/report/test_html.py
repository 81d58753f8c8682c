import base64
import html
import io
import json
import re

import pytest
from fontTools.ttLib import TTFont

from reliab_spec import compile_spec, execute
from reliab_spec.core.resources import EXAMPLES
from reliab_spec.report import render_bytes
from reliab_spec.report.outside import find_outside

ODD_TEXT = '</title><script>alert(1)</script> {{ 7*7 }} $x^2$ "&amp; url(http://a) ∑'


@pytest.fixture(scope="module")
def outcome():
    return execute(compile_spec(EXAMPLES / "forest-machine.yaml"))


@pytest.fixture(scope="module")
def page(outcome):
    return render_bytes(outcome, "html", "uk").decode()


def test_it_is_one_small_file_that_fetches_nothing(page):
    assert all(url.startswith(("data:", "#")) for url in re.findall(r'url\("?([^)]*)', page))
    assert not re.search(r'\b(src|href)="(?!data:|#)', page)
    assert "default-src 'none'" in page
    assert "<svg" in page
    assert len(page) < 300_000


def test_the_fonts_hold_what_the_page_shows_and_little_more(page):
    fonts = re.findall(r"data:font/woff;base64,([^\"]*)", page)
    shown = set(html.unescape(re.sub(r"<[^>]*>", "", page.partition("<body>")[2]))) - {"\n"}
    regular = TTFont(io.BytesIO(base64.b64decode(fonts[0]))).getBestCmap()
    assert len(fonts) == 3
    assert shown | set("ВИПРОБУВАНЬ") <= set(map(chr, regular))
    assert len(regular) < 400


def test_a_rerun_gives_the_same_bytes(outcome, page):
    assert render_bytes(outcome, "html", "uk").decode() == page


def test_users_text_stays_text(write_spec):
    odd = json.dumps(ODD_TEXT)
    spec = f"""
        title: {odd}
        time_unit: {odd}
        data: {{values: [10, 20, 35, 50]}}
        methods: [{{method: weibull, id: {odd}}}]
        report: {{number: {odd}, laboratory: {odd}, notes: {odd}, signatures: [{{role: {odd}}}]}}
    """
    page = render_bytes(execute(compile_spec(write_spec(spec))), "html").decode()
    assert "<script" not in page
    assert find_outside(page) is None
    assert html.unescape(re.search("<h1>(.*)</h1>", page)[1]) == ODD_TEXT
    assert ODD_TEXT in html.unescape(re.search("<svg.*?</svg>", page, re.DOTALL)[0])
