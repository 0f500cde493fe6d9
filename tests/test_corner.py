"""`corner` against brute force."""

import json
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, product

import pytest
from flint import fmpz_mat

import facetcli
from facetcli import InputError, LimitError, corner
from facetcli.optimize.lattice import Lattice
from facetcli.problems.own.linear import least
from facetcli.problems.rows import evaluate

TEXTBOOK = ("7x1-2x2<=14; x2<=3; 2x1-2x2<=3", "--maximize", "4x1-x2")


def random_model(seed):
    """Its points lie in [-3, 4] in each variable."""
    draw = random.Random(seed)
    names = ["x", "y", "z"][: draw.choice([2, 2, 3])]

    def left(halves=False):
        values = [Fraction(draw.randint(-3, 4), draw.choice([1, 1 + halves])) for _ in names]
        return " + ".join(f"{value}*{name}" for value, name in zip(values, names, strict=True))

    senses = [draw.choice(["<=", "<=", "<=", ">=", "="]) for _ in range(draw.randint(1, 3))]
    parts = [f"{left(seed % 4 == 0)} {sense} {draw.randint(-2, 8)}" for sense in senses]
    if seed % 7 == 0:
        parts.append(f"{left()} = 1 mod 3")
    for name in names:
        bounds = ["{0} <= 4", "-2 <= {0} <= 7/2", "1 <= {0} <= 3", "free {0}; -3 <= {0}+0{0} <= 3"]
        parts.append(draw.choice(bounds).format(name))
    return "; ".join(parts), [draw.randint(-4, 4) for _ in names]


def test_random_models_agree_with_brute_force():
    seen = Counter()
    for seed in range(150):
        text, costs = random_model(seed)
        found = corner(text, minimize=costs, labels=False)
        model = found.model.model
        relaxed = least(model.relaxation, costs)
        seen[found.status, found.solves_model] += 1
        assert (relaxed is None) == (found.status == "infeasible"), text
        if relaxed is None:
            continue
        assert found.value_at(found.vertex) == relaxed.value, text
        equations = [c for c in model.constraints if c.sense == "="]
        if not equations:
            basis = fmpz_mat([list(column.slack.row[:-1]) for column in found.nonbasic])
            assert found.order == abs(basis.det()), text
        box = product(range(-4, 6), repeat=model.width)
        whole = [point for point in box if all(c.holds(point) for c in equations)]
        inside = [p for p in whole if all(column.slack.at(p) >= 0 for column in found.nonbasic)]
        if found.status == "empty":
            assert not inside, text
            continue
        assert all(c.holds(found.optimum) for c in equations), text
        assert all(column.slack.at(found.optimum) >= 0 for column in found.nonbasic), text
        value = found.value_at(found.optimum)
        assert all(evaluate(costs, point) >= value for point in inside), text
        assert bool(found.cuts) == (found.status == "fractional"), text
        for cut in found.cuts:
            row = found.model.flipped(cut.in_model)
            assert evaluate(row, found.vertex) < row[-1], text
            assert all(evaluate(row, point) >= row[-1] for point in inside), text
        feasible = list(filter(model.holds, inside))
        assert found.solves_model == (found.optimum in feasible), text
        if found.cuts:  # they are all there: with them the relaxation reaches the corner's optimum
            rows = [found.model.flipped(cut.in_model) for cut in found.cuts]
            rows += [column.slack.row for column in found.nonbasic]
            for row in (c.whole().row for c in equations if not c.modulus):
                rows += [row, tuple(-entry for entry in row)]
            assert least(rows, costs).value == value, text
    assert len(seen) == 5 and min(seen.values()) >= 3, seen


def test_the_group_is_that_of_the_smith_form():
    draw = random.Random(1)
    for _ in range(100):
        size = draw.randint(1, 4)
        width = size + draw.randint(0, 1)
        rows = [[draw.choice([0, 0, 1, 2, -2, 3, 4, 6]) for _ in range(width)] for _ in range(size)]
        if fmpz_mat(rows).rank() < size:
            continue
        lattice, smith = Lattice(rows), fmpz_mat(rows).snf()
        assert list(lattice.factors) == [smith[k, k] for k in range(size) if smith[k, k] > 1]
        assert not any(any(lattice.element(column)) for column in zip(*rows, strict=True))
        for values in product(range(-1, 3), repeat=size):
            if not any(lattice.element(values)):
                assert tuple(evaluate(row, lattice.point(values)) for row in rows) == values


def test_the_textbook_example(cli):
    code, out, _ = cli("corner", *TEXTBOOK)
    assert code == 0 and "x1 = 20/7, x2 = 3" in out and "order 7" in out and "x1 <= 2" in out
    (found,) = json.loads(cli("corner", *TEXTBOOK, "-f", "json").out)["corners"]
    assert found["relaxation"]["point"] == {"x1": "20/7", "x2": "3"}
    assert found["group"]["factors"] == [7]
    assert found["cuts"][0]["facet"]["label"] == "restrict mic"
    assert [cut["in_model"] for cut in found["cuts"]] == [
        {"coefficients": {"x1": "1"}, "sense": "<=", "rhs": "2"}
    ]
    assert (found["optimum"]["value"], found["optimum"]["solves_model"]) == ("8", False)


