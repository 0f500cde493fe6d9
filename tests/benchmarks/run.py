"""The benchmarks. The arguments, if any, name the groups to run."""

import os
import random
import shutil
import sys
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

import far_equations
import functions
import gains
import groups
import labelling
import own_problems
import peers
import releases
import scaled_rows
import shares
import vertices
from measure import WORK, capped, listing, once, ours, peak_megabytes, report, side_by_side

import facetcli

sys.path.insert(0, str(Path(__file__).parents[1]))
from loopback import LoopbackCluster


def beside_normaliz():
    for name, target in (("C27,26", 80), ("C24,0", 20), ("K14,5", 20), ("K30", 6)):
        labelled, own, same, papers = side_by_side(
            ours("enumerate", name, "--jobs", 2, "-o", WORK / "list.txt"),
            listing(name),
            peers.normaliz_on_our_cone(name),
            peers.normaliz_on_the_papers_cone(name),
            repeats=5,
        )
        report(f"{name} with labels, Normaliz on the same cone", same / labelled, "x")
        for cone, other in (("the same reduced cone", same), ("the papers' cone", papers)):
            stopped = " (stopped)" if other >= peers.PATIENCE else ""
            detail = f"{own:.2f} s, {labelled:.2f} s with labels, and {other:.1f} s{stopped}"
            report(f"{name}, Normaliz on {cone}", other / own, "x", target, detail=detail)


def beside_cdd_and_lrs():
    def within(limit, *command):
        seconds = once(*capped(limit, *command)).seconds
        return f"{command[0]} {f'{seconds:.2f}' if seconds < limit else f'over {limit}'} s"

    for name in ("C19,18", "C21,20", "C23,22", "K25"):
        (own,) = side_by_side(listing(name))
        others = [within(20, program, peers.ine_file(name)) for program in ("scdd_gmp", "lrs")]
        report(name, own, "s", detail=", ".join(others))


def scaling():
    (start,) = side_by_side(ours("enumerate", "C7,6"), repeats=10)
    report("enumerate C7,6", start, "s", at_most=0.3)
    small, large = side_by_side(listing("C25,24"), listing("C31,30"), repeats=2)
    ratio = large / 1_216_944 / (small / 23_214)
    detail = f"{large:.1f} s and {small:.2f} s"
    report("time a facet, C31,30 over C25,24", ratio, "x", at_most=3, detail=detail)
    one, two = side_by_side(listing("C29,28", 1), listing("C29,28", 2), repeats=5)
    report(
        "two threads over one, C29,28", one / two, "x", 1.7, detail=f"{one:.1f} s and {two:.1f} s"
    )
    for name in ("K35", "C30,15"):
        report(name, once(*listing(name)).seconds, "s", at_most=600)
    used = peak_megabytes(*ours("enumerate", "K35", "--count"))
    report("memory of K35 --count", used, "MB", at_most=round(150 + 1_020_036 * 100 / 1e6))


def typed(row):
    return " ".join(map(str, row))


def explaining():
    for seed, source, params, mapping, middle, target in (
        ("2lin", "K300", {"k": 20}, "tilt", "C401,300", "C401,7"),
        ("3slope", "C200,7", {"d": 30}, "homo", "C400,207", "C400,399"),
    ):
        row = facetcli.apply(
            mapping, source, to=middle, facets=facetcli.seed(seed, source, **params)
        )
        (facet,) = facetcli.apply("auto", middle, to=target, facets=row)
        seconds = once(*ours("classify", target, "--facet", typed(facet.row))).seconds
        report(f"classify auto {mapping} {seed} on {target}", seconds, "s", at_most=2)


