"""facetcli verify"""

from collections import Counter

import click

from facetcli.api.checking import verify_table
from facetcli.api.comparing import diff
from facetcli.api.inputs import expand
from facetcli.cli.given import Given, given_options
from facetcli.cli.options import LISTING, labels_option, output_options, run_options
from facetcli.cli.output import Output
from facetcli.engines.options import Run
from facetcli.explain.record import counted
from facetcli.formats.write.report import Report


@click.command("verify", short_help="Decide facet, valid or invalid, with evidence.")
@click.argument("names", nargs=-1, metavar="[PROBLEM]...")
@given_options
@click.option("--certificate", is_flag=True, help="Give affinely independent points on a facet.")
@click.option("--complete", is_flag=True, help="Also list the facets that the input lacks.")
@labels_option
@output_options()
@run_options(*LISTING)
def command(
    names: tuple[str, ...],
    given: Given,
    certificate: bool,
    complete: bool,
    labels: bool,
    output: Output,
    run: Run,
) -> int:
    """Judge inequalities by optimising over the integer points.

    An invalid row comes with a point that violates it, and a valid one with the dimension of its
    face. Exit 1 unless every row is a facet and, with --complete, none is missing.

    \b
    Examples:
      facetcli verify C7,6 --facet "4 8 5 2 6 10 10"
      facetcli verify K7 --facet "x1 + x3 + x5 + x7 >= 1"
      facetcli verify --input tables/published/table-b4.csv --complete
    """
    table = given.table(expand(*names))
    missing = diff(table, labels=False, run=run).missing if complete else []
    records = verify_table(table, certificate=certificate, labels=labels, run=run)
    report = Report.of([*records, *missing])
    if len(records) > 1:
        kinds = Counter(record.verdict.kind for record in records if record.verdict)
        counts = ", ".join(f"{count:,} {kind}" for kind, count in sorted(kinds.items()))
        report.comments.append(f"Verdicts on {counted(len(records), 'row')}: {counts}")
    if complete:
        lacking = f"Not complete: {counted(len(missing), 'facet')} missing"
        report.comments.append(lacking if missing else "Complete: the input holds every facet")
        report.summary = {"complete": not missing}
    output.report(report)
    return 0 if not missing and all(record.is_facet for record in records) else 1
