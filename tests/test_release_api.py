"""A program written against the release b1ad06e keeps working, and its files keep opening.

But for the names of release 374503b, this file passes on that release. Later ones may explain more
facets, and add parameters, keys and classes: so a label is asserted only where the release explains
the facet, and a count of explained facets only as a floor.
"""

import inspect
import json
import pickle
import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction as F
from types import SimpleNamespace

import numpy
import pytest
from support import DATA

import facetcli
from facetcli import Run

FILES = DATA / "release/files"
LABELLED = DATA / "release/given/labelled.csv"
ROUNDED = DATA / "release/given/rounded.txt"
NAMELESS = DATA / "release/given/nameless.txt"
HALF_OF_K7 = DATA / "release/given/knapsack.txt"

C7 = [
    (1, 2, 3, 4, 5, 6, 6),
    (4, 8, 5, 2, 6, 10, 10),
    (6, 5, 4, 3, 2, 8, 8),
    (9, 4, 6, 8, 3, 12, 12),
]
C7_LABELS = ["mic", "auto mic", "auto 2slope", "auto mic"]
K7 = [
    (1, 0, 1, 0, 1, 0, 1, 1),
    (1, 2, 3, 0, 1, 2, 3, 3),
    (2, 1, 0, 2, 1, 0, 2, 2),
    (2, 4, 1, 3, 0, 2, 4, 4),
]
K7_LABELS = ["1/k", "3lin1slp", "1/k", "3lin1slp"]
C12 = [(1, 2, 3, 4, 5, 3, 1, 2, 3, 4, 2, 5), (1, 2, 3, 4, 5, 4, 3, 2, 3, 2, 1, 5)]
TILTED = (11, 4, 6, 8, 10, 12, 5, 16, 16)
INVALID, VALID, BOUND = (1, 2, 3, 4, 5, 5, 6), (5, 10, 8, 6, 11, 16, 16), (0, 1, 0, 0, 0, 0, 0, 0)
LABELLED_ROWS = [*C7[:3], C7[0], INVALID, VALID, *K7[:2], BOUND]
LABELLED_IDS = ["A1", "A2", "A3", "A4", "A5", "A6", "B1", "=B_2", "B3"]


def rows(results):
    return [result.row for result in results]


def labels(results):
    return [result.label for result in results]


def names(problems):
    return [problem.name for problem in problems]


def rows_in(table):
    return [entry.inequality.row for entry in table.entries]


def assert_has(found, /, **expected):
    """The attributes of an object, or the keys of a dictionary, which may have more."""
    get = found.__getitem__ if isinstance(found, dict) else lambda name: getattr(found, name)
    assert {name: get(name) for name in expected} == expected


# Names and signatures

SIGNATURES = {
    "Run": lambda *, engine="auto", jobs=None, force=False, max_memory=None, checkpoint=None,
        checkpoint_every=10.0, scheduler=None, progress=None: 0,
    "apply": lambda name, *sources, to, facets=None, run=None: 0,
    "catalogue": lambda: 0,
    "census": lambda problem, *, deep=False, run=None: 0,
    "classify": lambda problem, row, *, all=False, deep=False: 0,
    "cone": lambda problem, format="relations", *, reduced=False: 0,
    "count": lambda problem, *, trivial=False, orbits=False, run=None: 0,
    "cut": lambda row, *, continuous=(), point=None, on=None, facet=None: 0,
    "diff": lambda table, other=None, *, problem=None, omit=(), labels=True, run=None: 0,
    "enumerate_facets": lambda problem, *, labels=True, deep=False, trivial=False,
        orbits=False, limit=None, run=None: 0,
    "expand": lambda *names: 0,
    "inequality": lambda problem, row: 0,
    "plot": lambda what, path=None, *, kind=None, most=36: 0,
    "problem": lambda name: 0,
    "read": lambda path, problem=None, *, rationalize=False: 0,
    "seed": lambda name, problem, /, **params: 0,
    "separate": lambda problem, point, *, among=None, run=None: 0,
    "shoot": lambda problem, shots=1000, *, random_seed=0, labels=True, run=None: 0,
    "tilt": lambda source, *, to, facet=None, run=None: 0,
    "to_text": lambda results, format="plain", *, form="normal": 0,
    "verify": lambda problem, row, *, certificate=False, labels=True: 0,
    "verify_table": lambda table, *, certificate=False, labels=True, run=None: 0,
    "write": lambda results, path, format=None, *, form="normal": 0,
}  # fmt: skip
TYPES = """Census Cut Cuts Derivation Difference FacetError FacetList Inequality InputError
LimitError NotAFacetError Problem Record Run Shooting Table Verdict"""


def test_every_public_name_is_still_exported():
    assert {*SIGNATURES, *TYPES.split(), "__version__"} <= {*facetcli.__all__} & {*dir(facetcli)}
    assert all(isinstance(getattr(facetcli, name), type) for name in TYPES.split())
    assert re.match(r"\d+\.\d+\.\d+", facetcli.__version__)


# Release 374503b's public names, with the parameters of those that are called.
LATER = [
    line.partition("(")
    for line in (DATA / "release/signatures-374503b.txt").read_text().splitlines()
]


def test_every_name_of_the_second_release_is_still_exported():
    assert {name for name, _, _ in LATER} <= {*facetcli.__all__} & {*dir(facetcli)}


