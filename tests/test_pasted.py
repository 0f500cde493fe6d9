"""Files as other programs write them and as people type them: each is read rightly, or refused."""

import csv
import datetime
import gzip
import json
import re
from fractions import Fraction

import numpy
import pytest
from support import DATA, PUBLISHED, facets

import facetcli
from facetcli import limits
from facetcli.formats.read.collector import Options
from facetcli.formats.read.points import points_in
from facetcli.formats.read.source import collected

# Each case is a line `=== name | command | right answer`, and then the file.
CASES = re.findall(
    r"(?ms)^=== (.*?) \| (.*?) \| (.*?)\n(.*?)(?=^=== |\Z)", (DATA / "pasted.txt").read_text()
)


@pytest.mark.parametrize(
    ("command", "right", "text"), [pytest.param(*c[1:], id=c[0]) for c in CASES]
)
def test_a_file_gets_its_right_answer(cli, command, right, text):
    result = cli(*command.split(), "-i", "-", "-f", "jsonl", stdin=text)
    if right.startswith("refused: "):
        said = " ".join(result.err.split())
        assert result.code == 2 and right.removeprefix("refused: ") in said, said
        assert re.search(r"standard input, (line|record) [0-9]", said)
    elif command.startswith("separate"):
        violations = [json.loads(line)["violation"] for line in result.out.splitlines()]
        assert violations == right.split(), result.err
    elif command.startswith("diff"):
        assert result.code == {"same": 0, "different": 1}[right], result.err
    else:
        verdicts = [json.loads(line)["verdict"] for line in result.out.splitlines()]
        assert verdicts == right.split(), result.err
        assert result.code == (set(verdicts) != {"facet"})


def test_a_line_that_a_reader_forgets_is_noted_or_refused():
    def read_only_the_first(text):
        def read(collector):
            collector.open(text)
            collector.add(next(collector.lines()).split())
            collector.pass_over_the_rest()

        return collected("file", [facetcli.problem("K3")], Options(), read)

    assert read_only_the_first("1 0 1 1\nthe end").notes == ["file, line 2: not read: 'the end'"]
    with pytest.raises(facetcli.InputError, match=r"line 2: '1 1 1 9' looks like a row"):
        read_only_the_first("1 0 1 1\n1 1 1 9")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1 0 1 1\n# 1 1 1 9", "line 2: taken as a comment, though it looks like a row"),
        ("1 0 1 1\n#    x1 + x2 <= 0", "line 2: taken as a comment, though it looks like a row"),
        ("1 & 0 & 1 & 1 \\\\ % 1 & 1 & 1 & 9", "line 1: taken as a comment, though it looks"),
        ("x1,x2,x3,rhs,\n1,0,1,1,new", "line 2: not read: column 5, which has no heading"),
        ('{"row": [1, 0, 1, 1], "colour": "red"}', "line 1: not read: the key 'colour'"),
        ("0,1,2,3\n1,0,1,1", "line 1: taken as the columns' numbers"),
        ("x0,x1,x2,rhs\n1,0,1,1", "line 1: the variables are counted from 0"),
    ],
)
def test_what_is_not_read_gets_a_note(cli, text, words):
    result = cli("verify", "K3", "-i", "-", stdin=text)
    assert result.code == 0 and words in result.err, result.err


def test_a_row_that_may_be_a_header_is_kept_with_a_note(cli):
    result = cli("diff", "C5,4", "-", stdin="1,2,3,4\n4,3,2,6")
    assert result.code == 0 and "line 1: taken as numbers like those below" in result.err


def test_a_mixed_number_is_read_whole_or_refused():
    assert facetcli.cut("x - 1½s + ⅓t = 2¾").cut == facetcli.cut("x - 3/2 s + 1/3 t = 11/4").cut
    for term in ("1 ½s", "s½", "s/½", "1.5½s", "1¹⁄₂s", "s²"):
        with pytest.raises(facetcli.InputError, match="cannot read"):
            facetcli.cut(f"x + {term} = 7/4")


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize("integers", ["", "General\n {1}\n"])
@pytest.mark.parametrize("style", range(-1, 5))
def test_every_style_of_solution_that_highs_writes_is_read(tmp_path, style, integers, first):
    import highspy

    model = "Max\n o: {0} + 9 {1} + 9 {2} + 6 {3}\nst\n c: 6 {0} + 3 {1} + 4 {2} + 5 {3} <= 11\n"
    model += f"Bounds\n {{1}} <= 1\n {{2}} <= 1\n{integers}End\n"
    (tmp_path / "m.lp").write_text(model.format(*(f"take_{first + k}" for k in range(4))))
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(tmp_path / "m.lp"))
    solver.run()
    solver.writeSolution(str(tmp_path / "m.sol"), style)
    (found,) = facetcli.separate_each("B6,3,4,5:11", tmp_path / "m.sol").by_place.values()
    assert found.record == facetcli.separate("B6,3,4,5:11", "0 1 1 4/5")


