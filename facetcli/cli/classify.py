"""facetcli classify"""

import click

from facetcli.api.checking import about_entry, classify
from facetcli.api.inputs import expand
from facetcli.api.listing import each_list, in_reach
from facetcli.cli.given import Given, given_options
from facetcli.cli.options import LISTING, deep_options, output_options, run_options
from facetcli.cli.output import Output, tell_about
from facetcli.engines.options import Run
from facetcli.errors import InputError, at
from facetcli.explain.census import Census, take_census
from facetcli.explain.record import counted
from facetcli.formats.write.report import Report
from facetcli.formats.write.summaries import census_lines

_ORBITS_SHOWN = 10


@click.command("classify", short_help="Explain an inequality, or take a census of a problem.")
@click.argument("names", nargs=-1, metavar="[PROBLEM]...")
@given_options
@click.option("--all", "every", is_flag=True, help="Show the other derivations too.")
@click.option(
    "--unexplained", is_flag=True, help="List one facet of each unexplained orbit, simplest first."
)
@deep_options
@output_options()
@run_options(*LISTING)
def command(
    names: tuple[str, ...],
    given: Given,
    every: bool,
    unexplained: bool,
    deep: bool | int,
    output: Output,
    run: Run,
) -> int:
    """Is this facet already known? Show its derivation and its shape, at any order.

    Exit 1 if it is no facet. Without an inequality, count the facets of PROBLEM by class.

    \b
    Examples:
      facetcli classify C9,8 --facet "11 4 6 8 10 12 5 16 16"
      facetcli classify C7,6 --facet "4 8 5 2 6 10 10" --all
      facetcli classify C15,14
      facetcli classify C15,14 --unexplained -o open.csv
    """
    if given:
        if unexplained:
            raise InputError("--unexplained is for a whole problem; leave out the inequality")
        records = []
        for entry in given.table(expand(*names)).entries:
            with at(entry.place):
                found = classify(entry.inequality.problem, entry.inequality, all=every, deep=deep)
            records.append(about_entry(found, entry))
        output.report(Report.of(records))
        return 0 if all(record.is_facet for record in records) else 1
    if every or not names:
        raise InputError("name a problem for a census, or give an inequality with --facet")
    problems = in_reach(names, run)
    tell_about(problems)
    censuses = [take_census(facets) for facets in each_list(problems, run, deep=deep)]
    output.report(_census_report(censuses, unexplained, output.format in ("table", "plain")))
    return 0


def _census_report(censuses: list[Census], unexplained: bool, for_people: bool) -> Report:
    """People get the counts and the first open orbits; programs get every record."""
    problems = [census.facets.problem for census in censuses]
    if unexplained:
        report = Report.of((r for census in censuses for r in census.unexplained), problems)
    elif for_people:
        report = Report([], problems, [])
        for census in censuses:
            report.comments += [""] * bool(report.comments) + [
                *census_lines(census),
                *_open(census),
            ]
    else:
        report = Report.of_lists([census.facets for census in censuses])
    report.summary = {"census": [census.as_dict() for census in censuses]}
    return report


def _open(census: Census) -> list[str]:
    orbits = census.unexplained
    if not orbits:
        return []
    lines = [f"Unexplained, simplest first: {counted(len(orbits), 'orbit')}"]
    lines += [f"  {r.inequality}  (orbit size {r.orbit_size})" for r in orbits[:_ORBITS_SHOWN]]
    return lines + ["  --unexplained lists them all"] * (len(orbits) > _ORBITS_SHOWN)
