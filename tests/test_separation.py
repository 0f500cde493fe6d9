import json
import random
from fractions import Fraction
from itertools import combinations_with_replacement

import numpy
import pytest
from hypothesis import given, settings, strategies as st
from optimum import NAMES, excess
from oracle import dot, steps_of
from support import facets

import facetcli
from facetcli import limits
from facetcli.optimize import row_generation, sums
from facetcli.optimize.programme import programme_of
from facetcli.problems.rows import unit_vector
from facetcli.theorems.knapsack.one_over_k import heights, levels


@st.composite
def relaxed_points(draw, problem):
    """Mostly sparse points that satisfy the bounds and the equation."""
    small = st.builds(Fraction, st.sampled_from([0, 0, 0, 0, 0, 1, 2, 3]), st.integers(1, 9))
    point = draw(st.lists(small, min_size=problem.width, max_size=problem.width))
    total = dot(steps_of(problem), point)
    if problem.family.title == "K(n)":
        return [x * problem.n / total for x in point] if total else [problem.n, *point[1:]]
    if problem.family.title == "K(n,r)":
        i = draw(st.integers(1, problem.n))
        point[i - 1 + problem.n * (total > problem.r)] += Fraction(abs(problem.r - total), i)
    return point


@settings(max_examples=400)
@given(
    st.sampled_from(facetcli.expand(*NAMES, "K2", "K1,3", "K2,3", "K5,7", "K7,9", "K4,30")),
    st.data(),
)
def test_separation_finds_the_most_violated_row_of_the_list(problem, data):
    point = data.draw(relaxed_points(problem))
    best = max((excess(problem, row, point) for row in facets(problem)), default=0)
    found = facetcli.separate(problem, point)
    assert (found.violation if found else 0) == max(best, 0)
    assert not found or (found.row in facets(problem) and excess(problem, found.row, point) == best)


def test_separation_past_n():
    problem = facetcli.problem("K11,17")
    point = [0] * 10 + [Fraction(17, 11)] + [0] * 11
    found = facetcli.separate(problem, point)
    assert found.verdict.kind == "facet" and dot(found.row, point) < found.row[-1]
    assert facetcli.separate(problem, "x11=1 x6=1") is None