@pytest.mark.parametrize(
    ("name", "released"),
    [
        *SIGNATURES.items(),
        *((name, eval(f"lambda {rest[:-1]}: 0")) for name, _, rest in LATER if rest),
    ],
)
def test_a_signature_only_gains_optional_parameters(name, released):
    old = inspect.signature(released).parameters
    new = inspect.signature(getattr(facetcli, name)).parameters
    for position, (key, was) in enumerate(old.items()):
        assert new[key].kind == was.kind and was.default in (was.empty, new[key].default)
        assert was.kind > was.VAR_POSITIONAL or list(new)[position] == key
    for added in (new[key] for key in new if key not in old):
        assert added.default is not added.empty or added.kind == added.VAR_KEYWORD


# Problems and inequalities


@pytest.mark.parametrize(
    ("name", "order", "dimension", "xs", "ys", "sense"),
    [
        ("C7,6", 7, 6, 6, 0, ">="),
        ("C7,0", 7, 6, 6, 0, ">="),
        ("K7", 7, 6, 7, 0, ">="),
        ("G4", 4, 4, 4, 0, ">="),
        ("K3,2", 3, 5, 3, 3, ">="),
        ("K3,0", 3, 5, 3, 3, ">="),
        ("K5,6", 6, 9, 5, 5, ">="),
        ("K5,14", 14, 9, 5, 5, ">="),
        ("K5,15", 5, 9, 5, 5, ">="),
        ("B3,4,5:11", 3, 3, 3, 0, "<="),
        ("B0,2,3,20:4", 2, 3, 4, 0, "<="),
    ],
)
def test_problem(name, order, dimension, xs, ys, sense):
    found = facetcli.problem(name)
    variables = [f"x{i + 1}" for i in range(xs)] + [f"y{i + 1}" for i in range(ys)]
    assert isinstance(found, facetcli.Problem) and str(found) == name
    assert_has(found, name=name, order=order, dimension=dimension, variables=variables, sense=sense)
    assert facetcli.problem(name=found) == found == pickle.loads(pickle.dumps(found))


def test_expand():
    found = facetcli.expand("C8", "K3..4", facetcli.problem("k(3)"), "c_{8, 7}")
    assert isinstance(found, list) and names(found) == ["C8,2", "C8,4", "C8,7", "K3", "K4"]
    assert facetcli.expand() == []


def test_inequality():
    found = facetcli.inequality(problem="K7", row="x1 + x3 + x5 + x7 >= 1")
    assert isinstance(found, facetcli.Inequality) and str(found) == "1 0 1 0 1 0 1 >= 1"
    assert_has(found, problem=facetcli.problem("K7"), row=K7[0], coefficients=K7[0][:-1])
    assert_has(found, rhs=1, sense=">=")
    assert found.form("normal") == (K7[0], ">=")
    values, sense = found.form(name="superadditive")
    assert (values, sense) == ([F(k, 3) for k in (0, 1, 1, 2, 2, 3, 3, 3)], "<=")
    other, unit = facetcli.inequality("C4,3", "1 2 3 3"), (F(1, 3), F(2, 3), 1, 1)
    assert other.fractions() == unit and other.form("unit") == (unit, ">=")
    assert numpy.array(other).tolist() == [1, 2, 3, 3]


def test_a_row_may_be_given_in_any_way():
    record = facetcli.enumerate_facets("C7,6")[1]
    texts = ["4 8 5 2 6 10 10", "4,8,5,2,6,10 >= 10", "0.4 0.8 1/2 0.2 0.6 1"]
    numbers = [C7[1], list(C7[1][:-1]), 2 * numpy.array(C7[1]), record.fractions()]
    for row in [*texts, *numbers, record, record.inequality]:
        for call in (facetcli.inequality, facetcli.verify, facetcli.classify):
            found = call(record.problem, row).row
            assert found == C7[1] and {type(entry) for entry in found} == {int}


# Lists, records and derivations


@pytest.mark.parametrize("read_before", [False, True])
def test_a_facet_list_is_a_sequence(read_before):
    facets = facetcli.enumerate_facets(problem="C7,6")
    if read_before:
        assert labels(facets) == C7_LABELS
    assert isinstance(facets, facetcli.FacetList) and isinstance(facets, Sequence)
    assert_has(facets, problem=facetcli.problem("C7,6"), complete=True)
    assert (len(facets), repr(facets)) == (4, "<C7,6: 4 facets>")
    assert rows([facets[0], facets[-1], facets[numpy.int64(2)]]) == [C7[0], C7[3], C7[2]]
    for part in (slice(1, 3), slice(None, None, -2), slice(-2, 99), slice(3, 1)):
        assert isinstance(facets[part], list) and labels(facets[part]) == C7_LABELS[part]
        assert list(facets.rows[part]) == rows(facets[part]) == C7[part]
    for outside in (4, -5):
        with pytest.raises(IndexError):
            facets[outside]
    assert (list(facets.rows), len(facets.rows), facets.rows[-1]) == (C7, 4, C7[3])
    assert C7[2] in facets.rows and INVALID not in facets.rows
    assert facets[2] in facets and (facets.index(facets[2]), facets.count(facets[2])) == (2, 1)
    assert rows(reversed(facets)) == C7[::-1] and list(facets) == list(facets)


def test_a_long_list_gives_the_same_records_however_it_is_read():
    whole = list(facetcli.enumerate_facets("C19,18"))
    facets = facetcli.enumerate_facets("C19,18")
    assert [facets[0], facets[-1], *facets[100:400:7]] == [whole[0], whole[-1], *whole[100:400:7]]
    assert len(whole) == 726 and sum(record.status == "explained" for record in whole) >= 358
    assert pickle.loads(pickle.dumps(whole)) == whole and len(set(whole)) == 726
    for record in whole[::25]:
        assert {type(entry) for step in record.derivation.steps() for entry in step.row} == {int}
        assert json.loads(json.dumps(record.as_dict()))["row"] == list(record.row)
        assert record.derivation.replay() == record.inequality
        assert record.derivation == facetcli.classify("C19,18", record).derivation


