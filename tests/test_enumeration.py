import csv
import random
from dataclasses import replace
from itertools import combinations, islice, repeat

import cdd as cddlib
import pytest
from oracle import hull
from support import DIGESTS, ROOT, digest, equations, facets, groups, slow

import facetcli
from facetcli import Run, kernel, limits
from facetcli.engines import cdd, walk
from facetcli.engines.hull import grown_hull
from facetcli.engines.listing import extreme_rows
from facetcli.problems.cone import reduce
from facetcli.problems.implicit import ImplicitHull
from facetcli.problems.rows import evaluate


def listed(name, **run):
    return facetcli.to_text(facetcli.enumerate_facets(name, labels=False, run=Run(**run)))


def up_to(most):
    return [name for name, row in DIGESTS.items() if int(row["facets"]) <= most]


@pytest.mark.parametrize("jobs", [1, 2, 8])
def test_the_walk_gives_every_reference_digest(jobs):
    for name, row in DIGESTS.items():
        assert digest(listed(name, engine="walk", jobs=jobs)) == row["sha256"], name


def test_cdd_gives_the_quick_reference_digests():
    for name in up_to(330):
        assert digest(listed(name, engine="cdd")) == DIGESTS[name]["sha256"], name


def test_counts_are_the_lengths_of_the_lists():
    for name in up_to(2000):
        assert facetcli.count(name) == int(DIGESTS[name]["facets"]), name
    assert facetcli.count("K9,4", run=Run(engine="cdd")) == 52


@pytest.mark.parametrize(
    ("name", "count"), [("C29,28", 317_145), *slow(("K33", 346_974), ("G31", 450_218))]
)
def test_large_counts(name, count):
    assert facetcli.count(name) == count


SMALL = [*groups(9), *facetcli.expand("K1..10", "G1..9"), *equations(4, beyond=3)]


@pytest.mark.parametrize("problem", [*SMALL, *slow(facetcli.problem("K11"))], ids=str)
def test_the_list_is_the_hull_of_the_integer_points(problem):
    found = facetcli.enumerate_facets(problem, labels=False, trivial=True)
    assert list(found.rows) == hull(problem)


@pytest.mark.parametrize(
    "setting",
    [{"portable": True}, {"narrow_cap": 0}, {"narrow_cap": 9}, {"budget": 1}, {"budget": 30}],
)
def test_rare_paths_of_the_kernel_change_nothing(monkeypatch, setting):
    force(monkeypatch, **setting)
    monkeypatch.setattr(cdd, "facet_rows", None)
    names = "C11,10 C12,0 K12 G11 K6,1" + " C17,16 C16,0 K19 G17 K9,3" * (setting != {"budget": 1})
    for name in names.split():
        assert digest(listed(name)) == DIGESTS[name]["sha256"], name


def force(monkeypatch, **values):
    def settings():
        forced = kernel.Settings()
        for key, value in values.items():
            setattr(forced, key, value)
        return forced

    monkeypatch.setattr(walk, "settings", settings)


@pytest.mark.parametrize("budget", [100_000, 10])
def test_neighbours_are_listed_up_to_their_limit_exactly(monkeypatch, budget):
    """A small budget makes a walk find the edges, as at a facet with very many."""
    cut = [*range(1, 15), 14]
    expected = facetcli.neighbours("C15,14", cut, labels=False).rows
    assert len(expected) > 10
    force(monkeypatch, budget=budget)
    monkeypatch.setattr(limits, "NEIGHBOURS", len(expected))
    assert facetcli.neighbours("C15,14", cut, labels=False).rows == expected
    for limit in (len(expected) - 1, 3):
        monkeypatch.setattr(limits, "NEIGHBOURS", limit)
        with pytest.raises(facetcli.LimitError, match=f"limit of {limit}"):
            facetcli.neighbours("C15,14", cut, labels=False)


def test_neighbours_that_overflow_are_refused(monkeypatch):
    force(monkeypatch, narrow_cap=3, wide_cap=3)
    with pytest.raises(facetcli.LimitError, match="past 32 bits"):
        facetcli.neighbours("C15,14", [*range(1, 15), 14], labels=False)


