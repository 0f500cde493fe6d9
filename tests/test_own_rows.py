"""The oracles for one row and for congruences, against brute force and the reference counts."""

import random
from fractions import Fraction
from itertools import product
from math import ceil, floor

import cdd
import pytest
from flint import fmpz_mat
from own_reference import ONE_ROW

import facetcli
from facetcli import LimitError, limits
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.own.congruences import Congruences
from facetcli.problems.own.model import Constraint, Model, Unknown
from facetcli.problems.own.one_row import OneRow
from facetcli.problems.rows import cleared, evaluate, primitive

KINDS = ["<=", ">=", "=", "congruence", "congruences"]
BOX = 7  # where brute force cuts off an infinite range
ROUNDS = 25


def random_model(generator, kind, is_bounded, largest=9, width=3):
    def number(size):
        return Fraction(generator.randint(-size, size), generator.choice([1, 1, 1, 2, 3]))

    unknowns = []
    for place in range(width):
        lower = generator.choice([0, 0, number(2)])
        upper = lower + generator.choice([1, 2, 3, abs(number(4))])
        if not is_bounded:
            lower, upper = generator.choice([lower, lower, None]), generator.choice([upper, None])
        is_integer = kind == "congruences" or largest > 1000 or generator.random() < 0.8
        unknowns.append(Unknown(f"x{place}", is_integer, lower, upper))
    constraints = []
    for _ in range(generator.randint(2, 3) if kind == "congruences" else 1):
        row = tuple(number(largest) for _ in range(width + 1))
        if kind == "congruences":
            row = tuple(entry.numerator for entry in row)
        modulus = generator.choice([2, 3, 4, 6]) if kind.startswith("congruence") else 0
        constraints.append(Constraint(row, "=" if modulus else kind, modulus))
    return Model(tuple(unknowns), tuple(constraints))


def corners(model):
    """The feasible points in the box with at most one continuous variable off its bounds."""
    ends = [
        (-BOX if u.lower is None else u.lower, BOX if u.upper is None else u.upper)
        for u in model.unknowns
    ]
    values = [
        range(ceil(low), floor(high) + 1) if unknown.is_integer else (low, high)
        for unknown, (low, high) in zip(model.unknowns, ends, strict=True)
    ]
    (*row, rhs), _, modulus = model.constraints[0].whole()
    found = set(product(*values))
    for place, unknown in enumerate(model.unknowns):
        if unknown.is_integer or not row[place]:
            continue
        for point in product(*values[:place], [0], *values[place + 1 :]):
            rest = rhs - evaluate(row, point)
            low, high = sorted(end * row[place] - rest for end in ends[place])
            laps = range(ceil(low / modulus), floor(high / modulus) + 1) if modulus else [0]
            for lap in laps:
                value = Fraction(rest + lap * modulus) / row[place]
                found.add((*point[:place], value, *point[place + 1 :]))
    whole = Model(model.unknowns, tuple(constraint.whole() for constraint in model.constraints))
    return sorted(filter(whole.holds, found))


def dimension(points):
    return fmpz_mat([cleared([*point, 1]) for point in points]).rank() - 1 if points else -1


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("largest", [9, 300, 10**20])
def test_optima_and_faces_equal_brute_force(kind, largest):
    generator = random.Random(f"{kind}{largest}")
    for _ in range(ROUNDS):
        model = random_model(generator, kind, True, 9 if kind == "congruence" else largest, 4)
        points, oracle = corners(model), OwnProblem(model).oracle
        assert isinstance(oracle, OneRow | Congruences)
        assert OwnProblem(model).dimension == dimension(points), model.text
        for size in (1, 5, largest) if points else ():
            costs = [generator.randint(-size, size) for _ in model.unknowns]
            best, least = oracle.least(costs), min(evaluate(costs, point) for point in points)
            assert (model.holds(best), evaluate(costs, best)) == (True, least), (model.text, costs)
            row = cleared([*costs, least])
            tight = [point for point in points if evaluate(costs, point) == least]
            face = oracle.face(row, certificate=True)
            assert face.dimension == dimension(tight) == dimension(face.points), (model.text, row)
            assert all(model.holds(p) and evaluate(costs, p) == least for p in face.points)


@pytest.mark.parametrize("kind", KINDS)
def test_unbounded_problems_have_a_descent_or_an_optimum(kind):
    generator = random.Random(kind)
    for _ in range(ROUNDS):
        model = random_model(generator, kind, False, 5, generator.randint(2, 3))
        if kind == "congruence" and sum(not u.is_integer for u in model.unknowns) > 1:
            continue
        points, oracle = corners(model), OwnProblem(model).oracle
        for _ in range(12):
            costs = [generator.randint(-2, 4) for _ in model.unknowns]
            falls = any(evaluate(costs, way) < 0 for way in oracle.recession.directions)
            assert (oracle.descent(costs) is not None) == falls, (model.text, costs)
            if oracle.some_point is None:
                assert not points, model.text
            elif falls:
                witness = oracle.face((*costs, -1000)).witness
                assert model.holds(witness), (model.text, costs)
                assert evaluate(costs, witness) < -1000
            else:
                best = oracle.least(costs)
                assert model.holds(best), (model.text, costs)
                value = evaluate(costs, best)
                assert all(evaluate(costs, p) >= value for p in points), (model.text, costs)


