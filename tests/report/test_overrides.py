from pathlib import Path

import pytest
from pypdf import PdfReader

from reliab_spec.report import page

PART = "parts/conclusion.html.j2"


@pytest.fixture
def run_with(reliab, write_spec):
    def run(files, kind="html"):
        for name, text in files.items():
            write_spec(text, name=f"own/{name}")
        spec = "data: {values: [10*, 20*]}\nmethods: [exponential]\n"  # no failure, so no chart
        write_spec(spec + "report: {templates: own, customer: <Buyer>}")
        return reliab("run", "spec.yaml", "--format", kind)

    return run


def test_an_override_replaces_one_part_and_may_include_the_original(run_with):
    own = f'{{% include "builtin/{PART}" %}}<p class="own">For {{{{ report.customer }}}}</p>'
    link = '<a href="https://laboratory.example">Our site</a>'
    style = ".own { text-transform: uppercase }"
    done = run_with({PART: own + link, "report.css": style}, "pdf,html")
    assert done.status == 0, done.err
    text = " ".join(each.extract_text() for each in PdfReader("reports/spec.pdf").pages)
    assert "Conclusion" in text
    assert "FOR <BUYER>" in text
    assert "For &lt;Buyer&gt;" in Path("reports/spec.html").read_text("utf-8")


def test_an_edit_shows_in_the_next_run(run_with):
    for word in ("first draft", "second draft"):
        run_with({"layout.html.j2": word})
        assert Path("reports/spec.html").read_text("utf-8") == word


@pytest.mark.parametrize(
    ("line", "error"),
    [
        ("{% if %}", "not a valid template"),
        ("{{ 1|nothing }}", "No filter named 'nothing'"),
        ("{{ custmer }}", "'custmer' is undefined"),
        ("{{ report.custmer }}", "has no attribute 'custmer'"),
        ("{{ 1 / 0 }}", "ZeroDivisionError"),
        ("{{ t('report.nothing') }}", "nothing"),
        ("{% include '../spec.yaml' %}", "there is no template"),
        ("{% include 'report.html.j2' %}", "includes itself"),
        ("{{ report.__class__ }}", "sandbox"),
        ("{{ plan.spec_file.path.write_text('x') }}", "sandbox"),
        ("{{ plan.datasets[0].sample.rows.tofile('x') }}", "sandbox"),
        ("{{ report.parse_file('spec.yaml') }}", "sandbox"),
        ("{{ parts[0].step.method.options.parse_file('spec.yaml') }}", "sandbox"),
        ("{{ parts.clear() }}", "sandbox"),
        ('<img src="https://pictures.example/a.png">', "nothing from outside itself"),
        ('<img src="beside.png">', "nothing from outside itself"),
        ('<a rel="attachment" href="spec.yaml">a</a>', "nothing from outside itself"),
        ('<p style="background: URL( beside.png )">', "nothing from outside itself"),
        ("<script>1</script>", "nothing from outside itself"),
    ],
)
def test_a_mistake_is_placed_in_its_file_and_line(run_with, line, error):
    done = run_with({"report.html.j2": f"<p>fine</p>\n{line}\n"})
    assert done.status == 2
    assert done.err.startswith(f"{Path('own/report.html.j2')}:2:"), done.err
    assert error in done.err
    assert not Path("reports").exists()


@pytest.mark.parametrize(
    ("rule", "error"),
    [('@import "more.css";', "nothing from outside itself"), ("p { colour: red }", "colour")],
)
def test_a_mistake_in_the_style_sheet_is_placed_too(run_with, rule, error):
    done = run_with({"report.css": f"h1 {{ color: red }}\n{rule}"}, "pdf")
    assert done.status == 2
    assert done.err.startswith(f"{Path('own/report.css')}:2:"), done.err
    assert error in done.err


def test_an_override_that_lacks_what_a_builtin_template_needs_is_the_users_to_mend(run_with):
    done = run_with({"macros.html.j2": ""})
    assert done.status == 2
    assert done.err.startswith("own: ")


def test_a_bug_is_not_blamed_on_the_overrides(run_with, monkeypatch):
    monkeypatch.setattr(page, "find_versions", None)
    assert run_with({"report.css": ""}).status == 70


def test_a_folder_that_overrides_nothing_is_refused(run_with):
    done = run_with({"masthead.html.j2": ""})
    assert done.status == 2
    assert "spec.yaml:3:21" in done.err
    assert "Did you mean parts/masthead.html.j2?" in done.err


def test_a_link_out_of_the_folder_is_refused(run_with, folder):
    Path("own").mkdir()
    Path("own/layout.html.j2").symlink_to(folder / "spec.yaml")
    assert "not a link out of it" in run_with({}).err
