import csv
from dataclasses import replace

import pytest
from oracle import hull
from support import DIGESTS, ROOT, digest, equations, facets, groups, slow

import facetcli
from facetcli import Run, kernel, limits
from facetcli.engines import cdd, walk
from facetcli.engines.listing import extreme_rows
from facetcli.problems.cone import reduce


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


def test_both_methods_for_r_above_n_agree():
    for name in ("K3,11", "K5,9", "K6,13", "K7,8"):
        problem = facetcli.problem(name)

        def solve(cone, problem=problem):
            return extreme_rows(cone, problem)

        assert problem.by_hull(solve) == problem.by_restriction(solve)


def test_the_stored_counts_agree_with_the_references():
    with open(ROOT / "tables/counts.csv") as file:
        stored = {row["problem"]: row["facets"] for row in csv.DictReader(file)}
    shared = stored.keys() & DIGESTS.keys()
    assert len(shared) > 100
    assert all(stored[name] == DIGESTS[name]["facets"] for name in shared)