def verifying():
    for n, target in ((1000, 2), (10_000, 60)):
        facetcli.write(facetcli.seed("3slope", f"C{n},7", d=n // 5), WORK / "row.txt")
        command = ours("verify", "-i", WORK / "row.txt")
        seconds, detail = once(*command).seconds, f"{peak_megabytes(*command):.0f} MB"
        report(f"verify 3slope on C{n},7", seconds, "s", at_most=target, detail=detail)
    rows = facetcli.enumerate_facets("C28,27", labels=False).rows
    for count in (10_000, 100_000):
        (WORK / f"{count}.txt").write_text("# C28,27\n" + peers.matrix(rows[:count]))
    commands = (ours("verify", "--no-labels", "-i", WORK / f"{n}.txt") for n in (10_000, 100_000))
    short, long = side_by_side(*commands, repeats=1)
    report(
        "verify 100,000 rows over 10,000",
        long / short,
        "x",
        detail=f"{long:.1f} s and {short:.1f} s",
    )


def knapsack_times():
    """With capacity 10,000, on points of its face that have 1, 8 or all entries fractional."""
    generator = random.Random(1)
    for low, high in ((1, 1000), (100, 900), (200, 400), (1, 3000)):
        weights = [generator.randint(low, high) for _ in range(50)]
        for fractional in (1, 8, 50):
            room, point = 10_000, []
            for k, weight in enumerate(weights):
                value = Fraction(generator.randint(1, 9), 10) if k < fractional - 1 else 1
                point.append(min(value, Fraction(room, weight)))
                room -= point[-1] * weight
            name = f"B{','.join(map(str, weights))}:10000"
            yield once(*ours("separate", name, "--point", typed(point)), codes=(0, 1)).seconds


def optimising():
    own, highs = once(*ours("shoot", "K200", "--shots", 2000)).seconds, peers.highs_shots(200, 2000)
    report(
        "2,000 shots on K200, HiGHS", highs / own, "x", 12, detail=f"{own:.1f} s and {highs:.1f} s"
    )
    report("20 shots on K1000", once(*ours("shoot", "K1000", "--shots", 20)).seconds, "s")
    report("2 shots on C1000,7", once(*ours("shoot", "C1000,7", "--shots", 2)).seconds, "s")
    sparse = once(*ours("separate", "C1000,7", "--point", "x3=1/2 x500=1/3 x777=2/5")).seconds
    report("separate on C1000,7, three nonzeros", sparse, "s", at_most=10)
    report("separate on 50 items, slowest of 12 points", max(knapsack_times()), "s", at_most=2)
    generator = random.Random(1)
    terms = " + ".join(f"{generator.uniform(-3, 3)} t{k}" for k in range(300))
    row = once(*ours("cut", f"x + {terms} = 0.4241235888294703", "--point", "x=0.4241235888294703"))
    report("cut on a row of 300 floats", row.seconds, "s", at_most=1)
    for name in ("C200,77", "K200", "K60,7"):
        problem, worst = facetcli.problem(name), 0
        for support in (3, 20, problem.order - 1):
            point = [0] * problem.width
            for position in generator.sample(range(problem.order - 1), support):
                point[position] = Fraction(generator.randint(1, 9), 7 * support)
            for equation in problem.equations:
                total = sum(a * x for a, x in zip(equation, point, strict=False))
                point = [x * equation[-1] / total for x in point]
            used = once(*ours("separate", name, "--point", typed(point)), codes=(0, 1))
            worst = max(worst, used.seconds)
        report(f"separate on {name}, slowest of three points", worst, "s", at_most=5)


def binary():
    problem = facetcli.problem("B3,5,7,11,13,17,19,23,29,31,37,41:100")
    own, other = side_by_side(listing(problem), peers.normaliz_on_the_points(problem), repeats=1)
    report(
        "12 items, Normaliz on the points",
        other / own,
        "x",
        1,
        detail=f"{own:.1f} s and {other:.1f} s",
    )
    name = f"B{','.join(str(101 + 3 * k) for k in range(100))}:10000"
    (facet,) = facetcli.seed("lifted", name, C=range(73, 101), order=())
    seconds = once(*ours("verify", name, "--facet", typed(facet.row))).seconds
    report("verify on 100 items, capacity 10,000", seconds, "s", at_most=10)


def extreme_facets():
    kept, bare = side_by_side((*listing("C27,26"), "--extreme"), listing("C27,26"))
    detail = f"{kept:.2f} s and {bare:.2f} s"
    report("C27,26 with --extreme over without", kept / bare, "x", at_most=20, detail=detail)


def long_runs():
    plain, saving = [], []
    for _ in range(3):
        plain.append(once(*listing("C31,30")).seconds)
        shutil.rmtree(WORK / "saved", ignore_errors=True)
        saving.append(once(*listing("C31,30"), "--checkpoint", WORK / "saved").seconds)
    detail = f"{(WORK / 'saved/journal').stat().st_size / 1_216_944:.0f} bytes a facet"
    report(
        "C31,30 with a checkpoint over without",
        min(saving) / min(plain),
        "x",
        at_most=1.1,
        detail=detail,
    )
    with LoopbackCluster(WORK) as cluster:
        (spread,) = side_by_side((*listing("C31,30"), "--scheduler", cluster.address), repeats=2)
    detail = f"{spread:.1f} s and {min(plain):.1f} s"
    report(
        "C31,30 on two workers over two threads",
        spread / min(plain),
        "x",
        at_most=1.5,
        detail=detail,
    )


def share_of_the_client():
    """In CPU time, so that the workers may share cores. Starting up is not counted."""

    def seconds(name, *more):
        before = os.times()
        once(*ours("enumerate", name, "--count", *more))
        return sum(os.times()[2:4]) - sum(before[2:4])

    work = seconds("C31,30", "--jobs", 1) - seconds("C7,6", "--jobs", 1)
    for workers in (2, 8):
        with TemporaryDirectory() as folder, LoopbackCluster(folder, workers) as cluster:
            there = ("--scheduler", cluster.address)
            client = seconds("C31,30", *there) - seconds("C7,6", *there)
        detail = f"{client:.2f} s and {work:.1f} s: it keeps up with {work / client:.0f} cores"
        report(f"the client's share, {workers} workers", 100 * client / work, "%", detail=detail)


GROUPS = {
    "labels": labelling.labelled_lists,
    "gains": gains.beside_the_releases,
    "single": labelling.single_facets,
    "tiers": shares.shares_by_tier,
    "edges": shares.shares_of_the_edges,
    "classes": labelling.cost_of_each_class,
    "release": releases.beside_the_releases,
    "far": far_equations.beside_a_long_list,
    "vertices": vertices.beside_normaliz_and_a_facet_list,
    "normaliz": beside_normaliz,
    "groups": groups.lists_and_single_facets,
    "own": own_problems.beside_normaliz_and_a_labelled_list,
    "others": beside_cdd_and_lrs,
    "scaling": scaling,
    "extreme": extreme_facets,
    "explain": explaining,
    "verify": verifying,
    "optimize": optimising,
    "cut": scaled_rows.slowest_over_the_median,
    "functions": functions.beside_cutgeneratingfunctionology,
    "binary": binary,
    "long": long_runs,
    "client": share_of_the_client,
}

if __name__ == "__main__":
    for group in sys.argv[1:] or GROUPS:
        GROUPS[group]()
