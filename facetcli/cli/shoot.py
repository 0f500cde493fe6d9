"""facetcli shoot"""

from typing import Any

import click

from facetcli import shoot_each
from facetcli.cli import console, options
from facetcli.cli.output import Output

_SHOWN = 10


@click.command("shoot", short_help="Find the facets that random directions hit most often.")
@click.argument("names", nargs=-1, required=True, metavar="PROBLEM...")
@click.option(
    "--shots", type=int, default=1000, show_default=True, help="How many, at each problem."
)
@click.option(
    "--random-seed", type=int, default=0, show_default=True, help="With --shots, fixes the result."
)
@click.option("--summary", is_flag=True, help="Print only the shares, without the facets.")
@click.option(
    "--all", "every", is_flag=True, help=f"On a terminal, show more than {_SHOWN} facets."
)
@options.labels
@click.option(
    "--thorough", is_flag=True, help="Seek roundings as far as classify does. It takes much longer."
)
@options.classes
@options.output()
@options.run("jobs", "max_memory", *options.LONG_RUN)
def command(
    names: tuple[str, ...], summary: bool, every: bool, output: Output, **given: Any
) -> None:
    """Gomory's shooting experiment on K(n), C(n,r), G(n) or K(n,r), far past what can be listed.

    It prints the facets hit, most often first, then the shares by tier, class, family and k.

    \b
    Examples:
      facetcli shoot K100 --shots 1000 --random-seed 1 --summary
      facetcli shoot C30,7 --shots 500 -o shots.json
      facetcli shoot K10..12 --summary
    """
    result = shoot_each(*names, **given)
    console.note(*(note for shooting in result for note in shooting.notes))
    if summary:
        output.show(result.without_facets())
    elif output.is_for_the_eye and not every and any(len(one.facets) > _SHOWN for one in result):
        output.show(result.most_hit(_SHOWN))
        console.note(
            f"only the {_SHOWN} facets hit most are shown; --all or -o FILE gives them all"
        )
    else:
        output.show(result)