def test_lists_and_records_become_arrays():
    facets = facetcli.enumerate_facets("C7,6")
    array = numpy.array(facets)
    assert array.dtype == numpy.int64 and list(map(tuple, array.tolist())) == C7
    assert numpy.array(facets, dtype=float).dtype == float
    assert numpy.array(facets[1]).tolist() == list(C7[1])
    assert numpy.array(facets[1:3]).shape == (2, 7)
    assert numpy.array(facetcli.enumerate_facets("K2")).shape == (0, 3)


def test_the_options_of_a_list():
    bare = facetcli.enumerate_facets("C7,6", labels=False)
    assert_has(bare[0], row=C7[0], label=None, status=None, derivation=None, is_facet=True)
    assert bare[0].as_dict() == {"problem": "C7,6", "row": list(C7[0]), "sense": ">="}
    bounded = facetcli.enumerate_facets("C5,4", trivial=True)
    assert labels(bounded) == ["bound"] * 4 + ["mic", "auto mic"]
    assert_has(bounded[0].as_dict(), row=[0, 0, 0, 1, 0], trivial=True)
    (orbit,) = facetcli.enumerate_facets("C7,0", orbits=True)
    assert_has(orbit, row=(1, 2, 3, 4, 5, 6, 7), orbit_size=6, label="mic")
    some = facetcli.enumerate_facets("C7,6", limit=2)
    assert some.complete is False and len(some) == 2 and set(some.rows) < set(C7)
    assert facetcli.enumerate_facets("C7,6", limit=9).complete is True


@pytest.mark.parametrize(
    ("deep", "label"),
    [(True, "untilt auto tilt untilt auto mic"), (17, "untilt auto tilt untilt auto 2slope")],
)
def test_the_deep_search_explains_more(deep, label):
    row = (1, 2, 3, 1, 1, 1, 1, 2, 2, 2, 2, 0, 1, 2, 3, 3)
    facets = facetcli.enumerate_facets("K15", deep=deep)
    listed = facets[list(facets.rows).index(row)]
    assert listed.label == facetcli.classify("K15", row, deep=deep).label == label


def test_a_deep_census():
    census = facetcli.census("K15", deep=17)
    assert_has(census.statuses, explained=65, reduced=0, unexplained=0)
    assert "untilt auto tilt untilt auto 2slope" in census.labels


def test_count():
    assert facetcli.count("C7,0") == 6 and type(facetcli.count("C7,0")) is int
    assert facetcli.count(problem="C7,0", trivial=True) == 12
    assert facetcli.count("C7,0", orbits=True, run=Run(jobs=1)) == 1


def test_record():
    record = facetcli.enumerate_facets("C7,6")[1]
    assert isinstance(record, facetcli.Record)
    assert repr(record) == "<C7,6: 4 8 5 2 6 10 >= 10  # auto mic>"
    assert_has(record, inequality=facetcli.inequality("C7,6", C7[1]), row=C7[1], is_facet=True)
    assert_has(record, problem=facetcli.problem("C7,6"), label="auto mic", status="explained")
    assert_has(record, verdict=None, orbit_size=None, hits=None, violation=None)
    assert isinstance(record.extra, dict)
    assert record.fractions() == tuple(F(entry, 10) for entry in C7[1])
    assert_has(record.as_dict(), problem="C7,6", row=list(C7[1]), sense=">=", label="auto mic")
    assert_has(record.as_dict(), status="explained", derivation=record.derivation.as_dict())
    assert_has(facetcli.enumerate_facets("K7")[0].as_dict(), k=3, breakpoints=[2, 4, 6])


def test_derivation():
    last = facetcli.enumerate_facets("C7,6")[1].derivation
    (first,) = last.inputs
    assert isinstance(last, facetcli.Derivation) and list(last.steps()) == [last, first]
    assert_has(last, op="auto", problem=facetcli.problem("C7,6"), row=C7[1], params={"u": 2})
    assert_has(last, label="auto mic", status="explained", source="Aráoz et al. 2003, Theorem 3.2")
    assert_has(first, op="mic", row=(2, 4, 6, 8, 10, 5, 10), params={}, inputs=(), label="mic")
    assert last.replay() == facetcli.inequality("C7,6", C7[1])
    assert_has(last.as_dict(), op="auto", problem="C7,6", params={"u": 2}, row=list(C7[1]))
    assert_has(last.as_dict()["inputs"][0], op="mic", problem="C7,5", params={}, inputs=[])
    assert str(last).splitlines() == [
        "auto u=2  [Aráoz et al. 2003, Theorem 3.2]",
        "│  C7,6: 4 8 5 2 6 10 >= 10",
        "└─ mic  [Aráoz et al. 2003, section 3.3]",
        "      C7,5: 2 4 6 8 10 5 >= 10",
    ]


@pytest.mark.parametrize(
    "make",
    [
        lambda n: facetcli.problem(f"C{n},6"),
        lambda n: facetcli.enumerate_facets(f"C{n},6")[1],
        lambda n: facetcli.enumerate_facets(f"C{n},6")[1].derivation,
        lambda n: facetcli.enumerate_facets(f"C{n},6")[1].inequality,
        lambda n: facetcli.classify(f"C{n},6", facetcli.seed("mic", f"C{n},6")[0], all=True),
    ],
    ids=["Problem", "Record", "Derivation", "Inequality", "Record with extra"],
)
def test_results_are_values(make):
    one, same, other = make(7), make(7), make(9)
    copy = pickle.loads(pickle.dumps(one))
    assert one == same == copy != other and len({one, same, copy, other}) == 2


