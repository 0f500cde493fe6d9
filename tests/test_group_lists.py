"""The lists of products of cyclic groups, and the walk under their automorphisms."""

import signal
from collections import Counter
from functools import cache
from itertools import combinations_with_replacement, product
from math import prod

import pytest
from oracle import hull_of
from support import digest, facets, finish, reference, slow, start, wait_until
from test_enumeration import force

import facetcli
from facetcli.engines.listing import extreme_rows

GROUPS = reference("groups.tsv")
Z2_5 = "C2x2x2x2x2,0x0x0x0x1"
# These have too many automorphisms for the cone to hold.
SYMMETRIC = ["C2x2x2,0x0x1", "C3x3,0", "C4x4,0x2", "C2x2x4,0x0x1", "C2x2x2x2,0x0x0x1", "C2x2x6,0"]


def listed(name, **options):
    return facetcli.enumerate_facets(name, labels=False, **options)


def every_target(*groups):
    return [
        f"C{'x'.join(map(str, factors))},{'x'.join(map(str, r))}"
        for factors in groups
        for r in product(*map(range, factors))
    ]


def elements(problem):
    return list(product(*map(range, problem.factors)))


def total(problem, amounts, chosen):
    return tuple(
        sum(amount * g[k] for amount, g in zip(amounts, chosen, strict=True)) % n
        for k, n in enumerate(problem.factors)
    )


@cache
def orbits_by_brute_force(name):
    """The size of each orbit, by its least row. Every image of the factors' generators is tried."""
    problem = facetcli.problem(name)
    members = elements(problem)
    choices = [
        [g for g in members if total(problem, [n], [g]) == members[0]] for n in problem.factors
    ]
    maps = []
    for basis in product(*choices):
        if total(problem, problem.r, basis) == problem.r:
            images = [members.index(total(problem, g, basis)) for g in members]
            maps += [images] * (len(set(images)) == len(members))
    return Counter(
        min((*[row[g - 1] for g in images[1:]], row[-1]) for images in maps) for row in facets(name)
    )


@pytest.mark.parametrize("name", GROUPS)
def test_lists_and_counts_are_those_of_normaliz(name):
    assert digest(facetcli.to_text(listed(name))) == GROUPS[name]["sha256"]
    assert facetcli.count(name) == int(GROUPS[name]["facets"])


@pytest.mark.parametrize("name", every_target((2, 2), (2, 3), (3, 2), (2, 4), (2, 2, 2), (3, 3)))
def test_the_list_is_the_hull_of_the_integer_points(name):
    """A vertex t has Π(1 + t(g)) <= |G| (Gomory 1969), or twice that where r is 0."""
    problem = facetcli.problem(name)
    members, places = elements(problem)[1:], range(problem.width)
    counts = (
        tuple(map(chosen.count, places))
        for size in range(1, max(4, problem.group.exponent + 1) + 1)
        for chosen in combinations_with_replacement(places, size)
    )
    points = [
        t
        for t in counts
        if prod(1 + x for x in t) <= 2 * problem.order and total(problem, t, members) == problem.r
    ]
    rays = [tuple(int(i == k) for i in places) for k in places]
    assert sorted(listed(name, trivial=True).rows) == sorted(hull_of(problem, points, rays))


@pytest.mark.parametrize("engine", ["walk", "cdd"])
@pytest.mark.parametrize("name", [*SYMMETRIC, "C2x8,1x2", *slow("C4x4,0", "C3x6,0x3")])
def test_both_engines_give_the_orbits_of_brute_force(name, engine):
    expected = orbits_by_brute_force(name)
    assert list(listed(name, run=facetcli.Run(engine=engine)).rows) == facets(name)
    found = listed(name, run=facetcli.Run(engine=engine), orbits=True)
    assert [(record.row, record.orbit_size) for record in found] == sorted(expected.items())
    assert facetcli.count(name, run=facetcli.Run(engine=engine), orbits=True) == len(expected)


@pytest.mark.parametrize("name", SYMMETRIC)
def test_a_large_group_is_not_stored(name):
    cone = facetcli.problem(name).cone()
    assert cone.generators and not cone.symmetries


@pytest.mark.parametrize("least", [2, 10**6])
@pytest.mark.parametrize("name", [*SYMMETRIC[1:], "C2x2x6,0x0x3", *slow("C3x3x3,0", "C5x5,0")])
def test_edges_may_come_from_walks_under_the_stabilisers(monkeypatch, name, least):
    """Against a walk that knows no symmetry."""
    problem = facetcli.problem(name)
    expected = list(extreme_rows(problem.cone(symmetric=False), problem))
    force(monkeypatch, budget=60, symmetric_budget=1, many_symmetries=least)
    assert list(listed(name).rows) == expected


@pytest.mark.parametrize("orbits", [False, True])
@pytest.mark.parametrize("name", ["C2x2x4,0x0x1", "C2x2x6,0"])
def test_a_limit_gives_so_many_and_knows_if_that_is_all(name, orbits):
    whole = set(orbits_by_brute_force(name) if orbits else facets(name))
    for limit in (1, 2, len(whole) - 1, len(whole), len(whole) + 1):
        found = listed(name, orbits=orbits, limit=limit)
        assert len(set(found.rows) & whole) == len(found) == min(limit, len(whole))
        assert found.complete == (limit >= len(whole))


@pytest.mark.parametrize("orbits", [False, True])
@pytest.mark.parametrize("name", ["C2x2x2x2x2x2,0x0x0x0x0x1", *slow("C3x3x3x3,0x0x0x1")])
def test_a_sample_does_not_go_through_orbits_of_millions(name, orbits):
    rows = listed(name, orbits=orbits, limit=3).rows
    assert len(set(rows)) == 3 and all(map(facetcli.problem(name).has_facet, rows))


def test_the_list_of_z2_5():
    problem = facetcli.problem(Z2_5)
    least = listed(Z2_5, orbits=True).rows
    assert len(least) == 8 and all(map(problem.has_facet, least))
    assert facets(Z2_5) == sorted(row for one in least for row in problem.symmetry.orbit(one))
    assert len(facets(Z2_5)) == 16_400
    assert list(extreme_rows(problem.cone(symmetric=False), problem)) == facets(Z2_5)


def test_a_killed_run_resumes(tmp_path):
    name, journal = "C2x4x4,0x0x1", tmp_path / "journal"
    saving = ("enumerate", name, "--count", "--checkpoint", tmp_path, "--checkpoint-every", "0.01")
    process = start(*saving, "--jobs", 1)
    wait_until(lambda: journal.exists() and journal.stat().st_size > 30_000)
    process.kill()
    assert process.wait() == -signal.SIGKILL
    part = journal.stat().st_size
    assert finish(*saving) == (0, "596710\n", "")
    whole = journal.stat().st_size
    assert finish(*saving) == (0, "596710\n", "") and journal.stat().st_size == whole > part
