"""The published tables, saved and typed in many ways, and the files of other hull codes."""

import csv
import io
import json
import re
import subprocess
from fractions import Fraction

import pytest
from oracle import generators
from support import PUBLISHED, facets, needs

import facetcli
from facetcli import limits


def written(rows, delimiter=",", **options):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, lineterminator="\n", **options).writerows(rows)
    return buffer.getvalue()


def numbers(rows, change):
    """The rows with each number changed by change(number, right-hand side)."""
    return rows[:1] + [
        row[:4] + [cell and change(int(cell), int(row[-1])) for cell in row[4:]] for row in rows[1:]
    ]


def as_latex(rows):
    def fraction(value, rhs):
        return rf"$\frac{{{value}}}{{{rhs}}}$"

    header = [
        *rows[0][:3],
        r"tilt\_from",
        *(rf"$\pi_{{{c[1:]}}}$" for c in rows[0][4:-1]),
        r"$\gamma$",
    ]
    body = [
        " & ".join(row) + r" \\ \hline % a row" for row in [header, *numbers(rows, fraction)[1:]]
    ]
    opening = (
        r"\begin{table}\caption{Table 1 \& more}" + "\n" + r"\begin{tabular}{l|l@{ }rr}\toprule"
    )
    return "\n".join([opening, *body, r"\end{tabular}", r"\end{table} Some 2 words."])


def as_pasted(rows):
    lines = []
    for row in rows[1:]:
        *left, rhs = filter(None, row[4:])
        lines += [f"# {row[1]}", "\u00a0".join(f"−{cell}" for cell in left) + f"\u00a0≤ −{rhs}"]
    return "\n".join(lines)


VARIANTS = {
    "bom": lambda rows: written(rows).encode("utf-8-sig"),
    "utf-16": lambda rows: written(rows, "\t").encode("utf-16"),
    "utf-16-be": lambda rows: written(rows).encode("utf-16-be"),
    "windows-1252": lambda rows: ("Aráoz – facets\n" + written(rows)).encode("cp1252"),
    "fenced": lambda rows: f"```csv\n{written(rows)}```\n",
    "crlf": lambda rows: written(rows).replace("\n", "\r\n"),
    "cr": lambda rows: written(rows).replace("\n", "\r"),
    "semicolons": lambda rows: "sep=;\n" + written(rows, ";"),
    "spaces": lambda rows: written(rows, " "),
    "spaces without gaps": lambda rows: "\n".join("  ".join(filter(None, row)) for row in rows),
    "all quoted": lambda rows: written(rows, quoting=csv.QUOTE_ALL),
    "capitals": lambda rows: written([[cell.upper() for cell in rows[0]], *rows[1:]]),
    "reversed columns": lambda rows: written([row[::-1] for row in rows]),
    "title": lambda rows: written([["Tables 2 & 3, 2003", "", ""], [], *rows]),
    "empty rows": lambda rows: written([r for row in rows for r in (row, [""] * len(row), [])]),
    "6.0": lambda rows: written(numbers(rows, lambda value, _: f"{value}.0")),
    "6,0": lambda rows: written(numbers(rows, lambda value, _: f"{value},0"), ";"),
    "fractions": lambda rows: written(numbers(rows, lambda value, rhs: f" {value}/{rhs}\u00a0")),
    "latex": as_latex,
    "pasted": as_pasted,
}


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("path", PUBLISHED, ids=lambda path: path.stem)
def test_a_table_reads_the_same_however_it_is_saved(cli, path, variant):
    data = VARIANTS[variant](list(csv.reader(path.read_text().splitlines())))

    def verdicts(result):
        records = map(json.loads, result.out.splitlines())
        return result.code, [(r["problem"], r["row"], r["verdict"]) for r in records]

    assert verdicts(cli("verify", "-i", "-", "-f", "jsonl", stdin=data)) == verdicts(
        cli("verify", "-i", path, "-f", "jsonl")
    )
    assert cli("diff", "-", "--no-labels", stdin=data)[:2] == cli("diff", path, "--no-labels")[:2]