@settings(max_examples=60)
@given(st.integers(3, 22), st.integers(1, 9), st.data())
def test_separating_one_over_k_inequalities_matches_brute_force(n, k, data):
    problem = facetcli.problem(f"K{n}")
    point = data.draw(relaxed_points(problem))
    best = 0
    for a in combinations_with_replacement(range(2, (n + 1) // 2 + 1), len(levels(k))):
        xi = [0, *heights(n, k, a)]
        if all(xi[i] + xi[j] <= xi[i + j] for i in range(n) for j in range(i, n + 1 - i)):
            best = max(best, Fraction(dot(xi[1:], point), 2 * k) - 1)
    found = facetcli.separate(problem, point, among=f"1/{k}")
    assert (found.violation if found else 0) == best


@pytest.mark.smoke
def test_one_over_k_at_a_large_order():
    found = facetcli.separate("K3001", "x700=2 x1100=1601/1100", among="1/k")
    assert found.violation > 0 and found.verdict.kind != "invalid"


@pytest.mark.parametrize(
    ("problem", "point", "words"),
    [
        ("K6", "x1=1", "defining equation"),
        ("C7,6", "x2=-1", "x2 >= 0"),
        ("B2,3:4", "2 0", "x1 <= 1"),
        ("C7,6", "1 2", "6 entries"),
        ("C7,6", "x9=1", "x1 to x6"),
        ("C7,6", "x1=1 X1=2", "twice"),
    ],
)
def test_a_bad_point_is_told_so(cli, problem, point, words):
    result = cli("separate", problem, "--point", point)
    assert result.code == 2 and words in result.err


@pytest.mark.parametrize(
    ("problem", "point", "exact"),
    [
        ("K7", "x3=2.3333333333333335", "x3=7/3"),
        ("K7", "x3=2.333333", "x3=7/3"),
        ("K7", numpy.array([0, -2.08e-19, 7 / 3, 0, 0, 0, 0]), "x3=7/3"),
        ("K7", numpy.array([0, 0, 7 / 3, 0, 0, 0, 0], dtype=numpy.float32), "x3=7/3"),
        ("K7", "array([0., 0., 2.33333333, 0., 0., 0., 0.])", "x3=7/3"),
        ("B1,1,1:2", "1 1.0000000000000002 0.9999999999999999", "1 1 1"),
        ("C7,6", {"x3": 1 / 3, "x6": 0.5}, "x3=1/3 x6=1/2"),
    ],
)
@pytest.mark.smoke
def test_a_solvers_point_is_rounded_with_a_note(problem, point, exact):
    found, expected = facetcli.separation(problem, point), facetcli.separation(problem, exact)
    assert found.record == expected.record and found.record.violation > 0
    assert found.remarks[0].startswith("in the point, took x") and not expected.remarks


def test_a_point_past_the_tolerance_needs_rationalize(cli):
    arguments = ("separate", "K7", "--point", "x3=2.333")
    assert cli(*arguments).code == 2 and "--rationalize" in cli(*arguments).err
    result = cli(*arguments, "--rationalize")
    assert "violation 1/6" in result.out and "took 2.333 as 7/3" in result.err
    for bad in (float("nan"), float("inf"), -1e-5):
        with pytest.raises(facetcli.InputError):
            facetcli.separate("C3,2", [bad, 0.5])


def test_rounding_errors_are_no_violation():
    share = 0.1234567890123456
    found = facetcli.separation("B1,1,1:2", [1.0, share + 1e-12, 1 - share])
    assert (found.record, found.inside) == (None, None) and "tolerance" in found.notes[0]
    assert facetcli.separate("B1,1,1:2", [1, 1, Fraction(1, 3**30)]).violation > 0


@pytest.mark.parametrize(
    "point",
    [
        "1/2 0 1/10000000000 1",
        "0.5 0 1/10000000000 1",
        [Fraction(1, 2), 0, Fraction(1, 10**10), 1],
        {"x1": 0.5, "x3": Fraction(1, 10**10), "x4": 1.0},
    ],
)
def test_a_fraction_is_exact_whatever_its_denominator(point):
    found = facetcli.separation("B1,1,4,5:6", point, among="all")
    assert (found.record.violation, found.remarks) == (Fraction(1, 10**10), ())


def test_only_a_decimal_is_rounded():
    assert facetcli.separation("B1,1,4,5:6", "1/2 0 0.0000000001 1").remarks
    for name, point in (("C3,2", "-1/10000000000 1"), ("K7", "x3=2333333333/1000000000")):
        with pytest.raises(facetcli.InputError, match="the point breaks"):
            facetcli.separate(name, point)
    (note,) = facetcli.separation("C3,2", "0.25000000000000000001 0").remarks
    assert note == "in the point, took x1=0.25000000000000000001 as 1/4"
    (note,) = facetcli.separation("K7", "x3=7/4 x1=1.7500001").remarks
    assert note == "in the point, took x1=1.7500001 as 7/4"
    for rhs, is_doubted in (("2.0000000001", True), ("20000000001/10000000000", False)):
        notes = facetcli.cut(f"x + 1/2 y = {rhs}").notes
        assert any("round" in note for note in notes) == is_doubted


@pytest.mark.parametrize(
    "text",
    [
        "x3=7/3",
        "0\n0\n2.333333333333333481e+00\n0\n0\n0\n0\n",
        "# Objective value = 0\nx1 0\nx3 2.3333333333333335\n",
        "name,value\r\nx3,2.3333333333333335\r\nx4,0\r\n",
        "x7,x3\n0,7/3\n",
        "[0. 0. 2.33333333\n 0. 0. 0. 0.]",
        '{"x3": 2.3333333333333335}',
        "[[0, 0, 2.3333333333333335, 0, 0, 0, 0]]",
    ],
)
def test_a_point_comes_from_a_file(cli, text):
    expected = cli("separate", "K7", "--point", "x3=7/3").out
    assert cli("separate", "K7", "-i", "-", stdin=text).out == expected


@pytest.mark.parametrize("text", ["", "\x1d# a\n1 2\n", "x1,x2\n", "x1,x2\n1\n", '{"x3": [1]}'])
def test_a_bad_file_of_points_is_refused_with_its_place(cli, text):
    result = cli("separate", "K7", "-i", "-", stdin=text)
    assert result.code == 2 and result.err.startswith("error: standard input")


def test_several_points_come_from_a_file(cli):
    text = "x3=7/3\n0 0 1 1 0 0 0\n\nx2=7/2 x1=0\n"
    result = cli("separate", "K7", "-i", "-", "-f", "json", stdin=text)
    document = json.loads(result.out)
    assert [record["id"] for record in document["facets"]] == ["line 1", "line 4"]
    assert [one["inside"] for one in document["separations"]] == [False, True, False]
    assert result.code == 0 and "line 2: nothing to separate" in result.err
    assert (
        "line 2: the point breaks" in cli("separate", "K7", "-i", "-", stdin="x7=1 x1=0\nx1=1").err
    )


@pytest.mark.smoke
def test_past_n_the_most_violated_facet_is_found():
    found = facetcli.separate("K11,17", "x5=17/5")
    assert (found.violation, found.verdict.kind) == (Fraction(33, 50), "facet")
    assert facetcli.separation("K40,45", "x40=1 x5=1").inside


def test_out_of_reach_the_claim_is_weaker(monkeypatch):
    monkeypatch.setattr(limits, "ROW_GENERATION", 0)
    for name, point in (("K11,17", "x5=17/5"), ("B3,4,5:11", "1 1 1/2")):
        found = facetcli.separation(name, point)
        assert found.record.violation > 0 and "past the limit" in found.remarks[0]
        assert "a facet may be more violated" in found.record.method
        with pytest.raises(facetcli.LimitError):
            facetcli.separate(name, point, among="all")
    assert facetcli.separation("B3,4,5:11", "1/2 1/2 1/2").inside is None


@settings(max_examples=60)
@given(st.sampled_from(facetcli.expand("C2,1", "C12,0", "C13,12", "C30,7", "C36,12")), st.data())
def test_lifting_from_the_support_agrees_with_the_cone(problem, data):
    elements = data.draw(st.sets(st.integers(0, problem.width - 1), max_size=4))
    point = [
        Fraction(data.draw(st.integers(1, 9)), 9) * (p in elements) for p in range(problem.width)
    ]
    lifted = sums.best_group_facet(problem, point, lambda line: None)
    assert problem.has_facet(lifted.row)
    best = programme_of(problem).best_for(point)
    assert excess(problem, lifted.row, point) == excess(problem, best.row, point)


def test_a_sparse_point_at_a_large_order():
    found = facetcli.separate("C1000,7", "x3=1/2 x500=1/3 x777=2/5", classes="papers")
    assert (found.violation, found.verdict.kind) == (Fraction(1649, 1690), "facet")


@pytest.mark.parametrize("wrong", ["no steps", "other costs", "infeasible", "singular"])
@pytest.mark.smoke
def test_exact_arithmetic_mends_what_floats_propose(monkeypatch, wrong):
    cases = [
        ("B2,3,4,5,7,9:11", "1/2 1/3 1 1/2 1/4 1/5"),
        ("K5,7", "x4=7/4"),
        ("C210,7", "x3=1/2 x50=1/3 x77=2/5"),
    ]
    expected = [facetcli.separate(*case, among="all", classes="papers") for case in cases]
    propose = row_generation._proposed_basis

    def propose_wrongly(costs, oracle, budget):
        size, basis = len(costs), propose(costs[::-1], oracle, budget)
        corner = [(*unit_vector(size, j), -oracle.reach) for j in range(size)]
        bases = {"other costs": basis, "infeasible": corner, "singular": basis[:1] * size}
        return bases.get(wrong, [])

    monkeypatch.setattr(row_generation, "_proposed_basis", propose_wrongly)
    assert [facetcli.separate(*case, among="all", classes="papers") for case in cases] == expected


@pytest.mark.parametrize(
    ("name", "parts", "sign"),
    [("B3,3,4,5,5,6,8:14", 2, -1), ("B2,3,4,5:8", 1.5, -1), ("C13,12", 9, 1)],
)
def test_costs_that_floats_cannot_tell_apart_are_compared_exactly(name, parts, sign):
    problem, generator = facetcli.problem(name), random.Random(2)
    for _ in range(10):
        noise = [Fraction(generator.randint(-9, 9), 3**40) for _ in problem.variables]
        point = [1 / Fraction(parts) + value for value in noise]
        best = max(sign * excess(problem, row, point) for row in facets(problem))
        assert facetcli.separate(problem, point, classes="papers").violation == best


@pytest.mark.parametrize("scale", [1, 10**9])
def test_a_knapsack_far_past_any_list(scale):
    generator = random.Random(4)
    weights = [generator.randint(100, 900) * scale + 1 for _ in range(50 if scale == 1 else 18)]
    capacity, point = sum(weights) * 2 // 5, []
    for weight in weights:
        point.append(min(1, Fraction(capacity - dot(weights, point), weight)))
    name = f"B{','.join(map(str, weights))}:{capacity}"
    found = facetcli.separate(name, point)
    assert found.verdict.kind == "facet" and found.method == "most violated of all facets"
    assert found.violation >= facetcli.separate(name, point, among="lifted").violation > 0
