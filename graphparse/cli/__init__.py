"""The command line. Commands import the library only when they run, which keeps `--help` instant."""

import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

import click

from graphparse import __version__
from graphparse.cli.interrupts import interruptible
from graphparse.errors import GraphparseError, SettingsError

COMMANDS = ("parse", "extract", "train", "evaluate", "convert", "ablate", "show", "info", "compile")


class _Commands(click.Group):
    """Finds each command as `command` in the module of its name."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"graphparse.cli.{cmd_name}").command if cmd_name in COMMANDS else None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="graphparse")
def _graphparse() -> None:
    """Parse sentences into deep dependency graphs."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. The status is 0 for success, 1 for bad input and 2 for a wrong call."""
    try:
        with interruptible(), warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            return _graphparse.main(arguments, prog_name="graphparse", standalone_mode=False) or 0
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
    except BrokenPipeError:
        # Python flushes standard output at exit, and would report the closed pipe again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except MemoryError:
        _say("graphparse: out of memory")
        return 1
    except OSError as error:
        _say(f"{error.filename or 'graphparse'}: {error.strerror or error}")
        return 1


def _say(message: str) -> None:
    """Print one line to standard error. It may quote the user's text, so controls are escaped."""
    print("".join(c if c.isprintable() else repr(c)[1:-1] for c in message), file=sys.stderr)
