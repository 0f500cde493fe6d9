"""Simplest images, shapes, formulas and conjectures."""

import csv
import json
import random
from fractions import Fraction
from itertools import groupby, pairwise
from math import gcd

import pytest
from support import ROOT, facets

import facetcli
from facetcli.problems.arithmetic import Arithmetic

EXAMPLE = "1:n-1; 2:(n-4)/2; 3:n-3; n-4:4; n-3:(n+6)/2; n-2:2; n-1:n+1"
OPEN = ("--classes", "literature", "--unexplained")


def objects(result):
    return [json.loads(line) for line in result.out.splitlines()]


def renumbered(row, u):
    n = len(row)
    return [*(row[u * i % n - 1] for i in range(1, n)), row[-1]]


def slope_runs(row, r):
    values = [0, *row[:-1], 0 if r else row[-1]]
    return [slope for slope, _ in groupby(b - a for a, b in pairwise(values))]


def cost(row, r):
    return len(set(slope_runs(row, r))), len(slope_runs(row, r))


@pytest.mark.parametrize(("n", "r"), [(2, 1), (11, 10), (12, 0), (12, 4), (14, 7), (15, 14)])
def test_a_simplest_image_is_the_best_of_all_units_and_has_its_own_label(cli, n, r):
    shown = objects(cli("enumerate", f"C{n},{r}", "--simplest", "-f", "jsonl"))
    sources = []
    for record in shown:
        u, row = record["unit"], record["row"]
        source = renumbered(row, pow(u, -1, n))
        units = (v for v in range(1, n) if gcd(v, n) == 1)
        assert u == min(units, key=lambda v: cost(renumbered(source, v), r))
        assert record["problem"] == f"C{n},{r * pow(u, -1, n) % n}"
        assert (record["source"], record["slopes"]) == (f"C{n},{r}", cost(row, r)[0])
        sources.append(tuple(source))
    assert sorted(sources) == facets(f"C{n},{r}")
    for record in shown[::9]:
        assert record["label"] == facetcli.verify(record["problem"], record["row"]).label


def test_most_open_facets_of_order_19_have_an_image_with_three_slopes(cli):
    as_listed = objects(cli("classify", "C19,18", *OPEN, "-f", "jsonl"))
    simplest = cli("classify", "C19,18", *OPEN, "--simplest")
    assert len(as_listed) == len(simplest.rows) == 305
    assert [record["slopes"] for record in as_listed].count(3) == 2
    assert [cost(row, 1)[0] for row in simplest.rows[:183]] == [3] * 182 + [4]
    assert cli("verify", "-", "--no-labels", stdin=simplest.out).code == 0


def test_filters_judge_the_image(cli):
    rows = cli("enumerate", "C13,12", "--simplest", "--slopes", 2, "--no-labels").rows
    assert len(rows) == sum(
        any(cost(renumbered(row, u), 1)[0] == 2 for u in range(1, 13)) for row in facets("C13,12")
    )
    assert len(cli("enumerate", "C13,12", "--simplest", "--label", "mic").rows) >= 6


def test_a_given_facet_is_classified_as_its_simplest_image_and_map_gives_that(cli):
    row = "4 8 5 2 6 10 10"
    (shown,) = objects(cli("classify", "C7,6", row, "--simplest", "-f", "jsonl"))
    (image,) = objects(cli("map", "auto", "C7,6", f"u={shown['unit']}", "--facet", row, "-fjsonl"))
    assert (shown["problem"], shown["row"]) == (image["problem"], image["row"])
    assert shown["label"] == "mic"


def test_the_unexplained_come_problem_by_problem_and_a_note_follows_roundings(cli):
    lines = cli("classify", "C13..14,n-1", "C11,10", *OPEN).out.splitlines()
    assert [line for line in lines if line[0] == "#"] == ["# C13,12", "# C14,13", "# C11,10"]
    assert "--classes literature" in cli("classify", "C15,14", "--unexplained").err
    assert not cli("classify", "C7,6", "--unexplained").err


def test_a_terminal_says_once_what_every_line_would():
    orbits = facetcli.census_each("C14,13", classes="literature").open_orbits()
    screen = facetcli.Screen(100, is_terminal=True)
    text = "".join(facetcli.render(orbits, "table", screen=screen).pieces)
    assert text.count("orbit size") == 1 and text.count("slopes") == 14


def test_a_plot_keeps_the_classes_of_a_file_and_shows_the_units(cli, tmp_path):
    cli("classify", "C14,13", *OPEN, "-o", tmp_path / "open.csv")
    table = facetcli.read(tmp_path / "open.csv")

    def titles(**options):
        figure = facetcli.plot(table, most=2, **options)
        return [" ".join(axes.get_title().split()) for axes in figure.axes]

    assert all("unexplained" in title for title in titles())
    assert all("round" in title for title in titles(classes="all"))
    assert all("unit" in title for title in titles(simplest=True))


def test_the_commonest_shape_at_order_19(cli):
    is_open = ("--classes", "literature", "--status", "unexplained", "--status", "reduced")
    shapes = objects(cli("classify", "C14..19,n-1", "--shapes", *is_open, "-f", "jsonl"))
    assert sum(shape["counts"].get("C19,18", 0) for shape in shapes) == 354
    first = shapes[0]
    assert [first["counts"][f"C{n},{n - 1}"] for n in (14, 17, 19)] == [1, 3, 10]
    runs = slope_runs(first["row"], 1)
    assert first["shape"] == [sorted(set(runs)).index(slope) + 1 for slope in runs]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("C10..12,n-1", ["C10,9", "C11,10", "C12,11"]),
        ("c7..10, (N+1)/2", ["C7,4", "C9,5"]),
        ("K3..4,n+2", ["K3,5", "K4,6"]),
    ],
)
def test_r_may_depend_on_n(text, names):
    assert facetcli.looks_like_problem(text)
    assert [problem.name for problem in facetcli.expand(text)] == names


