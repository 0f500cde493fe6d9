"""What a user sees of vertices: the lists in each format, and the verdict on one point."""

import csv
import io
import json
import random
import shutil
import subprocess
from fractions import Fraction
from itertools import product
from types import SimpleNamespace

import pytest
import support
from oracle import dot

import facetcli
from facetcli.optimize.combination import located
from facetcli.problems.points import Face
from facetcli.problems.rows import cleared
from facetcli.results.vertex_list import tight_rows

FAMILIES = [
    "C7,6",
    "C6,0",
    "C2x4,0x1",
    "C2x2,0",
    "K7",
    "G6",
    "K3,2",
    "K3,0",
    "K2,5",
    "B1,2,2,3,9:5",
]
TINY = ["C2,1", "C2,0", "K1", "K2", "G1", "K1,0", "K1,1", "B3:2"]


def is_feasible(problem, point):
    """From the problem's name alone."""
    name = problem.name
    if any(type(x) is not int or x < 0 for x in point):
        return False
    if name[0] == "B":
        return max(point) <= 1 and dot(problem.weights, point) <= problem.capacity
    if name[0] == "C":
        factors, target = ([*map(int, part.split("x"))] for part in name[1:].split(","))
        elements = list(product(*map(range, factors)))[1:]
        total = [dot(column, point) % n for column, n in zip(zip(*elements), factors)]  # noqa: B905
        return any(point) and (total == target or not any(total + target))
    n, *r = map(int, name[1:].split(","))
    total = dot([*range(1, n + 1), *range(-1, -n - 1, -1)], point)
    return any(point) and (total >= n if name[0] == "G" else total == [n, *r][-1])


def is_a_direction(problem, ray):
    is_bounded = problem.name[0] == "B"
    return not is_bounded and min(ray) >= 0 and not any(dot(e, ray) for e in problem.equations)


def slack(row, sense, point, is_ray=False):
    return (dot(row, point) - (0 if is_ray else row[-1])) * (-1 if sense == "<=" else 1)


def check_combination(found):
    total = [0] * len(found.point)
    for weight, kind, point in found.combination:
        assert weight > 0
        if kind == "ray":
            assert is_a_direction(found.problem, point)
        else:
            assert point != found.point
            assert is_feasible(found.problem, point)
        total = [t + weight * x if x else t for t, x in zip(total, point, strict=True)]
    assert tuple(total) == found.point
    assert sum(term.weight for term in found.combination if term.kind == "point") == 1


def check_evidence(found, listed):
    """Each kind of evidence excludes the other two, so this also checks the verdict."""
    assert bool(found) == (found.kind == "vertex") == (found.point in listed)
    if found.kind == "inside":
        return check_combination(found)
    slacks = {vertex: slack(found.row, found.sense, vertex) for vertex in listed}
    along = [slack(found.row, found.sense, ray, is_ray=True) for ray in listed.rays]
    if found.kind == "vertex":
        assert slacks.pop(found.point) == 0
        assert min([1, *slacks.values(), *along]) > 0
    elif found.sense == "=":
        assert not any([*slacks.values(), *along])
        assert slack(found.row, "=", found.point)
    else:
        assert min([*slacks.values(), *along]) >= 0 > slack(found.row, found.sense, found.point)
    return None


def points_near(listed, count):
    """Integer points, and combinations of vertices and rays whose weights may be negative."""
    rng, width = random.Random(listed.problem.name), listed.problem.width
    for _ in range(count):
        yield [rng.choice([0, 0, 0, 1, 1, 2]) for _ in range(width)]
        a, b, c = (rng.choice(listed) for _ in range(3))
        ray = rng.choice([*listed.rays, *[[0] * width] * 3])
        yield [x + y - z + d for x, y, z, d in zip(a, b, c, ray, strict=True)]
        s, t = (
            Fraction(rng.randint(0, 6), 6),
            Fraction(rng.randint(-1, 1), 10 ** rng.choice([1, 30])),
        )
        yield [
            s * x + (1 - s - t) * y + t * (z + d) for x, y, z, d in zip(a, b, c, ray, strict=True)
        ]


