"""facetcli verify"""

from typing import Any

import click

from facetcli import InputError, Run, expand, verification
from facetcli.cli import console, options
from facetcli.cli.inputs import Inputs, input_options
from facetcli.cli.output import Output


@click.command("verify", short_help="Decide facet, valid or invalid, with evidence.")
@click.argument("words", nargs=-1, metavar="[PROBLEM]... [ROW | FILE]...")
@input_options
@click.option("--point", metavar="TEXT", help='Is it a vertex? Dense, or as in "x3=1 x4=2".')
@click.option("--formula", metavar="TEXT", help="A row for each order, by its corners in n and r.")
@options.function
@click.option("--certificate", is_flag=True, help="Give a facet's points or a valid row's sum.")
@click.option("--complete", is_flag=True, help="Also list the facets that the input lacks.")
@options.labels
@options.classes
@options.output()
@options.run(*options.LISTING)
def command(
    words: tuple[str, ...],
    inputs: Inputs,
    point: str | None,
    formula: str | None,
    function: str | None,
    f: str | None,
    output: Output,
    **given: Any,
) -> int:
    """Judge inequalities by optimising over the integer points.

    An invalid row comes with a point that violates it, and a valid one with the dimension of its
    face. Exit 1 unless every row is a facet and, with --complete, none is missing.

    With --point, judge a point instead, and exit 1 unless it is a vertex. One that is inside comes
    with the combination of other points that gives it, and one outside with a row that it breaks.

    With --formula, judge the row through the corners position:value on each PROBLEM. It is
    labelled only with --classes.

    With --function, judge a piecewise linear function, and exit 1 unless it is extreme.

    \b
    Examples:
      facetcli verify C7,6 --facet "4 8 5 2 6 10 10"
      facetcli verify K7 --facet "x1 + x3 + x5 + x7 >= 1"
      facetcli verify tables/published/table-b4.csv --complete
      facetcli verify C1000,999 --point "x333=3"
      facetcli verify C7..20,1 --formula "1:n+1; 2:2; n-1:n-1"
      facetcli verify --function "0:0 4/5:1 1:0"
    """
    inputs, names = inputs.with_those_among(words)
    if formula is not None:
        from facetcli import verify_formula

        if inputs or given.pop("complete") or (point, function, f) != (None, None, None):
            raise InputError("--formula takes problems, and no row, point, function or --complete")
        given["classes"] = given["classes"] if given.pop("labels") else None
        output.show(checked := verify_formula(names, formula, **given))
        return 0 if checked else 1
    if function is not None or f is not None:
        from facetcli import verify_function

        if function is None or inputs or names or point is not None or given["complete"]:
            raise InputError("give --function with at most --f, and no problem, row or point")
        output.show(verdict := verify_function(function, f))
        return 0 if verdict else 1
    if point is not None:
        if inputs or given["certificate"] or given["complete"] or output.form != "normal":
            raise InputError("--point takes no inequality, --certificate, --complete or --form")
        return _verify_point(names, point, inputs.rationalize, output, given["run"])
    found = verification(inputs.table(expand(*names)), **given)
    output.show(found)
    return 0 if found.passed else 1


def _verify_point(names: list[str], point: str, rationalize: bool, output: Output, run: Run) -> int:
    from facetcli import verify_point  # it loads the solvers, which a row does not need

    problems = expand(*names)
    if len(problems) != 1:
        raise InputError('--point needs one problem, as in: verify C7,6 --point "x3=2"')
    found = verify_point(problems[0], point, rationalize=rationalize, run=run)
    console.note(*found.problem.remarks, *found.notes)
    output.show(found)
    return 0 if found else 1
