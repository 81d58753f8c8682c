import dataclasses
import datetime
import hashlib
from pathlib import Path

import numpy as np
import pytest

from reliab_spec import InputError, compile_spec, execute

LOG = "machine,time,event\nA,50,failure\nA,100,end\nB,90,end\n"
SPEC = "trial:\n  plan: {}\n  t_norm: 70\ndata: data.csv\nmethods: [sprt]\n"


@pytest.mark.parametrize(
    "notation", ["NM[rTz]", "nmrtz", "'[NM(r,TΣ)]'", "[NM(r,TΣ)]", "'[N, М, (г, Т∑)]'"]
)
def test_a_plan_may_be_written_in_any_notation(write_spec, notation):
    assert compile_spec(write_spec(SPEC.format(notation), LOG)).trial.scheme == "NM[rTz]"


def test_each_setting_says_where_it_came_from(write_spec):
    plan = compile_spec(write_spec(SPEC.format("NMT"), LOG))
    settings = {setting.key: (setting.value, setting.origin) for setting in plan.settings}
    assert settings["trial.t_norm"] == (70, "given")
    assert settings["trial.alpha"] == (0.2, "default")
    assert settings["trial.t_accept"] == (pytest.approx(114.8), "derived")
    assert settings["trial.units"] == (2, "derived")


def test_a_plan_is_frozen_and_holds_the_bytes_that_it_read(write_spec):
    path = write_spec(SPEC.format("NMT"), LOG)
    plan = compile_spec(path)
    path.with_name("data.csv").unlink()
    hashes = execute(plan).to_dict()["provenance"]
    assert hashes["data_sha256"] == {"data.csv": hashlib.sha256(LOG.encode()).hexdigest()}
    assert hashes["spec_sha256"] == hashlib.sha256(path.read_bytes()).hexdigest()
    with pytest.raises(dataclasses.FrozenInstanceError):
        plan.confidence = 0.5


def test_a_mapping_compiles_as_its_yaml_does(write_spec):
    from_file = execute(compile_spec(write_spec(SPEC.format("NMT"), LOG))).to_dict()
    mapping = {
        "trial": {"plan": "NMT", "t_norm": np.float64(70)},
        "data": Path("data.csv"),
        "methods": ("sprt",),
        "report": {"date": datetime.date(2026, 3, 14), "batch": "null", "number": "1,500"},
    }
    from_mapping = execute(compile_spec(mapping)).to_dict()
    assert from_mapping["results"] == from_file["results"]
    assert from_mapping["report"].items() >= {"date": "2026-03-14", "batch": "null"}.items()


def test_a_mapping_that_holds_itself_is_refused():
    mapping = {}
    mapping["trial"] = mapping
    with pytest.raises(InputError, match="limit"):
        compile_spec(mapping)


def test_a_reproducible_build_sets_the_date(write_spec, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    assert compile_spec(write_spec(SPEC.format("NMT"), LOG)).date == datetime.date(1970, 1, 2)