def test_records_and_derivations_are_frozen_dataclasses():
    record = facetcli.enumerate_facets("C7,6")[1]
    changed = replace(record, hits=3, extra={"note": "mine"})
    assert_has(changed, row=C7[1], derivation=record.derivation, hits=3)
    assert_has(changed.as_dict(), label="auto mic", hits=3, note="mine")
    assert replace(record) == record != changed and replace(record, derivation=None).label is None
    other = facetcli.enumerate_facets("C7,6")[2].derivation
    assert replace(record.derivation, inputs=other.inputs).label == "auto 2slope"
    with pytest.raises(facetcli.InputError):
        replace(record.derivation, params={"u": 3}).replay()
    for frozen, name in ((record, "hits"), (record.derivation, "op"), (record.inequality, "row")):
        with pytest.raises(AttributeError):
            setattr(frozen, name, None)


def test_a_notebook_shows_tables_and_trees():
    facets = facetcli.enumerate_facets("C5,4")
    cells = "".join(f"<td>{cell}</td>" for cell in (4, 3, 2, 6, "&gt;=", 6, "auto mic"))
    assert "<caption>C5,4: 2 facets</caption>" in facets._repr_html_()
    assert cells in facets._repr_html_() and cells in facets[1]._repr_html_()
    assert "<pre>auto u=" in facets[1]._repr_html_()
    shown = []
    facets[1].derivation._repr_pretty_(SimpleNamespace(text=shown.append), False)
    assert shown == [str(facets[1].derivation)]


# Classifying, verifying and comparing


def test_classify():
    record = facetcli.classify(problem="K7", row=K7[0])
    assert_has(record, label="1/k", orbit_size=1, is_facet=True)
    assert_has(record.extra, slopes=2, zeros=["x2", "x4", "x6"])
    assert record.verdict.kind == "facet" and "alternatives" not in record.extra
    refused = facetcli.classify("C7,6", INVALID)
    assert_has(refused, derivation=None, label=None, status=None, is_facet=False, extra={})
    assert_has(refused.as_dict(), status="unexplained", verdict="invalid")


def test_classify_with_alternatives():
    record = facetcli.classify("C9,8", TILTED, all=True)
    others = record.extra["alternatives"]
    assert record.label == "auto 2slope" and isinstance(others, list)
    by_label = {other.label: other for other in others}
    assert by_label["auto gj2slope"].inputs[0].params == {"turns": (2, 3, 5)}
    assert by_label["tilt 1,0,-1"].params == {"alpha": F(5, 9), "delta": F(-11, 8)}
    assert record.as_dict()["alternatives"] == [other.as_dict() for other in others]


def test_census():
    census = facetcli.census(problem="C7,6", run=Run(jobs=1))
    assert isinstance(census, facetcli.Census) and isinstance(census.facets, facetcli.FacetList)
    assert rows(census.facets) == C7 and census.unexplained == []
    assert census.statuses == {"explained": 4, "reduced": 0, "unexplained": 0}
    assert list(census.classes.items()) == [("mic", 3), ("2slope", 1)]
    assert list(census.labels.items()) == [("auto mic", 2), ("auto 2slope", 1), ("mic", 1)]
    assert_has(census.as_dict(), problem="C7,6", facets=4, **census.statuses)
    assert_has(census.as_dict(), classes=census.classes, labels=census.labels)


@pytest.mark.parametrize(
    ("name", "facets", "explained"), [("C15,0", 308, 204), ("G19", 727, 265), ("K10,1", 173, 39)]
)
def test_a_census_lists_the_unexplained_orbits(name, facets, explained):
    census = facetcli.census(name)
    left = census.unexplained
    assert census.statuses["explained"] >= explained and sum(census.statuses.values()) == facets
    assert sum(census.classes.values()) == sum(census.labels.values()) == facets
    assert isinstance(left, list) and all(isinstance(record, facetcli.Record) for record in left)
    assert all(record.status == "unexplained" for record in left)
    assert sum(record.orbit_size for record in left) >= census.statuses["unexplained"]
    listed = census.as_dict()["unexplained_orbits"]
    assert [(tuple(orbit["row"]), orbit["orbit_size"]) for orbit in listed] == [
        (record.row, record.orbit_size) for record in left
    ]


def test_verify():
    facet = facetcli.verify(problem="C5,4", row="1 2 3 4 4", certificate=True)
    assert isinstance(facet.verdict, facetcli.Verdict) and facet.label == "mic"
    assert_has(facet.verdict, kind="facet", reason="", witness=None, dimension=None, trivial=False)
    assert facet.verdict.points == ((0, 0, 0, 1), (4, 0, 0, 0), (2, 1, 0, 0), (1, 0, 1, 0))
    bare = facetcli.verify("C5,4", "1 2 3 4 4", labels=False)
    assert bare.is_facet and bare.label is None and bare.verdict.points is None
    assert_has(facetcli.verify("C7,6", "x1 >= 0").verdict, kind="facet", trivial=True)
    valid, invalid = facetcli.verify("C7,6", VALID), facetcli.verify("C7,6", INVALID)
    assert not valid.is_facet and not invalid.is_facet
    assert_has(valid.verdict, kind="valid", dimension=4, witness=None)
    assert_has(invalid.verdict, kind="invalid", witness=(0, 0, 0, 0, 0, 1), dimension=None)
    assert invalid.verdict.reason == "the feasible point x6=1 gives 5, not >= 6"


