"""facetcli seed"""

import click

from facetcli import InputError, describe_classes, expand, seed
from facetcli.cli import console, options
from facetcli.cli.completion import completing, names_of
from facetcli.cli.inputs import parameters_among
from facetcli.cli.output import Output


@click.command(
    "seed",
    short_help="Build facets from a known class, or show the catalogue.",
    epilog=f"Seeds: {'; '.join(names_of('seed'))}",
)
@click.argument("name", required=False, shell_complete=completing("seed"))
@click.argument("words", nargs=-1, metavar="[PROBLEM]... [KEY=VALUE]...")
@click.option(
    "--function", is_flag=True, help="Give the function on [0, 1], for f and rational parameters."
)
@options.output()
def command(name: str | None, words: tuple[str, ...], function: bool, output: Output) -> None:
    """Build the members of the seed NAME on PROBLEM: all, or those with the parameters given.

    A seed is a published formula for facets. Without a problem, show its conditions and source;
    without a name, list the seeds. On a 0/1 knapsack not every member is a facet, so each comes
    with its verdict.

    With --function and no problem, f stands for r/n, and each parameter is a fraction of 1.

    \b
    Examples:
      facetcli seed
      facetcli seed 2slope C12,5 d=7
      facetcli seed 1/k K29 k=4 a=6,12
      facetcli seed 2lin K8..12
      facetcli seed kz3a --function f=1/4 a=1/12 b=1/12
    """
    if function:
        from facetcli import seed_function

        named = expand(*(word for word in words if "=" not in word))
        if name is None or len(named) > 1:
            raise InputError("--function is for one member, as in: seed mic --function f=4/5")
        output.show(seed_function(name, *named, **parameters_among(words)))
        return
    page = describe_classes(name, kind="seed")
    if name is None or not words:
        output.show(page)
        return
    (about,) = page.entries
    params = parameters_among(words)
    problems = expand(*(word for word in words if "=" not in word))
    if not problems:
        raise InputError(f"name a problem too, as in: {about['example']}")
    console.note(*(remark for problem in problems for remark in problem.remarks))
    lists = [seed(name, problem, **params) for problem in problems]
    if not any(lists):
        console.note(f"{about['name']} has no such member here; it needs {about['conditions']}")
    output.show(lists)