def test_a_solution_that_does_not_show_where_it_counts_from_gets_a_note(cli):
    result = cli("separate", "C5,4", "-i", "-", stdin="objective value: 1\nx[2] 0.5 (obj:2)")
    assert "taken to count from 1" in result.err


def as_in_the_paper(path):
    """A published table as the paper sets it, with tabs."""
    rows = list(csv.DictReader(path.read_text().splitlines()))
    letter, last, formula = {
        "table-b2": ("π", "π_r", r"\sum_{i=1}^{n-1} \pi_i x_i \geq \pi_r"),
        "table-b3": ("π", "γ", r"\sum_{i=1}^{n-1} \pi_i x_i \geq \gamma"),
        "table-b4": ("ρ", "ρ_n", r"\sum_{i=1}^n \rho_i x_i \geq \rho_n"),
        "table-b5": ("σ", "σ_n", r"\sum_{i=1}^{n-1} \sigma_i x_i \geq \sigma_n"),
    }[path.stem]
    has_r, count = last == "π_r", sum(key[0] == "x" for key in rows[0]) - (letter == "σ")
    names = [f"{letter}_{i}" for i in range(1, count + 1)]
    lines = [["Id #", "n", *["r"] * has_r, "Class", "Tilt" if has_r else "Tilt From", *names, last]]
    lines += [["", "", "", "", "From", *[""] * (count + 1)]] * has_r
    for row in rows:
        orders = row["problem"][1:].split(",")[: 1 + has_r]
        own = [row[f"x{i}"] for i in range(1, count + 1)]
        if letter == "σ" and int(orders[0]) <= count:
            own[int(orders[0]) - 1] = ""
        lines.append([row["id"], *orders, row["class"], row["tilt_from"], *own, row["rhs"]])
    title = f"Table B.{path.stem[-1]}. Facets ${formula}$"
    return "\n".join([title, "", *("\t".join(line) for line in lines)]) + "\n"


@pytest.mark.parametrize("gap", ["\t", " "])
@pytest.mark.parametrize("paths", [*([path] for path in PUBLISHED), PUBLISHED], ids=len)
def test_the_papers_tables_pass_as_they_are_printed(cli, tmp_path, paths, gap):
    (tmp_path / "pasted").write_text("\n".join(map(as_in_the_paper, paths)).replace("\t", gap))
    expected = [(e.id, e.inequality) for path in paths for e in facetcli.read(path).entries]
    assert [(e.id, e.inequality) for e in facetcli.read(tmp_path / "pasted").entries] == expected
    assert cli("diff", tmp_path / "pasted", "--omit", "homo").code == 0


ERROR, UNSAVED, HEADER, ROW = "#REF!", "=1+1", ["x1", "x2", "x3", "rhs"], [1, 0, 1, 1]
CALC_EXTENSIONS = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"


def write_workbook(path, sheets):
    if path.suffix == ".xlsx":
        import openpyxl

        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
    elif path.suffix == ".xls":
        import xlwt

        book = xlwt.Workbook()
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for i, row in enumerate(rows):
                for j, cell in enumerate(row):
                    if cell == ERROR:
                        sheet.row(i).set_cell_error(j, cell)
                    else:
                        sheet.write(i, j, xlwt.Formula(cell[1:]) if cell == UNSAVED else cell)
    else:
        from odf import opendocument, table

        book = opendocument.OpenDocumentSpreadsheet()
        for name, rows in sheets.items():
            book.spreadsheet.addElement(sheet := table.Table(name=name))
            for row in rows:
                sheet.addElement(line := table.TableRow())
                for cell in row:
                    kind, key = (
                        ("string", "stringvalue") if isinstance(cell, str) else ("float", "value")
                    )
                    own = table.TableCell(valuetype=kind, **{key: "" if cell == ERROR else cell})
                    if cell == ERROR:  # as LibreOffice marks it
                        own.attributes[CALC_EXTENSIONS, "value-type"] = "error"
                    line.addElement(table.TableCell(formula=cell) if cell == UNSAVED else own)
    book.save(str(path))


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods"])
@pytest.mark.smoke
def test_every_sheet_of_a_workbook_is_read(tmp_path, extension):
    header = ["id", "x1", "x2", "x3", "x4", "rhs"]
    sheets = {
        "C5,4": [["My facets"], header, ["A", 0.25, 0.5, 0.75, 1, 1], ["B", 4, 3, 2, "6/1", 6]],
        "C5,3": [[1, 2, 3, 4, 4]],
    }
    write_workbook(path := tmp_path / f"book.{extension}", sheets)
    found = [(r.problem.name, r.verdict.kind) for r in facetcli.verify_table(path)]
    assert found == [("C5,4", "facet"), ("C5,4", "facet"), ("C5,3", "invalid")]


