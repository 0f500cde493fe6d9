"""facetcli enumerate"""

from typing import Any

import click

from facetcli import Filter, InputError, count_each, enumerate_each
from facetcli.cli import console, options
from facetcli.cli.output import Output


@click.command("enumerate", short_help="List every facet, each with what explains it.")
@click.argument("names", nargs=-1, required=True, metavar="PROBLEM...")
@click.option("--count", is_flag=True, help="Print only how many there are.")
@click.option("--trivial", is_flag=True, help="Add the bounds that are facets.")
@click.option("--orbits", is_flag=True, help="One facet of each orbit, with the orbit's size.")
@click.option("--limit", type=int, metavar="N", help="Stop early, with N true facets.")
@options.simplest
@options.filters
@options.labels
@options.deep
@options.classes
@options.output()
@options.run(*options.LISTING, *options.LONG_RUN)
def command(
    names: tuple[str, ...],
    count: bool,
    limit: int | None,
    simplest: bool,
    labels: bool,
    output: Output,
    **given: Any,
) -> int:
    """List the nontrivial facets of each PROBLEM, in normal form and ascending order.

    Each is labelled with its derivation, last step first, or as unexplained.

    \b
    Examples:
      facetcli enumerate C7,6
      facetcli enumerate C2..9 -o cyclic.csv
      facetcli enumerate C12,5 --classes aegj
      facetcli enumerate K30 --count
      facetcli enumerate C15,14 --label tilt --slopes 3
      facetcli enumerate C10..12,n-1 --simplest
      facetcli enumerate C12,0 --orbits
      facetcli enumerate C60,59 --limit 5 --no-labels
    """
    if count:
        if limit is not None:
            raise InputError("--count needs the whole list; leave out --limit")
        if simplest:
            raise InputError("--count shows no facet; leave out --simplest")
        counts = count_each(*names, **given)
        console.note(*counts.notes)
        output.show(counts)
        return int(any(problem.is_empty for problem in counts.problems))
    where: Filter | None = given.pop("where")
    labels &= output.format not in ("ine", "lp") or bool(where and where.needs_labels)
    shown: dict[str, Any] = {"labels": labels, "where": where}
    lists = enumerate_each(
        *names, limit=limit, **given, **({"labels": False} if simplest else shown)
    )
    console.note(*lists.notes)
    lists.when_partial = lambda p: console.note(f"the list of {p} is partial; it stops at --limit")
    if simplest:
        from facetcli import simplest_images

        del given["trivial"], given["orbits"]
        output.show(simplest_images(lists, **shown, **given))
    else:
        output.show(lists)
    if output.format not in ("ine", "lp"):
        words = "is a bound on one variable; --trivial lists them"
        console.note(*(f"every facet of {p} {words}" for p in lists.only_bounds))
    if output.format in ("csv", "jsonl"):  # which have no comments
        console.note(*lists.equations)
    return int(any(problem.is_empty for problem in lists.problems))
