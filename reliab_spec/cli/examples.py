"""The examples that ship with the product: a spec with the files that it names, or a folder."""

import os
from pathlib import Path

from reliab_spec.core.errors import ReliabError, quote, respell, suggest
from reliab_spec.core.files import write_all
from reliab_spec.core.resources import EXAMPLES

_SCHEMA_NAME = "reliab.schema.json"
_FOLDER_PAGE = "README.md"


def list_examples() -> dict[str, Path]:
    folders = (page.parent for page in EXAMPLES.glob(f"*/{_FOLDER_PAGE}"))
    return dict(sorted((path.stem, path) for path in (*EXAMPLES.glob("*.yaml"), *folders)))


def describe(example: Path) -> str:
    """The first line of the spec, or of the folder's page."""
    text = (example / _FOLDER_PAGE if example.is_dir() else example).read_text(encoding="utf-8")
    return text.partition("\n")[0].lstrip("# ")


def find_example(name: str) -> Path:
    examples = list_examples()
    if example := examples.get(respell(name.removesuffix(".yaml"), examples)):
        return example
    raise ReliabError(f"There is no example {quote(name)}. {suggest(name, examples)}")


def copy_example(example: Path, folder: Path) -> list[Path]:
    """Write all of the example or none of it, and return what was written."""
    from reliab_spec.cli.named_files import find_named_files
    from reliab_spec.spec.schema import write_schema

    is_folder = example.is_dir()
    sources = sorted(example.iterdir()) if is_folder else [example, *find_named_files(example)]
    files, taken = {}, []
    for source in filter(Path.is_file, sources):
        target, content = folder / source.relative_to(EXAMPLES), source.read_bytes()
        is_spec = source.suffix == ".yaml"
        if not os.path.lexists(target):
            files[target] = _link_schema(content) if is_spec else content
        elif is_spec or not _holds(target, content):  # examples may share a data file
            taken.append(str(target))
    if taken:
        raise ReliabError(
            f"Nothing was written, as init overwrites nothing. Already there: {', '.join(taken)}. "
            f"Name another folder: reliab init {example.stem} DIR"
        )
    schema = (folder / example.name if is_folder else folder) / _SCHEMA_NAME
    if not os.path.lexists(schema):
        files[schema] = write_schema().encode()
    write_all(files)
    return list(files)


def _link_schema(spec: bytes) -> bytes:
    description, _, rest = spec.partition(b"\n")
    link = f"# yaml-language-server: $schema=./{_SCHEMA_NAME}".encode()
    return b"\n".join((description, link, rest))


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.stat().st_size == len(content) and path.read_bytes() == content
    except OSError:
        return False