@pytest.mark.parametrize("sense", ["<=", ">=", "="])
def test_long_rows_equal_a_table_of_all_sums(sense):
    generator = random.Random(sense)
    for _ in range(ROUNDS // 3):
        weights = [generator.choice([1, 1, -1]) * generator.randint(5, 40) for _ in range(7)]
        uppers = [generator.choice([1, 3, 12]) for _ in weights]
        costs = [-3 * weight + generator.randint(-4, 4) for weight in weights]
        costs = [-cost for cost in costs] if sense == ">=" else costs
        table = {0: 0}
        for weight, upper, cost in zip(weights, uppers, costs, strict=True):
            for (total, value), k in product(list(table.items()), range(1, upper + 1)):
                reached, paid = total + k * weight, value + k * cost
                table[reached] = min(paid, table.get(reached, paid))
        unknowns = tuple(Unknown(f"x{place}", upper=upper) for place, upper in enumerate(uppers))
        for rhs in generator.sample(sorted(table), 20):
            model = Model(unknowns, (Constraint((*weights, rhs), sense),))
            best, holds = OneRow(model).least(costs), Constraint((1, rhs), sense).holds
            least = min(value for total, value in table.items() if holds([total]))
            assert (model.holds(best), evaluate(costs, best)) == (True, least), (model.text, costs)


@pytest.mark.parametrize("kind", KINDS)
def test_facets_equal_those_of_all_points(kind):
    generator = random.Random(kind)
    for _ in range(ROUNDS):
        problem = OwnProblem(random_model(generator, kind, True))
        if dimension(points := corners(problem.model)) < 1:
            continue
        matrix = cdd.Matrix([[1, *point] for point in points], number_type="fraction")
        matrix.rep_type = cdd.RepType.GENERATOR
        rows = [cleared([*row[1:], -row[0]]) for row in cdd.Polyhedron(matrix).get_inequalities()]
        expected = {
            problem.normal_form(problem.flipped(primitive(row)))
            for row in rows
            if dimension([p for p in points if evaluate(row, p) == row[-1]])
            == problem.dimension - 1
        }
        listed = facetcli.enumerate_facets(problem, labels=False, trivial=True)
        assert {facet.row for facet in listed} == expected, problem.name


@pytest.mark.parametrize(("text", "count"), ONE_ROW.items())
def test_the_reference_counts(text, count):
    assert len(facetcli.enumerate_facets(text, labels=False, trivial=True)) == count


def long_row(width, largest):
    generator = random.Random(width)
    weights = [generator.randint(largest // 50, largest) for _ in range(width)]
    return weights, "+".join(f"{weight}x{place}" for place, weight in enumerate(weights))


def test_a_long_row_is_verified_with_a_certificate():
    weights, terms = long_row(100, 1000)
    problem = facetcli.problem(f"{terms}<=15000; binary")
    verdict = facetcli.verify(problem, (*weights, 15000), certificate=True).verdict
    assert (verdict.kind, dimension(verdict.points)) == ("facet", 99)
    assert all(problem.model.holds(p) and evaluate(weights, p) == 15000 for p in verdict.points)
    witness = facetcli.verify(problem, (*weights, 14999)).verdict.witness
    assert (problem.model.holds(witness), evaluate(weights, witness)) == (True, 15000)


def test_a_capacity_far_above_the_weights_keeps_its_residue():
    """Past the square of the weights, more room only adds copies of the best item."""
    costs, laps = [-1202, -2310, -3461, -5010], 10**30
    near, far = (
        facetcli.problem(f"1201a+2311b+3457c+4999d<={10**8 + 4999 * k}").oracle.least(costs)
        for k in (0, laps)
    )
    assert evaluate(costs, far) == evaluate(costs, near) - 5010 * laps


def test_dependent_congruences_count_as_their_group():
    rows = (f"{k}x+{5 * k}y+{11 * k}z={77 * k} mod 1009" for k in (1, 2, 3, 4))
    more = "; ".join(f"w{place}<=1" for place in range(limits.BRANCHED_ROW))
    oracle = facetcli.problem(f"{'; '.join(rows)}; {more}").oracle
    assert oracle.least([1] * oracle.model.width)[:3] == (0, 0, 7)


def test_a_huge_modulus_with_few_variables_is_left_to_branching():
    oracle = facetcli.problem(f"3x+5y=22 mod {10**12}").oracle
    assert oracle.least([1, 1]) == (4, 2)


@pytest.mark.parametrize(
    ("ending", "cause"),
    [(f"=7 mod {10**12}", "order of the group"), (f"={10**13}; binary", "states")],
)
def test_what_is_out_of_reach_is_refused(ending, cause, monkeypatch):
    monkeypatch.setattr(limits, "ROW_STATES", 10_000)
    with pytest.raises(LimitError, match=f"{cause}.*past the limit.*try smaller"):
        facetcli.verify(long_row(40, 10**12)[1] + ending, [1] * 41)
