import json
import random
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import floor

import highspy
import numpy
import pytest
from hypothesis import assume, given, settings, strategies as st
from oracle import dot
from support import facets

import facetcli
from facetcli.optimize.exact_simplex import ExactSimplex
from facetcli.optimize.programme import programme_of

numbers = st.builds(
    Fraction, st.integers(-14, 14).filter(bool), st.sampled_from([1, 2, 3, 4, 5, 7])
)


@st.composite
def feasible_rows(draw):
    """Coefficients, a sense, and a right-hand side that a small integer point satisfies."""
    a = draw(st.lists(numbers, min_size=4, max_size=4))
    sense = draw(st.sampled_from(["=", "<=", ">="]))
    point = draw(st.lists(st.integers(0, 2), min_size=4, max_size=4))
    gap = draw(st.just(0) | numbers.map(abs))
    return a, sense, dot(a, point) + {"=": 0, "<=": gap, ">=": -gap}[sense]


def feasible_points(a, sense, b, mixed):
    """The last variable is continuous if `mixed`: it takes values around the one that is tight."""
    for x in product(range(6), repeat=3):
        tight = (b - dot(a, x)) / a[3]
        for s in (0, tight, tight + 1, tight / 2) if mixed else range(6):
            gap = a[3] * (s - tight)
            if s >= 0 and {"=": gap == 0, "<=": gap <= 0, ">=": gap >= 0}[sense]:
                yield (*x, s)


@settings(max_examples=200)
@given(
    feasible_rows().filter(lambda row: row[-1] != 0),
    st.booleans(),
    st.sampled_from([None, "point", "C7,3", "C12,5", "K6,2", "K7,7"]),
    st.data(),
)
def test_a_cut_keeps_every_feasible_point(row, mixed, choice, data):
    a, sense, b = row
    names = ["u", "v_1", "w[2]", "s"]
    terms = " + ".join(f"{value} {name}" for value, name in zip(a, names, strict=True))
    options = {"continuous": ["s"] * mixed}
    if choice == "point":
        options["point"] = {"u": b / a[0]} if b / a[0] > 0 else None
    elif choice:
        options |= {"on": choice, "facet": data.draw(st.sampled_from(facets(choice)))}
    try:
        found = facetcli.cut(f"{terms} {sense} {b}", **options)
    except facetcli.InputError as error:
        assert "on" in options
        assert "cuts nothing" in str(error) or "a coefficient passes" in str(error)
        data.draw(st.nothing())  # rejects the example, so that only those with a cut count
    points = list(feasible_points(a, sense, b, mixed))
    assert points
    for cut in filter(None, (found.cut, found.mixed_integer)):
        coefficients = [cut.coefficients[name] for name in names]
        assert min(dot(coefficients, point) for point in points) >= cut.rhs


@given(st.lists(numbers, min_size=3, max_size=3), numbers.filter(lambda b: b.denominator > 1))
def test_mic_gives_the_gomory_mixed_integer_cut(a, b):
    found = facetcli.cut(f"{a[0]} x + {a[1]} y + {a[2]} s = {b}", continuous="s")
    assume(found.divisor == 1)  # else the row implies it
    f0, parts = b - floor(b), [value - floor(value) for value in a[:2]]
    expected = [f / f0 if f <= f0 else (1 - f) / (1 - f0) for f in parts]
    expected.append(a[2] / f0 if a[2] > 0 else -a[2] / (1 - f0))
    assert found.facet.label == "mic"
    for cut in (found.cut, found.mixed_integer):
        assert (list(cut.coefficients.values()), cut.rhs) == (expected, 1)


def test_with_a_point_the_deepest_cut_is_chosen():
    row, point = "x + 2/9 a + 5/9 b - 1/3 s = 17/9", {"x": Fraction(4, 3), "b": 1}
    found = facetcli.cut(row, continuous="s", point=point)
    each = [
        facetcli.cut(row, continuous="s", point=point, on="C9,8", facet=f) for f in facets("C9,8")
    ]
    assert found.cut.violation == max(other.cut.violation for other in each)
    assert found.cut.violation > found.mixed_integer.violation


def dominates(one, other):
    """Of two cuts with right-hand side 1, for an equation."""
    pairs = [(one.coefficients[name], other.coefficients[name]) for name in one.coefficients]
    return (
        one.rhs == other.rhs == 1 and all(a <= b for a, b in pairs) and any(a < b for a, b in pairs)
    )


def least_on_the_relaxation(cut, a, sense, b):
    model = highspy.Highs()
    model.silent()
    x = [model.addVariable(ub=1e4) for _ in a]
    left = sum(float(value) * one for value, one in zip(a, x, strict=True))
    model.addConstr({"=": left == float(b), "<=": left <= float(b), ">=": left >= float(b)}[sense])
    model.minimize(sum(float(c) * one for c, one in zip(cut.coefficients.values(), x, strict=True)))
    return model.getObjectiveValue()


