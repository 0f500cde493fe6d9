"""The group of commands, and how errors and signals become exit codes."""

import errno
import os
import re
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from facetcli import FacetError, InputError, InternalError, __version__
from facetcli.cli import console
from facetcli.cli.progress import progress

COMMANDS = (
    *("enumerate", "vertices", "classify", "verify", "diff", "conjecture"),
    *("seed", "map", "tilt", "neighbours"),
    *("shoot", "separate", "cut", "corner"),
    *("plot", "cone", "completion"),
)
# A dropped connection sends SIGHUP twice. The second must not cut short what the first set off.
_REPEAT_SECONDS = 2
_NEGATIVE_ROW = re.compile(r"(?s)-(?!-|[io][\w./=]*$).*[<>=≤≥≡⩽⩾]")  # -on=3.csv names a file


class _Commands(click.Group):
    """Loads a command's file only when it is used."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            if ctx.resilient_parsing or cmd_name.startswith("-"):
                return None
            raise InputError.unknown("command", cmd_name, COMMANDS)
        command: click.Command = import_module(f"facetcli.cli.{cmd_name}").command
        return command

    def make_context(self, *arguments: Any, **options: Any) -> click.Context:
        with _own_endings():
            return super().make_context(*arguments, **options)

    def invoke(self, ctx: click.Context) -> Any:
        with _own_endings():
            return super().invoke(ctx)


@contextmanager
def _own_endings() -> Iterator[None]:
    """click would end a closed pipe with exit 1, which here means "no", and on Ctrl-C write to a
    terminal that may be gone. Only help is cut off here: `Output` sees to results."""
    try:
        yield
    except BrokenPipeError:
        console.silence(sys.stdout)
        raise click.exceptions.Exit(0) from None
    except KeyboardInterrupt:
        raise click.Abort from None


@click.group("facetcli", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="facetcli")
def cli() -> None:
    """List, verify and explain the facets of integer programming's master polyhedra.

    \b
    Problems:
      C7,6          cyclic group of order 7, right-hand side 6
      K9, G8        equality knapsack, covering knapsack
      K6,4          master equality polyhedron
      B1,1,4,5:6    0/1 knapsack: weights, then capacity
      C9, K3..9     several at once; also C10..16,n-1
      "4x+5y<=34"   your own rows, or an LP or MPS file

    \b
    Examples:
      facetcli enumerate C7,6
      facetcli classify C9,8 --facet "11 4 6 8 10 12 5 16 16"

    Exit codes: 0 yes, 1 no, 2 bad input, 3 a limit was passed, 70 a fault in facetcli,
    130 interrupted.
    """


def run(arguments: list[str]) -> int:
    """Run a command line, and return its exit code."""
    sys.set_int_max_str_digits(0)  # the readers have their own limits
    _end_on_signals()
    console.prepare_streams()
    try:
        with progress.shown(reads_input="-" in arguments):
            words = list(map(_as_no_option, _with_help_as_an_option(arguments)))
            return cli.main(words, "facetcli", standalone_mode=False) or 0
    except (click.Abort, KeyboardInterrupt):
        console.say(*[""] * sys.stderr.isatty())  # past the ^C
        return _fail("interrupted", 130)
    except click.exceptions.NoArgsIsHelpError as error:
        console.say(*error.format_message().splitlines())
        return 2
    except click.UsageError as error:
        where = error.ctx.command_path if error.ctx else "facetcli"
        message = " ".join(error.format_message().split()).rstrip(".?")
        mark = "?" if error.format_message().endswith("?") else "."
        return _fail(f"error: {message}{mark} See `{where} --help`.", 2)
    except FacetError as error:
        return _fail(f"error: {error}", error.exit_code)
    except (MemoryError, RecursionError):
        return _fail("error: the problem needs more memory than this process may have", 3)
    except OSError as error:
        if error.errno == errno.EBADF:
            return _fail("error: standard output is closed; name a file with -o", 2)
        return _fail(f"error: {error.strerror or error}", 2)
    except Exception as error:  # Python would exit 1, which here means "no"
        return _fail_unexpectedly(error)
    finally:
        console.flush_streams()


def _with_help_as_an_option(arguments: list[str]) -> list[str]:
    """People type `facetcli help` and `facetcli help verify`."""
    return [*arguments[1:2], "--help"] if arguments[:1] == ["help"] else arguments


def _as_no_option(word: str) -> str:
    """A space keeps click from taking a row that starts with a minus sign for an option."""
    return f" {word}" if _NEGATIVE_ROW.match(word) else word


def _end_on_signals() -> None:
    """SIGTERM and SIGHUP act as Ctrl-C does, so that checkpoints are saved and files removed."""
    deaf_until = 0.0

    def interrupt(number: int, frame: object) -> None:
        nonlocal deaf_until
        if time.monotonic() >= deaf_until:
            deaf_until = time.monotonic() + _REPEAT_SECONDS
            raise KeyboardInterrupt

    signal.signal(signal.SIGTERM, interrupt)
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # as under nohup
        signal.signal(signal.SIGHUP, interrupt)


def _fail(message: str, code: int) -> int:
    console.say(message)
    return code


def _fail_unexpectedly(error: Exception) -> int:
    import traceback

    fault = InternalError(f"{type(error).__name__}: {' '.join(str(error).split())[:200]}")
    if os.environ.get("FACETCLI_TRACEBACK"):
        console.say(*"".join(traceback.format_exception(error)).splitlines())
        return _fail(f"error: {fault}", fault.exit_code)
    return _fail(f"error: {fault}, with the output under FACETCLI_TRACEBACK=1", fault.exit_code)
