"""A first run stops to compile. It says so, and has a second core compile the decoder meanwhile."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

# The decoder is the slowest kernel to compile, and the last that a parse needs. By then it is in the cache.
ASSISTANTS_WORK = "import graphparse; graphparse.decode([[0, 1], [0, 0]], tree=[[0, 1], [0, 0]])"


@contextmanager
def announce_compiling() -> Iterator[None]:
    from numba.core import event

    from graphparse.parsing.workers import cores

    class Announcer(event.Listener):
        said = False
        assistant: subprocess.Popen[bytes] | None = None

        def on_start(self, _: Any) -> None:
            if self.said:
                return
            self.said = True
            print(
                "compiling the kernels for this machine; later runs reuse them", file=sys.stderr, flush=True
            )
            if cores() > 1:
                unused = subprocess.DEVNULL
                command = [sys.executable, "-P", "-c", ASSISTANTS_WORK]
                self.assistant = subprocess.Popen(command, stdin=unused, stdout=unused, stderr=unused)

        def on_end(self, _: Any) -> None:
            pass

    announcer = Announcer()
    try:
        with event.install_listener("numba:compile", announcer):
            yield
    finally:
        if announcer.assistant:
            announcer.assistant.kill()
            announcer.assistant.wait()
