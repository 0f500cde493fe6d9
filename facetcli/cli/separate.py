"""facetcli separate"""

from typing import Any

import click

from facetcli import InputError, problem, separate_each, separation
from facetcli.cli import console, options
from facetcli.cli.inputs import FILE, rationalize_option
from facetcli.cli.output import Output


@click.command("separate", short_help="Find the facet that a point violates most.")
@click.argument("name", metavar="PROBLEM")
@click.option("--point", metavar="TEXT", help='Dense, or as in "x3=1/2 x7=2".')
@click.option(
    "--input",
    "--point-file",
    "-i",
    "file",
    type=FILE,
    metavar="FILE",
    help="A file of one point or several; - is standard input.",
)
@rationalize_option
@click.option(
    "--class",
    "among",
    metavar="NAME",
    type=str.lower,
    help="Search one class: 1/k, or 1/5 and the like, on K(n); cover, lifted, weight or reduction "
    "on a 0/1 knapsack. Default: all facets, or those classes if that is out of reach.",
)
@click.option("--exact", is_flag=True, help="Search all facets or stop, as does --class all.")
@options.classes
@options.output()
@options.run(*options.LISTING)
def command(
    name: str, point: str | None, file: str | None, exact: bool, output: Output, **given: Any
) -> int:
    """Find the most violated facet, or exit 1 if there is none.

    The violation is that of the row scaled to right-hand side 1; on K(n), of its superadditive
    form. --form shows the row so. A point may miss its bounds and its equation by a millionth, as
    a solver's does, and a note says what was rounded.

    On a problem of your own the point may lie anywhere. The answer is a facet that it violates, or
    an equation of the hull, and the method says whether it is known to be the most violated.

    \b
    Examples:
      facetcli separate K6,4 --point "x6=2/3"
      facetcli separate K7 --point "x3=2.3333333333333335"
      facetcli separate C7,6 --point "0 0 1/2 0 0 1/2" --form unit
      facetcli separate K1000 --point "x300=10/3" --class 1/k -o cut.json
      facetcli separate B1,1,1,4,5:7 --point "1 1 1 0 4/5" --class lifted
      facetcli separate "4y1+5y2+9y3+12y4<=34" --point "y4=17/6"
    """
    if exact and given["among"] not in (None, "all"):
        raise InputError("--exact searches all facets; leave out --class")
    if (point is None) == (file is None):
        raise InputError('give one point with --point "x3=1/2 x7=2", or else a file with --input')
    if exact:
        given["among"] = "all"
    chosen = problem(name)
    console.note(*chosen.remarks)
    several = None if file is None else separate_each(chosen, file, **given)
    found = several.by_place if several else {"": separation(chosen, point or "", **given)}
    leads = {f"{place}: " if len(found) > 1 else "": one for place, one in found.items()}
    console.note(*(lead + words for lead, one in leads.items() for words in one.remarks))
    output.show(several if several and len(found) > 1 else leads[""])
    console.say(*(lead + words for lead, one in leads.items() for words in one.notes))
    return 0 if any(one.record for one in found.values()) else 1
