"""Writing files whole or not at all."""

import os
import secrets
from collections.abc import Mapping
from pathlib import Path

from reliab_spec.core.errors import ReliabError


def write_all(contents: Mapping[Path, bytes]) -> None:
    """Write each file beside its target, and move them into place once all are on disk."""
    staged: dict[Path, Path] = {}
    target = Path()
    try:
        for target, content in contents.items():
            if target.exists() and not target.is_file():
                kind = "a folder" if target.is_dir() else "not an ordinary file"
                raise ReliabError(f"Cannot write {target}: it is {kind}.")
            if target.is_symlink():
                target = Path(os.path.realpath(target))
            target.parent.mkdir(parents=True, exist_ok=True)
            draft = target.with_name(f".{secrets.token_hex(8)}.part")
            with draft.open("xb") as file:
                staged[target] = draft
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        for target, draft in staged.items():
            draft.replace(target)
    except FileExistsError as error:
        raise ReliabError(f"Cannot write {target}: {error.filename} is not a folder.") from error
    except OSError as error:
        raise ReliabError(f"Cannot write {target}: {error.strerror or error}.") from error
    finally:
        for draft in staged.values():
            draft.unlink(missing_ok=True)
