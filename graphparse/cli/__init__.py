"""The command line. Commands import the library only when they run, which keeps `--help` instant."""

import errno
import io
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Any

import click

from graphparse import __version__
from graphparse.cli.interrupts import interruptible
from graphparse.cli.wildcards import expanded
from graphparse.errors import GraphparseError, SettingsError

COMMANDS = ("parse", "extract", "train", "evaluate", "convert", "ablate", "show", "info", "compile")
_WINDOWS = os.name == "nt"


class _Commands(click.Group):
    """Finds each command as `command` in the module of its name."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"graphparse.cli.{cmd_name}").command if cmd_name in COMMANDS else None

    def resolve_command(self, ctx: click.Context, args: list[str]) -> tuple[Any, Any, list[str]]:
        name, command, rest = super().resolve_command(ctx, args)
        return name, command, expanded(rest, command) if _WINDOWS and command else rest


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="graphparse")
def _graphparse() -> None:
    """Parse sentences into deep dependency graphs."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. The status is 0 for success, 1 for bad input and 2 for a wrong call."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # on Windows, a pipe starts with a code page such as 1252
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        with interruptible(), warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            return (
                _graphparse.main(arguments, "graphparse", standalone_mode=False, windows_expand_args=False)
                or 0
            )
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return 2
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.UsageError as error:
        _say(f"{error.ctx.command_path if error.ctx else 'graphparse'}: {error.format_message()}")
        return 2
    except GraphparseError as error:
        _say(str(error))
        return 2 if isinstance(error, SettingsError) else 1
    except (click.Abort, KeyboardInterrupt):
        return 130
    except MemoryError:
        _say("graphparse: out of memory")
        return 1
    except OSError as error:
        if _is_closed_pipe(error):
            # Python flushes standard output at exit, and would report the closed pipe again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        else:
            _say(f"{error.filename or 'graphparse'}: {error.strerror or error}")
        return 1


def _is_closed_pipe(error: OSError) -> bool:
    """Windows reports one as an invalid argument, with no file name."""
    return isinstance(error, BrokenPipeError) or (
        _WINDOWS and error.errno == errno.EINVAL and not error.filename
    )


def _say(message: str) -> None:
    """Print one line to standard error. It may quote the user's text, so controls are escaped."""
    print("".join(c if c.isprintable() else repr(c)[1:-1] for c in message), file=sys.stderr)
