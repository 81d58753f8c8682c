"""The files that a PDF carries, from which its numbers can be computed again."""

import re
from dataclasses import dataclass

from reliab_spec.outcome import Outcome

RESULTS_NAME = "results.json"


@dataclass(frozen=True)
class Attachment:
    name: str
    content: bytes
    description: str
    relationship: str
    """PDF/A-3's AFRelationship."""


def list_attachments(outcome: Outcome) -> list[Attachment]:
    """The results, the spec and the data. The results name the others by their SHA-256."""
    plan = outcome.plan
    attachments = [Attachment(RESULTS_NAME, outcome.json_bytes, "Results", "Data")]
    files = [(plan.spec_file, "Spec"), *((file, "Data") for file in plan.data_files)]
    for file, description in files:
        name = re.split(r"[/\\]", file.name)[-1]
        while any(name.lower() == taken.name.lower() for taken in attachments):
            name = f"{len(attachments)}-{name}"
        attachments.append(Attachment(name, file.content, description, "Source"))
    return attachments
