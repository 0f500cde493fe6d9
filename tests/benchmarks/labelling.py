"""What labels cost."""

import random
from statistics import median

from measure import WORK, once, ours, report, side_by_side

import facetcli

OUTPUT = ("-o", WORK / "list.txt")


def labelled_lists():
    for name in ("C27,26", "K30", "G27", "C25,0"):
        listing = ours("enumerate", name, *OUTPUT)
        default, papers, bare = side_by_side(
            listing, (*listing, "--classes", "papers"), (*listing, "--no-labels"), repeats=5
        )
        for what, seconds, target in (("all", default, 10), ("the papers'", papers, 5)):
            detail = f"{seconds:.2f} s and {bare:.2f} s"
            report(
                f"{name} with {what} labels over none", seconds / bare, "x", None, target, detail
            )
    for what, arguments in (
        ("enumerate C31,30", ("enumerate", "C31,30", *OUTPUT)),
        ("the census of C31,30", ("classify", "C31,30")),
        ("the same with every record, as CSV", ("classify", "C31,30", "-o", WORK / "list.csv")),
    ):
        used = once(*ours(*arguments), watch_memory=True)
        report(what, used.seconds, "s", at_most=120)
        most = 600 if arguments[0] == "enumerate" else 1000
        report("  its memory, in all processes", used.megabytes, "MB", at_most=most)


def single_facets():
    """The most degenerate of the facets that need the longest searches, and some at random."""
    generator = random.Random(1)
    for found, target in (
        (facetcli.enumerate_facets("C27,26"), 2),
        (facetcli.shoot("K100", 1000, classes="literature").facets, 10),
    ):
        problem = found.problem
        hard = [r for r in found if r.status != "explained" or r.derivation.roundings == 3]
        relations = list(problem.cone_inequalities())

        def tight(record, relations=relations):
            return sum(not sum(k * record.row[i - 1] for i, k in one) for one in relations)

        tried = [*sorted(hard, key=tight)[-15:], *generator.sample(hard, 10)]
        rows = (" ".join(map(str, record.row)) for record in tried)
        times = [once(*ours("classify", problem, "--facet", row)).seconds for row in rows]
        detail = f"median {median(times):.2f} s"
        report(
            f"classify on {problem}, slowest of 25 hard facets",
            max(times),
            "s",
            None,
            target,
            detail,
        )
    for name, shots, floor in (("K50", 5000, 85), ("C31,30", 3000, 69)):
        for thorough in (False, True):
            share = facetcli.shoot(name, shots, thorough=thorough).explained.value
            report(f"{shots:,} shots on {name} explained, {thorough=}", 100 * share, "%", floor)


def cost_of_each_class():
    for name in ("C27,26", "K30", "G27", "C25,0", "K14,5"):
        catalogue = facetcli.select_classes()
        facetcli.census(name, classes=catalogue)
        for own, work in sorted(catalogue.counters.items(), key=lambda item: -item[1].seconds):
            detail = f"{work.screened:,} screened, {work.calls:,} calls, {work.hits:,} hits"
            report(f"{name}, {own}", work.seconds, "s", detail=detail)