def test_overflow_hands_over_to_cdd(monkeypatch):
    force(monkeypatch, narrow_cap=3, wide_cap=3)
    calls, real = [], cdd.facet_rows
    monkeypatch.setattr(cdd, "facet_rows", lambda *given: calls.append(1) or real(*given))
    assert digest(listed("C15,14", engine="walk")) == DIGESTS["C15,14"]["sha256"]
    assert facetcli.count("C15,14") == 68
    assert len(calls) == 2


@pytest.mark.parametrize("factor", [10**3, 10**6, 10**17])
def test_entries_too_large_for_machine_words_stay_exact(factor):
    """The cone z1 >= f z2, z2 >= f z3, z3 >= 0 has a ray with f squared in it."""
    relations = [((1, 1), (2, -factor)), ((2, 1), (0, -factor)), ((0, 1),)]
    cone = replace(reduce([1, 1, 1], [], relations), inner=(1, 3 * factor**2, 2 * factor))
    rows = extreme_rows(cone, facetcli.problem("C3,1"))
    assert list(rows) == [(1, 0, 0), (factor, 1, 0), (factor**2, factor, 1)]


def test_parallel_relations_are_not_taken_for_a_sum():
    cone = reduce([1, 1], [], [((1, 1),), ((1, 2),), ((1, 3),), ((0, 1),), ((0, 1), (1, 1))])
    assert sorted(cone.dense_rows()) == [[0, 1], [1, 0]]


@pytest.mark.parametrize("name", ["C12,0", "C16,8", "C15,5", "K7,0", "K12", "B1,1,2,2,3,3,4:8"])
@pytest.mark.parametrize("engine", ["walk", "cdd"])
def test_orbits_partition_the_list(name, engine):
    run = Run(engine=engine)
    found = facetcli.enumerate_facets(name, labels=False, orbits=True, run=run)
    orbits = [list(found.problem.symmetry.orbit(row)) for row in found.rows]
    assert sorted(row for orbit in orbits for row in orbit) == facets(name)
    assert [(r.row, r.orbit_size) for r in found] == [(min(o), len(o)) for o in orbits]
    assert facetcli.count(name, orbits=True, run=run) == len(found)


@pytest.mark.parametrize(
    "name", ["C19,0", "K9,4", "C60,59", "K70", "G60", "K30,7", "K7,20", "B2,3,4,5,6,7,8,9,10:25"]
)
def test_a_limit_gives_true_facets(name):
    found = facetcli.enumerate_facets(name, labels=False, limit=5)
    assert len(set(found.rows)) == 5 and not found.complete
    assert all(facetcli.verify(name, row, labels=False).is_facet for row in found.rows)
    again = facetcli.enumerate_facets(name, labels=False, limit=5, run=Run(jobs=8))
    assert list(again.rows) == list(found.rows)


@pytest.mark.parametrize(("limit", "complete"), [(67, False), (68, True), (10**30, True)])
def test_a_limit_says_whether_it_cut_the_list(limit, complete):
    found = facetcli.enumerate_facets("C15,14", labels=False, limit=limit)
    assert (len(found), found.complete) == (min(limit, 68), complete)


def solver_for(problem):
    def solve(part):
        is_hull = isinstance(part, ImplicitHull)
        return grown_hull(part).facets if is_hull else extreme_rows(part, problem)

    return solve


def test_the_hull_for_r_above_n_is_the_face_of_the_parent():
    for n, r in [*combinations(range(1, 12), 2), (6, 13), (10, 14)]:
        problem = facetcli.problem(f"K{n},{r}")
        solve = solver_for(problem)
        assert problem.by_hull(solve) == problem.by_restriction(solve), problem


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 6, 8, 10, *slow(7, 9, 11, 12)])
def test_cyclic_groups_give_the_whole_hull_for_large_r(n):
    least = max(n + 1, (n - 1) ** 2)
    for r in (*range(least, least + (n if n < 7 else 2)), max(least, 101)):
        problem = facetcli.problem(f"K{n},{r}")
        solve = solver_for(problem)
        assert facets(problem.name) == problem.by_corners(solve) == problem.by_hull(solve), problem


