"""facetcli cut"""

from pathlib import Path
from typing import Any

import click

from facetcli import Cuts, InputError, cut, cut_each
from facetcli.cli import console, options
from facetcli.cli.inputs import FILE, rationalize_option
from facetcli.cli.output import Output


@click.command(
    "cut",
    short_help="Turn a master facet into a cut for your own row.",
    context_settings={"ignore_unknown_options": True},  # a row may start with a minus sign
)
@click.argument("row", required=False)
@click.option(
    "--input", "-i", "file", type=FILE, metavar="FILE", help="A file of rows; - is standard input."
)
@click.option(
    "--continuous", multiple=True, metavar="NAMES", help="Variables that need not be integer."
)
@click.option("--point", metavar="TEXT", help='A point to cut off, as in "x=2.5"; the rest are 0.')
@click.option("--point-file", type=FILE, metavar="FILE", help="The same, from a file.")
@rationalize_option
@click.option(
    "--on",
    metavar="PROBLEM",
    help="The master problem, C(n,r) or K(n,r). Default: one that fits the row.",
)
@click.option("--facet", metavar="TEXT", help="The facet of the master problem to use.")
@options.classes
@options.output(("table", "plain", "json", "jsonl"), forms=False)
def command(
    row: str | None,
    file: str | None,
    point: str | None,
    point_file: str | None,
    output: Output,
    **given: Any,
) -> int:
    """Derive a cutting plane for ROW, an equation or inequality in your own variables.

    Every variable is >= 0, and is an integer unless --continuous names it. With --point the facet
    that cuts deepest is chosen. Gomory's mixed integer cut is shown beside it, and both in the
    sense of ROW. For a small row a message says whether the cut is a facet of the row's own hull.
    The exit code is 1 if there is no cut, or it does not cut the point off.

    \b
    Examples:
      facetcli cut "x + 0.4 a + 0.7 b - 0.3 s = 2.5" --continuous s
      facetcli cut "x + 0.2 a + 0.6 b = 1.8" --point "x=1.5 b=0.5"
      facetcli cut "x + 0.2 a + 0.6 b = 1.8" --on C5,4 --facet "4 3 2 6 6"
      facetcli cut "3 u + 5 v <= 13" --point "v=13/5"
      facetcli cut "x1 + 0.142857 x3 + 0.285714 x4 = 2.857143" --rationalize
    """
    if row and row.startswith("--") and row[2:3].isalpha() and "=" not in row:
        raise click.NoSuchOption(row)
    if (row is None) == (file is None):
        raise InputError('give one row, as in "x + 0.4 a = 2.5", or else a file with --input')
    if point is not None and point_file is not None:
        raise InputError("give --point or --point-file, not both")
    given["point"] = point if point_file is None else Path(point_file)
    result = cut(row or "", **given) if file is None else cut_each(file, **given)
    each = [result] if isinstance(result, Cuts) else result.cuts
    console.note(*result.notes)
    console.note(*(f"{one.id}: {words}" for one in each if one.id for words in one.notes))
    output.show(result)
    for one in each:
        lead = f"{one.id}: " if one.id else ""
        if one.strength:
            console.say(lead + one.strength)
        if one.failure:
            console.say(f"{lead}nothing to separate: {one.failure}")
    return 1 if all(one.failure for one in each) else 0
