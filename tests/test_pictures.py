from fractions import Fraction
from xml.etree import ElementTree

import pytest

import facetcli

ONE = ("C9,8", "--facet", "11 4 6 8 10 12 5 16 16")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("C12,5",), "C12,5: 22 facets"),
        (("C17,16", "--most", "6"), "6 of 251 facets"),
        (("K6,4", "K5", "B1,1,2,3:4"), "K6,4: mir"),
        (ONE, "slope"),
        ((*ONE, "--kind", "relations"), "complementarity"),
        (("K3,1", "--facet", "y3 >= 0", "--kind", "relations"), "complementarity"),
        ((*ONE, "--kind", "derivation"), "1. 2slope on C9,4"),
        ((*ONE, "--kind", "tilt"), "mixed integer cut"),
        (("C9,8", "--kind", "census"), "by the seed behind each"),
        (("C7..9,0", "--kind", "census"), "C8,0"),
        (("C9,2", "C10,3", "--shots", "20"), "C10,3"),
        (("K12", "--kind", "shares"), "K12: 1,000 shots"),
        (("C6,5",), "also homo mic"),
        ((*ONE, "--kind", "derivation", "--overlay"), "2. auto of 1 on C9,8"),
        (("B2,3,4,5,7:11", "--overlay"), "#5  uplift 1,k, ≤ 3"),
        (("C19,18", "--kind", "census"), "unexplained"),
        (("C19,18", "--kind", "census"), "2 roundings"),
    ],
)
def test_pictures(cli, tmp_path, arguments, words):
    assert cli("plot", *arguments, "-o", tmp_path / "a.svg").code == 0
    assert words in "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())


@pytest.mark.smoke
def test_a_picture_shows_the_function_and_comes_in_three_formats(cli, tmp_path):
    figure = facetcli.plot(facetcli.seed("mic", "C7,3"))
    lines = [line.get_xydata().tolist() for line in figure.axes[0].lines[:2]]
    assert lines == [[[0, 0], [3, 1]], [[3, 1], [7, 0]]]
    shots = cli("shoot", "K20", "--shots", "50", "-f", "csv").out
    for name, start in (("a.png", b"\x89PNG"), ("a.pdf", b"%PDF"), ("a.svg", b"<?xml")):
        assert cli("plot", "-i", "-", "-o", tmp_path / name, stdin=shots).code == 0
        assert (tmp_path / name).read_bytes().startswith(start)
    assert "50 shots" in (tmp_path / "a.svg").read_text()


def words_of(figure):
    from matplotlib.text import Text

    return {text.get_text() for text in figure.findobj(Text)}


def curves_of(axes):
    return [[y for _, y in line.get_xydata()] for line in axes.lines]


@pytest.mark.smoke
def test_a_grid_explains_itself():
    figure = facetcli.plot(facetcli.enumerate_facets("C7,6"))
    expected = (
        "index i; greatest slope; least slope; other slopes; right-hand side; #3  auto 2slope"
    )
    assert {*expected.split("; "), "coefficient, at right-hand side 1"} <= words_of(figure)
    rings = [line for axes in figure.axes for line in axes.lines if line.get_mfc() == "none"]
    assert len(rings) == 4 and not any(ring.get_clip_on() for ring in rings)


def test_a_panel_has_the_number_or_the_id_of_its_row(cli, tmp_path):
    whole = facetcli.enumerate_facets("C13,12")
    for axes in facetcli.plot(whole, most=5).axes:
        number, label = axes.get_title().split("\nalso")[0].split(maxsplit=1)
        assert whole[int(number[1:]) - 1].label == " ".join(label.split())
    table = 'id,problem,x1,x2,x3,x4,rhs\n$a_<b>中,"C5,4",1,2,3,4,4\nB,"C5,4",4,3,2,6,6\n'
    assert cli("plot", "-", "-o", tmp_path / "a.svg", stdin=table) == (0, "", "")
    assert "$a_<b>中  mic" in ElementTree.parse(tmp_path / "a.svg").getroot().itertext()


def test_at_order_30_nothing_hides_the_slopes():
    for axes in facetcli.plot(facetcli.seed("2slope", "C30,11")).axes:
        *slopes, _, _ = axes.lines  # then the upright line and the ring
        assert {(line.get_linestyle(), line.get_marker()) for line in slopes} == {("-", "None")}


