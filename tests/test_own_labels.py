"""The labels of a user's own problem: they replay, and cg and the rank agree with brute force."""

import json
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from math import ceil, floor
from random import Random

import pytest
from flint import fmpq_mat

import facetcli
from facetcli import Filter, InputError
from facetcli.explain.derivation import Derivation
from facetcli.theorems.catalogue import own_theorem

ROW = "4x1+5x2+9x3+12x4<=34"
REFERENCE = [
    ROW,
    "7x1-2x2<=14; x2<=3; 2x1-2x2<=3",
    "4x1+x2<=28; x1+4x2<=27; x1-x2<=1",
    "3x1+7x2+11x3-5x4-13x5=4",
    "13x1+29x2+47x3+71x4+88x5=53 mod 101",
    "17x1+29x2+41x3+58x4+73x5>=500",
    "6x1+10x2+15x3+21x4=127",
    "97x1+32x2+25x3+20x4<=139; binary",
    "5x1-3x2<=7",
    "x1+3x2+2x3=1 mod 4; x1+x3+x4=1 mod 2",
    "3x1+5x2+7x3<=40; 6x1+x2+4x3<=33; x1+x2+x3>=3",
    "2x1+3x2+5x3+7x4+11x5<=30; x1<=2; x2<=3; x3<=2; x4<=1; x5<=2",
    "2x1-3x2>=1; 5x2-2x1>=2",
]
OWN = "-restrict"  # which has tests of its own


def labelled(problem, classes=OWN):
    return list(facetcli.enumerate_facets(problem, classes=classes))


def random_problem(seed, senses=("<=", ">="), extras=("",)):
    draw, names = Random(seed), "xyz"
    lows = [draw.choice([0, 0, -2, 1]) for _ in names]
    centre = [low + draw.randint(1, 2) for low in lows]
    rows = []
    for _ in range(draw.choice([1, 1, 2])):
        weights = [draw.choice([-1, 1, 1]) * draw.randint(2, 13) for _ in names]
        rhs, sense = dot(weights, centre), draw.choice(senses)
        rhs += {"<=": 1, ">=": -1, "=": 0}[sense] * Fraction(draw.randint(0, 9), 2)
        rows.append("".join(map("{:+}{}".format, weights, names)) + f"{sense}{rhs}")
    rows += [f"{a}<={x}<={a + draw.randint(4, 14) / 2}" for a, x in zip(lows, names, strict=True)]
    return facetcli.problem("; ".join([*rows, draw.choice(extras)]).rstrip("; "))


def dot(row, point):
    return sum(a * x for a, x in zip(row, point, strict=False))


def relaxed_vertices(problem):
    rows = problem.model.relaxation
    for basis in combinations(rows, problem.width):
        matrix = fmpq_mat([list(row[:-1]) for row in basis])
        if matrix.det():
            solved = matrix.solve(fmpq_mat([[row[-1]] for row in basis])).entries()
            point = [Fraction(int(x.p), int(x.q)) for x in solved]
            if all(dot(row, point) >= row[-1] for row in rows):
                yield point


@pytest.mark.parametrize("problem", REFERENCE)
def test_every_derivation_of_a_reference_problem_replays(problem):
    for record in labelled(problem):
        assert record.derivation.replay() == record.inequality
        assert record.tier == ("literature" if record.status == "explained" else None)


def test_on_random_problems_they_replay_and_do_not_depend_on_the_list():
    steps = Counter()
    for seed in range(24):
        problem = random_problem(seed, ("<=", ">=", "="), ("", "", "real z", "x+2y=1 mod 3"))
        for record in labelled(problem):
            assert record.derivation.replay() == record.inequality
            alone = facetcli.classify(problem, record.row, classes=OWN)
            assert alone.derivation == record.derivation
            has_proof = any(str(line).startswith("Proof") for line in alone.details())
            assert has_proof == (record.status == "explained")
            steps[record.derivation.op] += 1
    assert set(steps) >= {"given", "cg", "mir", "uplift", "downlift"}


def test_cg_and_the_rank_agree_with_the_vertices_of_the_relaxation():
    seen = Counter()
    for problem in map(random_problem, range(14)):
        vertices = list(relaxed_vertices(problem))
        for record in labelled(problem, "cg") if not problem.equations else ():
            row = problem.flipped(record.row)
            is_cut = ceil(min(dot(row, vertex) for vertex in vertices)) == row[-1]
            point = facetcli.classify(problem, record.row, classes="cg").extra.get("rank_witness")
            assert (record.label == "cg") == is_cut == (point is None)
            if point:
                assert all(dot(own, point) >= own[-1] for own in problem.model.relaxation)
                assert dot(row, point) <= row[-1] - 1
            seen[is_cut] += 1
    assert min(seen[True], seen[False]) >= 5


