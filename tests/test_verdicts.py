from fractions import Fraction
from functools import cache

import pytest
from hypothesis import given, settings, strategies as st
from oracle import affine_rank, dot, generators, is_feasible, violates
from support import equations, facets, groups

import facetcli

NAMES = "C7,6 C12,0 C12,4 C13,5 K9 K14 G11 K6,4 K5,0 K7,7 K5,7 B1,1,2,3,4,5,7:10 B2,3,3,4,5,20,0:9"
problems = st.sampled_from(facetcli.expand(*NAMES.split()))
positive = st.builds(Fraction, st.integers(1, 10**30), st.integers(1, 10**30))


def disguised(data, problem, row):
    """The row in another scaling and tilting."""
    scale = data.draw(positive)
    values = [scale * entry for entry in row]
    for equation in problem.equations:
        alpha = data.draw(positive) * data.draw(st.sampled_from([-1, 0, 1]))
        values = [value + alpha * entry for value, entry in zip(values, equation, strict=True)]
    return values


@given(problems, st.data())
def test_scaled_and_tilted_facets_are_facets(problem, data):
    row = data.draw(st.sampled_from(facets(problem)))
    values = disguised(data, problem, row)
    record = facetcli.verify(problem, values, certificate=True)
    points = record.verdict.points
    assert record.verdict.kind == "facet" and record.row == row
    assert all(is_feasible(problem, p) and dot(values, p) == values[-1] for p in points)
    assert affine_rank(points) == len(points) == problem.dimension


@given(problems, st.data())
def test_sums_of_two_facets_are_valid(problem, data):
    a, b = data.draw(
        st.lists(st.sampled_from(facets(problem)), min_size=2, max_size=2, unique=True)
    )
    values = [x + y for x, y in zip(disguised(data, problem, a), b, strict=True)]
    verdict = facetcli.verify(problem, values).verdict
    assert verdict.kind == "valid" and verdict.dimension < problem.dimension - 1


@given(problems, st.data())
def test_dented_facets_are_invalid(problem, data):
    values = disguised(data, problem, data.draw(st.sampled_from(facets(problem))))
    free = [p for p in range(problem.width) if p not in problem.fixed]
    if problem.family.title == "K(n,r)" and problem.inequality(values).row == problem.last_bound():
        free.pop()  # yn is 0 on that facet
    values[data.draw(st.sampled_from(free))] += data.draw(positive) * (-1) ** (
        problem.sense == ">="
    )
    verdict = facetcli.verify(problem, values).verdict
    assert verdict.kind == "invalid"
    assert is_feasible(problem, verdict.witness) and violates(problem, values, verdict.witness)


SMALL = [*groups(6), *facetcli.expand("K1..6", "G1..5"), *equations(3, beyond=2)]
SMALL += facetcli.expand("B1,2,3,3:5", "B0,2,9,1:2", "B4:3", "B1,1:5")
known = cache(generators)


@settings(max_examples=1500)
@given(st.sampled_from(SMALL), st.data())
def test_any_row_gets_the_verdict_of_brute_force(problem, data):
    points, rays = known(problem)
    entries = st.sampled_from([-1, 0, 0, 0, 1, 1, 1, 2, 2, 3])
    row = data.draw(st.lists(entries, min_size=problem.width, max_size=problem.width))
    best = (max if problem.sense == "<=" else min)(dot(row, point) for point in points)
    row.append(best + data.draw(st.sampled_from([0, 0, 0, -1, 1])))
    verdict = facetcli.verify(problem, row, labels=False).verdict
    if any(violates(problem, row, p) for p in points) or any(dot(row, r) < 0 for r in rays):
        assert verdict.kind == "invalid"
        assert is_feasible(problem, verdict.witness) and violates(problem, row, verdict.witness)
        return
    tight = [point for point in points if dot(row, point) == row[-1]]
    dimension = affine_rank(tight, [ray for ray in rays if dot(row, ray) == 0]) - 1
    is_facet = 0 <= dimension == affine_rank(points, rays) - 2
    assert (verdict.kind, verdict.dimension) == (
        ("facet", None) if is_facet else ("valid", dimension)
    )
    normal = problem.inequality(row).row
    assert problem.has_facet(normal) == (is_facet and not verdict.trivial)


@pytest.mark.parametrize(
    ("problem", "row", "words"),
    [
        ("C7,6", "1 2 3 4 5 6 >= 5", "slack"),
        ("C7,6", "1 2 3 4 5 7 >= 6", "not minimal: the coefficient of x6"),
        ("K6", "1 2 3 4 5 6 >= 6", "an equation"),
        ("C7,6", "5 10 8 6 11 16 >= 16", "a combination"),
        ("K6", "x1 >= 0", "the trivial bound x1 >= 0"),
    ],
)
def test_a_valid_row_is_told_why_it_is_no_facet(problem, row, words):
    verdict = facetcli.verify(problem, row).verdict
    assert verdict.kind == "valid" and verdict.reason.startswith(words)


@pytest.mark.parametrize(
    ("problem", "row", "trivial"),
    [
        ("C7,6", "x3 >= 0", True),
        ("K6", "1 2 4 4 5 6 >= 6", True),
        ("K4,0", "y4 >= 0", True),
        ("K4,2", "y3 >= 0", True),
        ("K4,2", "y4 >= 0", False),
        ("B2,3,4:7", "x1 <= 1", True),
        ("B2,3,4:7", "x1 >= 0", True),
    ],
)
def test_bounds_are_judged_and_marked(problem, row, trivial):
    verdict = facetcli.verify(problem, row).verdict
    assert (verdict.kind, verdict.trivial) == ("facet", trivial)


def test_a_large_order():
    first, second = (facetcli.seed("3slope", "C1000,7", d=d)[0].row for d in (100, 200))
    points = facetcli.verify("C1000,7", first, certificate=True).verdict.points
    assert affine_rank(points) == len(points) == 999
    assert all(dot(first, point) == first[-1] for point in points)
    both = [a + b for a, b in zip(first, second, strict=True)]
    assert facetcli.verify("C1000,7", both).verdict.kind == "valid"
