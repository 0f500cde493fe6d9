"""facetcli corner"""

from typing import Any

import click

from facetcli import Corner, FacetList, LimitError, corner, verify_table
from facetcli.cli import console, options
from facetcli.cli.output import Output

_OF_RECORDS = ("jsonl", "csv")


@click.command(
    "corner",
    short_help="Take a model to its group, its corner polyhedron and its cuts.",
    context_settings={"ignore_unknown_options": True},  # a row may start with a minus sign
)
@click.argument("model")
@click.option("--maximize", metavar="SUM", help="The objective. It replaces that of a file.")
@click.option("--minimize", metavar="SUM", help="The same, to be made least.")
@options.labels
@options.classes
@options.output(("table", "plain", "json", *_OF_RECORDS), forms=False)
@options.run("jobs", "force", "max_memory")
def command(model: str, output: Output, **given: Any) -> int:
    """Follow Gomory's method on MODEL: a line of text, or an LP or MPS file, in integers.

    It solves the relaxation exactly, and gives the group of the optimal basis, the facets of the
    corner polyhedron, and the corner's optimum. A part that is past a limit is left out, with the
    reason. jsonl and csv hold only the cuts, each with its verdict on the model's own hull. The
    exit code is 1 if the relaxation has no optimum, or the corner is empty.

    \b
    Examples:
      facetcli corner "7x1-2x2<=14; x2<=3; 2x1-2x2<=3" --maximize "4x1-x2"
      facetcli corner "3x + 5y + 7z = 101" --minimize "x + y + z" --format json
    """
    if model.startswith("--") and model[2:3].isalpha() and "=" not in model:
        raise click.NoSuchOption(model)
    found = corner(model, **given)
    console.note(*found.notes)
    if output.format not in _OF_RECORDS:
        output.show(found)
    elif found.failure:
        console.say(found.failure)
    else:
        output.show(_judged_cuts(found, given))
    return 1 if found.failure else 0


def _judged_cuts(found: Corner, given: dict[str, Any]) -> FacetList:
    advice = "--format json gives all that is within the limits"
    if found.cuts is None:
        raise LimitError(f"{found.left_out['cuts']}; {advice}")
    keywords = {key: given[key] for key in ("labels", "classes", "run")}
    try:
        rows = found.inequalities()
        records = verify_table(rows, problem=found.model, **keywords) if rows else []
    except LimitError as error:
        raise LimitError(f"the cuts cannot be judged on the model: {error}; {advice}") from None
    return FacetList.of(found.model, records)
