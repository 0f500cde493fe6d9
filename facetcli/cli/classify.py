"""facetcli classify"""

from typing import Any

import click

from facetcli import Filter, InputError, census_each, classify_table, expand
from facetcli.cli import console, options
from facetcli.cli.inputs import Inputs, input_options
from facetcli.cli.output import Output


@click.command("classify", short_help="Explain an inequality, or take a census of a problem.")
@click.argument("words", nargs=-1, metavar="[PROBLEM]... [ROW | FILE]...")
@input_options
@options.function
@click.option("--all", "every", is_flag=True, help="Show the other derivations too.")
@click.option(
    "--unexplained", is_flag=True, help="List one facet of each unexplained orbit, simplest first."
)
@click.option("--shapes", is_flag=True, help="Count the facets by the order of their slopes.")
@options.simplest
@options.filters
@options.deep
@options.classes
@options.output()
@options.run(*options.LISTING)
def command(
    words: tuple[str, ...],
    inputs: Inputs,
    function: str | None,
    f: str | None,
    every: bool,
    unexplained: bool,
    shapes: bool,
    simplest: bool,
    output: Output,
    **given: Any,
) -> int:
    """Is this facet already known? Show its derivation and its shape, at any order.

    Exit 1 if it is no facet. Without an inequality, count the facets of PROBLEM by class,
    or those that pass the filters.

    With --function, name the classes of a piecewise linear function, and exit 1 unless it is
    extreme.

    \b
    Examples:
      facetcli classify C9,8 --facet "11 4 6 8 10 12 5 16 16"
      facetcli classify C7,6 "4 8 5 2 6 10 10" --all
      facetcli classify C15,14
      facetcli classify C15,14 --classes literature --unexplained --simplest
      facetcli classify C14..17,n-1 --classes literature --status unexplained --shapes
      facetcli classify --function "0:0 4/5:1 1:0"
    """
    inputs, names = inputs.with_those_among(words)
    if function is not None or f is not None:
        from facetcli import classify_function

        narrows = any(given[key] for key in ("where", "deep", "classes"))
        if function is None or inputs or names or unexplained or shapes or simplest or narrows:
            raise InputError(
                "give --function with at most --f, and no problem, row, filter, --classes or --deep"
            )
        output.show(found := classify_function(function, f))
        return 0 if found.verdict else 1
    if inputs:
        if unexplained or shapes:
            flag = "--unexplained" if unexplained else "--shapes"
            raise InputError(f"{flag} is for a whole problem; leave out the inequality")
        table = inputs.table(expand(*names))
        records = classify_table(table, all=every, simplest=simplest, **given)
        if left_out := len(table.entries) - len(records):
            console.note(f"the filter leaves out {left_out:,} of the {len(table.entries):,} rows")
        output.show(records)
        return 0 if all(record.is_facet for record in records) else 1
    if every or not names:
        raise InputError("name a problem for a census, or give an inequality with --facet")
    if shapes:
        return _count_shapes(names, unexplained, output, given)
    where = given.pop("where")
    censuses = census_each(*names, where=None if simplest else where, **given)
    console.note(*censuses.notes)
    if simplest:
        from facetcli import simplest_images

        lists = (census.open_orbits if unexplained else census.facets for census in censuses)
        output.show(simplest_images(lists, where=where, **given))
    else:
        output.show(censuses.open_orbits() if unexplained else censuses)
    if unexplained and any(census.roundings and not census.open_orbits for census in censuses):
        console.note(
            "roundings explain what is left; --classes literature shows the facets that no "
            "published class of the catalogue gives"
        )
    return int(any(census.facets.problem.is_empty for census in censuses))


def _count_shapes(
    names: list[str], unexplained: bool, output: Output, given: dict[str, Any]
) -> int:
    from facetcli import shapes

    if unexplained:
        if given["where"]:
            raise InputError("beside other filters, --shapes takes --status unexplained")
        given["where"] = Filter(status="unexplained")
    output.show(shapes(*names, **given))
    return 0
