"""The later published classes, and the order of the tiers."""

import json

import pytest
from support import facets, groups, slow

import facetcli
from facetcli import Inequality, kernel
from facetcli.explain.search import Search
from facetcli.problems.arrays import array_of
from facetcli.theorems.catalogue import set_named
from facetcli.theorems.choosing import chosen, mapping_named

LATER = [theorem for theorem in set_named("literature") if theorem not in set_named("papers")]
PUBLISHED_ROWS = [
    ("fwd3slope", "C18,12", {"p": 1, "a": 3}, "7 5 3 4 5 6 7 8 9 7 5 12 10 8 6 4 2 12"),
    ("kz3a", "C12,3", {"a": 1, "b": 1}, "1 2 3 1 1 1 1 2 2 2 2 3"),
    ("kz3b", "C15,7", {"a": 3, "b": 4}, "19 8 12 16 20 9 28 17 6 10 14 18 22 11 28"),
    ("kz4", "C18,13", {"a": 7, "b": 1}, "7 5 3 4 5 6 7 8 9 10 8 6 13 5 3 10 8 13"),
    (
        "chen4",
        "C24,12",
        {"p": 2, "a": 3, "P": 2, "A": 3},
        "3 6 3 4 5 6 7 8 9 6 9 12 9 6 9 8 7 6 5 4 3 6 3 12",
    ),
    ("cpl3_12", "C16,3", {"y": 2, "z": 4}, "7 14 21 12 3 6 9 12 15 6 9 12 15 18 9 21"),
    ("cpl3_g", "C18,1", {"z": 4}, "10 8 6 4 2 3 4 5 6 4 5 6 7 8 6 4 2 10"),
    ("dpl1", "C14,2", {}, "9 18 6 8 10 12 14 9 4 6 8 10 12 18"),
]


@pytest.mark.parametrize(("name", "problem", "params", "row"), PUBLISHED_ROWS)
def test_a_published_row_is_built_and_explained(name, problem, params, row):
    (built,) = facetcli.seed(name, problem, **params)
    assert built.inequality == facetcli.inequality(problem, row)
    assert facetcli.classify(problem, row, classes="literature").status == "explained"
    assert facetcli.classify(problem, row, classes=name).derivation.params == params


@pytest.mark.parametrize("seed", [t for t in LATER if t.kind == "seed"], ids=lambda seed: seed.name)
@pytest.mark.parametrize("order", [24, *slow(30)])
def test_every_member_is_a_facet_and_is_recognised(seed, order):
    total = 0
    for problem in groups(order):
        rows = [member.row for _, member in seed.members(problem)]
        for row in rows:
            face = problem.points.face(row)  # by shortest paths, without the cone
            assert (face.witness, face.dimension) == (None, problem.dimension - 1), (problem, row)
            assert seed.recognise(problem, row) is not None, (problem, row)
        sieve = kernel.Sieve(problem.n, [(seed.screen(problem), 1)])
        assert not rows or sieve.passed(array_of(rows, problem.n), False).all(), problem
        total += len(rows)
    assert total >= (10 if order == 30 else 1)


def test_interpolation_gives_facets_to_order_30():
    mapping, total = mapping_named("interpolate"), 0
    for source in groups(15):
        for target in (t for t in groups(30) if mapping.fits(t, source)):
            for row in facets(source):
                for _, image in mapping.images(target, Inequality(source, row)):
                    assert facetcli.verify(target, image, labels=False).is_facet
                    total += 1
    assert total > 1000


def test_a_grid_twice_as_fine_is_not_enough_for_interpolation():
    mapping, deceptive = mapping_named("interpolate"), 0
    for source in (problem for problem in groups(13) if problem.r):
        finer = facetcli.problem(f"C{2 * source.n},{2 * source.r}")
        for row in facets(source):
            pi = (0, *row[:-1], 0)
            sample = [pi[i // 2] + pi[(i + 1) // 2] for i in range(1, finer.n)]
            is_given = list(mapping.images(finer, Inequality(source, row)))
            deceptive += finer.has_facet(finer.inequality(sample).row) and not is_given
    assert deceptive


def test_interpolation_explains_a_facet_that_the_papers_do_not():
    row = "10 20 21 22 23 24 16 8 9 10 11 12 22 32 24 16 8 32"
    assert facetcli.classify("C18,14", row, classes="papers").status == "unexplained"
    found = facetcli.classify("C18,14", row, classes="papers,interpolate").derivation
    assert found.label == "interpolate auto 2slope" and found.replay() == found.inequality


@pytest.mark.parametrize(
    "name", ["C18,12", "C18,0", "G17", "K9,3", "B3,5,8,13,14,17:30", *slow("K21", "C20,1")]
)
def test_a_facet_takes_its_derivation_from_the_first_tier_that_explains_it(name):
    papers, literature = Search(chosen("papers")), Search(chosen("literature"))
    for record in facetcli.enumerate_facets(name):
        first, second = (search.explain(record.inequality) for search in (papers, literature))
        if first.status == "explained":
            assert (record.derivation, record.tier) == (first, "papers")
        elif second.status == "explained":
            assert (record.derivation, record.tier) == (second, "literature")
        else:
            assert record.tier == "rounding" or record.derivation == second


def test_a_record_names_its_tier_unless_only_the_papers_are_asked(cli):
    def records(*options):
        return json.loads(cli("enumerate", "C18,12", "-f", "json", *options).out)["facets"]

    tiers = {
        (record["status"], record.get("tier")) for record in records("--classes", "literature")
    }
    assert {tier for status, tier in tiers if status == "explained"} == {"papers", "literature"}
    assert {tier for status, tier in tiers if status != "explained"} == {None}
    assert "rounding" in {record.get("tier") for record in records()}
    assert not any("tier" in record for record in records("--classes", "papers"))
    assert "tier" not in cli("enumerate", "C18,12", "-f", "csv").out
