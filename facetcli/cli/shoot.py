"""facetcli shoot"""

import click

from facetcli.api.optimising import shoot
from facetcli.cli.options import LONG_RUN, labels_option, output_options, run_options
from facetcli.cli.output import Output
from facetcli.engines.options import Run
from facetcli.formats.write.report import Report
from facetcli.formats.write.summaries import shooting_lines


@click.command("shoot", short_help="Find the facets that random directions hit most often.")
@click.argument("problem")
@click.option("--shots", type=int, default=1000, show_default=True, help="How many to fire.")
@click.option(
    "--random-seed", type=int, default=0, show_default=True, help="With --shots, fixes the result."
)
@click.option("--summary", is_flag=True, help="Print only the shares, without the facets.")
@labels_option
@output_options()
@run_options("jobs", "max_memory", *LONG_RUN)
def command(
    problem: str,
    shots: int,
    random_seed: int,
    summary: bool,
    labels: bool,
    output: Output,
    run: Run,
) -> None:
    """Gomory's shooting experiment on K(n), C(n,r), G(n) or K(n,r), far past what can be listed.

    It prints the facets hit, most often first, then the shares by class and by k.

    \b
    Examples:
      facetcli shoot K100 --shots 1000 --random-seed 1 --summary
      facetcli shoot C30,7 --shots 500 -o shots.json
    """
    result = shoot(problem, shots, random_seed=random_seed, labels=labels, run=run)
    report = Report.of_lists([] if summary else [result.facets])
    report.summary, report.comments = {"shooting": result.as_dict()}, list(shooting_lines(result))
    output.report(report)
