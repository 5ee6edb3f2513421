import os
import stat
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from graphparse.errors import InputError
from graphparse.files.atomic import atomic_write, check_writable


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    (path := tmp_path / "out").write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), atomic_write(path) as stream:
        stream.write(b"new")
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == b"old"


@pytest.mark.posix
def test_a_link_is_followed_and_permissions_are_kept(tmp_path):
    real, link = tmp_path / ("long" * 60), tmp_path / "link"
    real.touch(0o600)
    link.symlink_to(real)
    with atomic_write(link) as stream:
        stream.write(b"new")
    assert link.is_symlink() and real.read_bytes() == b"new" and stat.S_IMODE(real.stat().st_mode) == 0o600


@pytest.fixture
def usual_umask():
    before = os.umask(0o022)
    yield
    os.umask(before)


def mode_of(file):
    return stat.S_IMODE(os.stat(file).st_mode)  # noqa: PTH116


@pytest.mark.posix
@pytest.mark.parametrize("mode", [0o600, 0o640, 0o664])
def test_a_temporary_file_is_no_more_readable_than_the_one_it_replaces(tmp_path, usual_umask, mode):
    path = tmp_path / "out"
    with atomic_write(path):
        pass
    assert mode_of(path) == 0o644
    path.chmod(mode)
    with atomic_write(path) as stream:
        assert mode_of(stream.fileno()) & ~mode == 0
    assert mode_of(path) == mode


@pytest.mark.posix
def test_a_groups_rights_pass_to_no_other_group(tmp_path, monkeypatch):
    (path := tmp_path / "out").touch()
    path.chmod(0o640)
    others = [group for group in os.getgroups() if group != path.stat().st_gid]
    if not others and os.geteuid():
        pytest.skip("this user is in only one group")
    group = others[0] if others else path.stat().st_gid + 1
    os.chown(path, -1, group)
    with atomic_write(path):
        pass
    assert (path.stat().st_gid, mode_of(path)) == (group, 0o640)

    monkeypatch.setattr(os, "chown", refuse)
    with atomic_write(path):
        pass
    assert mode_of(path) == 0o600


def refuse(*_):
    raise PermissionError(13, "it is in use")


def test_finished_work_is_kept_if_its_name_cannot_be_taken(tmp_path, monkeypatch):
    (path := tmp_path / "facts.csv").write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(InputError, match="it is in use") as failure, atomic_write(path) as stream:
        stream.write(b"new")
    [kept] = set(tmp_path.iterdir()) - {path}
    assert (path.read_bytes(), kept.read_bytes(), kept.suffix) == (b"old", b"new", ".csv")
    assert kept.name in str(failure.value)


@pytest.mark.skipif(os.name != "nt", reason="only Windows locks an open file")
def test_a_file_that_is_open_elsewhere_is_refused_at_once_and_loses_nothing_later(tmp_path):
    (path := tmp_path / "facts.csv").write_bytes(b"old")
    with path.open(), pytest.raises(InputError, match="cannot write"):
        check_writable(path)
    with pytest.raises(InputError, match="the new file is"), atomic_write(path) as stream:
        stream.write(b"new")
        opened = path.open()
    opened.close()
    assert sorted(each.read_bytes() for each in tmp_path.iterdir()) == [b"new", b"old"]


@pytest.mark.posix
def test_a_named_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    check_writable(pipe)
    with ThreadPoolExecutor() as pool:
        read = pool.submit(pipe.read_bytes)
        with atomic_write(pipe) as stream:
            stream.write(b"new")
    assert read.result() == b"new" and pipe.is_fifo()


@pytest.mark.parametrize(
    ("name", "cause"),
    [(".", "it is a folder"), ("absent/out", "No such"), ("file/out", "(Not a dir|No such)")],
)
def test_the_check_refuses_what_the_write_would_and_leaves_no_trace(tmp_path, name, cause):
    (tmp_path / "file").touch()
    check_writable(tmp_path / "new")
    for attempt in (check_writable, lambda path: atomic_write(path).__enter__()):
        with pytest.raises(InputError, match=f"cannot write: {cause}"):
            attempt(tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == ["file"]


@pytest.mark.posix
def test_a_descriptor_is_written_where_it_stands(tmp_path):
    with (path := tmp_path / "log").open("wb", buffering=0) as log:
        log.write(b"before ")
        check_writable(name := f"/dev/fd/{log.fileno()}")
        with atomic_write(name) as stream:
            stream.write(b"ours ")
        log.write(b"after")
    assert path.read_bytes() == b"before ours after"
