"""The engine that lists vertices, against stored lists, integer hulls and the facets."""

import csv
import random
from fractions import Fraction
from itertools import product

import cdd
import numpy as np
import pytest
from flint import fmpz_mat
from support import ROOT, digest, equations, facets, groups, reference, slow

import facetcli
from facetcli.engines.options import Run
from facetcli.engines.session import Session
from facetcli.engines.vertices import count_vertices, extreme_rays, list_vertices
from facetcli.errors import InputError, LimitError
from facetcli.problems.base import Problem
from facetcli.problems.families.knapsack import Knapsack
from facetcli.problems.rows import cleared, primitive, unit_vector

STORED = reference("vertices.tsv")


def listed(name, **options):
    return list_vertices(facetcli.problem(str(name)), Session(Run(**options)))


def counted(name, **options):
    return count_vertices(facetcli.problem(str(name)), Session(Run(**options)))


def products(*shapes):
    return [
        f"C{'x'.join(map(str, shape))},{'x'.join(map(str, target))}"
        for shape in shapes
        for target in product(*map(range, shape))
    ]


def minimal_points(problem):
    """The solutions that hold no other: the vertices are among them."""
    steps = [column.weight for column in problem.columns]
    add = problem.group.add if hasattr(problem, "group") else int.__add__
    target, covers, found = problem.target, problem.family.title == "G(n)", []
    # The negative steps come first. With n of them, some would cancel some positive ones.
    order = sorted(range(len(steps)), key=lambda p: (steps[p] > 0, -abs(steps[p])))

    def grow(chosen, start, total, sums):
        if chosen and (total >= target if covers else total == target):
            found.append(tuple(map(chosen.count, range(len(steps)))))
        elif 0 not in sums and (hasattr(problem, "group") or total <= target):
            for place, p in enumerate(order[start:], start):
                if steps[p] > 0 or len(chosen) < len(steps) // 2:
                    more = {steps[p], *(add(s, steps[p]) for s in sums)}
                    grow([*chosen, p], place, add(total, steps[p]), sums | more)

    grow([], 0, 0, set())
    return found


def spanning_rays(problem):
    width = problem.width
    if problem.family.title != "K(n,r)":
        return [] if problem.equations else [unit_vector(width, p) for p in range(width)]
    n = problem.n
    pairs = product(range(n), repeat=2)
    return [unit_vector(n, i, j + 1) + unit_vector(n, j, i + 1) for i, j in pairs]


def hull_generators(points, rays):
    """The vertices and the extreme rays of the hull, by way of its facets."""
    matrix = cdd.Matrix([[1, *p] for p in points] + [[0, *r] for r in rays], number_type="fraction")
    matrix.rep_type = cdd.RepType.GENERATOR
    found = list(cdd.Polyhedron(cdd.Polyhedron(matrix).get_inequalities()).get_generators())
    return (
        sorted(tuple(point) for is_vertex, *point in found if is_vertex),
        sorted(primitive(cleared(map(Fraction, ray))) for kind, *ray in found if not kind),
    )


QUICK = [name for name, row in STORED.items() if int(row["vertices"]) < 10_000]


@pytest.mark.parametrize("name", QUICK + slow(*(name for name in STORED if name not in QUICK)))
def test_the_stored_lists(name):
    vertices = listed(name)
    assert len(vertices) == counted(name) == int(STORED[name]["vertices"])
    assert digest("".join(" ".join(map(str, v)) + "\n" for v in vertices)) == STORED[name]["sha256"]


SMALL = [
    *map(str, groups(9)),
    *products((2, 2), (2, 3), (2, 4), (2, 2, 2), (3, 3)),
    *(f"{letter}{n}" for letter in "KG" for n in range(1, 10)),
    *map(str, equations(3, beyond=8)),
    *(f"K4,{r}" for r in (0, 1, 2, 3, 4, 7, 13)),
]


@pytest.mark.parametrize("name", SMALL)
def test_vertices_and_rays_are_those_of_the_integer_hull(name):
    problem = facetcli.problem(name)
    expected = hull_generators(minimal_points(problem), spanning_rays(problem))
    assert (list(listed(name)), list(extreme_rays(problem))) == expected


@pytest.mark.parametrize(
    "name",
    [
        *("G14", "G19", "C12,0", "C2x6,0", "K5,31", "K6,0", "K6,8"),
        *slow(*map(str, equations(9, beyond=3)), "K6,40", "K10,7", "G25", "G28", "C18,0", "C4x4,0"),
    ],
)
def test_vertices_are_the_points_that_the_facets_determine(name):
    problem = facetcli.problem(name)
    rows = np.array([*facets(name), *problem.bounds(), *problem.equations])
    expected = []
    for point in minimal_points(problem):
        tight = rows[rows[:, :-1] @ point == rows[:, -1]][:, np.flatnonzero(point)]
        if fmpz_mat((tight.T @ tight).tolist()).rank() == np.count_nonzero(point):
            expected.append(point)
    assert list(listed(name)) == sorted(expected)


