import re


def test_each_setting_is_marked_with_its_origin(reliab, forest):
    rows = [re.split(r"  +", line.strip()) for line in reliab("validate", forest).out.splitlines()]
    assert ["trial.t_norm", "70", "given"] in rows
    assert ["confidence", "0.9", "default"] in rows
    assert ["trial.t_accept", "114.8", "derived"] in rows
    assert ["trial.max_failures", "12", "derived"] in rows


def test_limits_that_differ_between_tests_are_listed_under_each(reliab, write_spec):
    spec = write_spec("trial: {plan: NMT, t_norm: 70}\nmethods: [sprt, fixed_duration]\n")
    keys = re.findall(r"\S+\.max_time", reliab("validate", spec).out)
    assert keys == ["methods[0].max_time", "methods[1].max_time"]


def test_a_spec_with_no_data_yet_is_valid_as_a_plan(reliab, write_spec):
    plan = "trial: {plan: NMT, t_norm: 70}\nmethods: [sprt]\n"
    assert "valid as a test plan" in reliab("validate", write_spec(plan)).out
    assert reliab("validate", write_spec(plan + "data: missing.csv")).status == 2


def test_an_overrides_syntax_is_checked(reliab, spec_that, write_spec):
    write_spec("{% if %}", name="own/layout.html.j2")
    done = reliab("validate", spec_that("accept", more="report: {templates: own}"))
    assert done.status == 2
    assert "layout.html.j2:1: not a valid template" in done.err
