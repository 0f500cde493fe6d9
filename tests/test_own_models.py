"""A user's own problem with several rows, against brute force."""

import random
from fractions import Fraction
from itertools import product

import cdd
import pytest

import facetcli
from facetcli import InputError, LimitError, Run, limits
from facetcli.engines.hull import grown_hull
from facetcli.problems.implicit import ImplicitHull
from facetcli.problems.own import growth
from facetcli.problems.own.branching import Branching
from facetcli.problems.own.model import Constraint, Model, Unknown
from facetcli.problems.own.text import model_of
from facetcli.problems.rows import cleared, evaluate
from facetcli.verdicts.verdict import judge

KINDS = ("bounded", "binary", "equation", "congruence", "free", "real", "unbounded", "mixed")
REACH = 7  # of the box in which an unbounded problem's points are sought


def random_text(kind, seed):
    chance = random.Random(f"{kind} {seed}")
    names = "abcd"[: {"binary": 4, "unbounded": 2}.get(kind, 3)]
    inside = [chance.randint(0, 1 if kind == "binary" else 3) for _ in names]

    def row(sense, room):
        weights = [chance.choice([-5, -3, -2, -1, 1, 2, 3, 4, 7]) for _ in names]
        left = "".join(f"{weight:+}{name}" for weight, name in zip(weights, names, strict=True))
        return f"{left} {sense} {evaluate(weights, inside) + room}"

    parts = [row("<=", Fraction(chance.randint(-2, 15), 2)), row(">=", chance.randint(-7, 1))]
    if kind == "equation" or (kind in ("real", "mixed") and seed % 3 == 0):
        parts.append(row("=", 0))
    if kind == "congruence" or (kind in ("free", "unbounded", "real", "mixed") and seed % 4 == 1):
        parts += [f"{row('=', 0)} mod {chance.randint(2, 4)}" for _ in range(1 + seed % 2)]
    if kind == "binary":
        parts.append("binary")
    elif kind == "free":
        parts += ["free a b", "-3<=a+b<=5", "-4<=a-b<=4", "c<=4"]
    elif kind in ("unbounded", "mixed"):
        parts += ["free a"] * (seed % 3 == 0)
    else:
        parts += [f"{chance.randint(-1, 0)}<={name}<={chance.randint(3, 4)}" for name in names]
    return "; ".join(parts + ["real c"] * (kind in ("real", "mixed")))


def brute_points(model):
    """A continuous variable is the last, and takes each value at which a statement is tight."""
    ranges = [
        range(-REACH if u.lower is None else u.lower, (REACH if u.upper is None else u.upper) + 1)
        for u in model.unknowns
        if u.is_integer
    ]
    points = list(product(*ranges))
    if len(ranges) < model.width:
        rows = [c.row for c in model.constraints if not c.modulus] + model.bound_rows
        for (*left, rhs), _, modulus in model.constraints:
            rows += [(*left, rhs + k * modulus) for k in range(-20, 20) if modulus]
        points = {
            (*point, Fraction(row[-1] - evaluate(row, point), row[-2]))
            for point in points
            for row in rows
            if row[-2]
        }
    return sorted(filter(model.holds, points))


def rank(vectors):
    from flint import fmpz_mat

    return fmpz_mat(list(map(cleared, vectors))).rank() if vectors else 0


def by_cdd(points, rays):
    """The facets as >= rows, and the vertices."""
    generators = [(1, *point) for point in points] + [(0, *ray) for ray in rays]
    matrix = cdd.Matrix(generators, number_type="fraction")
    matrix.rep_type = cdd.RepType.GENERATOR
    found = cdd.Polyhedron(matrix).get_inequalities()
    rows = [(*line[1:], -line[0]) for line in found]

    def tight(point):
        return [row for row in rows if evaluate(row, point) == row[-1]]

    facets = [
        row
        for number, row in enumerate(rows)
        if number not in found.lin_set and any(evaluate(row, p) == row[-1] for p in points)
    ]
    return facets, [p for p in points if rank([row[:-1] for row in tight(p)]) == len(p)]


@pytest.mark.parametrize("kind", KINDS)
def test_random_problems_agree_with_brute_force(kind):
    for seed in range(5):
        check_against_brute_force(kind, seed)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_more_random_problems_agree_with_brute_force(kind):
    for seed in range(5, 30):
        check_against_brute_force(kind, seed)