@pytest.mark.parametrize(
    ("name", "count"), [("K10,15", 52), ("K10,23", 34), ("K10,79", 31), ("K10,2003", 31)]
)
def test_far_equations_list_true_facets(name, count):
    """With the bounds, these lists have only integer vertices, by Normaliz. So they are whole."""
    problem = facetcli.problem(name)
    assert len(set(filter(problem.has_facet, facets(name)))) == len(facets(name)) == count


def test_the_roundings_of_a_far_equation_are_sought_within_a_budget():
    """An exhaustive search in K31,31 does not end."""
    assert "restrict round mir" in {facet.label for facet in facetcli.enumerate_facets("K10,31")}


def among(points, rays=()):
    def violator(row, count):
        within = [point for point in points if not any(point[count:])]
        worst = min(within, key=lambda point: evaluate(row, point), default=None)
        return worst if worst and evaluate(row, worst) < row[-1] else None

    return ImplicitHull(len(points[0]), violator, rays)


def described_by_cdd(points, rays):
    """The number of equations, the generators on each facet, and the vertices."""
    generators = [(1, *point) for point in points] + [(0, *ray) for ray in rays]
    matrix = cddlib.Matrix(generators, number_type="fraction")
    matrix.rep_type = cddlib.RepType.GENERATOR
    found = cddlib.Polyhedron(matrix).get_inequalities()
    rows = [(*row[1:], -row[0]) for k, row in enumerate(found) if k not in found.lin_set]
    faces = [face for row in rows if (face := touched(row, points, rays))[0]]

    def is_vertex(point):
        through = [
            {*tight, *((0, ray) for ray in along)} for tight, along in faces if point in tight
        ]
        return {*points, *((0, ray) for ray in rays)}.intersection(*through) == {point}

    return len(found.lin_set), sorted(faces), list(filter(is_vertex, points))


def touched(row, points, rays):
    tight = [point for point in points if evaluate(row, point) == row[-1]]
    return tight, [ray for ray in rays if evaluate(row, ray) == 0]


@pytest.mark.parametrize("largest", [1, 4, 10**7, 10**20])
def test_a_grown_hull_is_that_of_cdd(largest):
    """Some are flat, some unbounded, and the large ones pass 64 bits, midway or at once."""
    generator = random.Random(largest)
    for _ in range(25):
        width = generator.randint(1, 5)

        def vectors(count, most, width=width):
            entries = (generator.choice([0, generator.randint(0, most), most]) for _ in repeat(0))
            return sorted({tuple(islice(entries, width)) for _ in range(count)})

        points = vectors(generator.choice([1, 3, 20]), largest)
        rays = list(filter(any, vectors(generator.choice([0, 0, 1, 6]), 2)))
        found = grown_hull(among(points, rays))
        assert all(evaluate(row, p) >= row[-1] for row in found.facets for p in points)
        assert all(touched(row, points, rays) == (points, rays) for row in found.equations)
        faces = sorted(touched(row, points, rays) for row in found.facets)
        assert (len(found.equations), faces, found.vertices) == described_by_cdd(points, rays)


def test_a_hull_without_points_has_no_facets():
    found = grown_hull(ImplicitHull(2, lambda row, count: None, [(1, 1)]))
    assert (found.facets, found.vertices) == ([], [])


@pytest.mark.parametrize("name", ["C34,33", "C100,99"])
def test_too_many_neighbours_are_refused(cli, name):
    (cut,) = facetcli.seed("mic", name)
    code, out, err = cli("neighbours", name, "--facet", " ".join(map(str, cut.row)))
    assert (code, out) == (3, "") and "neighbours is past the limit of 100,000" in err


def test_few_but_degenerate_neighbours_are_listed():
    """A walk on these edges takes minutes, where their double description is small."""
    facet = next(iter(facetcli.seed("2lin", "K60")))
    assert len(facetcli.neighbours("K60", facet, labels=False)) == 8674


def test_the_stored_counts_agree_with_the_references():
    with open(ROOT / "tables/counts.csv") as file:
        stored = {row["problem"]: row["facets"] for row in csv.DictReader(file)}
    shared = stored.keys() & DIGESTS.keys()
    assert len(shared) > 100
    assert all(stored[name] == DIGESTS[name]["facets"] for name in shared)
