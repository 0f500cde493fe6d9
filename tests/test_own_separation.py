"""`separate` and `verify --point` on a user's own problem, against its list and brute force."""

import random
from fractions import Fraction
from itertools import product

import cdd
import pytest
from flint import fmpz_mat

import facetcli
from facetcli.problems.rows import evaluate

BOUNDED = [
    "4a+5b+9c<=22",
    "97a+32b+25c+20d<=139; binary",
    "3a+5b+7c>=11; a<=2; b<=2; c<=1",
    "2a+3b+5c+7d=14",
    "3a+4b+5c+6d+2e=9; binary",
    "7a-2b<=14; 2a-2b<=3; b<=3",
    "2a-3b+4c<=3; -2<=a<=2; -1<=b<=2; c<=2",
    "a+3b+2c=1 mod 4; a<=3; b<=2; c<=2",
    "2a+2b<=3; 2a+2b>=1; c-a<=1",
    "2a+9b<=7",
    "2a+3b=5",
]
OTHERS = [
    "3a+5b+7c>=11",
    "a+3b+2c=1 mod 4; a+c=1 mod 2",
    "3a-5b+2c<=4",
    "2a-2b+4c<=3; free a b",
    "x-s<=5/2; real s",
    "3x+5y-s<=7; x<=3; y<=2; s<=5/2; real s",
    "3a-5b+7c=1",
]


def points_near(problem, count):
    """Means of feasible points, some with an entry changed: so on faces, inside and outside."""
    rng = random.Random(problem.name)
    feasible = list(filter(problem.model.holds, product(range(-2, 8), repeat=min(problem.width, 3))
                           if problem.width <= 3 else product(range(3), repeat=problem.width)))  # fmt: skip
    for _ in range(count):
        first, second = rng.choices(feasible[:40], k=2)
        weight = Fraction(rng.randint(-3, 6), 4)
        point = [weight * x + (1 - weight) * y for x, y in zip(first, second, strict=True)]
        for _ in range(rng.randint(0, 2)):
            point[rng.randrange(problem.width)] = Fraction(rng.randint(-1, 6), rng.randint(1, 3))
        yield point


def excess(problem, row, point):
    return (evaluate(row[:-1], point) - row[-1]) * (1 if problem.sense == "<=" else -1)


def facets_by_brute_force(problem):
    box = product(range(-2, 8) if problem.width <= 4 else range(2), repeat=problem.width)
    matrix = cdd.Matrix([[1, *x] for x in box if problem.model.holds(x)], number_type="fraction")
    matrix.rep_type = cdd.RepType.GENERATOR
    rows = cdd.Polyhedron(matrix).get_inequalities()
    found = (row for k, row in enumerate(rows) if k not in rows.lin_set)
    normal = (problem.inequality([*a, -b], ">=").row for b, *a in found)
    return {row for row in normal if any(row[:-1])}


@pytest.mark.parametrize("text", BOUNDED + OTHERS)
def test_the_answer_is_a_violated_facet_and_there_is_one_unless_the_point_is_inside(text):
    problem = facetcli.problem(text)
    if text in BOUNDED:
        facets = facets_by_brute_force(problem)
    else:
        facets = {record.row for record in facetcli.enumerate_facets(problem, trivial=True)}
    for point in points_near(problem, 12):
        found = facetcli.separate(problem, point, classes="papers")
        verdict = facetcli.verify_point(problem, point)
        assert (verdict.kind == "outside") == (found is not None)
        if any(excess(problem, row, point) for row in problem.equations):
            assert "equation" in found.method
            assert excess(problem, found.row, point) > 0
            continue
        depths = {row: excess(problem, row, point) / (abs(row[-1]) or 1) for row in facets}
        deepest = max(depths.values(), default=0)
        assert (found is None) == (deepest <= 0)
        if found:
            assert found.violation == depths[found.row] > 0
            assert found.violation == deepest or "another may" in found.method
        else:
            tight = [row[:-1] for row in (*problem.equations, *facets) if not depths.get(row)]
            rank = fmpz_mat([list(row) for row in tight]).rank()
            assert (verdict.kind == "vertex") == (rank == problem.width)
