"""Whether a file holds a signature, found without loading a PDF library."""

import re
from pathlib import Path

# A signature's dictionary cannot be compressed: its byte range is written in afterwards.
_BYTE_RANGE = re.compile(rb"/ByteRange\s*\[")


def is_signed(path: Path) -> bool:
    """True if writing over the file would destroy a signature, good or not."""
    try:
        return path.is_file() and _BYTE_RANGE.search(path.read_bytes()) is not None
    except OSError:
        return False
