"""facetcli plot"""

from dataclasses import replace

import click

from facetcli.api.checking import classify
from facetcli.api.inputs import expand
from facetcli.api.listing import each_list, in_reach
from facetcli.api.output import plot, require_matplotlib
from facetcli.cli.given import Given, given_options
from facetcli.cli.options import LISTING, Choice, deep_options, run_options
from facetcli.engines.options import Run
from facetcli.errors import InputError, at
from facetcli.explain.record import Record
from facetcli.formats.plots.kinds import KINDS, picture_format
from facetcli.formats.read.table import Entry
from facetcli.verdicts.verdict import require_facet


@click.command("plot", short_help="Draw facets, derivations or shares (extra `plot`).")
@click.argument("names", nargs=-1, metavar="[PROBLEM]...")
@given_options
@click.option("--kind", type=Choice(KINDS), help="Default: facets, or shares for a `shoot` result.")
@click.option(
    "--most", type=click.IntRange(1, 400), default=36, show_default=True, help="Facets in a grid."
)
@click.option("--output", "-o", "path", required=True, type=click.Path(), help=".svg, .png or .pdf")
@deep_options
@run_options(*LISTING)
def command(
    names: tuple[str, ...],
    given: Given,
    kind: str | None,
    most: int,
    path: str,
    deep: bool | int,
    run: Run,
) -> None:
    """Draw the facets of PROBLEM, or those given.

    \b
    Kinds:
      facets      each as its function, with the slopes in colour
      relations   the tight relations of one facet
      derivation  one facet's derivation, step by step
      tilt        one tilted facet, with the mixed integer cut behind it
      census      the facets by class
      shares      the hits of a `shoot` result, by class and by k

    \b
    Examples:
      facetcli plot C12,5 -o facets.svg
      facetcli plot C9,8 --facet "11 4 6 8 10 12 5 16 16" --kind tilt -o tilt.pdf
      facetcli plot C15,14 --kind census -o census.png
      facetcli shoot K30 --format json | facetcli plot --input - -o shares.svg
    """
    picture_format(path)
    require_matplotlib()
    if given:
        records = [_classified(entry, deep) for entry in given.table(expand(*names)).entries]
    elif names:
        records = [r for facets in each_list(in_reach(names, run), run, deep=deep) for r in facets]
    else:
        raise InputError("name a problem, or give facets with --facet or --input")
    plot(records, path, kind=kind, most=most)


def _classified(entry: Entry, deep: bool | int) -> Record:
    given = entry.inequality
    with at(entry.place):
        if not given.problem.bound_name(given.row):
            require_facet(given)
        return replace(classify(given.problem, given, deep=deep), hits=entry.hits)
