"""Writing an outcome's files and saying what they hold, for `run` and `plan`."""

from pathlib import Path

from reliab_spec.cli.terminal import say
from reliab_spec.core.errors import ReliabError, quote, suggest
from reliab_spec.core.files import write_all
from reliab_spec.outcome import Outcome
from reliab_spec.report import FORMATS, render_bytes
from reliab_spec.report.formats import protect_inputs


def parse_formats(text: str) -> list[str]:
    kinds = list(dict.fromkeys(kind.strip().lower() for kind in text.split(",")))
    for kind in kinds:
        if kind not in FORMATS:
            raise ReliabError(f"--format: {quote(kind)} is not known. {suggest(kind, FORMATS)}")
    return kinds


def publish(outcome: Outcome, stem: Path, kinds: list[str], language: str | None) -> None:
    """Write `stem` with each suffix, all or none, and print a summary."""
    files = {Path(f"{stem}.{kind}"): render_bytes(outcome, kind, language) for kind in kinds}
    for path in files:
        protect_inputs(outcome, path)
    write_all(files)
    plan, english = outcome.plan, outcome.english
    say(f"{plan.spec_file.path}: {outcome.verdict if plan.with_data else 'test plan'}")
    for identity, part in outcome.steps.items():
        say(f"  {identity}: {english.text(part.summary)}")
    for judgement in outcome.judgements:
        say(f"  requirement: {english.text(judgement.summary)}")
    for notice in outcome.notices:
        say(f"  warning {notice.code}: {english.text(notice.message)}")
    say(f"  wrote {', '.join(map(str, files))}")
