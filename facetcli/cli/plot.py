"""facetcli plot"""

import re
from typing import TYPE_CHECKING, Any

import click

from facetcli import (
    FacetLists,
    InputError,
    Run,
    Shootings,
    Table,
    choices,
    enumerate_each,
    expand,
    plot,
    shoot_each,
    verify_function,
)
from facetcli.cli import console, options
from facetcli.cli.inputs import Inputs, input_options

if TYPE_CHECKING:
    from facetcli import FunctionVerdict

_SIZE = re.compile(r"([0-9]{1,4}(?:\.[0-9]+)?) ?[x×,] ?([0-9]{1,4}(?:\.[0-9]+)?) ?(in|cm|mm)?")
_AN_INCH = {"in": 1, "cm": 2.54, "mm": 25.4}


def _size(
    ctx: click.Context, param: click.Parameter, text: str | None
) -> tuple[float, float] | None:
    if text is None:
        return None
    if not (found := _SIZE.fullmatch(text.strip().lower())):
        raise InputError(f"{text[:60]!r} is no size; write it as in 6x4, for inches, or 12x8cm")
    inch = _AN_INCH[found[3] or "in"]
    return float(found[1]) / inch, float(found[2]) / inch


def _picture(ctx: click.Context, param: click.Parameter, path: str) -> str:
    """`plot` checks this too, but only after the shots have been fired."""
    if not path.lower().endswith(tuple(f".{format}" for format in choices("picture"))):
        raise InputError(f"a picture's name ends in .svg, .png or .pdf, and {path[:60]!r} does not")
    return path


@click.command("plot", short_help="Draw facets, derivations or shares (extra `plot`).")
@click.argument("words", nargs=-1, metavar="[PROBLEM]... [ROW | FILE]...")
@input_options
@options.function
@click.option(
    "--kind",
    type=options.Choice(choices("kind")),
    help="Default: facets, or shares for a `shoot` result.",
)
@click.option(
    "--most", type=click.IntRange(1, 400), default=36, show_default=True, help="Facets in a grid."
)
@click.option(
    "--form",
    type=options.Choice(choices("form")),
    default="unit",
    help="Draw rows as integers, with right-hand side 1 (the default), or on K(n) as staircases.",
)
@click.option("--overlay", is_flag=True, help="Put the facets, or the steps, on one set of axes.")
@click.option("--size", metavar="WxH", callback=_size, help="In inches, or as in 12x8cm.")
@click.option("--no-title", is_flag=True, help="Leave the title to your caption.")
@click.option(
    "--shots",
    type=int,
    metavar="N",
    help="Fire so many at each PROBLEM, for its shares. Default: 1000.",
)
@click.option("--random-seed", type=int, default=0, show_default=True, help="Of the shots.")
@click.option(
    "--output",
    "-o",
    "path",
    required=True,
    type=click.Path(readable=False),
    callback=_picture,
    help=".svg, .png or .pdf",
)
@options.simplest
@options.deep
@options.classes
@options.run(*options.LISTING)
def command(
    words: tuple[str, ...],
    inputs: Inputs,
    function: str | None,
    f: str | None,
    kind: str | None,
    no_title: bool,
    shots: int | None,
    random_seed: int,
    deep: bool | int,
    classes: str | None,
    run: Run,
    **look: Any,
) -> None:
    """Draw the facets of PROBLEM, or those given.

    A problem of your own in two variables is drawn with its lattice points, relaxation and hull.
    With --function, draw that function, its verdict, and the pairs at which it is additive.

    \b
    Kinds:
      facets      each as its function, with the slopes in colour; on a product, as a grid
      relations   the tight relations of one facet
      derivation  one facet's derivation, step by step
      tilt        one tilted facet, with the mixed integer cut behind it
      census      the facets by class, and over a range by problem
      shares      the hits of shots by class and by k, and over a range by problem

    \b
    Examples:
      facetcli plot C12,5 -o facets.svg
      facetcli plot K7 "2 1 0 2 1 0 2 2" --form superadditive --no-title -o stairs.pdf
      facetcli plot C10..15,0 --kind census -o census.png
      facetcli plot K20 K30 K40 --kind shares --shots 500 -o shares.svg
      facetcli plot --function "0:0 4/5:1 1:0" -o gmi.svg
    """
    inputs, names = inputs.with_those_among(words)
    kind = kind or (None if shots is None else "shares")
    if shots is not None and (inputs or kind != "shares"):
        raise InputError("--shots is for the shares of whole problems")
    what: Table | FacetLists | Shootings | FunctionVerdict
    if function is not None or f is not None:
        if function is None or inputs or names or shots is not None:
            raise InputError("give --function with at most --f, and no problem, row or shots")
        what = verify_function(function, f)
    elif inputs:
        what = inputs.table(expand(*names))
    elif not names:
        raise InputError("name a problem, or give facets with --facet or --input")
    elif kind == "shares":
        problems = expand(*names)
        are_knapsacks = len(problems) > 1 and all(re.fullmatch("K[0-9]+", p.name) for p in problems)
        what = shoot_each(
            *problems,
            shots=1000 if shots is None else shots,
            random_seed=random_seed,
            labels=not are_knapsacks,
            classes=classes,
            run=run,
        )
    else:
        is_of_one = kind in ("relations", "derivation", "tilt")
        limit = 2 if is_of_one else None  # two facets are enough to be refused
        what = enumerate_each(*names, limit=limit, deep=deep, classes=classes, run=run)
        console.note(*(remark for problem in what.problems for remark in problem.remarks))
    plot(what, kind=kind, deep=deep, classes=classes, title=not no_title, **look)
