"""A choice among known words is taken in any case. Keys and users' own text are not changed."""

import pytest

from reliab_spec import compile_spec

LIVES = {"values": [600, "872*", 1025]}


@pytest.mark.parametrize(
    ("typed", "code"), [("EN", "en"), ("Ru", "ru"), ("ua", "uk"), ("Русский", "ru")]
)
def test_a_language(typed, code):
    spec = {"data": LIVES, "methods": ["weibull"], "report": {"language": typed}}
    assert compile_spec(spec).report.language == code


def test_methods_and_their_choices():
    plan = compile_spec(
        {
            "data": {**LIVES, "layout": "Lives"},
            "methods": [
                "Kaplan-Meier",
                {"method": "Weibull", "id": "Axle", "bounds": "Likelihood ratio"},
                {"method": "compare", "distributions": ["Weibull", "log-normal"]},
            ],
            "requirements": [{"method": "Kaplan-Meier", "quantity": "Mean", "at_least": 5}],
        }
    )
    settings = {each.key: each.value for each in plan.settings}
    assert [step.id for step in plan.steps] == ["kaplan_meier", "Axle", "compare"]
    assert settings["methods[1].bounds"] == "likelihood_ratio"
    assert settings["methods[2].distributions"] == ("weibull", "lognormal")
    assert plan.requirements[0].method == "kaplan_meier"