@settings(max_examples=120)
@given(
    feasible_rows().filter(lambda row: row[-1] != 0),
    st.sampled_from([1, 1, 37]),
    st.booleans(),
    st.lists(st.sampled_from([0, 0, 1, 2]), min_size=4, max_size=4),
)
def test_a_cut_is_of_use_and_no_worse_than_gomorys(row, factor, mixed, shares):
    a, sense, b = [factor * value for value in row[0]], row[1], factor * row[2]
    names = ["u", "v", "w", "s"]
    text = " + ".join(f"{value} {name}" for value, name in zip(a, names, strict=True))
    size = dot(a, shares) / b
    point = {name: x / size for name, x in zip(names, shares, strict=True)} if size > 0 else None
    found = facetcli.cut(
        f"{text} {sense} {b}", continuous=["s"] * mixed, point=point, classes="papers"
    )
    cut, gomory = found.cut, found.mixed_integer
    assert (
        min(dot(cut.coefficients.values(), x) for x in feasible_points(a, sense, b, mixed))
        >= cut.rhs
    )
    has_a_fractional_vertex = any(b / value > 0 and b % value for value in a[: 4 - mixed])
    is_real = least_on_the_relaxation(cut, a, sense, b) < cut.rhs - 1e-9
    assert is_real == has_a_fractional_vertex == (not found.is_implied)
    if gomory and is_real:
        assert sense != "=" or not dominates(gomory, cut)
        assert not point or gomory.violation <= 0 or cut.violation >= gomory.violation
    if point and sum(map(bool, shares)) == 1:
        is_fractional = any(point[name].denominator > 1 for name in names[: 4 - mixed])
        assert (cut.violation > 0) == is_fractional == (found.failure is None)


@settings(max_examples=60)
@given(st.integers(5, 13), st.data())
def test_at_a_vertex_no_listed_facet_dominates_the_cut(n, data):
    r, i, j, k = (data.draw(st.integers(1, n - 1)) for _ in range(4))
    row = f"x + {i}/{n} a + {j}/{n} b + {k}/{n} c = {r}/{n}"
    found = facetcli.cut(row, point={"x": Fraction(r, n)}, classes="papers")
    on = found.facet.problem
    each = [facetcli.cut(row, on=on, facet=facet, classes="papers").cut for facet in facets(on)]
    assert not any(dominates(other, found.cut) for other in each)
    assert found.cut == replace(found.mixed_integer, facet=found.cut.facet) or dominates(
        found.cut, found.mixed_integer
    )


@settings(max_examples=60)
@given(st.sampled_from(["C7,1", "C8,4", "C9,6"]), numbers, numbers, numbers.filter(lambda b: b % 1))
def test_on_a_problem_that_does_not_fit_the_deepest_facet_is_chosen(on, a1, a2, b):
    row, point = f"x + {abs(a1)} u + {a2} v = {abs(b)}", {"u": abs(b / a1)}
    depths = []
    for facet in facets(on):
        with suppress(facetcli.InputError):  # it is 0 at the right-hand side
            depths.append(
                facetcli.cut(row, point=point, on=on, facet=facet, classes="papers").cut.violation
            )
    found = facetcli.cut(row, point=point, on=on, classes="papers").cut.violation
    assert found == max(depths) or max(depths) <= 0


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (
            ("x + 0.15 a + 0.35 b = 2.85", "--point", "x=2.85"),
            0,
            "3/17 a + 7/17 b >= 1  # from C20,17",
        ),
        (
            ("2 x <= 51", "--point", "x=51/2"),
            0,
            "x <= 25  # from C2,1, mic, on the row divided by 2",
        ),
        (("3 u + 5 v <= 13",), 0, "v <= 2  #"),
        (("3 u - 2 v >= 4", "--on", "K6,4"), 0, "3/2 u >= 3  #"),
        (
            ("x + 1.1 a = 1.2", "--point", "a=12/11", "--on", "C7,1"),
            0,
            "3/4 a >= 1  # from C7,1, mic; violation 2/11",
        ),
        (("x + 0.5e1 + 0.5s2 = 2.5",), 2, "write 0.5 e1"),
        (("x+0.5e-2y=2.5",), 0, "took 0.5e-2 as the number 1/200"),
        (("x1 + 0.142857 x3 + 0.285714 x4 = 2.857143", "--rationalize"), 0, "# from C7,6, mic"),
        (("x1 + 0.142857 x3 + 0.285714 x4 = 2.857143",), 0, "142857/857143 x3"),
        (("1000 x + 3 y <= 5",), 0, "is coarser than the row"),
        (("x + 0.3 a = 2.9999999999999996",), 0, "all but an integer"),
        (("x + y <= 3",), 1, "every vertex of the row is feasible"),
        (("-x = 2.5",), 1, "no solution"),
        (("x + 0.01 a = 0.005", "-f", "table"), 0, "has 199 coefficients"),
        (("x + 0.01 a = 0.005", "-f", "plain"), 0, " 3 2 1 >= 199"),
        (("x + 0.5 a = 1.5", "--point", "z=1"), 2, "which the row does not have"),
    ],
)
def test_cuts_that_were_once_useless(cli, arguments, code, words):
    result = cli("cut", *arguments)
    assert result.code == code and words in result.out + result.err
    assert "0 >= 0" not in result.out


