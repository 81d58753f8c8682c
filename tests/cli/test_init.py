import json
import re
import shlex
from pathlib import Path

import pytest

from reliab_spec.cli.examples import describe, list_examples
from reliab_spec.core.resources import EXAMPLES


def test_with_no_name_it_lists_the_examples_and_writes_nothing(reliab, folder):
    done = reliab("init")
    assert done.status == 0
    assert re.search(r"^forest-machine +Sequential test", done.out, re.MULTILINE)
    assert re.search(r"^batches +Three batches", done.out, re.MULTILINE)
    assert not list(folder.iterdir())


@pytest.mark.parametrize("name", list_examples())
def test_the_next_step_works_on_each_example(reliab, name):
    assert describe(list_examples()[name]).endswith(".")
    _, command, path = shlex.split(reliab("init", name, "my trial").out.rpartition("Next: ")[2])
    if command == "check":
        assert "1 accepted, 1 rejected, 1 undecided" in reliab(command, path).out
    else:
        assert reliab(command, path, "--format", "json").status == 0


@pytest.mark.parametrize("name", ["forest-machine", "batches"])
def test_each_spec_links_the_schema_beside_it(reliab, folder, name):
    reliab("init", name)
    specs = list(folder.rglob("*.yaml"))
    assert specs
    for spec in specs:
        link = re.search(r"# yaml-language-server: \$schema=(.*)", spec.read_text("utf-8"))[1]
        assert json.loads((spec.parent / link).read_bytes()) == json.loads(reliab("schema").out)


@pytest.mark.parametrize("name", ["forest-machine.yaml", "forest-machine.csv"])
def test_it_overwrites_nothing_and_then_writes_nothing(reliab, folder, name):
    Path(name).write_text("mine")
    done = reliab("init", "forest-machine")
    assert done.status == 2
    assert name in done.err
    assert {path.name: path.read_text() for path in folder.iterdir()} == {name: "mine"}


def test_examples_may_share_a_folder(reliab):
    Path("reliab.schema.json").write_text("mine")
    Path("forest-machine.csv").write_bytes((EXAMPLES / "forest-machine.csv").read_bytes())
    assert reliab("init", "forest-machine").status == 0
    assert Path("reliab.schema.json").read_text() == "mine"


def test_an_unknown_name_gets_the_nearest(reliab):
    done = reliab("init", "forest-machin")
    assert done.status == 2
    assert "Did you mean forest-machine?" in done.err
