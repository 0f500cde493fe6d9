"""LP and MPS files are read exactly, and a path is a problem wherever one is taken."""

import gzip
import random
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

import facetcli
from facetcli import InputError
from facetcli.formats.models import read_model
from facetcli.formats.models.source import model_in
from facetcli.problems.own.text import model_of

MODELS = Path(__file__).parent / "data/models"
WRITTEN = sorted(path for path in MODELS.iterdir() if path.name != "lp_solve.lp")


def lp(rows="x + y <= 4", rest="", objective="max x"):
    return f"{objective}\nsubject to\n{rows}\n{rest}\nend\n"


def mps(rest="", kind="L", rhs=" B r 4", head="", rows="", y=" y r 1"):
    return (
        f"NAME m\n{head}ROWS\n N o\n {kind} r\n{rows}COLUMNS\n x o 1 r 1\n{y}\n"
        f"RHS\n{rhs}\n{rest}\nENDATA\n"
    )


def read(text):
    found = model_in(text.encode())
    assert model_of(found.model.text) == found.model
    return found


@pytest.mark.parametrize("path", WRITTEN, ids=lambda path: path.name)
def test_each_writers_file_holds_the_points_of_the_model(path):
    is_third = path.name.startswith("third")
    weight = Fraction(1, 3) if is_third else Fraction(11, 10)
    box = list(product(range(-1, 8), range(-3, 5), range(8)))
    expected = [
        (x, y, z)
        for x, y, z in box
        if 2 * x + 3 * y + weight * z <= 12.5 and 1 <= x - y <= 4 and x + 2 * z <= 11
        if x >= 0 and -2 <= y <= 3 and z >= 1
    ]
    model, objective, row_names, notes = read_model(path)
    places = [{"x": 0, "y": 1}.get(unknown.name, 2) for unknown in model.unknowns]
    assert sorted(places) == [0, 1, 2] and all(u.is_integer for u in model.unknowns)
    assert [p for p in box if model.holds([p[k] for k in places])] == expected
    assert len(expected) == (60 if is_third else 56)
    assert objective[:2] == (tuple((5, 4, 3)[k] for k in places), 7 * is_third)
    is_silent = path.name in ("glpk-fixed.mps", "python-mip.mps.gz")
    assert objective.is_maximised == objective.is_sense_stated == (not is_silent)
    assert len(set(row_names)) == len(model.constraints)
    assert any("for 1/3" in note for note in notes) == is_third


@pytest.mark.parametrize(
    ("text", "meant", "noted"),
    [
        (lp("1.1 x + 2*y + y - 1 < 4"), "11/10x+3y<=5", ""),
        (lp("a: x <= 4 + y b: x\n + y\n >=\n 1"), "x-y<=4; x+y>=1", ""),
        (lp("x + y >= 1\n- x + y =< 2"), "x+y>=1; -x+y<=2", ""),
        (lp("4 >= x - y >= 1"), "x-y>=1; x-y<=4", ""),
        (lp("x + y <= 4\nc: -2 y <= 6"), "x+y<=4", ""),  # a row does not lift y >= 0
        (lp("-inf <= x + y <= 4"), "x+y<=4", "infinite"),
        (lp("x + y <= 4\nc: >= 1"), "x+y<=4; 0x+0y>=1", ""),
        (lp(rest="bounds\nx free\n-Inf <= y <= 1e30"), "x+y<=4; free x y", ""),
        (lp(rest="bounds\n3 >= x\ny = 2"), "x+y<=4; x<=3; y=2", ""),
        (lp(rest="bounds\nx <= -1"), "x+y<=4; x<=-1", "stays 0"),
        (lp(rest="bounds\nx <= 1\nx <= 2"), "x+y<=4; x<=2", "twice"),
        (lp(rest="bin\ngen\nsemi"), "x+y<=4", ""),
        (lp("x + y <= 4\nlazy constraints\nx - y <= 1"), "x+y<=4; x-y<=1", "ordinary rows"),
        (lp("x + y + Rg1 = 4\nx - Rg1 >= 0"), "x+y+Rg1=4; x-Rg1>=0", ""),
        (lp("x + y + slack = 4"), "x+y+slack=4", ""),
        (lp("x + y - 2 Rgc = 4", "bounds\n1 <= Rgc <= 3"), "x+y>=6; x+y<=10", "range"),
        (mps("RANGES\n R r -3"), "x+y>=1; x+y<=4", ""),
        (mps("RANGES\n R r -3", "G"), "x+y>=4; x+y<=7", ""),
        (mps("RANGES\n R r 3", "E"), "x+y>=4; x+y<=7", ""),
        (mps("RANGES\n r -3", "E"), "x+y>=1; x+y<=4", ""),
        (mps("RANGES\n R r 0"), "x+y=4", ""),
        (mps("BOUNDS\n MI B x\n FX B y 2.5"), "x+y<=4; y=5/2; free x", ""),
        (mps("BOUNDS\n FR x\n UP y 1e30"), "x+y<=4; free x", ""),
        (mps("BOUNDS\n UP B x -1"), "x+y<=4; x<=-1; free x", "no lower bound"),
        (mps("BOUNDS\n UP B x -1\n LO B x -3"), "x+y<=4; -3<=x<=-1", ""),
        (mps(rhs=" B r 4\n C r 5"), "x+y<=4", "first set"),
        (mps(rows=" N other\n", y=" y r 1 other 3"), "x+y<=4", "further row"),
    ],
)
def test_continuous_models(text, meant, noted):
    model, _, _, (first, *notes) = read(text)
    assert model == model_of(f"{meant}; real")
    assert "no variable is declared integer" in first
    assert [noted in note for note in notes] == [True] * bool(noted)