@pytest.mark.parametrize(
    ("row", "options", "first_line"),
    [
        # Its solutions are (2, 1) and (10¹² + 2, 0), and each cut is tight at the first.
        ("a + 1000000000000 b = 1000000000002", (), "1/2 a >= 1  #"),
        ("a + 1000000000000 b = 1000000000002", ("--continuous", "a"), "1/2 a >= 1  #"),
        (
            "a + 1000000000000 b = 1000000000002",
            ("--on", "K50,50"),
            "49/1000000000002 a + 499999999952/500000000001 b >= 1  #",
        ),
        (
            "a + 1000000000000 b >= 1000000000002",
            ("--point", "b=1000000000002/1000000000000"),
            "1/999999999998 a + 1/499999999999 b >= 2/499999999999  #",
        ),
        ("a + 1000000000000 b <= 1000000000002", (), "b <= 1  #"),
        pytest.param(f"a + 1e300 b = {10**300 + 2}", (), "1/2 a >= 1  #", id="1e300"),
        ("x - 9.463147e-11 y = 3", (), "# No cut"),  # its only vertex is feasible
    ],
)
def test_the_size_of_the_numbers_does_not_set_the_work(cli, monkeypatch, row, options, first_line):
    steps, step = [], ExactSimplex._first_stop

    def counted(*arguments):
        steps.append(None)
        assert len(steps) < 200
        return step(*arguments)

    monkeypatch.setattr(ExactSimplex, "_first_stop", counted)
    assert cli("cut", row, *options).out.startswith(first_line)


@pytest.mark.parametrize("name", ["C13,12", "C14,7", "K7,7", "K8,3"])
@pytest.mark.parametrize("patience", [0, 1000])
def test_badly_scaled_costs_give_the_best_listed_facet(name, patience, monkeypatch):
    """Without patience refinement has to find it, and with patience the exact steps have."""
    if patience:
        monkeypatch.delattr(ExactSimplex, "refined")
    else:
        monkeypatch.setattr(ExactSimplex, "steps", lambda *arguments: iter(()))
    problem, generator = facetcli.problem(name), random.Random(1)
    listed = [one.row for one in facetcli.enumerate_facets(name, labels=False) if one.row[-1] > 0]
    for _ in range(25):
        costs, digits = [0] * problem.width, generator.choice([12, 24, 400])
        for position in generator.sample(range(problem.width), generator.randint(2, 12)):
            costs[position] = Fraction(generator.randint(1, 3), 10 ** generator.randint(0, digits))
        found = programme_of(problem).best_for(costs, patience).row
        depths = {row: Fraction(dot(costs, row[:-1]), row[-1]) for row in listed}
        assert depths[found] == min(depths.values())


def test_rows_and_a_point_come_from_files(cli, tmp_path):
    rows = "# two rows\nr1: x + 0.4 a\n  - 0.3 s = 2.5\n\ny + 0.25 a = 0.75  # the second\nz = 1\n"
    (tmp_path / "lp.sol").write_text("x 2.5000000000000004\ny 0.75\nz 1\na -2.08e-19\nother 3\n")
    options = ("--continuous", "s", "--point-file", str(tmp_path / "lp.sol"), "-f", "jsonl")
    result = cli("cut", "-i", "-", *options, stdin=rows)
    found = [json.loads(line) for line in result.out.splitlines()]
    assert [one["id"] for one in found] == ["r1", "line 5", "line 6"]
    assert found[0]["cut"]["coefficients"] == {"x": "0", "a": "1/5", "s": "3/5"}
    assert [one["cut"]["violation"] for one in found] == ["1", "1", "0"] and found[2]["cut"][
        "implied"
    ]
    assert result.code == 0 and "such as 'other'" in result.err
    table = "model\trow\tcontinuous\tpoint\nm\tx + 0.4 a - 0.3 s = 2.5\ts\tx=2.5\n"
    result = cli("cut", "-i", "-", stdin=table)
    assert "1/5 a + 3/5 s >= 1" in result.out and "the column 'model'" in result.err
    assert "line 2: a row has" in cli("cut", "-i", "-", stdin="x = 0.5\nx + y\n").err


