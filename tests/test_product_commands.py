"""The commands other than `enumerate` and `map`, on products of cyclic groups."""

import itertools
import json
import random
import re
from fractions import Fraction
from operator import add, mod

import pytest
from oracle import affine_rank, dot

import facetcli
from facetcli.formats.write.text import Screen
from facetcli.optimize import shooting, sums
from facetcli.problems.spelling import one_problem
from facetcli.results.sketch import sketch

SMALL = ["C2x2,0", "C2x2,1x1", "C2x4,1x2", "C3x3,0", "C4x3,2x0", "C2x2x3,1x0x1", "C2x3x2,0"]
ROW = "1 2 3 2 3 4 1 4"  # of C2x4,1x2


def elements(problem):
    return list(itertools.product(*map(range, problem.factors)))


def total(problem, point):
    residues = zip(*elements(problem)[1:], strict=True)
    return tuple(dot(own, point) % n for own, n in zip(residues, problem.factors, strict=True))


def rows(problem):
    return list(facetcli.enumerate_facets(problem, labels=False).rows)


def value(row, point):
    return Fraction(dot(row[:-1], point)) / row[-1]


@pytest.mark.parametrize("format", ["plain", "table", "csv", "json", "jsonl", "latex", "ine", "lp"])
@pytest.mark.parametrize("name", ["C2x2,0", "C2x4,1x2", "C2x2x3,1x0x1"])
def test_every_format_reads_back(cli, name, format):
    text = cli("enumerate", name, "--format", format, "--no-labels").out
    back = cli("verify", "-", "--no-labels", stdin=text)
    assert (back.code, back.err) == (0, "")
    assert back.out.startswith(f"# {name}\n")
    assert [row for row in back.rows if row[-1]] == rows(name)


@pytest.mark.parametrize("width", [30, 120])
@pytest.mark.parametrize("is_terminal", [False, True])
def test_a_table_has_each_element_above_its_variable(cli, width, is_terminal):
    facets = facetcli.enumerate_facets("C2x2x3,1x0x1", labels=False)
    screen = Screen(width, comment="  ", is_terminal=True) if is_terminal else Screen(width)
    text = "".join(facetcli.render(facets, "table", screen=screen).pieces)
    heading = text.partition("\n")[2].partition("─")[0].splitlines()

    def ends(pattern):
        return [(found[0], found.end()) for line in heading for found in re.finditer(pattern, line)]

    names = ["x".join(map(str, element)) for element in elements(facets.problem)[1:]]
    places = [end for _, end in ends(r"\bx\d+")]
    assert ends(r"\dx\dx\d") == list(zip(names, places, strict=True))
    back = cli("verify", "-", "--no-labels", stdin=text)
    assert (back.rows, back.err) == (list(facets.rows), "")


@pytest.mark.parametrize(
    "title",
    [
        "# Facets of C2x4,1x2",
        "# The facets of Z2xZ4,(1,2), by hand",
        "Table 3: facets of C(2x4,1x2).",
        r"\caption{Facets of $C_{2x4,1x2}$}",
        "# Facets of C2×4,1×2",
        "# z2 × z4, (1, 2)",
    ],
)
def test_a_title_names_the_product(cli, title):
    assert cli("verify", "-", "--no-labels", stdin=f"{title}\n{ROW}\n").out.startswith("# C2x4,1x2")


def test_a_step_of_a_derivation_does_not_name_the_next_row(cli):
    text = f"# C2x4,1x2\n{ROW}\n#       C4x2,2x1: 2 1 3 2 4 3 1 >= 4\n1 0 1 1 0 1 0 1\n"
    result = cli("verify", "-", "--no-labels", stdin=text)
    assert (result.code, "C4x2" in result.out) == (0, False)


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (["verify", "Z2xZ4,(1,2", ROW], 2, "is not a problem"),
        (["verify", "C2x1,1x0", ROW], 2, "at least 2"),
        (["shoot", "C2x4,1"], 2, "has 2 parts, not 1"),
        (["cone", "C64x64,0"], 3, "1,024"),
        (["enumerate", "C2x4,1x2", "--slopes", 2], 2, "no slopes"),
        (["cut", "x + 2y = 3/2", "--on", "C2x4,1x2"], 2, "not from C2x4,1x2"),
    ],
)
def test_refusals(cli, arguments, code, words):
    result = cli(*arguments)
    assert (result.code, result.out) == (code, "")
    assert words in result.err


def test_classify_shows_a_grid_and_claims_no_slopes(cli):
    text = cli("classify", "C2x4,1x2", ROW, "--format", "table").out
    assert "# 0 │ 0  1  2  3\n# 1 │ 2  3 [4] 1\n" in text
    assert "5 different values" in text
    assert "slopes" not in json.loads(cli("classify", "C2x4,1x2", ROW, "--format", "jsonl").out)


@pytest.mark.parametrize("name", ["C2x2x3,1x0x1", "C2x30,1x7", "C11x2x2x2,0"])
def test_a_sketch_shows_each_value_once_within_its_room(name):
    problem = one_problem(name)
    lines = list(sketch(problem.inequality(range(101, 101 + problem.order)), 50))
    assert max(map(len, lines)) <= 50
    shown = sorted(map(int, re.findall(r"\d{3}", " ".join(lines))))
    assert shown == list(range(101, 100 + problem.order))


def test_unexplained_orbits_come_by_their_number_of_values(cli):
    found = cli("classify", "C4x4,0x1", "--unexplained", "--classes", "papers").rows
    keys = [(len({0, *row}), row[-1]) for row in found]
    assert keys == sorted(keys)
    assert keys[0][0] < keys[-1][0]


