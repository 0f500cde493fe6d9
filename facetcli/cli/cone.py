"""facetcli cone"""

import os

import click

from facetcli import Rendering, choices, cone
from facetcli.cli import options
from facetcli.cli.output import Output

_EXTENSIONS = {".ine": "ine", ".in": "normaliz", ".ieq": "porta"}


@click.command("cone", short_help="Print the subadditive cone, to check us with another code.")
@click.argument("problem")
@click.option(
    "--format",
    "-f",
    type=options.Choice(choices("cone")),
    help="Default: from the extension of -o (.ine, .in, .ieq), else relations.",
)
@click.option(
    "--reduced", is_flag=True, help="With its equations eliminated, as the engines get it."
)
@options.path
def command(problem: str, format: str | None, reduced: bool, path: str | None) -> None:
    """Print the cone whose extreme rays are the nontrivial facets of PROBLEM.

    --reduced only makes the cone smaller. It has nothing to do with the status `reduced` of a
    facet, or with the class `reduction`.

    \b
    Examples:
      facetcli cone C7,6
      facetcli cone C13,12 -o cone.in
      facetcli cone K9 --format lrs --reduced
    """
    format = format or _EXTENSIONS.get(os.path.splitext(path or "")[1].lower(), "relations")
    text = cone(problem, format, reduced=reduced)
    Output.chosen([format], format, path).write(Rendering([text]))
