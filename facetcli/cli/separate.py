"""facetcli separate"""

import click

from facetcli.api.optimising import CLASSES, class_for, searched, separate
from facetcli.cli import console
from facetcli.cli.options import LISTING, Choice, output_options, run_options
from facetcli.cli.output import Output, tell_about
from facetcli.engines.options import Run
from facetcli.errors import InputError
from facetcli.formats.write.report import Report
from facetcli.problems.spelling import one_problem


@click.command("separate", short_help="Find the facet that a point violates most.")
@click.argument("name", metavar="PROBLEM")
@click.option("--point", required=True, metavar="TEXT", help='Dense, or as in "x3=1/2 x7=2".')
@click.option(
    "--class",
    "among",
    type=Choice(CLASSES),
    help="Where to search. Default: all, but reduction on a 0/1 knapsack.",
)
@click.option("--exact", is_flag=True, help="The same as --class all.")
@output_options()
@run_options(*LISTING)
def command(name: str, point: str, among: str | None, exact: bool, output: Output, run: Run) -> int:
    """Find the most violated facet, or exit 1 if there is none.

    The violation is that of the row scaled to right-hand side 1; on K(n), of its superadditive
    form. --form shows the row so.

    \b
    Examples:
      facetcli separate K6,4 --point "x6=2/3"
      facetcli separate C7,6 --point "0 0 1/2 0 0 1/2" --form unit
      facetcli separate K1000 --point "x300=10/3" --class 1/k -o cut.json
      facetcli separate B1,1,1,4,5:7 --point "1 1 1 0 4/5" --exact
    """
    if exact and among not in (None, "all"):
        raise InputError("--exact searches all facets; leave out --class")
    problem = one_problem(name)
    tell_about([problem])
    among = class_for(problem, "all" if exact else among)
    found = separate(problem, point, among=among, run=run)
    report = Report.of([found] if found else [], [problem])
    inside = False if found else True if among == "all" else None
    report.summary = {"separation": {"class": among, "inside": inside}}
    output.report(report)
    if inside:
        console.say(f"nothing to separate: the point is inside {problem}")
    elif not found:
        console.say(
            f"no inequality of this class is violated ({searched(among)}); the point may still "
            "lie outside, which --exact decides"
        )
    return 0 if found else 1
