"""Stopping quietly on Ctrl-C, `kill` or a closed terminal, by an exception that removes temporary files."""

import _thread
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

RETRY = 0.05  # seconds
if sys.platform == "win32":
    _HANG_UP = signal.SIGBREAK
else:
    _HANG_UP = signal.SIGHUP
_DEFAULTS: dict[int, Any] = {
    signal.SIGINT: signal.default_int_handler,
    signal.SIGTERM: signal.SIG_DFL,
    _HANG_UP: signal.SIG_DFL,
}


@contextmanager
def interruptible() -> Iterator[None]:
    """End the block with the status 128 + the signal's number. A signal that is ignored stays so."""
    received: list[signal.Signals] = []
    usual_hook = sys.unraisablehook

    def stop(number: int, _: Any) -> None:
        received.append(signal.Signals(number))
        if number == _HANG_UP:  # a closing terminal sends it twice, and the second would stop the cleaning up
            signal.signal(number, signal.SIG_IGN)
        raise KeyboardInterrupt

    def retry(lost: Any) -> None:
        """Python cannot raise from a finaliser or a callback, and numba's loader is full of both."""
        if not received:
            usual_hook(lost)
        elif lost.exc_type is KeyboardInterrupt:
            signal.signal(received[0], stop)
            timer = threading.Timer(RETRY, _thread.interrupt_main, received[:1])
            timer.daemon = True
            timer.start()
            timers.append(timer)

    timers: list[threading.Timer] = []
    is_main = threading.current_thread() is threading.main_thread()
    taken = [number for number, usual in _DEFAULTS.items() if is_main and signal.getsignal(number) == usual]
    sys.unraisablehook = retry
    try:
        for number in taken:
            signal.signal(number, stop)
        yield
    except BaseException:
        # Compiled code reports an interruption as whatever error is at hand.
        if not received:
            raise
        raise click.exceptions.Exit(128 + received[0]) from None
    finally:
        for timer in timers:
            timer.cancel()
        for number in taken:
            signal.signal(number, _DEFAULTS[number])
        sys.unraisablehook = usual_hook