def test_the_staircase_of_chopra_shim_and_steffy():
    facet = facetcli.seed("1/k", "K29", k=4, a=(6, 12))
    stairs = [i // 6 / 4 for i in range(30)]  # their Figure 1
    (axes,) = facetcli.plot(facet, form="superadditive").axes
    assert curves_of(axes)[0] == stairs and axes.lines[0].get_drawstyle() == "steps-post"
    assert list(axes.get_xticks()) == [0, 6, 12, 18, 24, 29]
    (both,) = facetcli.plot(facet, form="superadditive", overlay=True).axes
    assert stairs in curves_of(both) and [i % 6 / 5 for i in range(31)] in curves_of(both)


def test_a_facet_of_a_binary_knapsack_gets_bars():
    (axes,) = facetcli.plot(facetcli.classify("B7,3,4,5,2:11", "2 1 1 1 1 3")).axes
    assert [bar.get_height() for bar in axes.patches] == [2, 1, 1, 1, 1]
    assert curves_of(axes) == [[3, 3]]


@pytest.mark.parametrize("kind", ["facets", "derivation"])
def test_a_rounding_is_drawn_over_its_parent(kind):
    record = facetcli.classify("C12,11", "1 2 2 2 1 2 1 1 1 2 3 3")
    parent = [float(Fraction(value, 5)) for value in (0, 1, 2, 3, 4, 2, 3, 1, 2, 3, 4, 5, 0)]
    result = [value / 3 for value in (0, *record.row[:-1], 0)]
    curves = curves_of(facetcli.plot(record, kind=kind).axes[-1])
    assert parent in curves and result in curves


def test_size_title_and_overlay(cli, tmp_path):
    path = tmp_path / "a.svg"
    for arguments, title in (
        (["C7,6"], "4 facets"),
        (["C7,6", "--overlay"], "4 facets"),
        (ONE, "C9,8"),
    ):
        assert cli("plot", *arguments, "--size", "12.7x7.62cm", "--no-title", "-o", path).code == 0
        root = ElementTree.parse(path).getroot()
        assert (root.get("width"), root.get("height")) == ("360pt", "216pt")
        assert title not in "".join(root.itertext())
    assert len(facetcli.plot(facetcli.enumerate_facets("C7,6"), overlay=True).axes) == 1
    small = cli("plot", "C12,5", "--size", "1x1", "-o", tmp_path / "b.svg")
    assert small.code == 2 and "does not fit" in small.err and not (tmp_path / "b.svg").exists()


def test_the_shares_over_a_range_are_those_of_the_shots():
    shot = facetcli.shoot_each("K30", "K10", "K20", shots=100, labels=False)
    (axes,) = facetcli.plot(shot).axes
    expected = sorted([one.facets.problem.order, one.characterised.value] for one in shot)
    assert axes.lines[0].get_xydata().tolist() == expected and len(axes.lines) == 6


USERS_SETTINGS = {
    "axes.formatter.use_mathtext": True,
    "axes.formatter.use_locale": True,
    "axes.formatter.limits": (0, 0),
    "axes.titlelocation": "left",
    "text.usetex": True,
    "text.color": "white",
    "font.family": ["cmr10"],
    "figure.autolayout": True,
    "lines.marker": "x",
    "savefig.bbox": "tight",
    "xtick.labelsize": 40,
}


@pytest.mark.smoke
@pytest.mark.parametrize(
    "arguments", [("C5,4",), (*ONE, "--no-title"), ("C7..8,0", "--kind", "census")]
)
def test_the_users_settings_change_no_picture_and_are_kept(cli, tmp_path, arguments):
    import matplotlib

    assert cli("plot", *arguments, "-o", tmp_path / "plain.svg") == (0, "", "")
    with matplotlib.rc_context(USERS_SETTINGS):
        before = dict(matplotlib.rcParams.copy().find_all(r"\."))
        assert cli("plot", *arguments, "-o", tmp_path / "own.svg") == (0, "", "")
        assert before == {name: matplotlib.rcParams[name] for name in before}
    assert (tmp_path / "own.svg").read_bytes() == (tmp_path / "plain.svg").read_bytes()
