"""The PDF of the forest-machine study."""

import io
import os
import shutil
import subprocess
import sys

import pytest
from pypdf import PdfReader

from reliab_spec import ReliabError, compile_spec, execute
from reliab_spec.core.resources import EXAMPLES
from reliab_spec.report import render_bytes

SPEC = EXAMPLES / "forest-machine.yaml"


@pytest.fixture(scope="module")
def dated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dated")
    shutil.copy(SPEC.with_suffix(".csv"), folder)
    (folder / SPEC.name).write_bytes(SPEC.read_bytes() + b"  date: 2026-03-14\n")
    return folder / SPEC.name


@pytest.fixture(scope="module")
def outcome(dated):
    return execute(compile_spec(dated))


@pytest.fixture(scope="module")
def pdf(outcome):
    return render_bytes(outcome, "pdf")


def pages_of(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def test_it_shows_the_study(pdf):
    pages = pages_of(pdf)
    assert "Rejected at failure 7" in pages[0]
    assert "20.7%" in pages[0]
    assert "23.3%" in pages[0]
    assert "7176*1693453.01" in "".join(pages).replace(" ", "")


def test_every_page_is_numbered_and_the_end_is_marked(pdf):
    pages = pages_of(pdf)
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page
        assert "EXAMPLE" in page
    assert "End of the report" in pages[-1]


@pytest.mark.parametrize(("code", "verdict"), [("ru", "Не соответствует"), ("uk", "Не відповідає")])
def test_a_translation_has_decimal_commas_and_a_local_date(outcome, code, verdict):
    first = pages_of(render_bytes(outcome, "pdf", code))[0]
    assert all(words in first for words in (verdict, "20,7", "14.03.2026"))


def test_it_claims_pdfa_3u_and_carries_its_inputs(dated, outcome, pdf):
    reader = PdfReader(io.BytesIO(pdf))
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("3", "U")
    assert {name: files[0] for name, files in reader.attachments.items()} == {
        "forest-machine.yaml": dated.read_bytes(),
        "forest-machine.csv": SPEC.with_suffix(".csv").read_bytes(),
        "results.json": outcome.to_json().encode(),
    }


def test_a_rerun_elsewhere_with_no_system_font_gives_the_same_bytes(dated, pdf, tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig></fontconfig>")
    (tmp_path / "matplotlibrc").write_text("lines.linewidth: 9\nxtick.major.size: 20\n")
    elsewhere = {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf"), "TZ": "Asia/Tokyo"}
    command = [sys.executable, "-m", "reliab_spec", "run", dated, "-o", "."]
    subprocess.run(command, cwd=tmp_path, env=os.environ | elsewhere, check=True)
    assert (tmp_path / "forest-machine.pdf").read_bytes() == pdf


def test_a_character_that_the_typeface_lacks_is_located(write_spec):
    text = SPEC.read_text(encoding="utf-8").replace("product: Forest", "product: 森")
    path = write_spec(text.replace("forest-machine.csv", str(SPEC.with_suffix(".csv"))))
    with pytest.raises(ReliabError, match=r"spec\.yaml:\d+.*U\+68EE"):
        render_bytes(execute(compile_spec(path)), "pdf")