def test_records_carry_their_verdict_on_the_model(cli):
    record = json.loads(cli("corner", *TEXTBOOK, "-f", "jsonl").out)
    assert (record["row"], record["verdict"]) == ([1, 0, 2], "facet")
    narrow = ("7x1-2x2<=14; x2<=3; 2x1-2x2<=-1", "--maximize", "4x1-x2")
    out = cli("corner", *narrow, "-f", "jsonl").out
    for record in map(json.loads, out.splitlines()):
        assert record["verdict"] == facetcli.verify(narrow[0], record["row"]).verdict.kind


@pytest.mark.parametrize(
    ("model", "objective", "status", "code"),
    [
        ("x + y <= -1", "x", "infeasible", 1),
        ("x + y = 1; 2x + 2y = 3", "x", "infeasible", 1),
        ("x - y <= 1", "x", "unbounded", 1),
        ("x - y <= 1; free", "y", "unbounded", 1),
        ("2x + 4y = 5", "x", "empty", 1),
        ("2x + 2y = 1; x - y = 0", "x", "empty", 1),
        ("x + y = 2; 2x + 2y = 4; x - y = 0", "x", "integral", 0),
        ("2x + 3y <= 6", "x + 1", "integral", 0),
        ("2x + 3y <= 1; free", "2x + 3y", "integral", 0),
        ("free x; 0x <= 1", "0x", "integral", 0),
        ("2x - 4y <= 3; free", "x - 2y", "fractional", 0),
        ("-2x >= -3", "x", "fractional", 0),
    ],
)
def test_special_models(cli, model, objective, status, code):
    found = corner(model, maximize=objective)
    assert found.status == status and found.solves_model == (None if code else True)
    for format in ("table", "json", "jsonl", "csv"):
        assert cli("corner", model, "--maximize", objective, "-f", format).code == code


def test_a_degenerate_vertex_is_named(cli):
    assert "degenerate" in cli("corner", "2x+2y<=3; 2x-2y<=3", "--maximize", "x").out


def test_many_variables_on_a_small_group():
    weights = range(5, 45)
    row = " + ".join(f"{weight} s{weight}" for weight in weights)
    found = corner(f"{row} <= 104", maximize=[6, *weights[1:]], labels=False)
    assert (found.order, found.problem.order, found.value_at(found.optimum)) == (5, 4, 123)
    assert len(found.cuts) == facetcli.count("C5,4")
    assert found.nonbasic[0].slack.name == "t1"
    for cut, pair in product(found.cuts, combinations(range(1, 40), 2)):
        fives = (104 - sum(weights[place] for place in pair)) // 5
        assert fives * cut.in_model[0] + sum(cut.in_model[p] for p in pair) <= cut.in_model[-1]


def test_a_group_that_is_too_large_is_still_given(cli):
    model = "10007a + 3141b + 2718c + 1414d + 577e + 1618f <= 98765432"
    arguments = ("corner", model, "--maximize", "100a + b + c + d + e + f")
    (found,) = json.loads(cli(*arguments, "-f", "json").out)["corners"]
    assert found["group"]["order"] == 10007 and found["optimum"]["solves_model"]
    assert found["cuts"] is None and "limit" in found["left_out"]["cuts"]
    assert "Left out" in cli(*arguments).out
    assert cli(*arguments, "-f", "csv").code == LimitError.exit_code


def test_an_optimum_past_the_limits_is_left_out():
    weights = [10**12 + 39, *(7**power for power in range(1, 14))]
    row = " + ".join(f"{weight} x{place}" for place, weight in enumerate(weights))
    found = corner(f"{row} <= {10**15}", maximize="x0")
    assert (found.order, found.optimum, found.solves_model) == (weights[0], None, None)
    assert facetcli.to_text(found).count("Left out") == 2


def test_a_file_gives_the_objective_unless_it_is_replaced(tmp_path):
    path = tmp_path / "model.mps"
    path.write_text(
        "NAME m\nROWS\n N cost\n L cap\nCOLUMNS\n M 'MARKER' 'INTORG'\n x cost -1 cap 2\n"
        " y.1 cap 1\n M 'MARKER' 'INTEND'\nRHS\n r cap 7\nBOUNDS\n UP b x 9\n UP b y.1 9\nENDATA\n"
    )
    found = corner(path)
    assert (found.optimum[0], found.nonbasic[0].slack.of) == (3, "row cap")
    assert sum("sense" in note for note in found.notes) == 1
    replaced = corner(str(path), minimize="x + 'y.1' - 2")
    assert replaced.value_at(replaced.optimum) == -2 and not replaced.notes


@pytest.mark.parametrize(
    ("model", "given", "words"),
    [
        ("x + y <= 3", {}, "no objective"),
        ("x + y <= 3", {"maximize": "x", "minimize": "y"}, "not both"),
        ("x + y <= 3", {"maximize": "z"}, "unknown variable"),
        ("x + y <= 3", {"maximize": "x <= 1"}, "no sum"),
        ("x + y <= 3", {"maximize": [1]}, "2 coefficients"),
        ("x + y <= 3; real y", {"maximize": "x"}, "'y' is continuous"),
        ("C7,6", {"maximize": "x1"}, "needs a model"),
    ],
)
def test_refusals(model, given, words):
    with pytest.raises(InputError, match=words):
        corner(model, **given)