@pytest.mark.parametrize(
    "text",
    [
        "1 2 3 4 5 6 6",
        "1 2 3 4 5 6",
        "1,2,3,4,5,6 >= 6",
        "1, 2, 3, 4, 5, 6, 6",
        "(1, 2, 3, 4, 5, 6; 6)".replace(";", ","),
        "[1 2 3 4 5 6] ≥ 6",
        "1/6 1/3 ½ 2/3 5/6 1 >= 1",
        "0.5 1 1.5 2 2.5 3e0 3",
        "0,5;1;1,5;2;2,5;3;3",
        "-1 -2 -3 -4 -5 -6 <= -6",
        "x1 + 2x2 + 3*x3 + 4 x_4 + 5x₅ + 6X6 >= 6",
        "6 <= x1+2x2+3x3+4x4+5x5+6x6",
        "x1 + 2x2 + 3x3 + 4x4 - 6 >= -5x5 - 3x6 - 3x6",
        "x1 + 2x2 + 3x3 + 4x4 + 5x5 + 6x6",
    ],
)
def test_spellings_of_a_row(text):
    assert facetcli.inequality("C7,6", text).row == (1, 2, 3, 4, 5, 6, 6)


HEADER = "problem,x1,x2,x3,rhs\nK3,1,0,1,1\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEADER + "K3,1,0,02-Jan,1", "line 3: '02-Jan' is a date"),
        (HEADER + "K3,1,0,1/2/2024,1", "line 3: '1/2/2024' is a date"),
        (HEADER + "K3,1,0,2024-01-02,1", "line 3: '2024-01-02' is a date"),
        (HEADER + "K3,1,,1,1", "line 3: K3 needs a number for x2"),
        (HEADER + "K3,1,,,", "line 3: K3 needs a number for x2"),
        ("id,problem,x1,x2,x3,rhs\n#1,K3,1,0,,1", "line 2: K3 needs a number for x3"),
        (HEADER + "K3,1,0,1,", "line 3: the cell for the right-hand side is empty"),
        (HEADER + ",1,0,1,1", "line 3: the cell for the problem is empty"),
        (HEADER + "C4,3,1,2,3,3", "line 3: the row has 6 cells"),
        (HEADER + "K2,1,0,1,1", "line 3: K2 has no variable x3"),
        (HEADER + 'K3,"1,000",0,1,1', "line 3: '1,000' may be a decimal or"),
        (HEADER + "K3,1,0,1/0,1", "line 3: '1/0' divides by zero"),
        (HEADER + "K3,1,0,nan,1", "line 3: 'nan' is not a number"),
        (HEADER + 'K3,"1,0,1,1\nK3,1,0,1,1', "line 3: a quote is never closed"),
        ("problem,x1,x2,x3,bound\nK3,1,0,1,2", "line 2: is the column 'bound' the right-hand side"),
        ("problem,x1,x1,x3,rhs\nK3,1,0,1,1", "line 1: the header has two columns for x1"),
        ("problem,x1,x2,x3,rhs\n", "there is no inequality"),
        ("", "there is no inequality"),
        ("1 0 1 1", "line 1: no problem is named"),
        ("# K3\n1 0 1 1\n1 0\n", "line 3: a row of K3 has 4 entries"),
        ("# K3\nl 0 1 1\n1 0 1 1\n", "line 2: 'l' is not a number"),
        ("# K3\nl,0,1,1\n", "line 2: 'l' is not a number"),
        ("# K3\none 0 1 1\n1 0 1 1\n", "line 2: 'one' is not a number"),
        ("# K3\n1,0,,1\n", "line 2: a row of K3 has 3 coefficients"),
        ("# K3\n1 0 1 1\nand so on\n", "line 3: 'and so on' is not a row"),
        ("# K3\n0,5 0 0,5 1\n", "line 2: in '0,5 0 0,5 1' a comma may"),
        ("# K3\n1 0 1 > 1\n", "line 2: the sense is >= or <="),
        ("# K3\n1 0 1 >= 1 2\n", "line 2: one number follows"),
        ("# K3\n1.5½ 0 1 1\n", "line 2: '1.5½' is not a number"),
        ("% K3\n1\\frac{1}{2} & 0 & 1 & 1 \\\\", "line 2:"),
        (
            '{"problem": "K3", "row": [1,0,1,1]}\n{"problem": "K3", "row": [1,0',
            "line 2: this is not",
        ),
        ('{"format_version": 2, "facets": []}', "line 1: format_version is '2'"),
        ('{"facets": [{"problem": "K3", "row": [1,0,true,1]}]}', "record 1: a record needs"),
        ("* K3\nbegin\n2 4 rational\n-1 1 0 1\nend", "line 4: the header says 2 rows"),
        ("* K3\nbegin\n2 4 rational\n-1 1 0 1\n", "line 4: the file ends before"),
        ("* K3\nV-representation\nbegin\n1 4 rational\n1 0 0 1\nend", "line 6: this is a V-rep"),
        ("PK\x03\x04", "it is no workbook"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause_and_line(cli, tmp_path, text, words):
    (tmp_path / "table").write_text(text)
    result = cli("verify", "-i", tmp_path / "table")
    assert (result.code, result.out) == (2, "")
    assert re.search(rf"table[,:] {re.escape(words)}", result.err), result.err


def test_a_problem_argument_must_agree_with_the_file(cli):
    result = cli("verify", "G3", "-i", "-", stdin="# K3\n1 0 1 1")
    assert result.code == 2 and "names K3, but the command names G3" in result.err


@pytest.mark.parametrize(
    "text",
    [
        "# C20001,1\n1 1",
        "# K3\n" + "9" * 1001 + " 0 1 1",
        "# K3\n1e1001 0 1 1",
        "# K3\n1e-999999999999 0 1 1",
        "# K3\n" + " ".join(f"1/{p**400}" for p in (251, 257, 263, 269)),
        "# K3\n" + "1 " * (limits.CELLS + 1),
        "# K3\n" + " " * limits.LINE_LENGTH + "1 0 1 1",
        "[" * 100_000,
    ],
    ids=lambda text: text[:12],
)
def test_past_a_limit_the_answer_is_exit_3(cli, text):
    result = cli("verify", "-i", "-", stdin=text)
    assert result.code == 3 and "past the limit of" in result.err


def test_a_huge_file_is_refused_unread(cli, tmp_path):
    with open(tmp_path / "huge", "wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    assert cli("verify", "-i", tmp_path / "huge").code == 3


def test_numbers_just_below_the_limits_are_exact(cli):
    big = 10**990
    result = cli("verify", "K3", "--facet", f"{big}e1000 1e-1000 {big}e1000 >= {big}e1000")
    assert result.code == 1 and "valid: not minimal" in result.out


def test_rounded_decimals_get_a_hint_and_can_be_rationalized(cli):
    arguments = ("verify", "C4,3", "--facet", "0.333 0.667 1 1")
    plain, rounded = cli(*arguments), cli(*arguments, "--rationalize")
    assert plain.code == 1 and plain.rows == [(333, 667, 1000, 1000)]
    assert "--rationalize" in plain.out
    assert rounded.code == 0 and "0.333 as 1/3, 0.667 as 2/3" in rounded.err


def test_a_spreadsheets_floats_are_rationalized(cli):
    lines = [" ".join(f"{value / row[-1]:.15g}" for value in row) for row in facets("C17,16")]
    assert cli("diff", "C17,16", "-", "--rationalize", stdin="\n".join(lines)).code == 0


@pytest.mark.parametrize("format", ["plain", "csv", "json", "jsonl", "table", "latex"])
@pytest.mark.parametrize("form", ["normal", "unit", "superadditive"])
def test_what_is_written_reads_back(cli, monkeypatch, format, form):
    monkeypatch.setenv("COLUMNS", "34")
    names = ["K9", "K2", "K12"] + ["C9", "G6", "K5,0", "K5,7", "B1,1,2,3:4"] * (
        form != "superadditive"
    )
    for labels in ([], ["--no-labels"]):
        text = cli("enumerate", *names, "-f", format, "--form", form, *labels).out
        expected = [row for problem in facetcli.expand(*names) for row in facets(problem)]
        assert cli("verify", "-i", "-", stdin=text).rows == expected


@pytest.mark.parametrize("format", facetcli.choices("format"))
@pytest.mark.parametrize(
    "name", ["C2,1", "C12,5", "C9,0", "K12", "G9", "K5,2", "K4,0", "K4,7", "B0,1,1,2,3,9:4"]
)
def test_every_format_reads_back_for_every_family_without_a_note(cli, format, name):
    result = cli("diff", "-", stdin=cli("enumerate", name, "-f", format).out)
    assert result.code == 0 and f"{len(facets(name))} row" in result.out
    assert not re.search("not read|taken as", result.err), result.err


@pytest.mark.parametrize("format", ["plain", "table", "csv", "json", "jsonl", "latex"])
@pytest.mark.parametrize(
    "command",
    [
        "classify C12,11 --facet 1,2,2,2,1,2,1,1,1,2,3,3 --all",
        "classify C15,14 --classes papers --unexplained",
        "verify K6 --certificate --facet 1,2,1,0,1,2,2 --facet 1,1,1,1,1,1,9 --facet 0,1,0,0,0,0,0",
        "shoot K20 --shots 50",
        "seed cover B3,4,5,6:11",
        "separate C7,6 --point x3=1/2,x6=1/2",
        "enumerate C8,0 --orbits --trivial",
    ],
)
def test_what_other_commands_write_reads_back_without_a_note(cli, format, command):
    expected = [
        tuple(json.loads(line)["row"])
        for line in cli(*command.split(), "-f", "jsonl").out.splitlines()
    ]
    result = cli("verify", "-i", "-", stdin=cli(*command.split(), "-f", format).out)
    assert result.rows == expected and not result.err, result.err


def run(folder, *command):
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


def matrix(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


@needs("lrs")
@needs("scdd_gmp")
@pytest.mark.parametrize("name", ["K9", "C6,5", "K3,2", "B1,2,3,4:6"])
def test_lists_from_lrs_and_cdd_pass_diff(cli, tmp_path, name):
    points, rays = generators(facetcli.problem(name))
    rows = [[1, *point] for point in points] + [[0, *ray] for ray in rays]
    text = f"V-representation\nbegin\n{len(rows)} {len(rows[0])} rational\n{matrix(rows)}end\n"
    (tmp_path / "points.ext").write_text(text)
    assert cli("diff", name, "-", stdin=run(tmp_path, "lrs", "points.ext")).code == 0
    run(tmp_path, "scdd_gmp", "points.ext")
    assert cli("diff", name, tmp_path / "points.ine").code == 0


def points_file(name, kind="rational", options=""):
    points, rays = generators(facetcli.problem(name))
    rows = [[1, *point] for point in points] + [[0, *ray] for ray in rays]
    size = f"{len(rows)} {len(rows[0])} {kind}"
    return (
        f"Equality knapsack, {name}\nV-representation\nbegin\n{size}\n{matrix(rows)}end\n{options}"
    )


@needs("lrs")
@needs("cddexec_gmp")
@pytest.mark.parametrize("name", ["K9", "C6,5", "K3,2", "B1,2,3,4:6"])
@pytest.mark.parametrize(
    ("command", "options"),
    [("lrs", "incidence\n"), ("lrs", "printcobasis 1\n"), ("cddexec_gmp --repall", "")],
)
def test_what_lrs_and_cdd_add_to_a_list_is_known(cli, name, command, options):
    text = points_file(name, options=options)
    done = subprocess.run(command.split(), input=text, capture_output=True, text=True, check=True)
    result = cli("diff", name, "-", stdin=done.stdout)
    assert result.code == 0 and "not read: '" not in result.err, result.err


@needs("scdd")
@pytest.mark.parametrize("name", ["K7", "K9", "C7,6", "K3,2"])
def test_cdds_floats_pass_only_if_no_facet_is_missing(cli, tmp_path, name):
    (tmp_path / "points.ext").write_text(points_file(name, "real"))
    run(tmp_path, "scdd", "points.ext")
    text = (tmp_path / "points.ine").read_text()
    assert cli("verify", name, "-i", "-", "--complete", "--rationalize", stdin=text).code == 0
    as_it_stands = cli("diff", name, "-", stdin=text)
    extra = [line for line in as_it_stands.out.splitlines() if "; extra" in line]
    assert all("see --rationalize" in line for line in extra)
    lines = text.splitlines()
    first = lines.index("begin") + 2
    zeros = " ".join(["1"] + ["0"] * facetcli.problem(name).width)  # keeps the rows' numbers
    failures = 0
    for k in range(first, lines.index("end")):
        without = "\n".join([*lines[:k], zeros, *lines[k + 1 :]])
        failures += "; missing" in cli("diff", name, "-", "--rationalize", stdin=without).out
    assert failures == len(facets(name))


@needs("glpsol")
@pytest.mark.parametrize("name", ["K12", "C11,10", "K5,2", "B2,3,4,5,7:11"])
def test_lp_files_from_solvers_pass_diff(cli, tmp_path, name):
    import highspy

    cli("enumerate", name, "-o", tmp_path / "ours.lp")
    run(tmp_path, "glpsol", "--lp", "ours.lp", "--check", "--wlp", "glpk.lp")
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(tmp_path / "ours.lp"))
    solver.writeModel(str(tmp_path / "highs.lp"))
    for file in ("glpk.lp", "highs.lp"):
        assert cli("verify", name, "-i", tmp_path / file, "--complete").code == 0


@needs("normaliz")
@pytest.mark.parametrize(("kind", "last"), [("polytope", []), ("vertices", [1]), ("cone", [])])
def test_a_list_from_normaliz_passes_diff(cli, tmp_path, kind, last):
    points = [[*point, *last] for point in generators(facetcli.problem("K9"))[0]]
    space = 10 if kind == "polytope" else 9
    text = f"amb_space {space}\n{kind} {len(points)}\n{matrix(points)}SupportHyperplanes\n"
    (tmp_path / "k9.in").write_text(text)
    run(tmp_path, "normaliz", "-a", "k9")
    for file in ("k9.out", "k9.cst"):
        assert cli("diff", "K9", tmp_path / file).code == 0
        assert cli("verify", "K9", "-i", tmp_path / file, "--complete").code == 0
        assert cli("diff", "G9", tmp_path / file).code != 0


PORTA = """DIM = 4

VALID
0 0 0 1

INEQUALITIES_SECTION
(  1) +x1+2x2+3x3+4x4 == 4

(  1)     - x2        <= 0
(  2)         - x3    <= 0
(  3)             -x4 <= 0
(  4)    +1/2x2+ x3+x4 =< 1

END

strong validity table :
"""


def test_porta(cli):
    assert cli("diff", "K4", "-", stdin=PORTA).code == 0
    wrong = cli("diff", "K4", "-", stdin=PORTA.replace("== 4", "== 5"))
    assert wrong.code == 1 and "2 extra" in wrong.out


def test_arrays_and_fractions():
    import numpy

    found = facetcli.enumerate_facets("C7,6")
    array = numpy.array(found)
    assert array.shape == (4, 7) and array.dtype == numpy.int64
    assert facetcli.verify("C7,6", array[1].astype(numpy.int8) * 12).row == found[1].row
    assert facetcli.seed("2slope", "C12,5", d=numpy.int32(7)).rows[0][5] == 3
    assert found[0].fractions() == (*(Fraction(i, 6) for i in range(1, 7)), 1)
    assert numpy.array(facetcli.inequality("C2,1", [1, 10**30]))[1] == 10**30
    with pytest.raises(facetcli.InputError):
        facetcli.verify("C3,2", [0.5, 1, 1])