@pytest.mark.parametrize(
    ("text", "meant", "noted"),
    [
        (lp(rest="binary x\ngeneral y"), "x+y<=4; x<=1", ""),
        (lp(rest="bounds\nx <= 5\ny = 1\nbinary\nx y"), "x+y<=4; y=1; binary", "cut to 0 and 1"),
        (lp(rest="general\nx y w"), "x+y+0w<=4", "in no row"),
        (lp("x + bin <= 4", "general\n x\nbin\n bin"), "x+bin<=4; bin<=1", "keyword"),
        (mps("BOUNDS\n BV B x\n LI B y -2"), "x+y<=4; x<=1; y>=-2", ""),
        (mps("BOUNDS\n UI B x 3", y=" M 'MARKER' 'INTORG'\n y r 1"), "x+y<=4; x<=3", "no bound"),
    ],
)
def test_integer_models(text, meant, noted):
    model, _, _, notes = read(text)
    assert model == model_of(meant)
    assert noted in " ".join(notes) and bool(notes) == bool(noted)


@pytest.mark.parametrize(
    ("text", "objective"),
    [
        (lp(objective="Minimize\n cost: 2 x - 3 - y"), ((2, -1), -3, False, True)),
        (lp(objective="Maximize\n obj:"), None),
        (mps(head="OBJSENSE\n MAXIMIZE\n", rhs=" B o 2"), ((1, 0), -2, True, True)),
        (mps(head="OBJNAME p\n", rows=" N p\n", y=" y r 1 p 3"), ((0, 3), 0, False, False)),
    ],
)
def test_objectives(text, objective):
    assert read(text).objective == objective


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ((MODELS / "lp_solve.lp").read_text(), "lp_solve"),
        (lp(rest="sos\ns1: S1:: x:1 y:2"), "SOS"),
        (lp(rest="semi-continuous\nx"), "semicontinuous"),
        (lp(rest="General Constraints\n g: x = MAX ( y )"), "general constraints"),
        (lp("c: y = 1 -> x <= 2"), "indicator"),
        (lp("x + [ y ^ 2 ] <= 2"), "quadratic"),
        (lp(objective="max x + [ 2 x * y ] / 2"), "quadratic"),
        (lp("x * y <= 2"), "not linear"),
        (lp("a: x + y\nb: x <= 1"), "line 3: the row 'x + y' has no relation"),
        (lp("x + y <= 1 x - y <= 2"), "more than one relation"),
        (lp(rest="general\nx, y"), "by spaces"),
        (lp(rest="bounds\nx <= y"), "no bound"),
        (lp(rest="bounds\nx >= inf"), "wrong side"),
        (lp() + "x <= 1", "outside"),
        (mps("SOS\n S1 SOS s 1"), "SOS"),
        (mps("QUADOBJ\n x x 1"), "quadratic"),
        (mps("INDICATORS\n IF r y 1"), "indicator"),
        (mps("BOUNDS\n SC B x 3"), "semicontinuous"),
        (mps("BOUNDS\n UP B w 3"), "no bound on a variable"),
        (mps("ELSE"), "no section"),
        (mps(y=" y s 1"), "line 7: the row 's' is not in ROWS"),
        (mps(y=" x r 2"), "two entries"),
        ("1 2 3 3", "no model"),
        ("", "empty"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError) as error:
        read(text)
    assert cause in str(error.value)