def test_read():
    table = facetcli.read(path=LABELLED)
    assert isinstance(table, facetcli.Table) and table.notes == []
    assert table.problems == facetcli.expand("C7,6", "K7") and rows_in(table) == LABELLED_ROWS
    assert_has(table.entries[1], place=f"{LABELLED}, line 3", id="A2", label="a. mic")
    assert table.entries[5].label is None
    assert rows_in(facetcli.read(str(NAMELESS), "C7,6")) == C7[:2]
    assert_has(facetcli.read(NAMELESS, problem=table.problems[0]).entries[0], id=None, label=None)
    mended = facetcli.read(ROUNDED, rationalize=True)
    assert rows_in(mended) == C7 and "took 0.167 as 1/6" in mended.notes[0]


def test_verify_table():
    records = facetcli.verify_table(LABELLED)
    assert isinstance(records, list) and rows(records) == LABELLED_ROWS
    assert labels(records) == [*C7_LABELS[:3], "mic", None, None, *K7_LABELS[:2], "bound"]
    assert [record.verdict.kind for record in records[3:6]] == ["facet", "invalid", "valid"]
    assert [record.extra["id"] for record in records] == LABELLED_IDS
    assert [record.extra.get("given_label") for record in records[:3]] == [None, "a. mic", "my own"]
    table = facetcli.read(LABELLED)
    first, *_ = facetcli.verify_table(table=table, certificate=True, labels=False, run=Run(jobs=1))
    assert first.label is None and len(first.verdict.points) == 6
    assert "--rationalize" in facetcli.verify_table(str(ROUNDED))[0].extra["hint"]


def test_diff_with_a_fresh_list():
    found = facetcli.diff(LABELLED)
    assert isinstance(found, facetcli.Difference)
    assert_has(found, same=False, matched=5, omitted=[], problems=facetcli.expand("C7,6", "K7"))
    assert found.repeated == [facetcli.inequality("C7,6", C7[0])]
    assert rows(found.missing) == [C7[3], *K7[2:]] and rows(found.extra) == [INVALID, VALID]
    assert_has(found.missing[0], label="auto mic", is_facet=True)
    assert_has(found.missing[0].extra, change="missing")
    assert_has(found.extra[0].extra, change="extra", id="A5", given_label="wrong")
    assert [other.id for other in found.labels] == ["A3", "B1", "=B_2"]
    assert found.labels[0] == (facetcli.inequality("C7,6", C7[2]), "A3", "my own", "auto 2slope")
    assert_has(found.labels[1], label="cyc", expected="1/k")


def test_the_options_of_diff():
    excused = facetcli.diff(HALF_OF_K7, omit=["1/k"], run=Run(jobs=1))
    assert_has(excused, same=True, matched=2, missing=[], extra=[])
    assert rows(excused.omitted) == K7[1:3] and facetcli.diff(HALF_OF_K7, omit="1/k").same
    bare = facetcli.diff(table=NAMELESS, problem="C7,6", labels=False)
    assert rows(bare.missing) == C7[2:] and labels(bare.missing) == [None, None]
    two = facetcli.diff(HALF_OF_K7, str(LABELLED))
    assert (two.matched, rows(two.extra), len(two.missing)) == (1, [K7[3]], 6)
    assert facetcli.diff(facetcli.read(HALF_OF_K7), other=facetcli.read(LABELLED)) == two


# Seeds and mappings

SEEDS = """mic 2slope 3slope 1,0,-1 2lin 3lin1slp mod1slp allG allGhalf 1/k gj2slope mir bound
nonzero weight reduction recursion relative cardinality knapsack cover extended 1,k lifted"""
MAPPINGS = "auto homo 0lifting cyc cyc0 tilt untilt lift swap periodic restrict"


def test_catalogue():
    entries = facetcli.catalogue()
    assert isinstance(entries, list) and all(isinstance(entry, dict) for entry in entries)
    old = [(name, "seed") for name in SEEDS.split()] + [(m, "mapping") for m in MAPPINGS.split()]
    kinds = [(entry["name"], entry["kind"]) for entry in entries]
    assert [pair for pair in kinds if pair in old] == old
    mic = entries[kinds.index(("mic", "seed"))]
    assert_has(
        mic, on="C(n,r)", parameters="", conditions="nothing", standing="proved in the source"
    )
    assert_has(mic, source="Aráoz et al. 2003, section 3.3", example="facetcli seed mic C7,3")
    assert mic["summary"].startswith("Gomory's mixed integer cut")


def test_seed():
    members = facetcli.seed("2slope", "C12,5")
    assert isinstance(members, facetcli.FacetList) and list(members.rows) == rows(members) == C12
    assert [member.extra["params"] for member in members] == [{"d": 7}, {"d": 8}]
    (one,) = facetcli.seed("2slope", facetcli.problem("C12,5"), d=8)
    assert_has(one, row=C12[1], label="2slope", status="explained", verdict=None)
    (steps,) = facetcli.seed("1/k", "K29", k=4, a=[6, 12])
    assert steps.extra["params"] == steps.derivation.params == {"k": 4, "a": (6, 12)}
    (cover,) = facetcli.seed("cover", "B3,4,5,6:11", C=(1, 2, 3))
    assert_has(cover, row=(1, 1, 1, 0, 2), label="cover", is_facet=False)
    assert_has(cover.verdict, kind="valid", dimension=2)


def test_apply():
    lifted = facetcli.apply("0lifting", "C3,0", "C3,1", to="C9,3", run=Run(jobs=1))
    assert isinstance(lifted, facetcli.FacetList) and lifted.problem.name == "C9,3"
    assert labels(lifted) == ["0lifting(mic, mic)", "0lifting(auto mic, mic)"]
    assert_has(lifted[0].extra, params={"d": 3})
    assert names(step.problem for step in lifted[0].derivation.steps()) == ["C9,3", "C3,0", "C3,1"]
    (image,) = facetcli.apply("auto", "C5,4", to="C5,2", facets=["1 2 3 4 4"])
    assert_has(image, row=(2, 4, 1, 3, 4), label="auto mic")
    assert_has(image.extra, params={"u": 2})


