"""The inequalities that a command is given, by --facet or --input."""

from collections.abc import Sequence
from dataclasses import dataclass

import click

from facetcli.cli import console
from facetcli.cli.options import Decorator, bundled
from facetcli.cli.output import tell_about
from facetcli.errors import InputError
from facetcli.formats.read.source import read_file, read_row
from facetcli.formats.read.table import Table
from facetcli.problems.base import Problem

_NOTES_SHOWN = 50


@dataclass(frozen=True)
class Given:
    facets: tuple[str, ...] = ()
    inputs: tuple[str, ...] = ()
    rationalize: bool = False

    def __bool__(self) -> bool:
        return bool(self.facets or self.inputs)

    def table(self, problems: Sequence[Problem]) -> Table:
        if not self:
            raise InputError('give an inequality with --facet "1 2 3 >= 3", or a file with --input')
        parts = [read_row(text, problems, self.rationalize, "--facet") for text in self.facets]
        parts += [read_file(path, problems, self.rationalize) for path in self.inputs]
        table = Table(
            [entry for part in parts for entry in part.entries],
            list(dict.fromkeys(problem for part in parts for problem in part.problems)),
            [note for part in parts for note in part.notes],
        )
        console.say(*(f"note: {note}" for note in table.notes[:_NOTES_SHOWN]))
        if len(table.notes) > _NOTES_SHOWN:
            console.say(f"note: and {len(table.notes) - _NOTES_SHOWN:,} more like these")
        tell_about(table.problems)
        return table


rationalize_option: Decorator = click.option(
    "--rationalize",
    is_flag=True,
    help="Read a decimal such as 0.333 as the simple fraction that it rounds, and say so.",
)
given_options = bundled(
    "given",
    Given,
    {
        "facets": click.option(
            "--facet",
            "facets",
            multiple=True,
            metavar="TEXT",
            help='An inequality, such as "1 2 3 3" or "x1 + 2x2 + 3x3 >= 3".',
        ),
        "inputs": click.option(
            "--input",
            "-i",
            "inputs",
            multiple=True,
            type=click.Path(allow_dash=True, readable=False),
            metavar="FILE",
            help="A file of inequalities; - is standard input.",
        ),
        "rationalize": rationalize_option,
    },
)
