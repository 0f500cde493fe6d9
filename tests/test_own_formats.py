"""What is written for a user's own problem, and read back."""

import csv
import io
import json
from fractions import Fraction
from itertools import product

import highspy
import pytest

import facetcli
from facetcli import InputError, enumerate_facets, problem, to_text

FORMATS = ["table", "plain", "csv", "json", "jsonl", "latex", "ine", "lp"]
KNAPSACK = "4y1+5y2+9y3+12y4<=34"
FLAT = "x+y+z=3; x+2y<=4"
MIXED = "x-s<=5/2; s<=7/3; real s"
EMPTY = "2x+4y=3"
PROBLEMS = [
    KNAPSACK,
    FLAT,
    "-2x+3y<=4; 3x+2y<=11; -2<=y<=3; free x",
    MIXED,
    "3x2+5x1+7x0>=11",
    "x1+3x2+2x3=1 mod 4",
    "4rhs+5id+3problem+7label+2sense<=13",
    "2b+3n+5r+4k+7class>=11",
    "3end+4begin+5*e1+2inf+7st<=12",
    "3x[1,2]+4α+5é+2x_1<=9",
    "2K3+3G3+5C7<=11",
    "2x=4; 3y=6",
    "2x<=7",
    "3'flow.in'+4'a-b'+5'1'+2'@c'<=9",
]


def saved(tmp_path, text):
    (path := tmp_path / "list").write_text(text, encoding="utf-8")
    return path


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("name", PROBLEMS)
def test_a_list_reads_back_without_its_problem(tmp_path, name, format):
    for trivial in (True, False):
        facets = enumerate_facets(name, trivial=trivial, labels=trivial)
        form = "unit" if trivial and format not in ("ine", "lp") else "normal"
        if not (facets or trivial):
            continue
        table = facetcli.read(saved(tmp_path, to_text(facets, format, form=form)))
        assert table.problems == [problem(name)]
        assert [note for note in table.notes if "which hold" not in note] == []
        rows = [entry.inequality.row for entry in table.entries]
        if format in ("ine", "lp"):
            assert facetcli.diff(table, labels=False).same
            assert facetcli.verification(table, labels=False).passed
        else:
            assert rows == list(facets.rows)


@pytest.mark.parametrize("format", ["table", "plain", "csv", "jsonl", "latex"])
def test_problems_of_one_width_stay_apart_in_one_file(tmp_path, format):
    names = ["C4,3", "2b+3n+5rhs<=11", FLAT, "K3", "3x3+5x1+7x2>=11"]
    lists = [enumerate_facets(name) for name in names]
    table = facetcli.read(saved(tmp_path, to_text(lists, format)))
    expected = [record.inequality for facets in lists for record in facets]
    assert [entry.inequality for entry in table.entries] == expected


@pytest.mark.parametrize("format", ["table", "plain", "csv", "json", "latex"])
def test_verdicts_and_the_unit_form_read_back(tmp_path, format):
    rows = ["s<=1", "2x-s<=5", "x<=4", "x>=-9", "x-s<=5/2"]
    found = facetcli.verification(rows, problem=MIXED, certificate=True)
    table = facetcli.read(saved(tmp_path, to_text(found, format, form="unit")))
    rows = [entry.inequality.row for entry in table.entries]
    assert rows == [(0, 1, 1), (2, -1, 5), (1, 0, 4), (-1, 0, 9), (2, -2, 5)]


@pytest.mark.parametrize(
    "text",
    [
        "# x1+x2+x3>=1\n# C4,3\n1 2 3 3\n",
        "# C4,3\n# x1+x2+x3>=1\n1 2 3 3\n",
        "# x1+x2+x3>=1\n# the facets of C4,3\n1 2 3 3\n",
        '# x1+x2+x3>=1\nproblem,x1,x2,x3,sense,rhs\n"C4,3",1,2,3,>=,3\n',
    ],
)
def test_a_comment_with_an_inequality_names_no_problem(tmp_path, text):
    table = facetcli.read(saved(tmp_path, text))
    assert table.problems == [problem("C4,3")]
    assert [entry.inequality.row for entry in table.entries] == [(1, 2, 3, 3)]


def test_a_first_comment_names_the_problem_if_nothing_else_does(tmp_path):
    table = facetcli.read(saved(tmp_path, "# 4x+5y<=34\nx + y <= 8\n"))
    assert table.entries[0].inequality == problem("4x+5y<=34").inequality([1, 1, 8])
    with pytest.raises(InputError, match="no problem is named"):
        facetcli.read(saved(tmp_path, "# x1 + x2 >= 1\n1 1 1\n"))


def test_the_list_of_another_problem_is_refused(tmp_path):
    for format in FORMATS:
        path = saved(tmp_path, to_text(enumerate_facets("4x+5y<=34"), format))
        with pytest.raises(InputError, match="but the command names"):
            facetcli.read(path, "4x+5y<=33")


@pytest.mark.parametrize(
    ("name", "typed", "row"),
    [
        ("3x2+5x1<=11", "x1 <= 2", (0, 1, 2)),
        ("3x0+5x1<=11", "x0 + 2x1 <= 4", (1, 2, 4)),
        ("3x1+5y1<=11", "-y1 >= -2", (0, 1, 2)),
        ("3y1+5y2>=11", "4 <= y1 + 2y2", (1, 2, 4)),
    ],
)
def test_typed_names_are_never_shifted(name, typed, row):
    assert facetcli.inequality(name, typed).row == row


def test_no_other_letter_stands_for_a_users_x():
    for typed in ("z1 <= 2", "x0 <= 2"):
        with pytest.raises(InputError, match="has the variables x1, x2"):
            facetcli.inequality("3x1+5x2<=11", typed)


