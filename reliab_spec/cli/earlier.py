"""Reports already in the output folder that a new run must not destroy."""

import hashlib
import json
import os
from collections.abc import Iterable
from pathlib import Path

from reliab_spec.core.errors import ReliabError
from reliab_spec.outcome import Outcome

# A folder of its own, so that `reports/*.pdf` still means the current reports.
_FOLDER = "earlier"
_HEAD_CHARACTERS = 65_536


def set_aside(paths: Iterable[Path]) -> dict[Path, bytes]:
    """Copies to be written of those files that exist, each named after its content."""
    copies = {}
    for path in filter(os.path.isfile, paths):
        try:
            content = path.read_bytes()
        except OSError as error:
            raise ReliabError(f"Cannot keep a copy of {path}: {error.strerror}.") from error
        digest = hashlib.sha256(content).hexdigest()[:12]
        copies[path.parent / _FOLDER / f"{path.stem}-{digest}{path.suffix}"] = content
    return copies


def holds_another_batch(results: Path, outcome: Outcome) -> bool:
    """Whether a results file gives another batch, product or report number than the outcome."""
    try:
        with results.open(encoding="utf-8", errors="replace") as file:
            head = file.read(_HEAD_CHARACTERS)  # the rest may be a million rows
        earlier, _ = json.JSONDecoder().raw_decode(head.partition('\n  "report": ')[2])
    except (OSError, ValueError):
        return False
    return isinstance(earlier, dict) and any(
        earlier.get(key) not in (None, getattr(outcome.plan.report, key))
        for key in ("number", "product", "batch")
    )