@pytest.mark.parametrize(
    "name", ["G70", "K13,0", "K12,100", "K8,2000", *slow("C66,0", "C6x12,1x3", "K20,7", "K9,20000")]
)
def test_a_shortest_path_is_as_cheap_as_the_cheapest_vertex(name):
    problem, chance = facetcli.problem(name), np.random.default_rng(0)
    vertices = np.array(list(listed(name)))
    for _ in range(50):
        # A listed point's variables are cheap, so that the best point is not always a short one.
        cheap = vertices[chance.integers(len(vertices))] > 0
        costs = chance.integers(1, 1000, problem.width) * np.where(cheap, 1, 30)
        best = problem.points.worst_point((*costs.tolist(), 0))
        assert (vertices @ costs).min() == costs @ best


def test_the_table_of_counts():
    with open(ROOT / "tables/vertex-counts.csv") as file:
        counts = {row["problem"]: int(row["vertices"]) for row in csv.DictReader(file)}
    assert {"K200", "C100,99"} <= counts.keys()
    assert (counts["K150"], counts["C80,79"]) == (509_550, 421_492)
    for name, count in counts.items():
        if name in STORED:
            assert count == int(STORED[name]["vertices"])
        elif count < 1000:
            assert count == counted(name)


def test_in_an_elementary_group_the_vertices_are_the_independent_sets():
    """Gomory's Theorem 23. Of k independent elements of Z2^5, one in 31 sets has a given sum."""
    sets, expected = 1, 0
    for k in range(1, 6):
        sets = sets * (32 - 2 ** (k - 1)) // k
        expected += sets // 31
    assert counted("C2x2x2x2x2,0x0x0x0x1") == expected


@pytest.mark.parametrize(("name", "same"), [("C5x13,1x1", "C65,1"), ("C2x33,0x11", "C66,22")])
@pytest.mark.slow
def test_isomorphic_groups_of_more_than_a_word_have_as_many(name, same):
    assert counted(name) == counted(same)


@pytest.mark.parametrize("seed", range(20))
def test_every_packing_is_a_vertex(seed):
    chance = random.Random(seed)
    weights = [chance.randrange(12) for _ in range(chance.randint(1, 8))]
    capacity = chance.randrange(30)
    name = f"B{','.join(map(str, weights))}:{capacity}"
    expected = [x for x in product((0, 1), repeat=len(weights)) if np.dot(x, weights) <= capacity]
    vertices = listed(name)
    assert list(vertices) == vertices[:] == expected
    assert counted(name) == len(expected)
    assert not extreme_rays(facetcli.problem(name))


def test_packings_too_many_to_list_are_counted():
    name = f"B{','.join(['1'] * 101)}:50"
    assert counted(name) == 2**100
    for force in (False, True):
        with pytest.raises(LimitError, match="--count"):
            listed(name, force=force)


@pytest.mark.parametrize("name", ["K40", "C24,0", "G30", "K9,5"])
def test_the_threads_change_nothing(name):
    assert list(listed(name, jobs=1)) == list(listed(name, jobs=7))


def test_a_list_is_a_sequence():
    vertices = listed("K12")
    every = list(vertices)
    assert (vertices[-1], vertices[3:9:2]) == (every[-1], every[3:9:2])
    with pytest.raises(IndexError):
        vertices[len(every)]


def test_limits():
    with pytest.raises(LimitError, match="limit of 250; --force lifts"):
        counted("K251")
    with pytest.raises(LimitError, match="even with --force"):
        counted("K5000", force=True)
    with pytest.raises(LimitError, match=r"memory limit.*raise --max-memory$"):
        listed("K30", max_memory=1 << 20)


def test_a_search_reports_and_can_be_interrupted():
    lines = []

    def progress(line):
        lines.append(line)
        if " 0 candidates" not in line:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        counted("K400", force=True, progress=progress)
    assert lines[0] == "K400: 0 vertices, 0 candidates to test"


def test_a_family_without_a_method_is_refused():
    class Silent(Knapsack):
        vertex_source, extreme_rays = Problem.vertex_source, Problem.extreme_rays

    with pytest.raises(InputError, match="no method for the vertices"):
        count_vertices(Silent(5), Session(Run()))
    with pytest.raises(InputError, match="no method for the vertices"):
        extreme_rays(Silent(5))
