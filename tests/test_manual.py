"""Every command and Python example in the manual and in the help runs, and prints what is shown."""

import doctest
import re
import shlex
from itertools import product

import pytest
from manual import COMMANDS, PAGES, ROOT, anchor_of, help_of, picture_of, shell, true_page
from support import facets

import facetcli
from facetcli import limits
from facetcli.theorems import effort


def by_name(path):
    return str(path.relative_to(ROOT))


@pytest.mark.parametrize("page", PAGES, ids=by_name)
def test_a_page_shows_true_output(page):
    assert page.read_text() == true_page(page), "run `make docs`, and read what it changes"


@pytest.mark.smoke  # a recipe calls highspy
@pytest.mark.parametrize("page", [p for p in PAGES if "```pycon" in p.read_text()], ids=by_name)
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tables").symlink_to(ROOT / "tables")
    text = "\n".join(re.findall(r"(?ms)^```pycon\n(.*?)^```$", page.read_text()))
    test = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    result = doctest.DocTestRunner().run(test)
    assert result.attempted and not result.failed


@pytest.mark.parametrize("name", [None, *COMMANDS])
def test_the_examples_in_the_help_work(name, tmp_path):
    examples = re.findall(r"(?m)^    (facetcli .*)$", help_of(name))
    assert examples
    for example in examples:
        code, out = shell(f"set -o pipefail; {example}", tmp_path)
        assert code == 0, (example, out)


def test_each_example_of_the_catalogue_gives_a_facet(cli):
    for entry in facetcli.catalogue():
        made = cli(*shlex.split(entry["example"])[1:])
        assert made.rows and cli("verify", "-i", "-", stdin=made.out).code == 0, entry["name"]


def test_each_class_has_a_picture_of_its_example(cli):
    for entry in facetcli.catalogue():
        problem = cli(*shlex.split(entry["example"])[1:]).out.split()[1]
        picture = ROOT / "docs" / picture_of(entry)
        assert problem in picture.read_text(), "run `make picture`"


def test_every_source_is_among_the_references():
    page = (ROOT / "docs/references.md").read_text()
    items = [" ".join(item.split()) for item in page.split("\n- ")]
    sources = " ".join(entry["source"] for entry in facetcli.catalogue())
    cited = set(re.findall(r"([A-Z]\w+)(?: et al\.)? ((?:19|20)\d\d)", sources))
    assert len(cited) > 10
    assert [pair for pair in cited if not any(all(w in item for w in pair) for item in items)] == []


def test_the_cuts_of_the_background_page():
    cuts = [
        facetcli.cut("x + 0.2 a + 0.6 b = 1.8", on="C5,4", facet=row).cut for row in facets("C5,4")
    ]
    for x, y in product(range(-3, 5), repeat=2):
        slacks = {"x": x, "a": 6 - 2 * x - 3 * y, "b": 1 - x + y}
        sides = [
            sum(c * slacks[name] for name, c in cut.coefficients.items()) - cut.rhs for cut in cuts
        ]
        assert [side >= 0 for side in sides] == [x <= 1, x + y <= 2]


def test_links_lead_somewhere():
    links = [(page, to) for page in PAGES for to in re.findall(r"\]\(([^)#]+)", page.read_text())]
    assert links and [link for link in links if not (link[0].parent / link[1]).exists()] == []


def test_links_into_a_page_lead_to_a_heading():
    for page in PAGES:
        for to, anchor in re.findall(r"\]\(([^)#]*)#([^)]+)\)", page.read_text()):
            headings = re.findall(r"(?m)^#+ (.*)$", (page.parent / (to or page.name)).read_text())
            assert anchor in map(anchor_of, headings)


def test_the_api_page_has_every_public_name():
    text = (ROOT / "docs/api.md").read_text()
    assert [name for name in facetcli.__all__ if not re.search(rf"`{name}\b", text)] == []


def tables_of(page):
    """The cells of a page's tables, by the first cell of their row."""
    lines = (ROOT / f"docs/{page}.md").read_text().splitlines()
    rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines if line[:1] == "|")
    return {first: rest for first, *rest in rows}


def numbers_in(cell):
    return [int(number.replace(",", "")) for number in re.findall(r"[0-9]+(?:,[0-9]{3})*", cell)]


