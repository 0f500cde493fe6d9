"""facetcli vertices"""

from typing import Any

import click

from facetcli import InputError, vertices_each
from facetcli.cli import console, options
from facetcli.cli.output import Output

_FORMATS = ("table", "plain", "csv", "json", "jsonl", "latex", "ext")


@click.command("vertices", short_help="List every vertex, and the extreme rays.")
@click.argument("names", nargs=-1, required=True, metavar="PROBLEM...")
@click.option("--count", is_flag=True, help="Print only how many vertices there are.")
@click.option(
    "--incidence",
    is_flag=True,
    help="Give the facets on which each lies, by their numbers in the list of `enumerate`.",
)
@click.option("--on", metavar="ROW", help="Only those of this facet; exit 1 if it is none.")
@options.output(_FORMATS, forms=False)
@options.run("jobs", "force", "max_memory")
def command(names: tuple[str, ...], count: bool, output: Output, **given: Any) -> int:
    """List the vertices of each PROBLEM in ascending order, and then its extreme rays.

    No list of facets is needed, except for --incidence. To test one point of a problem that is too
    large to list, use `verify --point`.

    \b
    Examples:
      facetcli vertices C7,6
      facetcli vertices K10..30 --count
      facetcli vertices C6,5 --incidence
      facetcli vertices C7,6 --on "4 8 5 2 6 10 10"
      facetcli vertices G8 -o cover.ext
    """
    if count and given["incidence"]:
        raise InputError("--count gives only a number; leave out --incidence")
    lists = vertices_each(*names, **given)
    console.note(*lists.notes)
    output.show(lists.counts() if count else lists)
    return int(any(problem.is_empty for problem in lists.problems))