@pytest.mark.smoke
def test_a_date_in_a_workbook_is_refused_with_its_place(tmp_path):
    write_workbook(
        tmp_path / "b.xlsx", {"K3": [[1, 0, 1, 1], [1, 0, datetime.date(2024, 1, 2), 1]]}
    )
    with pytest.raises(facetcli.InputError, match=r"sheet K3, line 2: '2024-01-02' is a date"):
        facetcli.read(tmp_path / "b.xlsx")


@pytest.mark.smoke
def test_a_workbook_with_a_chart_sheet_opens(tmp_path):
    import openpyxl.chart

    book = openpyxl.Workbook()
    book.active.append([1, 0, 1, 1])
    book.create_chartsheet().add_chart(openpyxl.chart.BarChart())
    book.save(tmp_path / "b.xlsx")
    assert facetcli.diff(tmp_path / "b.xlsx", problem="K3").same


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods"])
@pytest.mark.parametrize("bad", [ERROR, UNSAVED])
@pytest.mark.smoke
def test_a_cell_without_a_value_is_refused_only_where_it_bears_on_a_row(tmp_path, extension, bad):
    def read(rows):
        write_workbook(path := tmp_path / f"b.{extension}", {"first": [ROW], "other": rows})
        return facetcli.read(path, "K3")

    for count, rows in [
        (2, [[*HEADER, "check"], [*ROW, bad], ["", "", "", "", bad]]),
        (2, [["id", *HEADER, "label"], [bad, *ROW, bad]]),
        (2, [[bad], [*HEADER, "", bad], ROW]),
        (2, [[*ROW, bad], [""] * 7 + [bad]]),
        (2, [["x1 + x3 >= 1", bad]]),
        (2, [["x1", 1], ["x2", 0], ["x3", 1], ["rhs", 1], ["check", bad]]),
        (1, [["count", bad], ["largest", bad]]),
    ]:
        table = read(rows)
        found = [(entry.inequality.row, entry.id, entry.label) for entry in table.entries]
        assert found == [(tuple(ROW), None, None)] * count, rows
        assert "without a value, in sheet other" in table.notes[0]
    for rows in [
        [[bad] * 4, ROW],
        [HEADER, ROW, [bad] * 4],
        [[1, 0, 1, bad]],
        [[bad], ROW],
        [[bad], [bad]],
        [["first", bad], ["second", "x1 + x3 >= 1"]],
        [[*HEADER, "sense"], [*ROW, bad]],
        [["x1", "x2", "x3", "last"], [1, 0, 1, bad]],
        [["rhs", bad, "x2", "x3"], [1, 1, 0, 1]],
    ]:
        with pytest.raises(facetcli.InputError, match=r"sheet other, line [0-9]"):
            read(rows)


@pytest.mark.parametrize(
    "table",
    [
        "x1,x2,x3,x4,{h},\n1,2,3,4,{c},",
        "x1,x2,x3,x4,{h}\n1,2,3,4,{c},",
        "x1;my remark;x2;x3;x4;{h}\n1;from the LP;2;3;4;{c}",
        "x1,x2,remark,x3,x4,{h}\n1,2,LP; then rounded,3,4,{c}",
        "x1,x2,index,x3,x4,{h}\n1,2,7,3,4,{c}",
        "x4 x3 x2 x1 {h} id seconds\n4 3 2 1 {c} 7 0.5",
        "x1,x2,x3,x4,{h},\n1,2,3,4,{c},new",
        "first,1,2,3,4,{c},new,",
        '[{{"x1": 1, "x2": 2, "x3": 3, "x4": 4, "{h}": {c}, "solver": "cbc"}}]',
    ],
)
def test_other_columns_stand_beside_a_point_as_beside_a_row(tmp_path, table):
    (tmp_path / "rows").write_text(table.format(h="rhs", c=4))
    (entry,) = facetcli.read(tmp_path / "rows", "C5,4").entries
    assert entry.inequality.row == (1, 2, 3, 4, 4)
    problem = facetcli.problem("C5,4")
    (point,) = points_in(table.format(h="note", c='"good"'), "file", problem)
    assert point.of(problem, False, []) == [1, 2, 3, 4] and point.notes


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("x1,xx,x4\n1,1,1", "not 'xx'"),
        ("x1,,x3\n1,1,1", "not ''"),
        ("x1,x2,x3,x4,rhs\n1,2,3,4,4", "not 'rhs'"),
        ("x1,x2,note\n1,,good", "'' is not a number"),
        ("note x1 x2 id\n1 2 3", "does not fit the header"),
        ("0,1,1,", "'' is not a number"),
        ("x1,0,1,1,1\nx2,1,1,1,1", "'x1' is not a number"),
    ],
)
def test_a_cell_that_may_bear_on_a_point_is_not_passed_over(cli, table, words):
    result = cli("separate", "C5,4", "-i", "-", stdin=table)
    assert result.code == 2 and words in " ".join(result.err.split()), result.err


