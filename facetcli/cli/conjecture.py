"""facetcli conjecture"""

from typing import Any

import click

from facetcli import conjecture
from facetcli.cli import options
from facetcli.cli.output import Output


@click.command("conjecture", short_help="Find formulas for facets that no class explains.")
@click.argument("names", nargs=-1, required=True, metavar="PROBLEM...")
@click.option("--most", type=int, default=100, show_default=True, help="Families to give.")
@options.classes
@options.output(("table", "plain", "csv", "json", "jsonl"), forms=False)
@options.run(*options.LISTING)
def command(names: tuple[str, ...], output: Output, **given: Any) -> int:
    """Fit families to the facets of C(n,r) or K(n) that the published classes leave open.

    Each is a formula that `verify --formula` takes, checked at orders past 100 and not proved.
    Roundings count as no explanation here. Exit 1 if no family is found.

    \b
    Examples:
      facetcli conjecture C10..17,n-1 --most 5
      facetcli conjecture K10..19 -o families.csv
    """
    output.show(found := conjecture(*names, **given))
    return 0 if found else 1
