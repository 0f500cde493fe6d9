"""facetcli tilt"""

import click

from facetcli.api.classes import tilt_towards
from facetcli.cli.given import Given, given_options
from facetcli.cli.map import show_images
from facetcli.cli.options import LISTING, output_options, run_options
from facetcli.cli.output import Output
from facetcli.engines.options import Run
from facetcli.problems.spelling import one_problem


@click.command("tilt", short_help="Tilt knapsack facets into a larger problem, or back.")
@click.argument("source", required=False)
@click.option("--to", "target", required=True, metavar="PROBLEM", help="The problem to tilt to.")
@given_options
@output_options()
@run_options(*LISTING)
def command(source: str | None, target: str, given: Given, output: Output, run: Run) -> None:
    """Tilt facets of K(r) to C(n,r), or of K(n) to C(n,0) or G(n), and show alpha.

    With a knapsack as the target, go the way back. Without an inequality, take every facet of
    SOURCE that can be taken.

    \b
    Examples:
      facetcli tilt K6 --to C7,6
      facetcli tilt C7,6 --to K6
      facetcli seed 2lin K8 | facetcli tilt --input - --to C12,8
    """
    to = one_problem(target)
    show_images(tilt_towards(to), [source] if source else [], to, given, output, run)
