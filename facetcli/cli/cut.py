"""facetcli cut"""

import json
import re
from collections.abc import Iterator
from typing import Any

import click

from facetcli.api.cutting import Cuts, cut
from facetcli.cli import console
from facetcli.cli.options import output_options
from facetcli.cli.output import Output
from facetcli.explain.derivation import as_json
from facetcli.formats.write.summaries import cut_text
from facetcli.optimize.cutting import Cut
from facetcli.version import JSON_FORMAT_VERSION


@click.command(
    "cut",
    short_help="Turn a master facet into a cut for your own row.",
    context_settings={"ignore_unknown_options": True},  # a row may start with a minus sign
)
@click.argument("row")
@click.option(
    "--continuous", multiple=True, metavar="NAMES", help="Variables that need not be integer."
)
@click.option("--point", metavar="TEXT", help='A point to cut off, as in "x=2.5"; the rest are 0.')
@click.option(
    "--on",
    metavar="PROBLEM",
    help="The master problem, C(n,r) or K(n,r). Default: one that fits the row.",
)
@click.option("--facet", metavar="TEXT", help="The facet of the master problem to use.")
@output_options(("table", "plain", "json", "jsonl"), forms=False)
def command(
    row: str,
    continuous: tuple[str, ...],
    point: str | None,
    on: str | None,
    facet: str | None,
    output: Output,
) -> int:
    """Derive a cutting plane for ROW, an equation or inequality in your own variables.

    Every variable is >= 0, and is an integer unless --continuous names it. With --point the facet
    that cuts deepest is chosen, and the exit code is 1 if it does not cut the point off. Gomory's
    mixed integer cut is shown beside it.

    \b
    Examples:
      facetcli cut "x + 0.4 a + 0.7 b - 0.3 s = 2.5" --continuous s
      facetcli cut "x + 0.2 a + 0.6 b = 1.8" --point "x=1.5 b=0.5"
      facetcli cut "x + 0.2 a + 0.6 b = 1.8" --on C5,4 --facet "4 3 2 6 6"
      facetcli cut "3 u + 5 v <= 13" --point "v=13/5"
    """
    names = [name for text in continuous for name in re.findall(r"(?:\[[^\]]*\]|[^\s,])+", text)]
    found = cut(row, continuous=names, point=point, on=on, facet=facet)
    if output.format in ("json", "jsonl"):
        record = found.facet.as_dict() | {"cut": _as_dict(found.cut)}
        record["mixed_integer_cut"] = found.mixed_integer and _as_dict(found.mixed_integer)
        document = {"format_version": JSON_FORMAT_VERSION, "facets": [record]}
        output.text([json.dumps(document if output.format == "json" else record), "\n"])
    else:
        output.text(line + "\n" for line in _lines(found))
    if found.cut.violation is not None and found.cut.violation <= 0:
        console.say(f"nothing to separate: this cut from {found.facet.problem} keeps the point")
        return 1
    return 0


def _lines(found: Cuts) -> Iterator[str]:
    def line(made: Cut, what: str) -> str:
        violation = "" if made.violation is None else f"; violation {made.violation}"
        return f"{cut_text(made)}  # {what}{violation}"

    facet = found.facet
    yield line(found.cut, f"from {facet.problem}, {facet.label}")
    if found.mixed_integer:
        yield line(found.mixed_integer, "the mixed integer cut")
    yield f"# The facet of {facet.problem} is {facet.inequality}"


def _as_dict(made: Cut) -> Any:
    found = {"coefficients": made.coefficients, "sense": ">=", "rhs": made.rhs}
    return as_json(found | {"violation": made.violation})