@pytest.mark.parametrize(
    ("name", "count"),
    [
        *((name, 8) for name in FAMILIES),
        *((name, 2) for name in TINY),
        *support.slow(*((name, 100) for name in ["C16,15", "C12,0", "C3x6,1x2", "K20", "G14"])),
        *support.slow(*((name, 100) for name in ["K7,3", "K5,0", "K4,11", "B1,2,3,4,5,6,7:12"])),
    ],
)
def test_every_verdict_on_a_point_has_true_evidence(name, count):
    listed = facetcli.vertices(name)
    for point in [*listed, *points_near(listed, count)]:
        check_evidence(facetcli.verify_point(name, point), listed)


def test_irreducible_points_that_are_no_vertices_get_a_combination():
    listed, sizes = facetcli.vertices("K15"), []
    for a, b, c in product(range(1, 8), repeat=3):
        for i, j in product(range(1, 4), repeat=2):
            if a < b < c and i * a + j * b + c == 15:
                found = facetcli.verify_point("K15", f"x{a}={i} x{b}={j} x{c}=1")
                check_evidence(found, listed)
                sizes.append(len(found.combination))
    assert 3 in sizes


@pytest.mark.parametrize(
    ("name", "point", "kind"),
    [
        ("C1000,999", "x333=3", "vertex"),
        ("C1000,999", "x1=2 x2=1 x995=1", "inside"),
        ("C1000,999", "x333=7/2 x5=1/3", "inside"),
        ("C1000,999", "x333=2", "outside"),
        ("C1001,0", " ".join(["1"] * 1000), "inside"),
        ("C600,599", " ".join(["1"] * 599), "inside"),
        ("K1000", "x1=1 x999=1", "vertex"),
        ("G500", "x3=167", "vertex"),
        ("C7,6", f"x3={7 * 10**40 + 3}", "inside"),
    ],
    ids=lambda value: value[:24],
)
def test_a_point_needs_no_list(name, point, kind):
    found = facetcli.verify_point(name, point)
    assert found.kind == kind
    if kind == "inside":
        check_combination(found)
    else:
        verdict = facetcli.verify(name, found.row, labels=False).verdict
        expected = ("valid", 0) if found else ("facet", None)
        assert (verdict.kind, verdict.dimension) == expected
        assert (slack(found.row, found.sense, found.point) == 0) == bool(found)


def given_by(points, rays=(), bounds=()):
    """A problem that offers nothing but its bounds and an oracle."""

    def falling(row):
        return next((ray for ray in rays if dot(row, ray) < 0), None)

    def face(row):
        worst = min(points, key=lambda point: dot(row, point))
        if falling(row) or dot(row, worst) < row[-1]:
            return Face(worst)
        tight = [p for p in points if dot(row, p) == row[-1]] + [r for r in rays if not dot(row, r)]
        return Face(None, min(1, len(tight) - 1))

    oracle = SimpleNamespace(
        falling_direction=falling,
        face=face,
        worst_point=lambda row: min(points, key=lambda point: dot(row, point)),
    )
    return SimpleNamespace(
        width=2,
        sense=">=",
        points=oracle,
        bounds=lambda: bounds,
        inequality=lambda row, sense: SimpleNamespace(row=cleared(row)),
    )


def test_the_method_needs_only_an_oracle():
    half = Fraction(1, 2)
    corners = [(0, -2), (-2, -2), (2, -2), (-half, 3 * half)]
    triangle = given_by(corners, bounds=[(0, 1, -2), (-1, 0, -2)])
    kinds = [located(triangle, point, id).kind for point in [*corners, (0, 0), (2, 0)]]
    assert kinds == ["inside", "vertex", "vertex", "vertex", "inside", "outside"]
    terms = located(triangle, (-half, 1), id).terms
    assert [sum(t.weight * t.point[k] for t in terms) for k in (0, 1)] == [-half, 1]
    line = given_by([(0, 0)], rays=[(1, 1), (-1, -1)])
    assert [located(line, point, id).kind for point in [(0, 0), (0, 1)]] == ["inside", "outside"]


@pytest.mark.parametrize(
    ("name", "point", "code", "said"),
    [
        ("C7,6", "x3=2", 0, "vertex: "),
        ("C7,6", "1 1 1 0 0 0", 1, "  1/2 × point x1=2 x2=2\n"),
        ("C7,6", "x1=2", 1, "  1 2 3 4 5 6 >= 6\n"),
        ("C7,6", "x1=-1", 1, "  x1 >= 0\n"),
        ("C7,6", "x1=7", 1, "plus rays"),
        ("C6,0", "0 0 0 0 0", 1, "outside: "),
        ("K4", "x1=1", 1, "  1 2 3 4 = 4\n"),
        ("K4", "x2=1.9999999999999998 x1=-1e-12", 0, "K4: x2=2\nvertex: "),
        ("B1,1,1:2", "x1=2", 1, "  x1 <= 1\n"),
    ],
)
def test_only_a_vertex_exits_0(cli, name, point, code, said):
    result = cli("verify", name, "--point", point)
    assert result.code == code
    assert said in result.out


