"""Every mistake is reported, together, at its place."""

import pytest

from reliab_spec import InputError, compile_spec

LOG = "machine,time,event\nA,50,failure\nA,100,end\nB,90,end\n"


def spec(trial="plan: NMT, t_norm: 70", methods="[sprt]", more=""):
    return f"trial: {{{trial}}}\ndata: data.csv\nmethods: {methods}\n{more}"


def test_mistakes_in_keys_values_methods_and_data_come_together(refusal_of):
    said = refusal_of(
        """
        trial:
          plan: NM[rTz]
          alfa: 0.2
          beta: 20
        data: data.csv
        methods: [sprtt]
        report: {language: de}
        """,
        "machine,time,event\nA,-5,failure\n",
    )
    places = [line.split(": ")[0] for line in said.splitlines() if not line.startswith(" ")]
    assert places[:4] == ["spec.yaml:3:3", "spec.yaml:4:9", "spec.yaml:6:11", "spec.yaml:7:20"]
    assert places[4].startswith("data.csv:2")
    assert "Did you mean alpha?" in said
    assert "Did you mean sprt?" in said
    assert "write 20% or 0.2" in said
    assert "    4 |   beta: 20\n      |         ^" in said


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        (spec("plan: NMX, t_norm: 70"), "'NMX' is not a known plan"),
        (spec("t_norm: 70"), "the key plan is required"),
        (spec("plan: NMT"), "needs t_norm"),
        (spec("plan: NMT, t_norm: 0"), "expected a number above 0, found '0'"),
        (spec("plan: NMT, t_norm: 70, ratio: 0.9"), "0.9 is not above 1"),
        (spec("plan: NMT, t_norm: 70, ratio: 1.0001"), "limit of 2,000 failures"),
        (spec("plan: NMT, t_norm: 70, t_accept: 60"), "must be above t_norm"),
        (spec("plan: NMT, t_norm: 70, t_accept: 140, ratio: 1.5"), "Keep only one"),
        (spec("plan: NMT, t_norm: 70, alpha: 0.6, beta: 0.5"), "sum to less than 1"),
        (spec("plan: NMT, t_norm: 70, max_failures: 2001"), "over the limit of 2,000"),
        (spec("plan: NMT, t_norm: 70, units: 1"), "has 2 machines: A, B"),
        (spec("plan: NMT, t_norm: 70, units: 3"), "still needs its end row"),
        (spec("plan: NUT, t_norm: 70"), "machine A runs on after a failure"),
        (spec(methods="[sprt, sprt]"), "the id 'sprt' is taken"),
        (spec(methods="[]"), "name at least one of"),
        (spec(methods="[{id: a}]"), "expected a method's name"),
        (spec(methods="[{method: sprt, lines: {slop: 1}}]"), "Did you mean slope?"),
        (spec(more="version: 2"), "reads version 1"),
        (spec(more="confidence:"), "expected a number, found nothing"),
        (spec(more="report: {started: 2026-02-01, finished: 2026-01-01}"), "is before started"),
        ("data: data.csv\nmethods: [sprt]", "needs a trial"),
        ("trial: {plan: NMT, t_norm: 70}\nmethods: [sprt]", "`reliab plan` needs none"),
        (spec().replace("data.csv", "date.csv"), "Did you mean data.csv?"),
        (spec().replace("data.csv", "Data.xlsx"), "Did you mean data.csv?"),
        (spec().replace("data.csv", "“data.csv”"), "Did you mean data.csv?"),
        (spec().replace("data.csv", "x" * 300 + "\\a.csv"), "cannot read"),
        (spec().replace("data.csv", "[600, 872*]"), "`data: {values:"),
        (spec(more="alpha: 0.1"), "It belongs indented under trial."),
        (spec(more="language: ru"), "It belongs indented under report."),
        (spec(more="report: {title: A}"), "not indented"),
        (spec(more="report: {date: 30.02.2026}"), "the calendar has no day"),
        (spec(more="report: {signatures: [Tester]}"), "{role: Tester}"),
        (spec("plan: NMT, mtbf: 70"), "Did you mean t_norm?"),
        (spec("plan: NMT, t_nоrm: 70"), "is a Cyrillic letter"),
        (spec("plan: NMT, t_norm: 70 h"), "Leave the unit out."),
        (spec(methods="sprt, weibull"), "expected a list, in [brackets]"),
        (spec(methods="[{method: weibull, times: 50 100}]"), "could mean 50100 or [50, 100]"),
        ("- sprt", "a spec is a mapping"),
        ("", "a spec is a mapping"),
    ],
)
def test_a_mistake_is_named(refusal_of, text, hint):
    said = refusal_of(text, LOG)
    assert hint in said
    assert said.startswith("spec.yaml:")


@pytest.mark.parametrize(
    ("requirement", "hint"),
    [
        ("method: spr, quantity: mean, at_least: 1", "Did you mean sprt?"),
        ("method: sprt, quantity: life, gamma: 90, at_least: 1", "does not estimate life"),
        ("method: sprt, quantity: life, at_least: 1", "needs gamma"),
        ("method: sprt, quantity: mean, time: 5, at_least: 1", "time belongs to"),
        ("method: sprt, quantity: mean", "either at_least or at_most"),
        ("method: sprt, quantity: mean, at_least: 1, at_most: 2", "either at_least or at_most"),
        ("method: sprt, quantity: mean, at_least: 0", "must be above 0"),
        ("method: sprt, quantity: reliability, time: 5, at_least: 95", "0.95 or 95%"),
        ("method: sprt, quantity: availability, at_least: 9x%", "found '9x%'"),
        ("method: sprt, quantity: mean, group: x, at_least: 1", "has no group 'x'"),
    ],
)
def test_a_requirement_is_checked_against_its_method(refusal_of, requirement, hint):
    assert hint in refusal_of(spec(more=f"requirements: [{{{requirement}}}]"), LOG)


@pytest.mark.parametrize(
    ("trial", "methods", "hint"),
    [
        ("plan: NUN", "[weibull]", "1 are censored, the first at data.csv:3"),
        ("plan: NUz, units: 4", "[weibull]", "4 units, but data.csv has 3"),
        ("plan: NMT, t_norm: 70", "[sprt]", "data.csv has the layout lives"),
    ],
)
def test_lives_are_checked_against_the_plan_and_the_method(refusal_of, trial, methods, hint):
    assert hint in refusal_of(spec(trial, methods), "time\n10\n20*\n30\n")


def test_a_missing_spec_is_an_input_error(folder):
    with pytest.raises(InputError, match="no file") as caught:
        compile_spec("nowhere.yaml")
    assert caught.value.problems[0].place.file == "nowhere.yaml"


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("data: data.csv\n  sheet: June\n", "as `file: NAME`"),
        ("methods:\n  - weibull\n    times: [50]\n", "`- method: NAME`"),
        ("PK\x03\x04\x14", "a spec is plain YAML text"),
    ],
)
def test_what_is_not_yaml_gets_a_hint(refusal_of, text, hint):
    assert hint in refusal_of(text)


def test_a_misspelt_methods_key_is_one_mistake(refusal_of):
    assert "at least one" not in refusal_of("data: data.csv\nmethod: sprt\n", LOG)


def test_a_spec_named_without_its_extension_is_suggested(write_spec):
    write_spec(spec())
    with pytest.raises(InputError, match=r"Did you mean spec\.yaml"):
        compile_spec("spec")