def solved(A, b, c, is_integer, cuts=(), relax=True):
    """max c·x with A x = b and x >= 0."""
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("presolve", "off")
    x = [
        model.addIntegral() if whole and not relax else model.addVariable() for whole in is_integer
    ]
    for row, rhs in zip(A, b, strict=True):
        model.addConstr(dot(row, x) == rhs)
    for cut in cuts:
        values = list(map(float, cut.coefficients.values()))
        model.addRow(float(cut.rhs), highspy.kHighsInf, len(x), range(len(x)), values)
    model.maximize(dot(c, x))
    assert model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return model


@pytest.mark.parametrize("seed", range(12))
def test_cuts_from_a_solvers_tableau_keep_the_optimum_and_match_gomorys_bound(seed):
    generator = random.Random(seed)
    A = [
        [generator.randint(1, 12) for _ in range(5)] + [k == i for k in range(3)] for i in range(3)
    ]
    b, c = (
        [generator.randint(25, 60) for _ in A],
        [generator.randint(3, 12) for _ in range(5)] + [0] * 3,
    )
    is_integer = [True] * 4 + [seed % 2 == 0] * 4
    A, names = numpy.array(A, dtype=float).tolist(), [f"x{j}" for j in range(8)]
    model = solved(A, b, c, is_integer)
    values, found = model.getSolution().col_value, []
    for k, j in enumerate(model.getBasicVariables()[1]):
        if j >= 0 and is_integer[j] and 1e-4 < values[j] % 1 < 1 - 1e-4:
            terms = (
                f"{a} {name}" for a, name in zip(model.getReducedRow(k)[1], names, strict=True)
            )
            found.append(
                facetcli.cut(
                    f"{' + '.join(terms)} = {values[j]}",
                    continuous=[
                        name for name, whole in zip(names, is_integer, strict=True) if not whole
                    ],
                    point=dict(zip(names, values, strict=True)),
                    classes="papers",
                )
            )
    ours, gomorys = [one.cut for one in found], [one.mixed_integer for one in found]
    assert ours and all(cut.violation > 0.999 for cut in ours)
    bounds = [solved(A, b, c, is_integer, cuts).getObjectiveValue() for cuts in (ours, gomorys, ())]
    assert bounds[0] <= bounds[1] + 1e-7 and bounds[1] <= bounds[2] + 1e-7
    optima = [solved(A, b, c, is_integer, cuts, False).getObjectiveValue() for cuts in (ours, ())]
    assert optima[0] == pytest.approx(optima[1]) and bounds[0] >= optima[1] - 1e-6


def test_a_cut_is_shown_in_the_sense_of_its_row_and_keeps_its_keys(cli):
    arguments = ("cut", "3 u + 5 v <= 13")
    assert cli(*arguments).out.startswith("v <= 2  #")
    cut = json.loads(cli(*arguments, "-f", "jsonl").out)["cut"]
    assert (cut["coefficients"]["v"], cut["sense"], cut["rhs"]) == ("-1", ">=", "-2")
    assert cut["in_the_rows_sense"] == {
        "coefficients": {"u": "0", "v": "1"},
        "sense": "<=",
        "rhs": "2",
    }


def test_whether_a_cut_is_a_facet_of_its_row_agrees_with_the_tight_points():
    rng, seen = random.Random(5), set()
    for _ in range(25):
        a, b = rng.sample(range(3, 12), 3), rng.randint(12, 30)
        found = facetcli.cut(f"{a[0]} x + {a[1]} y + {a[2]} z <= {b}")
        if not found.is_implied:
            cut = list(found.cut.coefficients.values())
            points = (x for x in product(range(11), repeat=3) if dot(a, x) <= b)
            tight = [(*x, 1) for x in points if dot(cut, x) == found.cut.rhs]
            assert found.is_facet == (bool(tight) and numpy.linalg.matrix_rank(tight) == 3)
            seen.add(found.is_facet)
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("x - s <= 5/2", "the cut is a facet of the row's hull\n"),
        ("4y1+5y2+9y3+12y4<=34", "a trivial one, the bound y4 <= 2; for the others, run"),
        (
            "x + 0.4 a + 0.7 b = 2.5",
            "not a facet of the row's hull; for one that is, run: facetcli sep",
        ),
        ("a + 1000000000000 b <= 1000000000002", None),
    ],
)
def test_what_is_said_of_a_cut_and_the_hull_of_its_row(cli, row, words):
    said = cli("cut", row, *(["--continuous", "s"] if "s" in row else [])).err
    assert words in said if words else "hull" not in said
