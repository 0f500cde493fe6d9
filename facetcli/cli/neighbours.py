"""facetcli neighbours"""

from typing import Any

import click

from facetcli import InputError, expand, neighbours
from facetcli.cli import options
from facetcli.cli.inputs import Inputs, input_options
from facetcli.cli.output import Output


@click.command("neighbours", short_help="List the facets next to a given one.")
@click.argument("words", nargs=-1, metavar="[PROBLEM] [ROW | FILE]")
@input_options
@options.labels
@options.deep
@options.classes
@options.output()
@options.run("jobs", "max_memory")
def command(words: tuple[str, ...], inputs: Inputs, output: Output, **given: Any) -> None:
    """List the facets that share an edge of the subadditive cone with one facet, each labelled.

    The problem itself is not listed, so it may be far larger than those that can be. Exit 1 if the
    row is no facet, and 3 if it has too many neighbours.

    \b
    Examples:
      facetcli neighbours C7,6 --facet "1 2 3 4 5 6 6"
      facetcli seed 2lin K12 k=2 | facetcli neighbours --input -
    """
    inputs, names = inputs.with_those_among(words)
    entries = inputs.table(expand(*names)).entries
    if len(entries) != 1:
        raise InputError(f"neighbours takes one facet, not {len(entries):,}")
    facet = entries[0].inequality
    output.show(neighbours(facet.problem, facet, **given))