def check_against_brute_force(kind, seed):
    problem = facetcli.problem(random_text(kind, seed))
    assert facetcli.problem(problem.name) == problem
    model, found = problem.model, facetcli.vertices(problem)
    assert all(map(model.holds, found))
    points = sorted({*brute_points(model), *found})
    if not points:
        assert problem.is_empty and not found.rays
        return
    assert all(evaluate(row, ray) >= 0 for row in model.relaxation for ray in found.rays)
    facets, vertices = by_cdd(points, found.rays)
    assert list(found) == vertices, problem
    rows = {problem.inequality(row, ">=").row for row in facets}
    listed = facetcli.enumerate_facets(problem, labels=False).rows
    assert list(listed) == sorted(row for row in rows if not problem.bound_name(row)), problem

    chance = random.Random(seed)
    others = [[chance.randint(-3, 3) for _ in model.unknowns] for _ in range(3)]
    for *costs, rhs in [*map(cleared, facets[:3]), *((*c, None) for c in others)]:
        lowest = min(evaluate(costs, point) for point in points)
        for value in (lowest, lowest + 1) if rhs is None else (rhs,):
            check_verdict(problem, cleared([*costs, value]), points, found.rays)


def check_verdict(problem, row, points, rays):
    verdict = judge(problem.inequality(row, ">="))
    if any(evaluate(row, p) < row[-1] for p in points) or any(evaluate(row, r) < 0 for r in rays):
        assert verdict.kind == "invalid"
        assert problem.model.holds(verdict.witness) and evaluate(row, verdict.witness) < row[-1]
        return
    generators = [(*point, -1) for point in points] + [(*ray, 0) for ray in rays]
    tight = rank([generator for generator in generators if evaluate(row, generator) == 0])
    assert verdict.kind == ("facet" if 0 < tight == rank(generators) - 1 else "valid")


@pytest.mark.parametrize(
    ("text", "vertices", "rays", "facets"),
    [
        ("4x1+5x2+9x3+12x4<=34", 15, 0, 12),
        ("7x1-2x2<=14; x2<=3; 2x1-2x2<=3", 5, 0, 5),
        ("4x1+x2<=28; x1+4x2<=27; x1-x2<=1", 6, 0, 6),
        ("3x1+7x2+11x3-5x4-13x5=4", 11, 6, 10),
        ("13x1+29x2+47x3+71x4+88x5=53 mod 101", 27, 5, 35),
        ("17x1+29x2+41x3+58x4+73x5>=500", 45, 5, 34),
        ("6x1+10x2+15x3+21x4=127", 8, 0, 7),
        ("97x1+32x2+25x3+20x4<=139; binary", 12, 0, 12),
        ("5x1-3x2<=7", 3, 2, 4),
        ("x1+3x2+2x3=1 mod 4; x1+x3+x4=1 mod 2", 3, 4, 7),
        ("3x1+5x2+7x3<=40; 6x1+x2+4x3<=33; x1+x2+x3>=3", 15, 0, 13),
        ("2x1+3x2+5x3+7x4+11x5<=30; x1<=2; x2<=3; x3<=2; x4<=1; x5<=2", 41, 0, 30),
        ("2x1-3x2>=1; 5x2-2x1>=2", 2, 2, 3),
        ("2x1+4x2+6x3<=1", 1, 0, 0),
    ],
)
def test_the_counts_are_those_of_normaliz(text, vertices, rays, facets):
    found = facetcli.vertices(text)
    assert (len(found), len(found.rays)) == (vertices, rays)
    assert facetcli.count_vertices(text) == vertices
    oracle = Branching(model_of(text))  # whichever oracle the problem itself takes
    width, directions = oracle.model.width, oracle.recession.directions

    def violator(row, count):
        return oracle.violator(row) if count == width else None

    hull = grown_hull(ImplicitHull(width, violator, directions))
    assert (hull.vertices, len(hull.facets)) == (list(found), facets)


@pytest.mark.parametrize(
    "text",
    [
        "2x-2y=1",
        "3x-3y>=1; 3x-3y<=2",
        "x+y=1; x+y=2; real x y",
        "2x+2y=1 mod 4; free x",
        "3x-3y-s=0; 1<=s<=2; real s",
        "3x-3y-s<=0; 3x-3y+s>=3; s<=2; real s; free x y",
        # A prism over a triangle that holds no lattice point, though no row can be rounded.
        "3x-y-2z>=1; 3y-x-2z>=1; 2x+3y-5z<=4",
    ],
)
def test_an_unbounded_relaxation_without_points_is_found_empty(text):
    model = model_of(text)
    assert Branching(model).least([0] * model.width) is None
    found = facetcli.vertices(text)
    assert not found and not found.rays


def test_a_thin_strip_is_crossed_in_a_few_nodes():
    oracle = Branching(model_of("1000003x-999983y>=1; 1000003x-999983y<=2"))
    least = min(k * pow(1000003, -1, 999983) % 999983 for k in (1, 2))
    assert oracle.least([1, 0])[0] == least and oracle.nodes < 100


