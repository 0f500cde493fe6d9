"""`separate` and `verify --point` on a user's own problem, against its list and brute force."""

import random
from fractions import Fraction
from itertools import product
from math import ceil, floor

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
    values = range(-2, 8) if problem.width <= 3 else range(3)
    feasible = list(filter(problem.model.holds, product(values, repeat=problem.width)))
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
            assert found.inequality.sense == "=" and found.row in problem.equations
            assert found.violation == abs(excess(problem, found.row, point) / (found.row[-1] or 1))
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


def test_a_plain_packing_or_covering_gets_the_most_violated_facet():
    for text, point in [("4a+5b+9c+12d<=34", "b=1/2 d=21/8"), ("3a+5b+7c>=11", "c=11/7")]:
        assert facetcli.separate(text, point).method == "most violated of all facets"


@pytest.mark.parametrize("ending", ["<=409", ">=409", "=409", "<=409; binary", "=5 mod 47"])
def test_a_row_in_many_variables_needs_no_list(ending):
    weights = random.Random(3).choices(range(20, 150), k=60)
    problem = facetcli.problem("+".join(f"{a}x{j}" for j, a in enumerate(weights, 1)) + ending)
    point, room = [], 409
    for weight in weights:
        point.append(min(Fraction(room, weight), 1 if "binary" in ending else 409))
        room -= weight * point[-1]
    if "mod" in ending:
        point[0] = Fraction(1, 2)
    found = facetcli.separate(problem, point, classes="papers")
    assert found.is_facet and excess(problem, found.row, point) > 0


def test_an_empty_problem_has_no_facet_and_no_point_inside(cli):
    assert facetcli.separation("2a+2b=13", "1 1").inside is False
    assert facetcli.verify_point("2a+2b=13", "1 1").kind == "outside"
    code, _, err = cli("separate", "2a+2b=13", "--point", "1 1")
    assert code == 1 and "no feasible point" in err


def test_a_solvers_errors_are_no_violation_and_hide_none():
    text = "2a+3b+5c=14"
    assert facetcli.separate(text, [3.7654321987654, 2.1563785341564, -1e-9]) is None
    assert facetcli.separate(text, [1e-12, 0.0, 2.8000001]).is_facet


@pytest.mark.parametrize(
    ("text", "facets"),
    [("7a-2b<=14; b<=3; 2a-2b<=3", 5), ("3x+5y>=17", 5), ("2a+3b=13", 2), ("2a+2b=3", 0)],
)
def test_the_picture_of_two_variables_shows_the_feasible_points_and_the_facets(text, facets):
    problem = facetcli.problem(text)
    figure = facetcli.plot(facetcli.enumerate_facets(problem))
    (axes,) = figure.axes
    box = (range(ceil(low), floor(high) + 1) for low, high in (axes.get_xlim(), axes.get_ylim()))
    dots = [line for line in axes.lines if line.get_linestyle() == "None" and line.get_ms() == 4]
    drawn = {tuple(dot) for line in dots for dot in line.get_xydata()}
    assert drawn == set(filter(problem.model.holds, product(*box)))
    assert len(axes.texts) == facets
