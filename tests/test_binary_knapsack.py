from fractions import Fraction

import pytest
from hypothesis import given, settings, strategies as st
from oracle import dot, generators, hull, violates
from support import facets, slow

import facetcli
from facetcli import Run
from facetcli.engines import listing
from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.theorems.binary.reduction import Reduction
from facetcli.theorems.choosing import chosen, seed_named


@st.composite
def instances(draw, most=8):
    weights = draw(
        st.lists(st.sampled_from([0, 1, 1, 1, *range(2, 10), 30]), min_size=1, max_size=most)
    )
    total = sum(weight for weight in weights if weight < 30)
    return BinaryKnapsack(tuple(weights), draw(st.integers(total // 4, total)))


@st.composite
def special_instances(draw):
    case, b = draw(st.sampled_from([1, 2, 2, 2])), draw(st.integers(4, 26))
    large = st.integers(b // (case + 1) + 1, b // case)
    weights = [1] * draw(st.integers(0, 10)) + draw(st.lists(large, min_size=1, max_size=6))
    return BinaryKnapsack(tuple(draw(st.permutations(weights))), b)


@given(instances(), st.sampled_from(["auto", "walk", "cdd"]))
def test_the_list_is_the_hull_of_all_feasible_points(problem, engine):
    found = facetcli.enumerate_facets(problem, labels=False, trivial=True, run=Run(engine=engine))
    assert list(found.rows) == hull(problem)


@settings(max_examples=200)
@given(special_instances())
def test_the_theorems_describe_their_special_cases(problem):
    by_hull = facetcli.enumerate_facets(problem, labels=False, orbits=True, run=Run(engine="walk"))
    by_theorem = facetcli.enumerate_facets(problem, orbits=True)
    assert by_theorem.rows == by_hull.rows
    papers = {"weight", "reduction", "recursion", "relative", "cardinality", "knapsack"}
    assert all(record.label in papers for record in by_theorem)


def test_a_special_case_needs_no_hull(monkeypatch):
    monkeypatch.setattr(listing, "Walk", None)
    name = "B" + "1," * 40 + "35,36,40,44,45,50:100"
    found = facetcli.enumerate_facets(name, orbits=True)
    assert {"recursion", "reduction", "cardinality"} <= {record.label for record in found}
    assert facetcli.count(name) == sum(record.orbit_size for record in found) > 10**12


@pytest.mark.parametrize("most", [8, *slow(10)])
@settings(max_examples=150)
@given(data=st.data())
def test_every_member_of_every_class_is_valid_and_its_facets_are_recognised(most, data):
    special = special_instances().filter(lambda problem: problem.width <= most)
    problem = data.draw(st.one_of(instances(min(most - 2, 7)), special))
    points, listed = generators(problem)[0], set(facets(problem))
    for seed in chosen().seeds_on(problem):
        members = {member.row for _, member in seed.members(problem)}
        assert not any(violates(problem, row, point) for row in members for point in points), seed
        recognised = {row for row in listed if seed.recognise(problem, row) is not None}
        assert recognised == members & listed, seed
        if seed.always_facet:
            assert members <= listed


EXAMPLE_3_4 = "B1,1,1,1,1,3,4,6,7,9,10:13"
EXAMPLE_3_7 = "B1,1,1,2,2,2,3,4,5,7,10:15"


@pytest.mark.parametrize(
    ("name", "row", "label"),
    [
        (EXAMPLE_3_4, "1 1 1 1 1 0 0 0 0 1 2 5", "weight"),
        (EXAMPLE_3_4, "1 1 1 1 0 0 0 0 0 0 1 4", "weight"),
        (EXAMPLE_3_4, "1 1 1 1 0 0 1 1 1 1 2 5", "reduction"),
        (EXAMPLE_3_4, "1 1 1 1 0 0 2 1 2 2 3 6", "reduction"),
        (EXAMPLE_3_4, "1 1 1 0 0 3 3 3 3 5 6 9", "reduction"),
        (EXAMPLE_3_4, "1 1 1 0 0 3 4 3 4 6 7 10", "reduction"),
        (EXAMPLE_3_7, "0 0 0 0 1 1 1 1 1 1 2 4", "relative"),
        (EXAMPLE_3_7, "0 0 0 0 1 1 1 2 1 1 3 5", "relative"),
        (EXAMPLE_3_7, "1 1 0 1 1 0 0 2 0 1 3 6", "relative"),
        (EXAMPLE_3_7, "1 1 1 1 1 1 2 1 1 2 4 8", "relative"),
    ],
)
def test_the_printed_examples_get_their_classes(name, row, label):
    record = facetcli.classify(name, row)
    assert record.row in facets(name) and record.label == label
    assert record.derivation.replay() == record.inequality


def test_example_2_1():
    printed = """00001111:2 00110011:3 01010011:3 01100011:3 10010011:3 10100011:3 11000011:3
        01110111:4 01111011:4 10110111:4 10111011:4 11010111:4 11011011:4 11100111:4 11101011:4
        01111122:5 10111122:5 11011122:5 11101122:5 11111111:5 11111222:6 11112122:6 11112233:7"""
    rows = [tuple(map(int, word.replace(":", ""))) for word in printed.split()]
    labels = {r.row: r.label for r in facetcli.enumerate_facets("B1,1,1,1,4,4,5,5:11")}
    assert sorted(rows) == list(labels)
    assert labels.pop(rows[0]) == "cardinality"
    assert set(labels.values()) == {"reduction"}


@st.composite
def points_for(draw, problem):
    values = st.builds(Fraction, st.integers(0, 6), st.just(6))
    return [0 if p in problem.fixed else draw(values) for p in range(problem.width)]


@settings(max_examples=300)
@given(instances(7), st.data())
def test_separating_reduction_inequalities_matches_brute_force(problem, data):
    point, seed = data.draw(points_for(problem)), Reduction()

    def excess(params):
        row = seed.formula(problem, **params)
        return dot(row, point) - row[-1]

    best = max((excess(params) for params, _ in seed.members(problem)), default=0)
    found = facetcli.separate(problem, point, among="reduction")
    assert (excess(found.derivation.params) if found else 0) == max(best, 0)
    assert not found or found.method.endswith(f"before scaling, by {best}")


@settings(max_examples=150)
@given(instances(7), st.sampled_from(["cover", "lifted", "weight"]), st.data())
def test_separating_a_textbook_class_matches_its_members(problem, name, data):
    point = data.draw(points_for(problem))
    rows = [member.row for _, member in seed_named(name).members(problem)]
    best = max((Fraction(dot(row, point), row[-1]) - 1 for row in rows), default=0)
    found = facetcli.separate(problem, point, among=name)
    assert (found.violation if found else 0) == max(best, 0)
    assert not found or found.row in rows


@settings(max_examples=300)
@given(instances(7), st.data())
def test_exact_separation_matches_the_list(problem, data):
    point = data.draw(points_for(problem))
    best = max((Fraction(dot(row, point), row[-1]) - 1 for row in facets(problem)), default=0)
    found = facetcli.separate(problem, point)
    assert (found.violation if found else 0) == max(best, 0)
    assert not found or found.row in facets(problem)


def test_a_special_case_is_separated_at_any_size():
    found = facetcli.separate("B" + "1," * 160 + "150:200", [Fraction(1, 2)] * 160 + [1])
    assert (found.violation, found.verdict.kind) == (Fraction(3, 16), "facet")


def test_a_separation_says_what_was_searched(cli):
    assert "all facets" in cli("separate", "B1,1,1:2", "--point", "1 1 1").out
    inside = ("separate", "B3,4,5:11", "--point", "1/2 1/2 1/2")
    assert cli(*inside).code == 1 and "is inside" in cli(*inside).err
    assert "no inequality of this class" in cli(*inside, "--class", "reduction").err
    assert "no item weighs 1" in cli(*inside, "--class", "weight").err


def test_odd_weights(cli):
    heavy = cli("enumerate", "B9,3,0,4:6")
    assert heavy.rows == [(0, 1, 0, 1, 1)] and "x1 is fixed at 0" in heavy.err
    roomy = cli("enumerate", "B1,2:3")
    assert (roomy.code, roomy.rows) == (0, []) and "only the bounds" in roomy.err
    assert "B3,4:6" in cli("enumerate", "B1.5,2:3").err
    assert "1 - x2" in cli("enumerate", "B1,-2:3").err
    huge = cli("enumerate", "B3000000000000,4000000000000,5000000000000:11000000000000")
    assert huge.rows == [(1, 1, 1, 2)]


def test_a_hundred_items():
    weights = tuple(101 + 3 * k for k in range(100))
    problem = BinaryKnapsack(weights, 10_000)
    (facet,) = facetcli.seed("lifted", problem, C=range(73, 101), order=())
    verdict = facetcli.verify(problem, facet, certificate=True).verdict
    assert verdict.kind == "facet" and len(set(verdict.points)) == 100
    assert all(dot(weights, p) <= 10_000 and dot(facet.row, p) == 27 for p in verdict.points)