def test_a_line_is_two_rays_and_leaves_no_vertex():
    text = "2x-2y+3z<=5; 2x-2y>=-3; free x y"
    found = facetcli.vertices(text)
    assert not found and list(found.rays) == [(-1, -1, 0), (1, 1, 0)]
    with pytest.raises(InputError, match="holds a line"):
        facetcli.to_text(facetcli.vertices_each(text), "ext")
    flat = facetcli.enumerate_facets("2u+3z<=5; u>=-1", labels=False, trivial=True).rows
    lifted = facetcli.enumerate_facets(text, labels=False, trivial=True).rows
    assert sorted(lifted) == sorted((u, -u, z, rhs) for u, z, rhs in flat)


def test_continuous_variables_beside_unbounded_integers():
    text = "x-s<=5/2; x+s>=1/2; real s"
    half = Fraction(1, 2)
    assert list(facetcli.vertices(text)) == [(0, half), (1, 0), (2, 0), (3, half)]
    assert list(facetcli.enumerate_facets(text, labels=False).rows) == [
        (-1, -2, -1),
        (1, -2, 2),
        (2, -2, 5),
    ]


def test_a_witness_along_a_line_keeps_the_congruences():
    problem = facetcli.problem("x+2y=1 mod 5; x/2+y/3=1/6 mod 7/6; free x y")
    for row in ("x>=-100", "y<=100", "x+y>=0"):
        assert problem.model.holds(facetcli.verify(problem, row).verdict.witness)


def test_too_many_nodes_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "NODES", 1)
    with pytest.raises(LimitError, match="nodes"):
        facetcli.enumerate_facets("13x+15y+27z<=140; 16x+11y+4z<=133", labels=False)


@pytest.mark.parametrize("limit", ["HULL_POINTS", "HULL_FACETS", "HULL_PAIRS", "HULL_NODES"])
@pytest.mark.parametrize("count", [facetcli.count, facetcli.count_vertices])
def test_a_hull_that_swells_is_refused_unless_forced(monkeypatch, limit, count):
    text = "3x+5y+7z<=40; 6x+y+4z<=33; x+y+z>=3"
    whole = count(text)
    monkeypatch.setattr(limits, limit, 5)
    with pytest.raises(LimitError, match=r"limit of 5; `verify`.*--force"):
        count(text)
    assert count(text, run=Run(force=True)) == whole


@pytest.mark.parametrize("count", [facetcli.count, facetcli.count_vertices])
def test_too_many_variables_are_refused_but_verified(count):
    text = "+".join(f"x{place}" for place in range(21)) + "<=3; x0-x1>=1"
    with pytest.raises(LimitError, match=r"number of variables.*`verify`"):
        count(text)
    assert judge(facetcli.problem(text).inequality([1] * 21 + [3])).kind == "facet"


@pytest.mark.parametrize("kind", KINDS)
def test_growing_through_faces_gives_the_same_hull(monkeypatch, kind):
    monkeypatch.setattr(growth, "_GROWN_AT_ONCE", 0)
    for seed in (100, 102):
        check_against_brute_force(kind, seed)


def test_any_model_reads_back_from_its_text():
    chance = random.Random(23)
    numbers = [0, 0, 1, -1, 2, -7, Fraction(1, 2), Fraction(-11, 10)]
    for _ in range(500):
        names = chance.sample(["x", "y2", "e", "e1", "E2", "s_1", "mod", "bin", "free", "K7"], 3)
        unknowns = tuple(
            Unknown(name, chance.random() < 0.7, *chance.choices([None, 0, 1, *numbers], k=2))
            for name in names[: chance.randint(1, 3)]
        )
        kinds = [("<=", 0), (">=", 0), ("=", 0), ("=", 4), ("=", Fraction(3, 2))]
        constraints = tuple(
            Constraint(tuple(chance.choices(numbers, k=len(unknowns) + 1)), *chance.choice(kinds))
            for _ in range(chance.randint(0, 3))
        )
        model = Model(unknowns, constraints)
        assert facetcli.problem(model.text).model == model, model.text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x+y<=3; x+y", "neither a row"),
        ("x+y<=3 mod 4", "needs ="),
        ("x+y=3 mod 0", "positive"),
        ("x+y<=3; real z", "stands in no row"),
        ("x+y<=3; binary x; real x", "both"),
        ("x+y<=3; free 2x", "no name"),
        ("5d+6e+7f<=30", r"6\*e\+7"),
        ("6e-7x<=30; e<=1", r"6\*e-7"),
        ("2e1+e1<=30", r"2\*e1"),
    ],
)
def test_a_faulty_text_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        facetcli.problem(text)


def test_an_exponent_is_read_where_e_can_be_no_variable():
    assert facetcli.problem("1e-1x+2e+1y<=3").name == "1/10x+20y<=3"
    assert facetcli.problem("5d + 6e + 7f <= 30").name == "5d+6*e+7f<=30"
