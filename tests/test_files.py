import os
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest

from graphparse.errors import InputError
from graphparse.files.atomic import atomic_write, check_writable


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    (path := tmp_path / "out").write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), atomic_write(path) as stream:
        stream.write(b"new")
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == b"old"


def test_a_link_is_followed_and_permissions_are_kept(tmp_path):
    real, link = tmp_path / ("long" * 60), tmp_path / "link"
    real.touch(0o600)
    link.symlink_to(real)
    with atomic_write(link) as stream:
        stream.write(b"new")
    assert link.is_symlink() and real.read_bytes() == b"new" and stat.S_IMODE(real.stat().st_mode) == 0o600


def test_a_named_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    check_writable(pipe)
    with ThreadPoolExecutor() as pool:
        read = pool.submit(pipe.read_bytes)
        with atomic_write(pipe) as stream:
            stream.write(b"new")
    assert read.result() == b"new" and pipe.is_fifo()


@pytest.mark.parametrize(
    ("name", "cause"), [(".", "it is a folder"), ("absent/out", "No such"), ("file/out", "Not a dir")]
)
def test_the_check_refuses_what_the_write_would_and_leaves_no_trace(tmp_path, name, cause):
    (tmp_path / "file").touch()
    check_writable(tmp_path / "new")
    for attempt in (check_writable, lambda path: atomic_write(path).__enter__()):
        with pytest.raises(InputError, match=f"cannot write: {cause}"):
            attempt(tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == ["file"]


def test_a_descriptor_is_written_where_it_stands(tmp_path):
    with (path := tmp_path / "log").open("wb", buffering=0) as log:
        log.write(b"before ")
        check_writable(name := f"/dev/fd/{log.fileno()}")
        with atomic_write(name) as stream:
            stream.write(b"ours ")
        log.write(b"after")
    assert path.read_bytes() == b"before ours after"