# For each row of the page, how it starts and the limits that it states, in order.
STATED = {
    "The n or r": "ORDER",
    "The order of a product": "PRODUCT_ORDER",
    "Problems in a range": "PROBLEMS",
    "Items of a 0/1 knapsack": "ITEMS",
    "A weight": "WEIGHT",
    "States of the dynamic programme for one row": "ROW_STATES",
    "Elements of the group of your own": "GROUP_ORDER",
    "Steps of the dynamic programme over": "GROUP_STEPS",
    "Variables up to which branch": "BRANCHED_ROW",
    "Bytes in": "FILE_BYTES",
    "Rows times columns": "MODEL_ENTRIES",
    "Characters in": "LINE_LENGTH",
    "Characters of a position": "ARITHMETIC",
    "Entries in": "CELLS",
    "Digits in a number": "DIGITS",
    "The exponent": "EXPONENT",
    "Digits in a row": "DENOMINATOR_DIGITS",
    "Nesting": "NESTING",
    "Nodes of one branch": "NODES",
    "Entries of the simplex": "NODE_ENTRIES",
    "Variables of a problem that needs": "BRANCHED_VARIABLES",
    "Rays of its relaxation": "RECESSION_RAYS",
    "Points of its hull": "HULL_POINTS",
    "Facets of its hull": "HULL_FACETS",
    "The product of those two": "HULL_PAIRS",
    "Nodes of all the searches": "HULL_NODES",
    "Order at which": "SEARCH_ORDER",
    "Neighbours": "NEIGHBOURS",
    "Modulus or right-hand side": "RESTRICTED_ORDER RESTRICTED_WEIGHT",
    "Vertices of a 0/1": "VERTICES FORCED_VERTICES",
    "States (item": "PACKING_STATES",
    "Breakpoints of": "BREAKPOINTS UNKNOWNS",
    "Moves in": "MOVES TENTS",
    "Subgroups": "SUBGROUPS",
    "Rows in an orbit": "ORBIT",
    "Candidates": "MEMBERS",
    "Pairs": "STATES",
    "Nonzeros of a point that": "SEPARATED_SUPPORT",
    "The work of that": "ROW_GENERATION",
    "Variables of a row whose": "CHECKED_CUT_VARIABLES CHECKED_CUT_WORK",
    "The k of": "ONE_OVER_K",
    "Items ×": "SEPARATION_WORK",
    "Variables × rows and bounds": "TABLEAU",
    "Order of a group whose corner": "CORNER_ORDER",
    "Variables of a `--certificate`": "CERTIFICATE_VARIABLES",
    "Variables of a `cone`": "CONE_VARIABLES",
    "Variables of a diagram": "DIAGRAM_VARIABLES",
}


def test_the_limits_page_states_each_limit_in_its_own_row():
    assert sorted(" ".join(STATED.values()).split()) == sorted(filter(str.isupper, vars(limits)))
    tables = tables_of("limits")
    for start, names in STATED.items():
        ((cell,),) = [cells for what, cells in tables.items() if what.startswith(start)]
        assert numbers_in(cell) == [getattr(limits, name) for name in names.split()], start


# For each row of the table on the search, how it starts and the field of `Effort` that it states.
EFFORTS = {
    "Order up to which": "free_detours_order",
    "Detours": "detours",
    "Items through": "lifted_items",
    "The r up to which": "restricted_order",
    "Roundings": "roundings",
    "The denominator": "denominator",
    "The order of an outer": "outer_order",
}


def test_the_manual_states_each_number_of_the_search():
    usual, deep = (effort.Effort.on(facetcli.problem("K9"), deep) for deep in (False, True))
    tables = tables_of("derivations")
    expected = {start: [getattr(e, key) for e in (usual, deep)] for start, key in EFFORTS.items()}
    expected["Largest group"] = [effort.DEEP_ORDER, effort.DEEP_MARGIN, effort.DEEP_EXTRA]
    expected["Covers tried"] = [effort.COVERS_TRIED]
    expected["Order past which"] = [effort.ALL_OUTER_ORDER]
    for start, numbers in expected.items():
        (cells,) = [cells for what, cells in tables.items() if what.startswith(start)]
        assert numbers_in(" ".join(cells)) == numbers, start
    for name, budget in (("Thorough", effort.THOROUGH), ("Quick", effort.QUICK)):
        assert numbers_in(" ".join(tables[name][1:])) == list(budget)
    numbers = {key for key, value in usual._asdict().items() if type(value) is int}
    assert numbers == {"reach", *EFFORTS.values()}


@pytest.mark.parametrize(
    ("family", "name"),
    [
        ("C(n,r)", "C2,1"),
        ("A product of cyclic groups", "C2x2,0"),
        ("K(n)", "K3"),
        ("G(n)", "G3"),
        ("K(n,r), r ≤ n", "K3,1"),
        ("0/1 knapsack, items that fit", "B1:1"),
    ],
)
def test_the_limits_page_states_the_largest_orders_of_each_family(family, name):
    own = facetcli.problem(name).family
    expected = [own.listed, own.sampled, own.optimised, own.rounded]
    assert numbers_in(" ".join(tables_of("limits")[family])) == list(filter(None, expected))
