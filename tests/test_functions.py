"""Verdicts on piecewise linear functions, against the plain tests on a grid."""

import csv
import json
import random
from fractions import Fraction
from itertools import product
from math import lcm

import pytest
from support import DATA

import facetcli
from facetcli import kernel
from facetcli.functions.extremality import decide
from facetcli.functions.function import Function

WAYS = [
    (a, b, c)
    for a, b, c in product((-1, 0, 1), repeat=3)
    if a * b < 0 or c == (a or b)  # the sum follows, unless the two pull apart
]
with open(DATA / "functions.tsv") as file:
    REFERENCE = list(csv.DictReader(file, delimiter="\t"))


def grid_of(f, *functions):
    return lcm(f.denominator, *(p.x.denominator for own in functions for p in own.breakpoints))


def sampled(function, q):
    return {(i, side): function(Fraction(i, q), side) for i in range(q) for side in (-1, 0, 1)}


def whole(values):
    unit = lcm(*(value.denominator for value in values.values()))
    return {key: int(value * unit) for key, value in values.items()}, unit


def relations(q):
    for i, j in product(range(q), repeat=2):
        yield from (((i, a), (j, b), ((i + j) % q, c)) for a, b, c in WAYS if i <= j)


def is_minimal_on_a_grid(values, q, f):
    (pi, one), r = whole(values), int(f * q)
    return (
        pi[0, 0] == 0 <= min(pi.values())
        and all(pi[i, side] + pi[(r - i) % q, -side] == one for i, side in pi)
        and all(pi[x] + pi[y] >= pi[z] for x, y, z in relations(q))
    )


def verdict_on_a_grid(function, f):
    """The unknowns are a perturbation's values and limits on a grid four times as fine."""
    q = grid_of(f, function)
    if not is_minimal_on_a_grid(sampled(function, q), q, f):
        return "not-minimal"
    pi, _ = whole(sampled(function, 4 * q))
    number = {key: place for place, key in enumerate(pi)}
    tight = (keys for keys in relations(4 * q) if pi[keys[0]] + pi[keys[1]] == pi[keys[2]])
    equations = [[(number[x], 1), (number[y], 1), (number[z], -1)] for x, y, z in tight]
    equations.append([(number[int(4 * q * f), 0], 1)])
    return "minimal" if any(kernel.null_space(len(pi), equations)) else "extreme"


def check_evidence(function, found):
    if found.kind == "minimal":
        q = grid_of(found.f, function, found.perturbation)
        pi, change = sampled(function, q), sampled(found.perturbation, q)
        assert any(change.values())
        for sign in (1, -1):
            assert is_minimal_on_a_grid({k: pi[k] + sign * change[k] for k in pi}, q, found.f)
    if found.kind == "not-minimal":
        condition, points, sides, values = found.witness
        assert values == tuple(map(function, points, sides))
        if condition == "subadditivity":
            assert sides in WAYS and (points[0] + points[1] - points[2]) % 1 == 0
            assert values[0] + values[1] < values[2]
        elif condition == "symmetry":
            assert (sum(points) - found.f) % 1 == 0 == sum(sides) and sum(values) != 1
        else:
            assert values[0] < 0 or ((points, sides) == ((0,), (0,)) and values[0])


@pytest.mark.parametrize("case", REFERENCE, ids=range(len(REFERENCE)))
def test_the_reference_verdicts(case):
    function = Function.of(case["function"])
    found = decide(function, Fraction(case["f"]))
    assert found.kind == case["verdict"]
    assert Function.of(str(function)) == function
    check_evidence(function, found)


def random_function(generator):
    """It is symmetric, and its values near 1/2 make it subadditive more often than not."""
    q = generator.randint(2, 6)
    r, values = generator.randrange(1, q), {(0, 0): Fraction(0)}
    levels = generator.choice(([2, 3, 4], [2, 4], [2, 3, 3, 4, 1, 5], [0, 2, 3, 4, 6]))
    values[r, 0], keeps_going = Fraction(1), generator.choice((0, 0.5, 0.9))
    for side, i in product((0, 1, -1), range(q)):
        if (i, side) not in values:
            partner, value = ((r - i) % q, -side), Fraction(generator.choice(levels), 6)
            if side and generator.random() < keeps_going:
                value = values[i, 0]
            value = Fraction(1, 2) if partner == (i, side) else value
            values[i, side], values[partner] = value, 1 - value
    entries = [(Fraction(i, q), *(values[i % q, s] for s in (-1, 0, 1))) for i in range(q + 1)]
    return Function.through(entries), Fraction(r, q)


