"""facetcli verify"""

from typing import Any

import click

from facetcli import expand, verification
from facetcli.cli import options
from facetcli.cli.inputs import Inputs, input_options
from facetcli.cli.output import Output


@click.command("verify", short_help="Decide facet, valid or invalid, with evidence.")
@click.argument("words", nargs=-1, metavar="[PROBLEM]... [ROW | FILE]...")
@input_options
@click.option("--certificate", is_flag=True, help="Give affinely independent points on a facet.")
@click.option("--complete", is_flag=True, help="Also list the facets that the input lacks.")
@options.labels
@options.classes
@options.output()
@options.run(*options.LISTING)
def command(words: tuple[str, ...], inputs: Inputs, output: Output, **given: Any) -> int:
    """Judge inequalities by optimising over the integer points.

    An invalid row comes with a point that violates it, and a valid one with the dimension of its
    face. Exit 1 unless every row is a facet and, with --complete, none is missing.

    \b
    Examples:
      facetcli verify C7,6 --facet "4 8 5 2 6 10 10"
      facetcli verify K7 --facet "x1 + x3 + x5 + x7 >= 1"
      facetcli verify tables/published/table-b4.csv --complete
    """
    inputs, names = inputs.with_those_among(words)
    found = verification(inputs.table(expand(*names)), **given)
    output.show(found)
    return 0 if found.passed else 1
