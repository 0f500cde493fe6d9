"""facetcli map"""

from typing import Any

import click

from facetcli import InputError, Problem, Table, apply, describe_classes, problem
from facetcli.cli import options
from facetcli.cli.completion import completing, names_of
from facetcli.cli.inputs import Inputs, input_options, parameters_among
from facetcli.cli.output import Output


@click.command(
    "map",
    short_help="Turn facets of one problem into facets of another.",
    epilog=f"Mappings: {'; '.join(names_of('mapping'))}",
)
@click.argument("name", required=False, shell_complete=completing("mapping"))
@click.argument("sources", nargs=-1, metavar="[SOURCE]... [KEY=VALUE]...")
@click.option("--to", "target", metavar="PROBLEM", help="The problem to map to.")
@input_options
@options.classes
@options.output()
@options.run(*options.LISTING)
def command(
    name: str | None,
    sources: tuple[str, ...],
    target: str | None,
    inputs: Inputs,
    output: Output,
    **given: Any,
) -> None:
    """Apply the mapping NAME to the facets given, or to every facet of SOURCE.

    With two sources, give --facet or --input once for each. Without a source, show the catalogue.
    For round, the target is the first source, and a second source is that of the outer facet.
    For auto, u= fixes the target.

    \b
    Examples:
      facetcli map
      facetcli map homo C3,2 --to C9,8
      facetcli map 0lifting C3,0 C3,1 --to C9,3
      facetcli map auto C5,4 --facet "1 2 3 4 4" --to C5,2
      facetcli map auto C7,6 u=3
      facetcli map round C12,11 --facet "1 2 3 4 2 3 1 2 3 4 5 5" lambda=11/12 mu=1/4
    """
    page = describe_classes(name, kind="mapping")
    params, sources = parameters_among(sources), tuple(s for s in sources if "=" not in s)
    if name is None or not (sources or target or inputs):
        output.show(page)
    else:
        problems = list(map(problem, sources))
        facets = _tables(inputs, problems) if inputs else None
        output.show(apply(name, *problems, to=target, facets=facets, params=params, **given))


def _tables(inputs: Inputs, sources: list[Problem]) -> list[Table]:
    """One for each source, or one for them all."""
    if len(sources) <= 1:
        return [inputs.table(sources)]
    if len(inputs) == len(sources) and not (inputs.facets and inputs.files):
        pairs = zip(inputs.one_by_one(), sources, strict=True)
        return [one.table([source]) for one, source in pairs]
    if inputs.facets:
        raise InputError(
            f"give --facet or --input once for each of the {len(sources)} sources, in their "
            "order, or one file that has rows of each"
        )
    return [inputs.table(sources)]