def test_tilt():
    tilted = facetcli.tilt("K6", to="C7,6", run=Run(jobs=1))
    assert rows(tilted) == [C7[1], C7[3]] and labels(tilted) == ["tilt 3lin1slp", "tilt 1,0,-1"]
    assert_has(tilted[0].extra, params={"alpha": F(3, 7), "delta": -2})
    (back,) = facetcli.tilt(source="C7,6", to="K6", facet=tilted[0])
    assert_has(back, row=(1, 2, 1, 0, 1, 2, 2), label="untilt auto mic")


# Shooting, separation and cuts


def test_shoot():
    result = facetcli.shoot("K7", 100)
    assert isinstance(result, facetcli.Shooting) and isinstance(result.facets, facetcli.FacetList)
    assert rows(result.facets) == [K7[1], K7[3], K7[0], K7[2]]
    assert [record.hits for record in result.facets] == [35, 25, 20, 20]
    assert_has(result, shots=100, resolved=0)
    assert_has(result.explained, count=100, value=1.0)
    assert_has(result.characterised, count=100, value=1.0)
    assert [(k, share.count) for k, share in result.by_k.items()] == [(1, 60), (3, 20), (4, 20)]
    assert list(result.by_class) == ["3lin1slp", "1/k"]
    share = result.by_class["1/k"]
    assert_has(share, count=40, value=0.4, interval=pytest.approx((0.3094013, 0.4979974)))
    summary = result.as_dict()
    assert_has(summary, problem="K7", shots=100, random_seed=0, resolved_exactly=0)
    assert_has(summary["by_class"]["1/k"], hits=40, share=0.4, interval=share.interval)
    assert summary["explained"]["hits"] == summary["k_in_1_3_4_6_8"]["hits"] == 100
    assert summary["by_k"]["3"]["hits"] == 20 and "superadditive" in summary["normalisation"]


def test_the_options_of_shoot():
    other = facetcli.shoot(problem="K7", shots=100, random_seed=1, run=Run(jobs=1))
    assert [record.hits for record in other.facets] == [37, 27, 18, 18]
    bare = facetcli.shoot("C7,6", labels=False)
    assert_has(bare, shots=1000, explained=None, characterised=None, by_class={}, by_k={})
    assert labels(bare.facets) == [None] * 4


@pytest.mark.parametrize(
    "point",
    ["x3=1/2 x6=1/2", "0 0 .5 0 0 .5", [0, 0, F(1, 2)] * 2, {"x3": F(1, 2), "x6": F(1, 2)}],
)
def test_separate(point):
    found = facetcli.separate("C7,6", point)
    assert_has(found, row=C7[0], label="mic", violation=F(1, 4), is_facet=True)
    assert_has(found.extra, method="most violated of all facets")
    assert_has(found.as_dict(), violation="1/4", verdict="facet")


def test_the_options_of_separate():
    assert facetcli.separate(problem="C7,6", point=numpy.array([0, 0, 0, 0, 0, 1])) is None
    found = facetcli.separate("K7", "x3=7/3", among="1/k")
    assert found.violation == F(1, 6)
    assert_has(found.extra, method="most violated of the 1/k inequalities")
    quick = facetcli.separate("B3,4,5:11", "1 1 1/2", among="reduction")
    assert_has(quick, row=(3, 4, 1, 7), label="reduction", violation=F(1, 14), is_facet=False)
    exact = facetcli.separate("B3,4,5:11", "1 1 1/2", among="all", run=Run(jobs=1))
    assert_has(exact, row=(1, 1, 1, 2), label="cover", violation=F(1, 4))


@pytest.mark.parametrize("point", ["x=1.5 b=0.5", {"x": F(3, 2), "b": F(1, 2)}])
def test_cut(point):
    found = facetcli.cut("x + 0.2 a + 0.6 b = 1.8", point=point)
    assert isinstance(found, facetcli.Cuts) and isinstance(found.cut, facetcli.Cut)
    assert_has(found.cut, coefficients={"x": 0, "a": F(2, 3), "b": F(1, 3)}, rhs=1)
    assert_has(found.mixed_integer, coefficients={"x": 0, "a": F(1, 4), "b": F(3, 4)}, rhs=1)
    assert (found.cut.violation, found.mixed_integer.violation) == (F(5, 6), F(5, 8))
    assert_has(found.facet, row=(4, 3, 2, 6, 6), label="auto mic", violation=F(5, 6))


def test_the_options_of_cut():
    chosen = facetcli.cut(row="x + 0.2 a + 0.6 b = 1.8", on="C5,4", facet=[4, 3, 2, 6, 6])
    assert_has(chosen.cut, coefficients={"x": 0, "a": F(2, 3), "b": F(1, 3)}, violation=None)
    for continuous in (["slack"], "slack"):
        mixed = facetcli.cut("x - 0.3 slack = 2.5", continuous=continuous)
        assert mixed.cut.coefficients == {"x": 0, "slack": F(3, 5)}
    whole = facetcli.cut("3 u + 5 v <= 13", point="v=13/5")
    assert_has(whole.cut, coefficients={"u": -1, "v": -3}, rhs=-7)
    assert whole.mixed_integer is None and whole.facet.problem.name == "K13,13"


# Text, files and pictures


