"""facetcli classify"""

from typing import Any

import click

from facetcli import InputError, census_each, classify_table, expand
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
      facetcli classify C15,14 --unexplained -o open.csv
      facetcli classify --function "0:0 4/5:1 1:0"
    """
    inputs, names = inputs.with_those_among(words)
    if function is not None or f is not None:
        from facetcli import classify_function

        narrows = any(given[key] for key in ("where", "deep", "classes"))
        if function is None or inputs or names or unexplained or narrows:
            raise InputError(
                "give --function with at most --f, and no problem, row, filter, --classes or --deep"
            )
        output.show(found := classify_function(function, f))
        return 0 if found.verdict else 1
    if inputs:
        if unexplained:
            raise InputError("--unexplained is for a whole problem; leave out the inequality")
        table = inputs.table(expand(*names))
        records = classify_table(table, all=every, **given)
        if left_out := len(table.entries) - len(records):
            console.note(f"the filter leaves out {left_out:,} of the {len(table.entries):,} rows")
        output.show(records)
        return 0 if all(record.is_facet for record in records) else 1
    if every or not names:
        raise InputError("name a problem for a census, or give an inequality with --facet")
    censuses = census_each(*names, **given)
    console.note(*censuses.notes)
    output.show(censuses.open_orbits() if unexplained else censuses)
    return int(any(census.facets.problem.is_empty for census in censuses))
