import pytest
from pydantic import TypeAdapter, ValidationError

from reliab_spec.core.fields import Count, Date, Gamma, Positive, Probability, Text


@pytest.mark.parametrize(
    ("kind", "typed", "meant"),
    [
        (Probability, "0.2", 0.2),
        (Probability, "0,2", 0.2),
        (Probability, "0,200", 0.2),
        (Probability, "20%", 0.2),
        (Probability, "7,5 %", 0.075),
        (Positive, "1 500,5", 1500.5),
        (Positive, "1e3", 1000),
        (Positive, "070", 70),
        (Count, "12.0", 12),
        (Gamma, "90%", 90),
        (Gamma, "0.5%", 0.5),
        (Text, "12.10", "12.10"),
    ],
)
def test_a_value_means_what_was_typed(kind, typed, meant):
    assert TypeAdapter(kind).validate_python(typed) == meant


@pytest.mark.parametrize(
    ("kind", "typed", "hint"),
    [
        (Probability, "20", "write 20% or 0.2"),
        (Probability, "0", "greater than 0"),
        (Positive, "1,500", "1500 or 1.500"),
        (Positive, "nan", "expected a number"),
        (Positive, "1e999", "expected a number"),
        (Positive, "70 h", "expected a number"),
        (Count, "2.5", "whole number"),
        (Gamma, "0.9", "meant as 90"),
        (Date, "03/04/2026", "2026-03-14"),
        (Text, "a\x1b[2J", "U\\+001B"),
    ],
)
def test_a_doubtful_value_is_refused_with_a_hint(kind, typed, hint):
    with pytest.raises(ValidationError, match=hint):
        TypeAdapter(kind).validate_python(typed)
