"""Concurrent and killed adds, each in a process of its own."""

import multiprocessing
import os
import signal
import sys
from itertools import count
from pathlib import Path

import pytest

from reliab_spec.archive import store
from reliab_spec.archive.audit import Examiner, audit
from reliab_spec.archive.register import NotGoodError
from reliab_spec.archive.store import Archive

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")


@pytest.fixture
def examiner(maker):
    return Examiner([maker.certificate])


@pytest.fixture
def submit(write_document, examiner):
    def make(number, **options):
        return examiner.examine(write_document("a.pdf", number=number, **options).read_bytes())

    return make


def start(work, *arguments):
    process = multiprocessing.get_context("fork").Process(target=work, args=arguments)
    process.start()
    return process


def finish(process):
    process.join()
    return process.exitcode


def add_all_at_once(submissions):
    barrier = multiprocessing.get_context("fork").Barrier(len(submissions))

    def add(submission):
        barrier.wait()
        try:
            Archive(Path("store")).add(submission)
        except NotGoodError:
            sys.exit(10)

    return sorted(map(finish, [start(add, each) for each in submissions]))


def numbers_in(folder, examiner):
    archive = Archive(folder)
    assert list(audit(archive, examiner)) == []
    return [entry.record.document.number for entry in archive.chain.entries]


def test_eight_concurrent_adds_are_all_filed(submit, examiner, folder):
    assert add_all_at_once([submit(number) for number in "12345678"]) == [0] * 8
    assert sorted(numbers_in(Path("store"), examiner)) == list("12345678")
    assert not list(folder.glob("*.part"))


def test_of_concurrent_claims_to_one_number_one_wins(submit, examiner):
    assert add_all_at_once([submit("1", t_norm=70 + each) for each in range(8)]) == [0] + [10] * 7
    assert numbers_in(Path("store"), examiner) == ["1"]


def add_until_killed(folder, submission, moment):
    """Die before the add's n-th call that changes the disk, or flushes it."""
    calls = count(1)

    def tick():
        if next(calls) == moment:
            os.kill(os.getpid(), signal.SIGKILL)

    def watch(event, arguments):
        is_write = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
        if is_write or event in ("os.mkdir", "os.rename", "os.remove", "os.truncate"):
            tick()

    os.fsync = lambda descriptor: tick()
    sys.addaudithook(watch)
    Archive(folder).add(submission)


def leave_half_a_line(folder, submission):
    def write_half(archive, record):
        with archive.ledger.open("ab") as file:
            file.write(store.seal(record)[:100])
        os.kill(os.getpid(), signal.SIGKILL)

    Archive._commit = write_half
    Archive(folder).add(submission)


@pytest.mark.parametrize("history", ["new", "in use", "torn"])
def test_a_kill_between_any_two_steps_loses_nothing(submit, examiner, history):
    first, torn, killed, last = map(submit, ["first", "torn", "killed", "last"])
    before, outcomes = [] if history == "new" else ["first"], set()
    for moment in count(1):
        folder = Path(f"store{moment}")
        if before:
            Archive(folder).add(first)
        if history == "torn":
            assert finish(start(leave_half_a_line, folder, torn)) == -signal.SIGKILL
            assert not (folder / store.LEDGER).read_bytes().endswith(b"\n")
        status = finish(start(add_until_killed, folder, killed, moment))
        survivors = numbers_in(folder, examiner) if folder.exists() else []
        if status == 0:
            assert survivors == [*before, "killed"]
            break
        assert status == -signal.SIGKILL and survivors in (before, [*before, "killed"])
        outcomes.add(len(survivors))
        archive = Archive(folder)
        archive.add(last)
        archive.add(killed)
        filed = [entry.record.document.number for entry in archive.chain.entries]
        assert sorted(filed) == sorted([*before, "killed", "last"])
        assert not archive.chain.problems
        assert archive.list_pdfs() == sorted(
            archive.locate(e.record) for e in archive.chain.entries
        )
    assert moment > 8 and len(outcomes) == 2