@pytest.mark.parametrize("name", ["glpk.lp", "pulp-name-bin.lp", "gurobi.mps"])
def test_a_file_cut_short_is_refused(name):
    text = (MODELS / name).read_text().rstrip()
    for length in range(0, len(text), 3):
        with pytest.raises(InputError):
            read(text[:length])


def test_fixed_mps_has_names_with_spaces():
    text = (MODELS / "glpk-fixed.mps").read_text().replace(" x  ", " x 1").replace("cap", "c p")
    found = read(text)
    assert (found.model.unknowns[0].name, found.row_names[0]) == ("x 1", "c p")
    assert found.model.constraints == read_model(MODELS / "glpk.lp").model.constraints


def test_names_stay_the_users_and_read_back():
    names = "x(1,2) flow.in ~r_3 e1 bin free mod1 real inf st max x[a,-1] x' a#b $c d; q0_"
    pool, draw = [*names.split(), "R_('A',_'1')"], random.Random(1)
    for _ in range(60):
        a, b, c = draw.sample(pool, 3)
        rows = f"r: 2 {a} - {b} + 3 {c} <= 7"
        rest = f"Bounds\n {a} free\n -1 <= {b} <= 2\nGenerals\n {a} {c}"
        assert read(lp(rows, rest, "Minimize")).model.unknowns == (
            (a, True, None, None),
            (b, False, -1, 2),
            (c, True, 0, None),
        )


def test_the_library_takes_paths_by_their_content(tmp_path):
    path = tmp_path / "n=3"
    path.write_bytes(gzip.compress((MODELS / "glpk.lp").read_bytes()))
    problem = facetcli.problem(path)
    assert problem == facetcli.problem(str(MODELS / "gurobi.mps")) == facetcli.problem(problem.name)
    assert "~r_3" in problem.remarks[0]
    assert facetcli.count(str(path)) == len(facetcli.enumerate_facets(path, labels=False)) > 0
    assert facetcli.verify_table(["x - y <= 3"], problem=path)[0].verdict.kind == "invalid"


@pytest.mark.parametrize(
    ("words", "code", "said"),
    [
        (["verify", "4x+5y<=34", "--facet", "x+y<=8"], 0, "facet"),
        (["verify", "4x+5y<=34", "x+y<=7"], 1, "invalid"),
        (["verify", "4c1+5c2<=34", "c1+c2<=8"], 0, "facet"),
        (["verify", "-4x-5y>=-34", "-x-y>=-8"], 0, "facet"),
        (["verify", "model.lp", "--facet", "x+y<=8"], 0, "facet"),
        (["verify", "cuts.txt", "model.lp"], 0, "facet"),
        (["verify", "model.lp", "cuts.lp"], 0, "facet"),
        (["verify", "list.lp"], 0, "2 facet"),
        (["verify", "C5,4", "list.lp"], 0, "2 facet"),
        (["diff", "list.lp"], 0, "No difference"),
        (["diff", "own.lp"], 0, "No difference"),
        (["diff", "model.lp", "cuts.txt"], 1, "missing"),
        (["diff", "4x+5y<=34", "cuts.txt"], 1, "missing"),
        (["diff", "model.lp"], 2, "add the file"),
        (["classify", "model.lp"], 0, "4x+5y<=34"),
        (["enumerate", str(MODELS / "glpk.lp"), "--count"], 0, "~r_3"),
        (["enumerate", "lost.lp"], 2, "No such file"),
        (["verify", "lost.mps", "--facet", "x<=1"], 2, "No such file"),
        (["enumerate", "lost"], 2, "LP or MPS file"),
    ],
)
def test_words_are_sorted_into_problems_rows_and_files(
    words, code, said, tmp_path, monkeypatch, cli
):
    monkeypatch.chdir(tmp_path)
    Path("model.lp").write_text("\\ Problem name: K5\n" + lp("4 x + 5 y <= 34", "general\nx y"))
    Path("cuts.lp").write_text(lp("x + y <= 8"))
    Path("cuts.txt").write_text("x + y <= 8\n")
    Path("list.lp").write_text(facetcli.to_text(facetcli.enumerate_facets("C5,4"), "lp"))
    Path("own.lp").write_text(facetcli.to_text(facetcli.enumerate_facets("model.lp"), "lp"))
    result = cli(*words)
    assert result.code == code and said in result.out + result.err