@pytest.mark.parametrize("problem", facetcli.expand(*SMALL), ids=str)
def test_separation_and_shots_find_the_best_of_the_list(problem):
    listed, chance = rows(problem), random.Random(1)
    for _ in range(12):
        support = chance.sample(range(problem.width), chance.randint(0, min(problem.width, 5)))
        point = [Fraction(chance.randint(1, 9), 9) * (p in support) for p in range(problem.width)]
        least = min(value(row, point) for row in listed)
        lifted = sums.best_group_facet(problem, point, lambda line: None).row
        assert lifted in listed
        assert value(lifted, point) == least
        found = facetcli.separate(problem, point, classes="papers")
        assert (found.violation if found else 0) == max(1 - least, 0)
    for number, (row, _) in enumerate(shooting.fire(problem, 1, range(20))):
        aim = list(map(Fraction, shooting.direction(1, number, problem.width)))
        assert row == min(listed, key=lambda row: value(row, aim))


def test_a_sparse_point_in_a_large_product_is_as_in_the_same_cyclic_group():
    amounts = {3: Fraction(1, 2), 100: Fraction(1, 3), 177: Fraction(2, 5)}
    as_product = {f"x{g % 16 * 15 + g % 15}": amount for g, amount in amounts.items()}
    as_cyclic = {f"x{g}": amount for g, amount in amounts.items()}
    found = facetcli.separate("C16x15,7x7", as_product, classes="mic")
    assert found.verdict.kind == "facet"
    assert found.violation == facetcli.separate("C240,7", as_cyclic, classes="mic").violation


@pytest.mark.parametrize("problem", facetcli.expand("C2x4,1x2", "C3x3,0", "C2x2x3,1x0x1"), ids=str)
def test_no_third_facet_has_the_tight_relations_that_neighbours_share(cli, problem):
    def tight(row):
        f = dict(zip(elements(problem), (0, *row), strict=False))
        pairs = itertools.product(f, repeat=2)
        both = {(g, h): tuple(map(mod, map(add, g, h), problem.factors)) for g, h in pairs}
        return {(g, h) for (g, h), k in both.items() if f[g] + f[h] == f[k]}

    relations = {row: tight(row) for row in rows(problem)}
    last = max(relations)
    shared = {row: own & relations[last] for row, own in relations.items()}
    expected = [row for row in shared if sum(shared[row] <= own for own in shared.values()) == 2]
    assert cli("neighbours", problem, " ".join(map(str, last)), "--no-labels").rows == expected


def test_shots_go_on_from_a_checkpoint(cli, tmp_path):
    shoot = ["shoot", "C3x3,0x1", "--random-seed", 1, "--no-labels", "--shots"]
    assert cli(*shoot, 20, "--checkpoint", tmp_path).code == 0
    assert cli(*shoot, 50, "--checkpoint", tmp_path) == cli(*shoot, 50)


@pytest.mark.parametrize("problem", facetcli.expand(*SMALL), ids=str)
def test_certificates_and_witnesses_are_points_of_the_group(cli, problem):
    row = rows(problem)[-1]
    text = f"{' '.join(map(str, row))}\n{' '.join(map(str, row[:-1]))} {row[-1] + 1}\n"
    options = ["--certificate", "--no-labels", "--format", "jsonl"]
    facet, invalid = map(
        json.loads, cli("verify", problem, "-", *options, stdin=text).out.splitlines()
    )
    for point in (*facet["points"], invalid["witness"]):
        assert (total(problem, point), dot(row[:-1], point)) == (problem.r, row[-1])
    assert affine_rank(facet["points"]) == problem.width


def test_the_cone_names_its_unknowns_by_their_elements(cli):
    problem = one_problem("C2x4,1x2")
    relations = [line for line in cli("cone", problem).out.splitlines() if ">=" in line]
    assert relations
    for line in relations:
        sides = []
        for side in line.split(">="):
            terms = re.findall(r"(?:(\d) )?pi\((\d),(\d)\)", side)
            amounts = {(int(i), int(j)): int(times or 1) for times, i, j in terms}
            sides.append(total(problem, [amounts.get(g, 0) for g in elements(problem)[1:]]))
        assert sides[0] == sides[1] != (0, 0)


def test_a_picture_has_a_cell_for_each_element(tmp_path):
    record = facetcli.verify("C2x4,1x2", ROW)
    axes, _bar = facetcli.plot(record, tmp_path / "one.svg", form="normal").axes
    assert (axes.images[0].get_array() * 4).tolist() == [[0, 1, 2, 3], [2, 3, 4, 1]]
    cells = {text.get_position(): text.get_text() for text in axes.texts}
    assert [cells[j, i] for i, j in elements(record.problem)] == ["0", *ROW.split()[:-1]]
    assert tuple(axes.patches[0].get_center()) == (2, 1)


def test_the_other_pictures():
    record = facetcli.verify("C2x4,1x2", ROW)
    _others, complementary = facetcli.plot(record, kind="relations").axes[0].lines
    group = elements(record.problem)
    pairs = [(group[i], group[j]) for i, j in zip(*complementary.get_data(), strict=True)]
    assert [((a + c) % 2, (b + d) % 4) for (a, b), (c, d) in pairs] == [(1, 2)] * 6
    assert facetcli.plot(record, kind="derivation").axes[-2].images
    facets = facetcli.enumerate_facets("C2x2x3,1x0x1", limit=3)
    assert [len(axes.images) for axes in facetcli.plot(facets).axes] == [1, 1, 1, 0]
    with pytest.raises(facetcli.InputError, match="leave out --overlay"):
        facetcli.plot(facets, overlay=True)