def test_to_text():
    facets, more = facetcli.enumerate_facets("C5,4"), facetcli.enumerate_facets("K4")
    text = "# C5,4\n1 2 3 4 4  # mic\n4 3 2 6 6  # auto mic\n"
    for results in (facets, list(facets), iter(facets), [facets]):
        assert facetcli.to_text(results) == text
    assert facetcli.to_text([facets, more]) == text + "# K4\n2 1 0 2 2  # 1,0,-1\n"
    assert facetcli.to_text(results=facets[0], format="plain") == "# C5,4\n1 2 3 4 4  # mic\n"
    assert facetcli.to_text(facets, "csv", form="unit").splitlines() == [
        "id,problem,class,tilt_from,x1,x2,x3,x4,rhs",
        '1,"C5,4",mic,,1/4,1/2,3/4,1,1',
        '2,"C5,4",auto mic,,2/3,1/2,1/3,1,1',
    ]
    document = json.loads(facetcli.to_text(facets, "json"))
    assert_has(document, format_version=1, facets=[record.as_dict() for record in facets])


FORMATS = {"txt": "plain", "tex": "latex"} | {f: f for f in ("csv", "json", "jsonl", "ine", "lp")}


@pytest.mark.parametrize(("extension", "format"), FORMATS.items())
def test_write(cli, tmp_path, extension, format):
    facets, path = facetcli.enumerate_facets("C7,6"), tmp_path / f"facets.{extension}"
    assert facetcli.write(facets, path) is None
    assert path.read_text(encoding="utf-8") == facetcli.to_text(facets, format)
    assert path.read_text(encoding="utf-8") == cli("enumerate", "C7,6", "--format", format).out
    facetcli.write(results=facets[0], path=str(path), format="plain", form="unit")
    assert path.read_text() == "# C7,6\n1/6 1/3 1/2 2/3 5/6 1 1  # mic\n"


def test_cone():
    assert facetcli.cone("C4,3").splitlines()[1:4] == [
        "pi3 = rhs",
        "pi1 + pi2 = rhs",
        "2 pi1 >= pi2",
    ]
    assert "equations 2\n0 0 1 -1\n1 1 0 -1\n" in facetcli.cone("C4,3", "normaliz")
    reduced = facetcli.cone(problem="C5,4", format="lrs", reduced=True)
    assert reduced.endswith("begin\n2 3 rational\n0 2 -1\n0 -3 4\nend\n")


def test_plot(tmp_path):
    figures = pytest.importorskip("matplotlib.figure")
    facets = facetcli.enumerate_facets("C7,6")
    grid = facetcli.plot(facets)
    assert isinstance(grid, figures.Figure) and len(grid.axes) == 4
    assert len(facetcli.plot(what=list(facets), kind="facets", most=2).axes) == 2
    for extension, start in (("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF")):
        facetcli.plot(facets[0], tmp_path / f"facet.{extension}")
        assert (tmp_path / f"facet.{extension}").read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("make", "kind", "words"),
    [
        (lambda: facetcli.classify("C9,8", TILTED), "relations", "C9,8"),
        (lambda: facetcli.classify("C9,8", TILTED), "derivation", "2slope"),
        (lambda: facetcli.classify("C9,8", TILTED), "tilt", "5/9"),
        (lambda: facetcli.census("C7,6"), None, "2slope"),
        (lambda: facetcli.enumerate_facets("C7,6"), "census", "2slope"),
        (lambda: facetcli.shoot("K7", 100), None, "k = 3"),
        (lambda: facetcli.shoot("K7", 100).facets, "shares", "k = 3"),
    ],
)
def test_each_kind_of_plot(tmp_path, make, kind, words):
    pytest.importorskip("matplotlib")
    facetcli.plot(make(), path=str(tmp_path / "picture.svg"), kind=kind)
    assert words in (tmp_path / "picture.svg").read_text(encoding="utf-8")


# Runs and errors


def test_run(tmp_path):
    said = []
    options = {"engine": "walk", "jobs": 1, "force": True, "max_memory": 2**40, "scheduler": None}
    options |= {"checkpoint": tmp_path / "saved", "checkpoint_every": 0.5, "progress": said.append}
    run = Run(**options)
    assert_has(run, **options)
    assert facetcli.count("C19,18", run=run) == 726 and any((tmp_path / "saved").iterdir())
    assert list(facetcli.enumerate_facets("C7,6", run=Run(engine="cdd")).rows) == C7
    facetcli.verify_table(LABELLED, run=Run(progress=said.append))
    assert said and all(isinstance(line, str) for line in said)


@pytest.mark.parametrize(
    ("error", "code", "call"),
    [
        ("InputError", 2, lambda: facetcli.problem("C7,9")),
        ("InputError", 2, lambda: facetcli.problem("K3..5")),
        ("InputError", 2, lambda: facetcli.inequality("C7,6", "1 2 3")),
        ("InputError", 2, lambda: facetcli.verify("C7,6", [0.1, 2, 3, 4, 5, 6, 6])),
        ("InputError", 2, lambda: facetcli.inequality("C7,6", C7[0]).form("other")),
        ("InputError", 2, lambda: facetcli.enumerate_facets("K7", limit=0)),
        ("InputError", 2, lambda: facetcli.read(NAMELESS)),
        ("InputError", 2, lambda: facetcli.read(FILES / "absent.csv")),
        ("InputError", 2, lambda: facetcli.diff(HALF_OF_K7, omit=["no such class"])),
        ("InputError", 2, lambda: facetcli.seed("2slope", "C12,5", d=1)),
        ("InputError", 2, lambda: facetcli.apply("homo", "C3,2", to="C8,7")),
        ("InputError", 2, lambda: facetcli.separate("K6", "x1=1")),
        ("InputError", 2, lambda: facetcli.cone("B3,4,5:11")),
        ("InputError", 2, lambda: facetcli.to_text(facetcli.seed("mic", "C7,6"), "xml")),
        ("InputError", 2, lambda: Run(jobs=0)),
        ("NotAFacetError", 1, lambda: facetcli.tilt("C7,6", to="K6", facet=INVALID)),
        ("NotAFacetError", 1, lambda: facetcli.cut("x + 1/7 a = 6/7", on="C7,6", facet=VALID)),
        ("LimitError", 3, lambda: facetcli.count("K200")),
        ("LimitError", 3, lambda: facetcli.enumerate_facets("C200,199")),
        ("LimitError", 3, lambda: facetcli.count("C31,30", run=Run(max_memory=1000))),
    ],
)
def test_errors(error, code, call):
    with pytest.raises(facetcli.FacetError) as raised:
        call()
    assert isinstance(raised.value, getattr(facetcli, error)) and raised.value.exit_code == code
    assert isinstance(raised.value, ValueError) == (error != "LimitError")