def test_the_right_side_may_come_first_with_any_sign():
    table = facetcli.read_row("-2 -1 1", "y-x<=-2", rhs="first")
    assert table.entries[0].inequality.row == (-1, 1, -2)


def test_records_and_columns_have_the_users_names():
    facets = enumerate_facets("4rhs+5label<=34", labels=False)
    assert json.loads(to_text(facets, "jsonl").splitlines()[0]) == {
        "problem": "4rhs+5label<=34",
        "variables": ["rhs", "label"],
        "row": [1, 1, 8],
        "sense": "<=",
    }
    line = next(csv.DictReader(io.StringIO(to_text(facets, "csv"))))
    assert [line[key] for key in ("variable rhs", "label", "sense", "rhs")] == ["1", "1", "<=", "8"]
    assert "variables" not in to_text(enumerate_facets("K3"), "jsonl")


def test_a_table_shows_sums_and_wraps_them(tmp_path):
    facets = enumerate_facets(KNAPSACK, labels=False)
    assert "y1 + y2 + 2 y3 + 3 y4 <= 8" in " ".join(to_text(facets, "table").split())
    text = "".join(facetcli.render(facets, "table", screen=facetcli.Screen(22)).pieces)
    assert max(map(len, text.splitlines()[1:])) <= 22
    assert facetcli.diff(saved(tmp_path, text), labels=False).same


def test_equations_are_comments_or_records(cli):
    assert "# equation: x + y + z = 3\n" in cli("enumerate", FLAT).out
    assert "x + y + z = 3" in cli("enumerate", FLAT, "--format", "csv").err
    document = json.loads(cli("enumerate", FLAT, "--format", "json").out)
    assert [record["row"] for record in document["equations"]] == [[1, 1, 1, 3]]
    assert [record["sense"] for record in document["facets"]] == [">="]
    lines = cli("enumerate", FLAT, "--trivial", "--no-labels", "--format", "jsonl").out.splitlines()
    assert [json.loads(line)["sense"] for line in lines] == ["=", ">=", ">=", ">=", ">="]
    assert cli("enumerate", FLAT, "--trivial", "--count").out == "4\n"


@pytest.mark.parametrize("command", ["enumerate", "enumerate --count", "vertices", "classify"])
def test_an_empty_problem_says_so_and_a_point_is_an_answer(cli, command):
    found = cli(*command.split(), EMPTY)
    assert found.code == 1 and "no point is feasible" in found.err
    assert cli(*command.split(), "2x+3y=5").code == 0


def test_what_is_said_where_there_is_little_to_list(cli):
    assert "valid: as is every row" in cli("verify", EMPTY, "--facet", "x <= -1").out
    assert "--trivial" in cli("enumerate", "2x+2y<=3; x<=0").err
    assert "--trivial" not in cli("enumerate", KNAPSACK).err
    assert "valid: an equation" in cli("verify", FLAT, "--facet", "x + y + z = 3").out


def test_diff_passes_over_only_the_bounds_and_equations_that_hold(tmp_path):
    path = saved(tmp_path, "y - z <= 1\n2x + 2y + 2z = 6\nx >= 0\ny <= 5\n")
    assert facetcli.diff(path, problem=FLAT).same
    path = saved(tmp_path, "y - z <= 1\ny <= 1\nx + y + z >= 4\n")
    assert [r.verdict.kind for r in facetcli.diff(path, problem=FLAT).extra] == ["invalid"] * 2


def test_only_fractions_are_strings_in_json():
    record = facetcli.verify(MIXED, "x <= 4", certificate=True).as_dict()
    assert sorted(record["points"]) == [[4, "3/2"], [4, "7/3"]]
    lines = to_text(facetcli.vertices("x<=1/2; x>=-1; real x"), "jsonl").splitlines()
    assert [json.loads(line)["point"] for line in lines] == [[-1], ["1/2"]]


@pytest.mark.parametrize(
    "name",
    [
        FLAT,
        "-2x+3y<=4; 3x+2y<=11; -2<=y<=3; free x",
        "2x+2y>=-5; x<=1; y<=2; free x y",
        MIXED,
        "3end+4info+5*e1<=11",
        "3x[1,2]+4α+5'1'<=9",
        "-3<=x<=-1",
        "x+y=2; x-y=0",
        EMPTY,
    ],
)
def test_the_lp_has_the_integer_optimum(tmp_path, name):
    own, highs = problem(name), highspy.Highs()
    facetcli.write(enumerate_facets(own, labels=False), path := tmp_path / "hull.lp")
    highs.silent()
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    ranges = [
        range(-6 if u.lower != 0 else 0, 7) if u.is_integer else [Fraction(k, 6) for k in range(15)]
        for u in own.model.unknowns
    ]
    points = list(filter(own.model.holds, product(*ranges)))
    for costs in product((-2, 3), repeat=own.width):
        for place, cost in enumerate(costs):
            highs.changeColCost(place, cost)
        highs.run()
        if not points:
            assert highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible
            continue
        best = min(sum(c * x for c, x in zip(costs, point, strict=True)) for point in points)
        assert highs.getObjectiveValue() == pytest.approx(float(best))


@pytest.mark.parametrize(
    "line",
    [
        "shoot P",
        "neighbours P --facet x+y<=8",
        "cone P",
        "map auto P --to C7,6",
        "map auto C7,3 --to P",
        "seed mic P",
        "tilt P --to C7,6",
        "enumerate P --slopes 2",
    ],
)
def test_commands_for_master_problems_refuse(cli, line):
    found = cli(*line.replace("P", "4x+5y<=34").split())
    assert found.code == 2 and ("master problems" in found.err or "no subadditive" in found.err)