def test_a_verdict_for_programs(cli):
    given = ["verify", "C7,6", "--point", "x1=1/2 x6=1", "--format"]
    record = json.loads(cli(*given, "jsonl").out)
    assert (record["verdict"], record["point"]) == ("inside", ["1/2", 0, 0, 0, 0, 1])
    for place, value in enumerate(record["point"]):
        terms = (Fraction(term["weight"]) * term["point"][place] for term in record["combination"])
        assert sum(terms) == Fraction(value)
    assert json.loads(cli(*given, "json").out)["points"] == [record]
    (line,) = csv.DictReader(io.StringIO(cli(*given, "csv").out))
    assert (line["point"], line["verdict"]) == ("x1=1/2 x6=1", "inside")


def test_the_fixed_formats(cli):
    assert cli("vertices", "C3,2").out == "# C3,2\n0 1\n2 0\n# ray 0 1\n# ray 1 0\n"
    assert cli("vertices", "C2,1", "-f", "jsonl").out == (
        '{"problem": "C2,1", "kind": "vertex", "point": [1]}\n'
        '{"problem": "C2,1", "kind": "ray", "point": [1]}\n'
    )
    assert cli("vertices", "C10,9", "--count").out == "30\n"
    assert cli("vertices", "K4..5", "--count").out == "K4 4\nK5 6\n"
    assert cli("vertices", "K4", "--count", "-f", "csv").out == "problem,vertices\nK4,4\n"


@pytest.mark.parametrize("name", [*FAMILIES, "K2"])
def test_every_format_has_the_points_and_their_facets(cli, name):
    listed, rows = facetcli.vertices(name), support.facets(name)
    expected = [
        (
            kind,
            list(p),
            [k for k, row in enumerate(rows, 1) if not slack(row, "", p, kind == "ray")],
        )
        for kind, points in (("vertex", listed), ("ray", listed.rays))
        for p in points
    ]

    def text(format):
        return cli("vertices", name, "--incidence", "--format", format).out

    def numbers(words):
        return [int(word) for word in words.replace(",", " ").split() if word.isdecimal()]

    records = json.loads(text("json"))["points"]
    assert [(r["kind"], r["point"], r["facets"]) for r in records] == expected
    assert list(map(json.loads, text("jsonl").splitlines())) == records
    _, *cells = csv.reader(io.StringIO(text("csv")))
    assert [(c[1], list(map(int, c[3:])), numbers(c[2])) for c in cells] == expected
    for format in ("plain", "table", "latex"):
        lines = text(format).splitlines()
        own = [line for line in lines if line.startswith((*"0123456789", "# ray", "vertex", "ray"))]
        assert list(map(numbers, own)) == [point + facets for _, point, facets in expected]
        assert ["ray" in line for line in own] == [kind == "ray" for kind, _, _ in expected]
    comments = [line for line in text("ext").splitlines() if line.startswith("* row")]
    assert list(map(numbers, comments)) == [facets for _, _, facets in expected]


def test_incidence_is_exact_past_floats():
    big = 2**53
    points = [(big + 1, 0), (big, 0), (10**30, 0), (Fraction(1, 3), Fraction(2, 3))]
    for point, tight in zip(points, [[], [0], [], [1]], strict=True):
        assert list(tight_rows([(1, 0, big), (1, 1, 1)], [point], "vertex")) == [tight]


