from dataclasses import replace

import pytest
from support import PUBLISHED, facets, reference, slow

import facetcli
from facetcli import Run
from facetcli.engines import listing
from facetcli.explain.search import Search
from facetcli.theorems.choosing import chosen

COVERAGE = reference("coverage.tsv")


def marked(name):
    return pytest.param(name, marks=[pytest.mark.slow] * (name == "C23,0"))


@pytest.mark.parametrize("name", list(map(marked, COVERAGE)))
def test_the_explained_counts_reach_their_floors(name):
    statuses = facetcli.census(name).statuses
    assert sum(statuses.values()) == int(COVERAGE[name]["facets"])
    assert statuses["explained"] >= int(COVERAGE[name]["all_classes"])


@pytest.mark.parametrize("name", [n for n, row in COVERAGE.items() if int(row["facets"]) < 400])
def test_the_first_papers_classes_alone_reach_exactly_its_count(name):
    search, problem = Search(chosen("aegj")), facetcli.problem(name)
    statuses = [search.explain(problem.inequality(row)).status for row in facets(name)]
    assert statuses.count("explained") == int(COVERAGE[name]["first_paper"])


@pytest.mark.parametrize(
    ("name", "floor"),
    [
        ("K19", 205),
        *slow(("C19,18", 399), ("C19,0", 1062), ("C23,22", 1657)),
    ],
)
def test_a_deep_search_reaches_its_floors(name, floor):
    found = facetcli.census(name, deep=True)
    assert found.statuses["explained"] >= floor
    for record in found.facets:
        assert record.derivation.replay() == record.inequality
        assert max(step.problem.order for step in record.derivation.steps()) <= 25


@pytest.mark.parametrize(
    "names", ["C2..16", "C2..16,0", "K3..17", "G1..16", "K1..9,0", "K1..9,1", "K2..9,4", "K3..9,9"]
)
def test_every_derivation_replays_through_true_facets(names):
    for problem in facetcli.expand(names):
        for record in facetcli.enumerate_facets(problem):
            assert record.derivation.replay() == record.inequality
            for step in record.derivation.steps():
                assert step.row in facets(step.problem)
                if step.op == "unexplained":
                    assert facetcli.classify(step.problem, step.row).status == "unexplained"
                    assert (record.status == "reduced") == (step.problem != problem)


def test_all_published_rows_are_found_and_explained():
    entries = [entry for path in PUBLISHED for entry in facetcli.read(path).entries]
    assert len(entries) == 115
    for entry in entries:
        problem = entry.inequality.problem
        record = facetcli.enumerate_facets(problem)[facets(problem).index(entry.inequality.row)]
        assert record.status == "explained"
        assert record.derivation.replay() == entry.inequality


def test_a_wrong_derivation_does_not_replay():
    derivation = facetcli.classify("C7,6", "4 8 5 2 6 10").derivation
    other = facetcli.inequality("C7,6", "9 4 6 8 3 12")
    for change in ({"inequality": other}, {"params": {"u": 1}}, {"op": "homo"}, {"inputs": ()}):
        with pytest.raises(facetcli.InputError):
            replace(derivation, **change).replay()


def test_labels_depend_on_nothing_else():
    whole = facetcli.enumerate_facets("C18,6", run=Run(jobs=3))
    alone = [facetcli.classify("C18,6", row).derivation for row in reversed(whole.rows)]
    assert [record.derivation for record in whole] == alone[::-1]


@pytest.mark.parametrize(
    ("seed", "source", "params", "mapping", "middle", "target", "steps"),
    [
        ("2lin", "K300", {"k": 20}, "tilt", "C401,300", "C401,7", 3),
        ("3slope", "C200,7", {"d": 30}, "homo", "C400,207", "C400,399", 3),
    ],
)
def test_large_facets_are_explained_without_a_list(
    monkeypatch, seed, source, params, mapping, middle, target, steps
):
    monkeypatch.setattr(listing, "Walk", None)
    start = facetcli.seed(seed, source, **params)
    (facet,) = facetcli.apply(mapping, source, to=middle, facets=start)
    (facet,) = facetcli.apply("auto", middle, to=target, facets=[facet])
    found = facetcli.classify(target, facet.row)
    assert found.status == "explained" and len(list(found.derivation.steps())) == steps
    assert found.derivation.replay() == facet.inequality


def test_alternatives_are_different_and_replay():
    found = facetcli.classify("C9,8", "11 4 6 8 10 12 5 16 16", all=True)
    others = found.extra["alternatives"]
    (tilt,) = [other for other in others if other.op == "tilt"]
    assert tilt.inputs[0].as_dict() == {
        "op": "1,0,-1",
        "problem": "K8",
        "params": {"d": 2},
        "row": [8, 2, 3, 4, 5, 6, 0, 8, 8],
        "inputs": [],
    }
    assert found.derivation not in others
    assert all(other.replay() == found.inequality for other in others)


def test_a_census_groups_the_unexplained_by_orbit():
    found = facetcli.census("C15,0", classes="papers")
    orbits = [list(found.facets.problem.symmetry.orbit(record.row)) for record in found.unexplained]
    expected = [record.row for record in found.facets if record.status == "unexplained"]
    assert sorted(row for orbit in orbits for row in orbit) == expected != []
    assert [record.orbit_size for record in found.unexplained] == list(map(len, orbits))
    assert sum(found.classes.values()) == sum(found.labels.values()) == 308