def test_with_an_equation_cg_is_what_some_whole_spelling_gives():
    problem, seen = facetcli.problem("5x+7y+11z=83"), set()
    vertices, directions = list(relaxed_vertices(problem)), product(range(-6, 7), repeat=3)
    cuts = {
        problem.normal_form([*c, ceil(min(dot(c, vertex) for vertex in vertices))])
        for c in directions
    }
    for record in labelled(problem):
        witness = facetcli.classify(problem, record.row, classes=OWN).extra.get("rank_witness")
        assert (record.label == "cg") == (record.row in cuts) == (witness is None)
        seen.add(witness is None)
    assert seen == {True, False}


@pytest.mark.parametrize("problem", ["x-s<=5/2; real s", "x1+3x2+2x3=1 mod 4"])
def test_no_rank_is_claimed_with_a_continuous_variable_or_a_congruence(problem):
    records = [facetcli.classify(problem, record.row) for record in labelled(problem)]
    assert records and not any("rank_witness" in record.extra for record in records)


def test_whatever_multipliers_replay_the_row_holds_at_every_point():
    draw, made = Random(1), Counter()
    for seed in range(25):
        problem = random_problem(seed, ("<=", ">=", "="), ("", "real z"))
        model = problem.model
        grids = [
            range(ceil(u.lower), floor(u.upper) + 1)
            if u.is_integer
            else [Fraction(k, 2) for k in range(int(2 * u.lower), int(2 * u.upper) + 1)]
            for u in model.unknowns
        ]
        points = list(filter(model.holds, product(*grids)))
        for name in ["cg", "mir"] * 6:
            rows = [Fraction(draw.randint(-2, 5), draw.choice([1, 7])) for _ in model.constraints]
            params = {"rows": rows, "complemented": draw.sample("xyz", draw.randint(0, 3))}
            if row := own_theorem(name).made(problem, params):
                row = problem.flipped(row)
                assert all(dot(row, point) >= row[-1] for point in points)
                made[name] += 1
    assert min(made["cg"], made["mir"]) >= 10


def tampered(found):
    problem, params = found.problem, found.params
    for change in (1, -1):
        row = [*found.row[:-1], found.row[-1] + change]
        yield replace(found, inequality=problem.inequality(row))
    for key in {"row", "at", "coefficient"} & set(params):
        yield replace(found, params=params | {key: params[key] + 1})
    if "rows" in params:
        yield replace(found, params=params | {"rows": tuple(-u for u in params["rows"])})
    if found.inputs:
        yield replace(found, inputs=())


@pytest.mark.parametrize("problem", [ROW, "97a+32b+25c+20d<=139; binary"])
def test_a_tampered_derivation_does_not_replay(problem):
    for record in labelled(problem):
        for wrong in tampered(record.derivation) if record.status == "explained" else ():
            with pytest.raises(InputError, match="does not give"):
                wrong.replay()


def test_a_false_bound_does_not_replay():
    problem = facetcli.problem("4x+5y<=34")
    assert Derivation.of_bound(problem.inequality([1, 0, 8])).replay()
    with pytest.raises(InputError):
        Derivation.of_bound(problem.inequality([1, 0, 7])).replay()


def test_classes_and_filters_take_their_names():
    def steps(**options):
        return {record.derivation.op for record in facetcli.enumerate_facets(ROW, **options)}

    assert steps(classes="papers") == {"unexplained"}
    assert steps(classes="given,cg") == {"given", "cg", "unexplained"}
    assert "cg" not in steps(classes="-cg") and "mir" in steps(classes="-cg")
    assert "cg" in steps(where=Filter(label="cg")) and "given" not in steps(
        where=Filter(label="cg")
    )


def test_classify_writes_a_proof_in_the_users_names():
    record = facetcli.classify("4a+5b+9c+12d<=34", "1 1 2 3 8")
    assert list(map(str, record.details()))[-6:] == [
        "  Multiply and add:",
        "    1/4 × (4 a + 5 b + 9 c + 12 d <= 34)   row 1",
        "    1/4 × (-b <= 0)   bound",
        "    1/4 × (-c <= 0)   bound",
        "  The sum is:  a + b + 2 c + 3 d <= 17/2",
        "  The left-hand side is whole, so round the right-hand side down:  a + b + 2 c + 3 d <= 8",
    ]


def test_the_point_that_proves_a_higher_rank_is_in_the_json():
    record = json.loads(json.dumps(facetcli.classify(ROW, "1 1 3 3 10").as_dict()))
    assert (record["rank_at_least"], record["rank_witness"]) == (2, ["0", "0", "34/9", "0"])
    assert not {"slopes", "orbit_size"} & set(record)
