"""The catalogue: what it lists, the parts of it that --classes names, and what a census counts."""

import ast
import json
from fractions import Fraction
from importlib import import_module

import pytest
from support import ROOT, facets

import facetcli
from facetcli import InputError, Run
from facetcli.theorems.catalogue import OWN, all_theorems, own_theorem
from facetcli.theorems.declaration import Theorem

PACKAGE = ROOT / "facetcli"
AEGJ = (
    "mic 2slope 3slope 1,0,-1 2lin 3lin1slp mod1slp allG allGhalf auto homo 0lifting cyc cyc0 tilt"
)


def test_every_declared_theorem_is_in_the_catalogue():
    declared = set()
    for path in (PACKAGE / "theorems").rglob("*.py"):
        module = import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
        classes = [value for value in vars(module).values() if isinstance(value, type)]
        declared |= {c for c in classes if issubclass(c, Theorem) and "name" in vars(c)}
    assert declared == set(map(type, [*all_theorems().values(), *map(own_theorem, OWN)]))


@pytest.mark.parametrize("name", ["C3,2", "C3,0", "K3", "G3", "K3,1", "K3,9", "B1,2:2"])
def test_each_theorem_is_in_a_folder_that_is_loaded_for_its_families(name):
    problem, catalogue = facetcli.problem(name), facetcli.select_classes().within("literature")
    loaded = [*catalogue.seeds_on(problem), *catalogue.mappings_onto(problem)]
    assert set(loaded) == {t for t in catalogue if t.applies_to(problem)}
    assert all(catalogue.names[catalogue.rank(t.name)] == t.name for t in loaded)


def test_only_special_methods_ask_for_a_family():
    """Each says which family it is for. All other code serves any family alike."""
    examples = facetcli.expand("C3,2", "K3", "G3", "K3,1", "K3,9", "B1,2:2")
    kinds = {kind for problem in examples for kind in type(problem).__mro__}
    families = {kind.__name__ for kind in kinds if ".families." in kind.__module__}

    def asks(source):
        nodes = list(ast.walk(ast.parse(source)))
        calls = [node for node in nodes if isinstance(node, ast.Call)]
        tested = [call.args[1] for call in calls if ast.unparse(call.func) == "isinstance"]
        tested += [node.cls for node in nodes if isinstance(node, ast.MatchClass)]
        named = {n.id for node in tested for n in ast.walk(node) if isinstance(n, ast.Name)}
        return bool(named & families)

    assert asks("isinstance(problem, Cyclic | str)") and asks("match problem:\n case Cover(): 0")
    askers = [path for path in PACKAGE.rglob("*.py") if asks(path.read_text())]
    packages = {path.relative_to(PACKAGE).parts[0] for path in askers}
    assert packages <= {"problems", "theorems", "optimize", "conjectures"}


def test_a_list_that_starts_by_leaving_out_starts_from_the_default():
    assert facetcli.select_classes("-mic").names == facetcli.select_classes().names[1:]


@pytest.mark.parametrize(
    ("classes", "message"), [("", "is empty"), ("papers,-gj2slop", "gj2slope"), ("aeg", "aegj")]
)
def test_a_bad_list_of_classes(classes, message):
    with pytest.raises(InputError, match=message):
        facetcli.enumerate_facets("C7,6", labels=False, classes=classes)


def test_with_aegj_the_labels_read_as_in_the_first_paper():
    labels = {
        facet.row: facet.label for facet in facetcli.enumerate_facets("C12,5", classes="aegj")
    }
    lifted = [
        image.row
        for source in ("C2,1", "C3,2", "C4,1", "C6,5")
        for image in facetcli.apply("homo", source, to="C12,5")
    ]
    assert {labels[row] for row in lifted} == {"homo mic"}
    assert labels[1, 2, 3, 4, 5, 3, 1, 2, 3, 4, 2, 5] == "2slope"
    assert "auto mic" in labels.values()
    assert facetcli.census("C12,5", classes="papers").labels["gj2slope"] == 15


ROW = "1 0 1 0 1 0 1 0 1 0 1 1"


@pytest.mark.parametrize(
    "command",
    [
        ("enumerate", "C12,5"),
        ("classify", "C12,5"),
        ("classify", "C12,5", "--facet", ROW),
        ("verify", "C12,5", "--facet", ROW),
        ("verify", "C12,5", "--facet", ROW, "--complete"),
        ("diff", "C12,5", "-"),
        ("map", "auto", "C12,5", "--to", "C12,1"),
        ("tilt", "C12,11", "--to", "K11"),
        ("shoot", "C12,5"),
        ("separate", "C12,5", "--point", "x2=9 x4=9 x6=9"),
        ("cut", "x + 0.25 a = 5/12", "--on", "C12,5", "--facet", ROW),
    ],
    ids=" ".join,
)
def test_each_command_that_labels_takes_classes(cli, command):
    given = "1 2 1 2 3 2 1 1 2 2 1 3\n"
    assert "gj2slope" in cli(*command, stdin=given).out
    result = cli(*command, "--classes", "-gj2slope", stdin=given)
    assert result.code < 2 and result.out and "gj2slope" not in result.out


def images_of_the_mixed_integer_cut(n, r):
    """Its compositions with each homomorphism i -> u i / n into the reals modulo 1."""
    rows = set()
    for u in range(1, n):
        if f := Fraction(u * r % n, n):
            values = [Fraction(u * i % n, n) for i in range(1, n)]
            row = [min(value / f, (1 - value) / (1 - f)) for value in values]
            rows.add(facetcli.inequality(f"C{n},{r}", [*row, 1]).row)
    return rows


@pytest.mark.parametrize(("n", "r"), [(12, 5), (12, 6), (18, 17), (20, 5), (21, 20)])
def test_a_census_counts_the_members_of_each_family(n, r):
    name = f"C{n},{r}"
    families = facetcli.census(name).families
    assert families["mic"] == len(images_of_the_mixed_integer_cut(n, r) & set(facets(name)))
    periods = [d for d in range(2, n) if n % d == 0]
    repeating = [row for row in facets(name) if any(row[d - 1] == 0 for d in periods)]
    assert families["homo"] == len(repeating)


def test_a_shooting_run_gives_the_share_of_each_family(cli):
    found = facetcli.shoot("C30,29", 2000)
    members = images_of_the_mixed_integer_cut(30, 29)
    share = found.by_family["mic"]
    assert share.count == sum(facet.hits for facet in found.facets if facet.row in members)
    assert 0.35 < share.value < 0.40 and found.by_class["mic"].value < 0.05
    written = json.loads(cli("shoot", "C30,29", "--shots", 2000, "-f", "json").out)
    assert written["shooting"]["by_family"]["mic"]["hits"] == share.count


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_catalogue_counts_the_work_of_each_class(jobs):
    catalogue = facetcli.select_classes("gj2slope,3slope")
    census = facetcli.census("C23,3", classes=catalogue, run=Run(jobs=jobs))
    assert set(catalogue.counters) == {"gj2slope", "3slope"}
    for name, counters in catalogue.counters.items():
        assert counters.screened == 7188 > counters.calls >= counters.hits
        assert counters.hits == census.families[name] and counters.seconds > 0