# Files that the release wrote; data/release/outputs.tsv has the command behind each.


def facets_of(problem, rows, labels):
    return [(problem, row, label) for row, label in zip(rows, labels, strict=True)]


ALL_OF_C7, ALL_OF_K7 = facets_of("C7,6", C7, C7_LABELS), facets_of("K7", K7, K7_LABELS)
WRITTEN = {
    "enumerate": [
        *ALL_OF_C7,
        *ALL_OF_K7,
        *facets_of("G4", [(1, 1, 1, 2, 2), (1, 2, 3, 4, 4)], ["allG", "allG"]),
        *facets_of("K3,2", [(1, 2, 0, 2, 1, 0, 2), (1, 2, 3, -1, -2, 0, 2)], ["mir", "bound"]),
        ("B3,4,5:11", (1, 1, 1, 2), "cover"),
    ],
    "classify": [("C9,8", TILTED, "auto 2slope")],
    "shoot": [ALL_OF_K7[k] for k in (1, 3, 0, 2)],
    "diff": ALL_OF_K7[1:3],
    "seed": facets_of("C12,5", C12, ["2slope", "2slope"]),
}
EXTENSIONS = ["txt", "table", "csv", "json", "jsonl", "tex"]


def contents(table):
    """From LaTeX, the release reads a label together with the remarks that follow it."""
    return [
        (e.inequality.problem.name, e.inequality.row, e.label and e.label.split("; ")[0])
        for e in table.entries
    ]


@pytest.mark.parametrize("extension", EXTENSIONS)
@pytest.mark.parametrize("command", WRITTEN)
def test_a_stored_result_opens_whole(cli, command, extension):
    path, expected = FILES / f"{command}.{extension}", WRITTEN[command]
    table = facetcli.read(path)
    assert contents(table) == expected
    assert names(table.problems) == list(dict.fromkeys(name for name, _, _ in expected))
    if extension == "csv":
        assert [entry.id for entry in table.entries] == [str(k + 1) for k in range(len(expected))]
    verified = cli("verify", "--input", "-", stdin=path.read_bytes())
    assert (verified.code, verified.rows) == (0, [row for _, row, _ in expected])
    assert_has(facetcli.diff(path), matched=len(expected), extra=[], repeated=[])
    assert cli("diff", path).code == (0 if command in ("enumerate", "shoot") else 1)


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_stored_verdicts_open_whole(extension):
    path = FILES / f"verify.{extension}"
    table = facetcli.read(path)
    assert rows_in(table) == LABELLED_ROWS and names(table.problems) == ["C7,6", "K7"]
    assert contents(table)[:3] == ALL_OF_C7[:3]
    if extension in ("csv", "json", "jsonl"):
        assert [entry.id for entry in table.entries] == LABELLED_IDS
    kinds = [record.verdict.kind for record in facetcli.verify_table(path)]
    assert kinds == ["facet"] * 4 + ["invalid", "valid"] + ["facet"] * 3
    assert_has(facetcli.diff(path, LABELLED), same=True, matched=7)


@pytest.mark.parametrize(
    ("name", "expected", "bounds"),
    [
        ("bare.txt", facets_of("K7", K7, [None] * 4), 0),
        ("census.json", ALL_OF_K7, 0),
        ("cyclic.ine", facets_of("C7,6", C7, [None] * 4), 6),
        ("knapsack.ine", facets_of("K7", K7, [None] * 4), 6),
        ("superadditive.json", ALL_OF_K7, 0),
        ("superadditive.txt", ALL_OF_K7, 0),
        ("trivial.csv", ALL_OF_K7, 6),
        ("unit.csv", ALL_OF_C7, 0),
        ("unit.tex", ALL_OF_C7, 0),
    ],
)
def test_a_stored_list_in_another_form_opens_whole(cli, name, expected, bounds):
    found = contents(facetcli.read(FILES / name))
    assert [entry for entry in found if entry[1][-1]] == expected and len(found) == 4 + bounds
    assert_has(facetcli.diff(FILES / name), same=True, matched=4, labels=[])
    assert cli("verify", "--input", FILES / name, "--complete").code == 0


@pytest.mark.parametrize("extension", ["csv", "json", "jsonl"])
def test_stored_shots_can_be_plotted(cli, tmp_path, extension):
    pytest.importorskip("matplotlib")
    result = cli("plot", "--input", FILES / f"shoot.{extension}", "-o", tmp_path / "shares.svg")
    assert result.code == 0 and "k = 3" in (tmp_path / "shares.svg").read_text(encoding="utf-8")
