"""Specs as people save them are read rightly, or refused with a hint."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliab_spec import InputError, compile_spec
from reliab_spec.spec.yaml_reader import read_document

TEXT = "title: Партия №12\ntrial:\n  alpha: 0,2\n"
ROOT = {"title": "Партия №12", "trial": {"alpha": "0,2"}}


def read(content):
    document = read_document("s.yaml", content.encode() if isinstance(content, str) else content)
    if document.problems:
        raise InputError(*document.problems)
    return document.root


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, line_end):
    assert read(TEXT.replace("\n", line_end).encode(encoding)) == ROOT


@pytest.mark.parametrize(
    ("text", "root"),
    [
        (
            "a: 12.10\nb: no\nc: 007\nd: 20%\ne:",
            {"a": "12.10", "b": "no", "c": "007", "d": "20%", "e": None},
        ),
        ("a:\t1\t# note\nb:\u00a02\t\nc\u00a0: 3", {"a": "1", "b": "2", "c": "3"}),
        ("a:\n\t- b: 1\n\t\tc: 2\n", {"a": [{"b": "1", "c": "2"}]}),
        ('a: "\t"\nb: {c: "\t", d: 1}', {"a": "\t", "b": {"c": "\t", "d": "1"}}),
        ("{a: 0,2, b: 12,5%,c: 1}", {"a": "0,2", "b": "12,5%", "c": "1"}),
        ("a: [50,100]\nb: [1,2,3]", {"a": ["50", "100"], "b": ["1", "2", "3"]}),
        ("a: [600, 872*, '0,5']", {"a": ["600", "872*", "0,5"]}),
        ("file: C:\\data\\new.csv", {"file": "C:\\data\\new.csv"}),
        ('file: "C:\\\\data\\\\new.csv"', {"file": "C:\\data\\new.csv"}),
        (
            "a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}",
            {"a": {"x": "1", "y": "2"}, "b": {"x": "1", "y": "3"}},
        ),
        ("<<: [{x: 1}, {x: 2, y: 2}]", {"x": "1", "y": "2"}),
        ("a: !!str null\nb: !!float 1", {"a": "null", "b": "1"}),
        ("---\na: 1\n---\n", {"a": "1"}),
        ("title: Axles # 12 of them", {"title": "Axles"}),
        ("# nothing\n", None),
    ],
)
def test_scalars_arrive_as_typed(text, root):
    assert read(text) == root


@pytest.mark.parametrize(
    ("text", "line", "hint"),
    [
        ("a: 1\ntitle: Trial: batch 12\n", 2, "holds a colon"),
        ("trial: {plan: NM[rTz], units: 2}\n", 1, '"NM[rTz]"'),
        ('data: "C:\\data\\x.csv"\n', 1, "backslash"),
        ('data: "logs\\new.csv"\n', 1, "backslash"),
        ("a:\n  b: 1\n\tc: 2\n", 3, "not tabs"),
        ("a:\n  b:1\n  c: 2\n", 2, "space after the colon"),
        ("a:\n  b: 1\n c: 2\n", 3, "lines up"),
        ("a: [1, 2\nb: 3\n", 2, "[ on line 1 closed"),
        ('title: "Belarus" tractors\n', 1, "the whole text"),
        ("title: Batch #12\n", 1, "'#12' begins a comment"),
        ("report:\n  batch: #12\n", 2, "'#12' begins a comment"),
        ("```yaml\na: 1\n```\n", 1, "Remove this line"),
        ("a: [600,5, 872,5]\n", 1, "Write 600.5"),
        ("gamma: [99,5]\n", 1, "Write 99.5"),
        ("a: [0,25]\n", 1, "Write 0.25"),
        ("a: [5,1,000]\n", 1, "one number or two"),
        ("a: [*872]\n", 1, "872*"),
        ("a: 1\nb: 2\na: 3\n", 3, "first given on line 1"),
        ("a: !!python/object:os.system x\n", 1, "tag"),
        ("a: 1\n---\nb: 2\n", 3, "second document"),
        ("a: &a [*a]\n", 1, "inside its own anchor"),
        ("<<: 1\n", 1, "merges mappings"),
        ("a: 1\n[b]: 2\n", 2, "a key must be a name"),
        ("a: 1\nb: \x07\n", 2, "U+0007"),
    ],
)
def test_a_slip_gets_its_line_and_a_hint(text, line, hint):
    with pytest.raises(InputError) as caught:
        read(text)
    assert str(caught.value).startswith(f"s.yaml:{line}:")
    assert hint in str(caught.value)


def test_an_unknown_encoding_is_refused_rather_than_garbled():
    with pytest.raises(InputError, match="Save the spec as UTF-8"):
        read("title: 林业机械可靠性试验\n".encode("gbk"))


def aliases(levels, width, first="x"):
    lines = [f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * width)}]" for n in range(levels)]
    return "\n".join([f"a0: &a0 {first}", *lines])


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("#" * (2**20 + 1), "1 MiB"),
        (aliases(30, 10), "100,000 nodes"),
        (aliases(3, 10, "x" * 50_000), "100,000 nodes"),
        ("a: [" + "1," * 200_000 + "]", "100,000 nodes"),
        ("[" * 100_000, "50 levels"),
        (aliases(60, 1), "50 levels"),
    ],
    ids=["size", "aliases", "long aliases", "nodes", "depth", "depth by aliases"],
)
def test_a_limit_is_named(text, limit):
    with pytest.raises(InputError, match=limit):
        read(text)


PIECES = [
    *("title: ", "data: ", "values: ", "methods: ", "sprt", "weibull", "trial: ", "plan: NMT"),
    *("t_norm: ", "columns: ", "where: ", "statuses: ", "encoding: ", "0,2", "872*", "5", "я"),
    *("\n", "\n  ", "\t", "- ", "[", "]", "{", "}", ", ", '"', "'", "&a ", "*a", "<<: ", "? "),
    *("!", "|", "#", "---", "%YAML 1.3\n", '"\\U99999999"', '"\\ud800"', "\x85", "\u2028"),
]


@settings(max_examples=300)
@given(st.binary() | st.lists(st.sampled_from(PIECES), max_size=12).map("".join).map(str.encode))
def test_any_bytes_compile_or_give_a_located_error(tmp_path_factory, content):
    path = tmp_path_factory.getbasetemp() / "any.yaml"
    path.write_bytes(content)
    try:
        assert compile_spec(path).steps
    except InputError as error:
        assert error.problems
        assert all(problem.place.file == str(path) for problem in error.problems)
