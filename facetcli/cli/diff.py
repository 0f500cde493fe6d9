"""facetcli diff"""

import os
from typing import Any

import click

from facetcli.api.comparing import Difference, diff
from facetcli.api.inputs import expand
from facetcli.cli.completion import class_names
from facetcli.cli.given import Given, rationalize_option
from facetcli.cli.options import LISTING, labels_option, output_options, run_options
from facetcli.cli.output import Output
from facetcli.engines.options import Run
from facetcli.errors import InputError
from facetcli.explain.record import counted
from facetcli.formats.write.report import Report
from facetcli.problems.spelling import looks_like_problem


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
    shell_complete=class_names,
    help="Excuse missing facets that this seed or mapping gives.",
)
@rationalize_option
@labels_option
@output_options()
@run_options(*LISTING)
def command(
    words: tuple[str, ...],
    inputs: tuple[str, ...],
    names: tuple[str, ...],
    omit: tuple[str, ...],
    rationalize: bool,
    labels: bool,
    output: Output,
    run: Run,
) -> int:
    """List the rows that FILE lacks or has too many, and exit 1 if there are any.

    Rows match whatever their order, scaling or tilting. Bounds and equations are no difference.
    Labels that differ are reported, and do not fail it. PROBLEM is needed only if FILE does not
    name its problems; a range also catches a problem that is missing altogether.

    \b
    Examples:
      facetcli diff tables/published/table-b2.csv --omit homo
      facetcli diff K3..9 tables/published/table-b4.csv
    """
    named = [word for word in words if looks_like_problem(word) and not os.path.exists(word)]
    files = [*inputs, *(word for word in words if word not in named)]
    if not 1 <= len(files) <= 2:
        raise InputError(f"diff takes one file or two, not {len(files)}")
    problems = expand(*names, *named)
    tables = [Given((), (file,), rationalize).table(problems) for file in files]
    found = diff(tables[0], *tables[1:], omit=omit, labels=labels, run=run)
    report = Report.of([*found.missing, *found.extra])
    report.comments, report.summary = _comments(found), {"diff": _summary(found)}
    output.report(report)
    return 0 if found.same else 1


def _comments(found: Difference) -> list[str]:
    lines = [
        f"Label differs on {row.inequality.problem} at {row.id or row.inequality}: "
        f"the table has '{row.label}', not '{row.expected}'"
        for row in found.labels
    ]
    lines += [f"Repeated on {row.problem}: {row}" for row in found.repeated]
    counts = f"{counted(found.matched, 'row')} of {counted(len(found.problems), 'problem')} matched"
    counts += f", {len(found.omitted):,} omitted" * bool(found.omitted)
    if found.same:
        return [*lines, f"No difference: {counts}"]
    return [
        *lines,
        f"Different: {len(found.missing):,} missing, {len(found.extra):,} extra, {counts}",
    ]


def _summary(found: Difference) -> dict[str, Any]:
    labels = [
        {
            "problem": row.problem.name,
            "row": row.row,
            "id": id,
            "label": label,
            "expected": expected,
        }
        for row, id, label, expected in found.labels
    ]
    counts = {key: len(getattr(found, key)) for key in ("missing", "extra", "omitted", "repeated")}
    return {"same": found.same, "matched": found.matched, **counts, "labels": labels}
