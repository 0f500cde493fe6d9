"""facetcli tilt"""

from typing import Any

import click

from facetcli import problem, tilt
from facetcli.cli import options
from facetcli.cli.inputs import Inputs, input_options
from facetcli.cli.output import Output


@click.command("tilt", short_help="Tilt knapsack facets into a larger problem, or back.")
@click.argument("source", required=False)
@click.option("--to", "target", required=True, metavar="PROBLEM", help="The problem to tilt to.")
@input_options
@options.classes
@options.output()
@options.run(*options.LISTING)
def command(source: str | None, target: str, inputs: Inputs, output: Output, **given: Any) -> None:
    """Tilt facets of K(r) to C(n,r), or of K(n) to C(n,0) or G(n), and show alpha.

    With a knapsack as the target, go the way back. Without an inequality, take every facet of
    SOURCE that can be taken.

    \b
    Examples:
      facetcli tilt K6 --to C7,6
      facetcli tilt C7,6 --to K6
      facetcli seed 2lin K8 | facetcli tilt --input - --to C12,8
    """
    to, sources = problem(target), [problem(source)] if source else []
    table = inputs.table(sources) if inputs else None
    output.show(tilt(*sources, to=to, facet=table, **given))
