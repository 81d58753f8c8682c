"""The names that programs may rely on. Names may be added; none may go."""

import subprocess
import sys

import reliab_spec
from reliab_spec import stats
from reliab_spec.core.resources import EXAMPLES


def test_the_three_steps_give_the_forest_machine_study(tmp_path):
    outcome = reliab_spec.execute(reliab_spec.compile_spec(EXAMPLES / "forest-machine.yaml"))
    assert (outcome.verdict, outcome.results["sprt"].stopped_at.failures) == ("reject", 7)
    written = reliab_spec.render(outcome, tmp_path / "results.json")
    assert written.read_text(encoding="utf-8") == outcome.to_json()


def test_every_listed_name_exists():
    for module, names in ((reliab_spec, reliab_spec.__all__), (stats, dir(stats))):
        assert all(getattr(module, name) is not None for name in names)


def test_the_statistics_load_none_of_the_pipeline():
    code = (
        "import sys; from reliab_spec.stats import wald_lines;"
        "print(*{'pydantic', 'jinja2', 'matplotlib', 'ruamel'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == ""


def test_render_destroys_no_signature(tmp_path):
    spec = {"data": {"values": [5, 9]}, "methods": ["exponential"]}
    outcome = reliab_spec.execute(reliab_spec.compile_spec(spec))
    pdf = reliab_spec.render(outcome, tmp_path / "report.pdf", language="EN")
    signed = pdf.read_bytes() + b"/ByteRange [0 1 2 3]"
    pdf.write_bytes(signed)
    assert reliab_spec.render(outcome, pdf).read_bytes() == signed
    assert reliab_spec.render(outcome, pdf, language="uk").read_bytes() != signed
    assert [each.read_bytes() for each in (tmp_path / "earlier").iterdir()] == [signed]
