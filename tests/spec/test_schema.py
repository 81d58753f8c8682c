import pytest
from jsonschema import Draft202012Validator
from ruamel.yaml import YAML

from reliab_spec.core.resources import EXAMPLES
from reliab_spec.methods import find_method, method_names
from reliab_spec.spec.schema import build_schema

SCHEMA = build_schema()


def mistakes_in(text):
    """As an editor reads YAML: with typed numbers, and dates left as text."""
    yaml = YAML(typ="safe", pure=True)
    yaml.Constructor = type("Editor", (yaml.Constructor,), {})
    yaml.Constructor.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)
    return [error.message for error in Draft202012Validator(SCHEMA).iter_errors(yaml.load(text))]


def mappings_in(value):
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    for each in value if isinstance(value, list) else ():
        yield from mappings_in(each)


def test_it_is_a_valid_schema_with_a_description_on_every_key():
    Draft202012Validator.check_schema(SCHEMA)
    keys = [key for each in mappings_in(SCHEMA) for key in each.get("properties", {}).items()]
    assert len(keys) > 100
    assert [name for name, key in keys if not key.get("description")] == []
    assert not [each for each in mappings_in(SCHEMA) if each.keys() & {"ge", "gt", "le", "lt"}]


@pytest.mark.parametrize("name", method_names())
def test_it_has_every_option_of_every_method(name):
    options = find_method(name).options
    assert SCHEMA["$defs"][options.__name__]["properties"].keys() == options.model_fields.keys()
    assert mistakes_in(f"methods: [{{method: {name}, no_such_option: 1}}]")


@pytest.mark.parametrize("spec", sorted(EXAMPLES.rglob("*.yaml")), ids=lambda spec: spec.stem)
def test_every_example_fits(spec):
    assert mistakes_in(spec.read_text("utf-8")) == []


@pytest.mark.parametrize(
    "text",
    [
        "methods: sprt",
        "methods: [weibull]\nreport:\nrequirements:",
        "methods: [{method: weibull, gamma: 90, times: 100, data: own.csv}]",
        "methods: [{method: weibull, gamma: [90%, 50]}]\ndata: {values: [600, 872*]}",
        "methods: [sprt]\ntrial:\n  plan: [NM(r,TΣ)]\n  alpha: 0,2\n  beta: 20%",
        "methods: [sprt]\nreport: {batch: 12.10, date: 14.03.2026}",
    ],
)
def test_the_short_forms_fit(text):
    assert mistakes_in(text) == []


@pytest.mark.parametrize(
    "text",
    [
        "title: no methods",
        "methods: [weibul]",
        "methods: [{id: nameless}]",
        "methods: [{method: sprt, design: walt}]",
        "methods: [{method: sprt, gamma: 90}]",
        "methods: [sprt]\ntrial: {plan: NMT, alpha: 20}",
        "methods: [sprt]\ndata: {flie: a.csv}",
        "methods: [sprt]\nreport: {language: de}",
    ],
)
def test_mistakes_do_not_fit(text):
    assert mistakes_in(text)