def test_a_formula_is_checked_on_every_problem(cli):
    found = cli("verify", "C13..200,n-1", "--formula", EXAMPLE)
    assert (found.code, len(found.rows)) == (0, 188)
    assert found.rows[1] == (13, 5, 11, 10, 9, 8, 7, 6, 5, 4, 10, 2, 15, 15)
    assert "A facet on 188 of 188 problems: all from C13,12 to C200,199" in found.out


def test_the_summary_says_where_a_formula_holds_and_first_fails(cli):
    found = cli("verify", "C5..15,n-1", "--formula", EXAMPLE, "-f", "json")
    summary = json.loads(found.out)["formula"]
    assert (found.code, summary["first_failure"]) == (1, "C5,4")
    assert "C5,4" in summary["without_row"] and summary["facet_on"][-1] == "C15,14"
    odd = cli("verify", "K5..20", "--formula", "floor(n/2):1; ceil(n/2):-1; n:0")
    assert "No row on K6: the position 3 has two values, 1 and -1" in odd.out
    assert "all from K5 to K19 with n = 1 mod 2" in odd.out


def test_a_formula_is_labelled_only_from_classes_that_are_named():
    labels = [
        facetcli.verify_formula("C9,4", "r:1", classes=classes).records[0].label
        for classes in (None, "aegj")
    ]
    assert labels == [None, "mic"]


@pytest.mark.parametrize(
    ("text", "value"),
    [("2n(n-1)", 40), ("-n/2 + .25", Fraction(-9, 4)), ("floor(-n/2)", -3), ("(1/n)n", 1)],
)
def test_arithmetic_is_exact(text, value):
    assert Arithmetic(text, ["n"]).value(n=5) == value


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("verify|C9,8|--formula|1:__import__('os')", "cannot be read at '_'"),
        ("verify|C9,8|--formula|1:9**9**9", "cannot be read at '**'"),
        ("verify|C9,8|--formula|1:n//2", "cannot be read"),
        ("verify|C9,8|--formula|1:floor()", "cannot be read"),
        ("verify|C9,8|--formula|1:floor", "cannot be read"),
        ("verify|C9,8|--formula|1:2 3", "cannot be read at '3'"),
        ("verify|C9,8|--formula|1:1/2n", "reads two ways"),
        ("verify|C9,8|--formula|1:1/(n-9)", "divides by zero"),
        ("verify|C9,8|--formula|1 2 3", "is no corner"),
        ("verify|C9,8|--formula|3:1; 2:1", "the position 2 comes after 3"),
        ("verify|C9,8|--formula|1:0", "0 >= 0"),
        ("verify|K9|--formula|r:1", "needs r"),
        ("verify|K9|--formula|3:1", "short of 9"),
        ("verify|C2x2,0x1|--formula|1:1", "is for C(n,r), K(n) and G(n)"),
        ("verify|--formula|1:1", "name the problems"),
        ("enumerate|C8,(n+1)/2", "a whole number at no order"),
        ("enumerate|K9|--simplest", "is for C(n,r)"),
        ("classify|K5,2|--shapes", "is for C(n,r), K(n) and G(n)"),
        ("map|auto|C8,7|u=2", "prime to 8"),
        ("map|auto|C8,7|u=3|--to|C8,7", "maps C8,7 to C8,5"),
        ("map|auto|C8,7", "--to names the target"),
        ("conjecture|C19,18", "name a range"),
        ("conjecture|G9..12", "not G9"),
    ],
)
def test_bad_input_is_refused_with_its_cause(cli, arguments, cause):
    code, out, err = cli(*arguments.split("|"))
    assert (code, out) == (2, "") and cause in err


def assert_holds_and_is_open(formula, examples):
    """`verify` optimises over the integer points, which the search for families never does."""
    checked = facetcli.verify_formula(examples, formula, classes="literature")
    assert checked and len(checked.records) == 3
    assert all(r.problem.order > 100 and r.status != "explained" for r in checked.records)


@pytest.mark.parametrize("problems", ["C10..17,n-1", "K10..21"])
def test_conjectures_hold_where_they_say_and_give_the_facets_that_they_count(cli, problems):
    found = objects(cli("conjecture", problems, "--most", 8, "-f", "jsonl"))
    assert len(found) == 8
    open_facets = facetcli.enumerate_each(
        problems, classes="literature", where=lambda record: record.status != "explained"
    )
    listed = {(record.problem.name, record.row) for own in open_facets for record in own}
    for family in found[::2]:
        assert_holds_and_is_open(family["formula"], family["examples"])
        checked = facetcli.verify_formula(family["checked"][:-1], family["formula"])
        assert checked
        images = set()
        for member in checked.records[:20]:
            n, name = member.problem.order, member.problem.name
            images.add((name, member.row))
            if name[0] == "C" and gcd(r := int(name.split(",")[1]), n) == 1:
                images.add((f"C{n},{n - 1}", tuple(renumbered(member.row, n - r))))
        assert len(images & listed) == family["listed"] > 1


def test_no_conjecture_is_an_answer_too(cli):
    assert cli("conjecture", "C5..9,n-1")[:2] == (
        1,
        "No family: the classes explain every facet of these problems\n",
    )


@pytest.mark.parametrize("name", ["cyclic", "knapsack"])
def test_a_sample_of_the_stored_conjectures_holds(name):
    with open(ROOT / f"tables/conjectures/{name}.csv") as file:
        families = list(csv.DictReader(file))
    for family in random.Random(1).sample(families, 12):
        assert_holds_and_is_open(family["formula"], family["examples"].split())
