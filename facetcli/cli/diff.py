"""facetcli diff"""

import os
from typing import Any

import click

from facetcli import InputError, diff, expand, looks_like_problem
from facetcli.cli import options
from facetcli.cli.completion import completing
from facetcli.cli.inputs import Inputs, own_problem_among, rationalize_option, rhs_option
from facetcli.cli.output import Output


@click.command("diff", short_help="Compare a table with a fresh enumeration or a second file.")
@click.argument(
    "words", nargs=-1, type=click.Path(readable=False), metavar="[PROBLEM] FILE [OTHER]"
)
@click.option("--input", "-i", "inputs", multiple=True, metavar="FILE", help="The same as FILE.")
@click.option("--problem", "names", multiple=True, metavar="PROBLEM", help="The same as PROBLEM.")
@click.option(
    "--omit",
    multiple=True,
    metavar="CLASS",
    shell_complete=completing("seed", "mapping"),
    help="Excuse missing facets that this seed or mapping gives.",
)
@click.option("--strict", is_flag=True, help="Fail on a wrong label and on a repeated row too.")
@click.option("--orbits", is_flag=True, help="Let a row stand for its whole orbit.")
@rationalize_option
@rhs_option
@options.labels
@options.classes
@options.output()
@options.run(*options.LISTING)
def command(
    words: tuple[str, ...],
    inputs: tuple[str, ...],
    names: tuple[str, ...],
    rationalize: bool,
    rhs: str,
    output: Output,
    **given: Any,
) -> int:
    """List the rows that FILE lacks or has too many, and exit 1 if there are any.

    Rows match whatever their order, scaling or tilting. Bounds and equations are no difference.
    A label that no derivation supports is reported, and fails it only with --strict. PROBLEM is
    needed only if FILE does not name its problems; a range also catches a problem that is missing
    altogether.

    \b
    Examples:
      facetcli diff tables/published/table-b2.csv --omit homo
      facetcli diff K3..9 tables/published/table-b4.csv
    """
    own, others = ([], list(words)) if names else own_problem_among(words)
    named = [word for word in others if looks_like_problem(word) and not os.path.exists(word)]
    files = [*inputs, *(word for word in others if word not in named)]
    problems = expand(*names, *own, *named)
    if own and not files:
        raise InputError("this states a problem; add the file of rows to compare with its facets")
    if not 1 <= len(files) <= 2:
        raise InputError(f"diff takes one file or two, not {len(files)}")
    tables = [Inputs((), (file,), rationalize, rhs).table(problems) for file in files]
    found = diff(*tables, **given)
    output.show(found)
    return 0 if found.same else 1