@pytest.mark.parametrize("name", FAMILIES)
def test_the_points_on_a_facet(name):
    listed = facetcli.vertices(name)
    for facet in facetcli.enumerate_facets(name, labels=False, trivial=True):
        part = facetcli.vertices(name, on=[3 * entry for entry in facet.row])
        assert list(part) == [vertex for vertex in listed if not slack(facet.row, "", vertex)]
        assert part.rays == [ray for ray in listed.rays if not dot(facet.row, ray)]
        assert facetcli.count_vertices(name, on=facet) == len(part) > 0


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize(
    "program", [pytest.param(name, marks=support.needs(name)) for name in ("lrs", "scdd_gmp")]
)
def test_hull_codes_get_the_facets_from_ext(cli, tmp_path, program, name):
    assert cli("vertices", name, "--incidence", "-o", tmp_path / "a.ext").code == 0
    done = subprocess.run([program, tmp_path / "a.ext"], capture_output=True, check=True)
    text = done.stdout.decode() if program == "lrs" else (tmp_path / "a.ine").read_text()
    problem, rows = facetcli.problem(name), set()
    for line in text.rpartition("\nbegin\n")[2].partition("\nend")[0].splitlines()[1:]:
        b, *a = map(Fraction, line.split())
        rows.add(problem.inequality([*a, -b], ">=").row)
    facets = facetcli.enumerate_facets(name, labels=False, trivial=True).rows
    assert {row for row in rows if any(row[:-1])} == set(facets)


def test_a_terminal_shows_the_nonzeros():
    screen = facetcli.Screen(80, is_terminal=True)
    text = "".join(facetcli.render(facetcli.vertices("G2"), "table", screen=screen).pieces)
    assert text == "G2: 2 vertices and 2 rays\n  x2=1\n  x1=2\n  ray x2=1\n  ray x1=1\n"


def test_csv_leaves_empty_what_a_problem_lacks(cli):
    assert cli("vertices", "K1,1", "K2", "-f", "csv").out == (
        'problem,kind,x1,x2,y1\n"K1,1",vertex,1,,0\n"K1,1",ray,1,,1\n'
        "K2,vertex,0,1,\nK2,vertex,2,0,\n"
    )


def test_names_stay_text_and_fractions_exact():
    facts = {"is_empty": False, "is_own": False}
    problem = type("Own", (), {"__str__": lambda self: self.name, **facts})()
    problem.name, problem.variables, problem.width = "-a_b; begin \x1b", ["a_b", "=c\x1b"], 2
    listed = facetcli.VertexList(problem, [(-1, Fraction(5, 2))])
    texts = {f: facetcli.to_text(listed, f) for f in ("table", "plain", "csv", "latex", "ext")}
    assert not any("\x1b" in text for text in texts.values())
    assert texts["csv"] == "problem,kind,a_b,variable =c\\x1b\n'-a_b; begin \\x1b,vertex,-1,5/2\n"
    assert r"\mathit{a\_b}" in texts["latex"]
    assert r"$-1$ & $\frac{5}{2}$" in texts["latex"]
    assert texts["ext"].split().count("begin") == 1
    assert json.loads(facetcli.to_text(listed, "jsonl"))["point"] == [-1, "5/2"]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles(cli, tmp_path):
    cli("vertices", "C7,6", "K31", "-o", tmp_path / "a.tex")
    command = ["pdflatex", "-halt-on-error", "a.tex"]
    subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)


@pytest.mark.parametrize(
    ("line", "code", "said"),
    [
        ("vertices C4,3 --on 2,2,3,3", 1, "no facet of C4,3 (valid: not minimal"),
        ("vertices C4,3 --on 1,1,1,3", 1, "invalid: the feasible point"),
        ("vertices K3..4 --on 1,0,1,1", 2, "one problem"),
        ("vertices K4 --count --incidence", 2, "leave out --incidence"),
        ("vertices K4 --count -f ext", 2, "not ext"),
        ("vertices K4..5 -f ext", 2, "name one problem"),
        ("vertices K4 -o a.ine", 2, "not ine"),
        ("vertices K60 --incidence", 3, "--force"),
        ("vertices K3..5000 --count", 3, "--force"),
        ("vertices K30 --max-memory 1M", 3, "memory limit"),
        ("enumerate K4 -o a.ext", 2, "not ext"),
        ("verify --point x1=1", 2, "one problem"),
        ("verify K4 --point 1,1", 2, "has 4 entries"),
        ("verify K4 --point x4=1 --facet 2,1,0,2,2", 2, "takes no inequality"),
        ("verify K4 --point x4=1 -f lp", 2, "not lp"),
    ],
)
def test_refusals(cli, monkeypatch, tmp_path, line, code, said):
    monkeypatch.chdir(tmp_path)
    result = cli(*line.split())
    assert (result.code, result.out, list(tmp_path.iterdir())) == (code, "", [])
    assert said in result.err