def test_a_point_in_any_names_may_have_a_remark():
    (point,) = points_in("x,note,s,\n1,good,2,", "file")
    assert point.by_name(False, []) == {"x": 1, "s": 2}


def test_gzip_goes_both_ways(cli, tmp_path):
    assert cli("enumerate", "K9", "-o", tmp_path / "k9.csv.gz").code == 0
    data = (tmp_path / "k9.csv.gz").read_bytes()
    assert gzip.decompress(data).decode() == cli("enumerate", "K9", "-f", "csv").out
    assert cli("diff", "-", stdin=data).code == 0
    cut_short = cli("diff", "-", stdin=data[:-12])
    assert cut_short.code == 2 and "damaged gzip" in cut_short.err


def test_what_unpacks_past_the_limit_is_refused(cli, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 10_000)
    assert cli("verify", "K3", "-i", "-", stdin=gzip.compress(b"1 0 1 1\n" * 2000)).code == 3


@pytest.mark.parametrize(
    ("row", "hint"),
    [
        ("6 4 3 2 6", "--rhs first"),
        ("-6 4 3 2 6", "--rhs first"),
        ("0 4 3 2 6", "may be π(0)"),
        ("6 4 3 2 >= 6", None),
        ("1 1 1 1 9", None),
    ],
)
def test_a_row_that_is_a_facet_in_another_layout_gets_a_hint(row, hint):
    found = facetcli.verify("C5,4", row)
    assert not found.is_facet and (hint in found.hint if hint else found.hint is None)


def test_evidence_speaks_of_the_row_as_given():
    found = facetcli.verify("K6", "0 0 1 1 1 1 <= 1").verdict
    assert found.witness == (0, 0, 2, 0, 0, 0) and "gives 2, not <= 1" in found.reason
    halves = facetcli.verify("C5,4", [Fraction(1, 2), 1, 1, 2]).verdict
    assert "gives 3/2, not >= 2" in halves.reason
    assert "x2 can be raised" in facetcli.verify("C5,4", "-1 -3 -3 -4 <= -4").verdict.reason


@pytest.mark.parametrize("kind", [list, numpy.array, lambda rows: numpy.array(rows, "float32")])
@pytest.mark.smoke
def test_the_library_takes_rows_and_arrays(kind):
    rows = facets("C7,6")
    assert facetcli.diff(kind(rows), problem="C7,6").same
    assert [r.row for r in facetcli.diff(kind(rows[1:]), rows, problem="C7,6").missing] == rows[:1]
    assert [record.row for record in facetcli.verify_table(kind(rows), problem="C7,6")] == rows
    assert facetcli.verification(kind(rows), problem="C7,6", complete=True).passed


def test_the_library_takes_its_own_lists_and_text():
    assert facetcli.diff(facetcli.enumerate_facets("K9")).same
    assert facetcli.diff(["x2 + x3 <= 1"], problem="K3").same


@pytest.mark.parametrize(
    ("rows", "problem", "words"),
    [
        ([[1, 0, 1, 1]], None, "row 1: name the one problem"),
        ([], "K3", "no rows"),
        (numpy.array([1, 0, 1, 1]), "K3", "row 1: a row is text or a list"),
        (numpy.ones((2, 2, 4), int), "K3", "row 1: .* is not exact"),
        ([[1, 0, 1, 1], [0.3, 0, 1, 1]], "K3", "row 2: '0.3' is not exact"),
        (7, "K3", "a table is a file or a list of rows"),
    ],
)
def test_bad_rows_for_the_library_are_refused_with_their_cause(rows, problem, words):
    with pytest.raises(facetcli.InputError, match=words):
        facetcli.verify_table(rows, problem=problem)