def test_random_functions_agree_with_the_grid():
    generator, kinds = random.Random(24), set()
    for _ in range(300):
        function, f = random_function(generator)
        found = decide(function, f)
        assert found.kind == verdict_on_a_grid(function, f), str(function)
        check_evidence(function, found)
        origin = function.breakpoints[0]
        kinds.add((found.kind, bool(origin.left and origin.right)))
    assert len(kinds) >= 5  # the reference has extreme ones with jumps on both sides of 0


@pytest.mark.parametrize("problem", ["C7,6", "C11,10", "C12,5", "C14,7", "C15,14"])
def test_a_facet_is_extreme_if_its_sample_on_thrice_the_grid_is_a_facet(problem):
    own = facetcli.problem(problem)
    finer = facetcli.problem(f"C{3 * own.n},{3 * own.r}")
    for row in facetcli.enumerate_facets(own, labels=False).rows:
        function = Function.interpolating(row)
        sample = finer.inequality([*(function(Fraction(i, finer.n)) for i in range(1, finer.n)), 1])
        expected = "extreme" if finer.has_facet(sample.row) else "minimal"
        assert decide(function, Fraction(own.r, own.n)).kind == expected


@pytest.mark.parametrize("n", [101, 1_000_000_007, 10**30 + 57])
def test_a_denominator_may_have_any_size(n):
    f, b = Fraction(n // 12, n), Fraction(n // 6, n)
    three_slopes = [(0, 0), (f, 1), (b, b / (1 + f)), (1 + f - b, (1 + f - b) / (1 + f)), (1, 0)]
    assert decide(Function.through(three_slopes)).kind == "extreme"
    mean = [(x, (y + min(x / f, (1 - x) / (1 - f))) / 2) for x, y in three_slopes]
    assert decide(Function.through(mean)).kind == "minimal"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0:0 sqrt(2)/2:1 1:0", "Irrational data is refused"),
        ("0:0 1/2:1 1/2:0 1:0", "must ascend"),
        ("1/5:0 1/2:1 1:0", "from 0 to 1"),
        ("0:0 1/2:1 1:1", "period 1"),
        ("0:1|0|0 1/2:1 1:1/2|0|0", "period 1"),
        ("0:0 1/2:1|1 1:0", "no breakpoint"),
        ("0:0 1/2:1/2 1:0", "give f"),
    ],
)
def test_what_is_no_function_is_refused(text, cause):
    with pytest.raises(facetcli.InputError, match=cause):
        decide(Function.of(text))


@pytest.mark.parametrize(
    ("text", "verdict", "key", "code"),
    [
        ("0:0 4/5:1 1:0", "extreme", "components", 0),
        ("0:0 2/7:4/5 4/7:1/5 6/7:1 1:0", "minimal", "perturbation", 1),
        ("0:0 1/4:1/4 1/2:1 1:0", "not-minimal", "witness", 1),
    ],
)
def test_verify_gives_the_verdict_with_its_evidence(cli, text, verdict, key, code):
    done = cli("verify", "--function", text, "-f", "jsonl")
    record = json.loads(done.out)
    assert (done.code, record["function"], record["verdict"]) == (code, text, verdict)
    assert record[key]
    for form in ("plain", "table", "csv", "json"):
        assert verdict in cli("verify", "--function", text, "-f", form).out


@pytest.mark.parametrize(
    "text",
    [
        "x,left,value,right\n0,1/2,0,0\n0.2,1,1,0.5\n1,1/2,0,0\n",
        "\ufeffnote;Value;X;Right;Left\r\nstart;0;0;;\r\n;1;1/5;1/2;\r\n;0;1;;1/2\r\n;;;;\r\n",
        "# a comment\n0:1/2|0|0\n1/5 : 1|1|1/2\n1:0\n",
    ],
)
def test_a_function_comes_from_a_file(tmp_path, text):
    (tmp_path / "f.csv").write_text(text, encoding="utf-8", newline="")
    assert str(facetcli.function(tmp_path / "f.csv")) == "0:1/2|0|0 1/5:1|1|1/2 1:1/2|0|0"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0,0\n1,0\n", "columns x and value"),
        ("x,value,left limit\n0,0,1\n", "headed left and right"),
        ("x,value\n0,0\n0,8,1\n1,0\n", "line 3: there are more cells"),
        ("x,value\n0,0\n1/2,\n1,0\n", "line 3: x or the value is missing"),
    ],
)
def test_a_doubtful_table_is_refused(tmp_path, text, cause):
    (tmp_path / "f.csv").write_text(text)
    with pytest.raises(facetcli.InputError, match=cause):
        facetcli.function(tmp_path / "f.csv")
