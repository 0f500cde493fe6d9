"""Options that several commands share. Each decorator hands the command one object.

Those objects are named as the library's keywords are, so a command passes them on as `**given`.
"""

import re
import sys
from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from facetcli import Filter, InputError, Run, choices
from facetcli.cli.output import Output
from facetcli.cli.progress import progress

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]

_FORMATS = choices("format")
_STATUSES = choices("status")
_MEMORY = re.compile(r"([0-9]{1,15}(?:\.[0-9]{1,9})?) ?(?:([kmgt])i?b?|(b))?", re.IGNORECASE)


class Choice(click.Choice[str]):
    """A choice that suggests the nearest name."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        name = str(value).lower()
        if name not in self.choices:
            raise InputError.unknown(
                param.opts[0].lstrip("-") if param else "name", value, self.choices
            )
        return name


def bundled(name: str, make: Callable[..., Any], options: dict[str, Decorator]) -> Decorator:
    """Adds the options, and passes make(**their values) as the argument `name`."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def wrapper(**given: Any) -> Any:
            bundle = make(**{key: given.pop(key) for key in options})
            return command(**given, **{name: bundle})

        decorated: Command = wrapper
        for option in reversed(options.values()):
            decorated = option(decorated)
        return decorated

    return decorate


path: Decorator = click.option(
    "--output", "-o", "path", type=click.Path(readable=False), help="Replace this file atomically."
)


def output(formats: tuple[str, ...] = _FORMATS, forms: bool = True) -> Decorator:
    options: dict[str, Decorator] = {
        "format": click.option(
            "--format",
            "-f",
            type=Choice(formats),
            help="Default: from the extension of -o, else table on a terminal, else plain.",
        ),
        "path": path,
    }
    if forms:
        options["form"] = click.option(
            "--form",
            type=Choice(choices("form")),
            default="normal",
            help="Show rows as integers, with right-hand side 1, or on K(n) from 0 to 1 with <=.",
        )
    return bundled("output", lambda **given: Output.chosen(formats, **given), options)


def _bytes(text: str) -> int:
    found = _MEMORY.fullmatch(text.strip())
    if not found or not float(found[1]):
        raise InputError(f"{text[:60]!r} is no amount of memory; write it as in 500M or 8G")
    # No process fits in a million bytes, so a small bare number can only mean megabytes.
    unit = found[2] or found[3] or ("m" if float(found[1]) < 1e6 else "b")
    return int(float(found[1]) * 1024 ** "bkmgt".index(unit.lower()))


def _run(max_memory: str | None = None, **given: Any) -> Run:
    if given.get("scheduler"):
        import logging

        logging.disable()  # Dask logs tracebacks for failures that facetcli explains in a line
    return Run(
        max_memory=None if max_memory is None else _bytes(max_memory),
        progress=progress.report if sys.stderr.isatty() else None,
        **given,
    )


_RUN: dict[str, Decorator] = {
    "engine": click.option(
        "--engine", type=Choice(choices("engine")), default="auto", help="All give the same bytes."
    ),
    "jobs": click.option("--jobs", "-j", type=int, metavar="N", help="Default: all usable cores."),
    "force": click.option("--force", is_flag=True, help="Lift the limit on order."),
    "max_memory": click.option(
        "--max-memory",
        metavar="SIZE",
        help="Stop with exit 3 at this size, such as 8G. Default: 3/4 of what the job may use.",
    ),
    "checkpoint": click.option(
        "--checkpoint", type=click.Path(), metavar="DIR", help="Save here, and resume from here."
    ),
    "checkpoint_every": click.option(
        "--checkpoint-every",
        type=float,
        default=Run.checkpoint_every,
        show_default=True,
        metavar="SECONDS",
        help="The time between saves.",
    ),
    "scheduler": click.option(
        "--scheduler", metavar="ADDRESS", help="Run on this Dask cluster (extra `cluster`)."
    ),
}
LISTING = ("engine", "jobs", "force", "max_memory")
LONG_RUN = ("checkpoint", "checkpoint_every", "scheduler")


def run(*names: str) -> Decorator:
    return bundled("run", _run, {name: _RUN[name] for name in names})


# Not `flag_value=False, default=True`, which click 8.3.0 to 8.3.2 take as given.
labels = bundled(
    "labels",
    lambda no_labels: not no_labels,
    {"no_labels": click.option("--no-labels", is_flag=True, help="Do not look for derivations.")},
)
classes: Decorator = click.option(
    "--classes",
    metavar="LIST",
    help=f"Label from these alone: a comma list of sets ({', '.join(choices('classes'))}) and "
    "classes, where -name leaves one out. Default: all.",
)


simplest: Decorator = click.option(
    "--simplest",
    is_flag=True,
    help="Show each facet of C(n,r) as its automorphic image with the fewest slopes.",
)


def function(command: Any) -> Any:
    """--function and its --f."""
    command = click.option(
        "--f", "f", metavar="NUMBER", help="Its f.  [default: the first point where it is 1]"
    )(command)
    return click.option(
        "--function",
        metavar="TEXT|FILE",
        help='A function on [0, 1], such as "0:0 4/5:1 1:0", with x:left|value|right at a jump.',
    )(command)


deep = bundled(
    "deep",
    lambda deep, deep_order: deep_order or deep,
    {
        "deep": click.option(
            "--deep",
            is_flag=True,
            help="Let derivations pass through groups of order up to 24, or n + 2 if that is more, "
            "and seek longer chains of roundings and liftings.",
        ),
        "deep_order": click.option(
            "--deep-order", type=click.IntRange(2), metavar="N", help="--deep, up to order N."
        ),
    },
)
filters = bundled(
    "where",
    lambda **given: Filter(**given) if any(given.values()) else None,
    {
        "label": click.option(
            "--label",
            multiple=True,
            metavar="NAME",
            help="Only facets with this class at any step of their label or other name. Each of "
            "these four filters may be repeated, for a choice of values.",
        ),
        "status": click.option(
            "--status", multiple=True, type=Choice(_STATUSES), help="Only facets with this status."
        ),
        "slopes": click.option(
            "--slopes", multiple=True, type=int, metavar="N", help="Only facets with N slopes."
        ),
        "k": click.option(
            "--k", multiple=True, type=int, metavar="N", help="Only the 1/N-facets of K(n)."
        ),
        "multi_row": click.option(
            "--multi-row", is_flag=True, help="Only facets that come from no cyclic quotient."
        ),
        "extreme": click.option(
            "--extreme", is_flag=True, help="Only facets of C(n,r) whose interpolation is extreme."
        ),
    },
)
