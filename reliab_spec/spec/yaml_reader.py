"""A spec's bytes to a document."""

import re
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

from reliab_spec.core import limits
from reliab_spec.core.errors import InputError, Place, Problem
from reliab_spec.methods.support.contract import Key
from reliab_spec.spec.document import Document, name_key


def read_document(name: str, content: bytes) -> Document:
    """Raises InputError if the YAML cannot be read; lesser mistakes are left in `problems`."""
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError(Problem("the spec is not UTF-8 text.", Place(name))) from error
    document = Document(name, re.split(r"\r\n|\r|\n", text))
    try:
        node = YAML(typ="safe", pure=True).compose(text)
    except MarkedYAMLError as error:
        place = document.place(error.problem_mark.line, error.problem_mark.column)
        raise InputError(Problem(f"not valid YAML: {error.problem}.", place)) from error
    except (YAMLError, RecursionError) as error:
        raise InputError(Problem(f"not valid YAML: {error}.", Place(name))) from error
    if node is not None:
        document.root = _convert(document, node, ())
    return document


def _convert(document: Document, node: Node, key: Key) -> Any:
    mark = (node.start_mark.line, node.start_mark.column)
    document.value_marks[key] = mark
    if len(document.value_marks) > limits.SPEC_NODES or len(key) > limits.SPEC_DEPTH:
        message = f"over the limit of {limits.SPEC_NODES:,} nodes or {limits.SPEC_DEPTH} levels."
        raise InputError(Problem(message, document.place(*mark)))
    if isinstance(node, SequenceNode):
        return [_convert(document, item, (*key, index)) for index, item in enumerate(node.value)]
    if not isinstance(node, MappingNode):
        return None if str(node.tag).endswith(":null") else node.value
    mapping: dict[str, Any] = {}
    for label, value in node.value:
        mark = (label.start_mark.line, label.start_mark.column)
        if not isinstance(label, ScalarNode):
            raise InputError(Problem("a key must be a name.", document.place(*mark)))
        inner = (*key, label.value)
        if label.value in mapping:
            first = document.key_marks[inner][0] + 1
            message = f"{name_key(inner)}: this key is repeated; it is first given on line {first}."
            document.problems.append(Problem(message, document.place(*mark)))
            continue
        document.key_marks[inner] = mark
        mapping[label.value] = _convert(document, value, inner)
    return mapping
