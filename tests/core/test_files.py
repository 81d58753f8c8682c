import os

import pytest

from reliab_spec import ReliabError
from reliab_spec.core.files import write_all


def test_one_file_that_cannot_be_written_leaves_the_others_as_they_were(tmp_path):
    (tmp_path / "a.json").write_bytes(b"old")
    (tmp_path / "a.pdf").mkdir()
    with pytest.raises(ReliabError, match=r"a\.pdf: it is a folder"):
        write_all({tmp_path / "a.json": b"new", tmp_path / "a.pdf": b"new"})
    assert (tmp_path / "a.json").read_bytes() == b"old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.json", "a.pdf"]


def test_a_full_disk_leaves_nothing_half_written(tmp_path, monkeypatch):
    def fail(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", fail)
    with pytest.raises(ReliabError, match="No space left"):
        write_all({tmp_path / "a.json": b"new"})
    assert not list(tmp_path.iterdir())


def test_a_link_is_written_through_and_a_pipe_is_left_alone(tmp_path):
    (tmp_path / "link").symlink_to("real")
    write_all({tmp_path / "link": b"new"})
    assert (tmp_path / "real").read_bytes() == b"new"
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(ReliabError, match="not an ordinary file"):
        write_all({tmp_path / "pipe": b"new"})
