"""Rounding: its floors, each step redone, and the two searches against each other."""

import json
import random
from fractions import Fraction
from functools import cache

import pytest
from flint import fmpz_mat
from hypothesis import given, settings, strategies as st
from rounding_oracle import redone, relations_of
from support import facets, reference, slow

import facetcli
from facetcli import InputError, Run, limits
from facetcli.explain import rounding
from facetcli.theorems.choosing import mapping_named
from facetcli.theorems.rounding.recipe import rounded
from facetcli.verdicts.table import Entry, Table

FLOORS = reference("rounding.tsv")
PARENT = "1 2 3 4 2 3 1 2 3 4 5 5"


@cache
def labelled(name):
    return list(facetcli.enumerate_facets(name))


def nodes_of(node):
    yield node
    for source in node["inputs"]:
        yield from nodes_of(source)


@pytest.mark.parametrize("name", FLOORS)
def test_the_floors(name):
    census, floor = facetcli.census(name), FLOORS[name]
    assert census.tiers["papers"] == int(floor["papers"])
    assert census.statuses["explained"] == sum(census.tiers.values()) >= int(floor["three_steps"])
    assert sum(census.roundings.values()) == census.tiers["rounding"]
    assert max(census.roundings) <= 3


def with_facets(least, most):
    return [name for name in FLOORS if least <= int(FLOORS[name]["facets"]) < most]


@pytest.mark.parametrize("name", [*with_facets(0, 200), *slow(*with_facets(200, 1000))])
def test_every_derivation_replays_and_every_rounding_is_redone(name):
    done = set()
    for record in labelled(name):
        assert record.derivation.replay() == record.inequality
        for node in nodes_of(json.loads(json.dumps(record.as_dict()))["derivation"]):
            assert tuple(node["row"]) in facets(node["problem"])
            if node["op"] == "round" and (key := repr(node)) not in done:
                assert redone(node) == node["row"], node
                done.add(key)
    assert done


@pytest.mark.parametrize(
    "name", ["C19,18", "C18,6", "C17,0", "K21", "G18", "K10,3", "K9,0", "K6,9"]
)
def test_a_list_is_written_as_its_derivations_read(name):
    assert facetcli.to_text(facetcli.enumerate_facets(name)) == facetcli.to_text(labelled(name))
    routes = facetcli.enumerate_facets(name).labels.routes()
    for route, found in zip(routes, (record.derivation for record in labelled(name)), strict=True):
        assert (route.tier, route.roundings) == (found.tier, found.roundings)
        assert route.origin_on(found.problem) == found.origin


@pytest.mark.parametrize(
    "name",
    ["C12,3", "C15,14", "C16,8", "C13,0", "K13", "K16", "G11", "G14", "K7,3", "K8,0", "K5,8"],
)
def test_classify_and_enumerate_agree_on_every_facet(name):
    for record in labelled(name):
        assert facetcli.classify(name, record).derivation == record.derivation


@pytest.mark.parametrize(
    "name", ["C21,7", "G20", "K11,0", *slow("C20,19", "C19,0", "K24", "K12,5")]
)
def test_going_backwards_alone_agrees_with_the_list(name, monkeypatch):
    expected = labelled(name)
    monkeypatch.setattr(rounding, "_WORTH_LISTING", 10**9)
    found = facetcli.classify_table(Table([Entry(r.inequality) for r in expected]), run=Run(jobs=1))
    assert [record.derivation for record in found] == [record.derivation for record in expected]
    assert max(record.derivation.roundings for record in found) > 1


@pytest.mark.parametrize("name", ["K13,12", "K13,5", "K24", "C24,23"])
@settings(max_examples=4)
@given(seed=st.integers(0, 999), share=st.sampled_from([0.01, 0.1, 0.24, 0.6]))
def test_a_label_does_not_depend_on_the_rows_beside_it(name, seed, share):
    whole = labelled(name)
    some = random.Random(seed).sample(whole, min(400, round(share * len(whole))))
    found = facetcli.verify_table(some)
    assert [record.derivation for record in found] == [record.derivation for record in some]
    hardest = max(some, key=lambda record: record.derivation.roundings)
    for record in (hardest, some[0]):
        assert facetcli.verify(name, record).derivation == record.derivation


@pytest.mark.slow
@pytest.mark.parametrize("name", ["K13,12", "K13,5", "K24", "C24,23"])
def test_each_row_alone_gets_its_label_in_the_list(name):
    whole = labelled(name)
    for record in whole[:: len(whole) // 500 or 1]:
        assert facetcli.verify(name, record).derivation == record.derivation


@pytest.mark.parametrize(("name", "deep"), [("C45,44", False), ("K48", False), ("G45", True)])
def test_a_label_past_the_lists_does_not_depend_on_the_rows_beside_it(name, deep):
    """A facet and its neighbours, so that some rows are the parents of others."""
    shot = facetcli.shoot(name, 30, labels=False).facets.rows[-1]
    rows = [shot, *facetcli.neighbours(name, shot, labels=False).rows[:3]]
    together = facetcli.classify_table(rows, problem=name, deep=deep)
    assert together == [facetcli.classify(name, row, deep=deep) for row in rows]


@pytest.mark.parametrize(
    ("name", "row"),
    [
        (
            "K13,12",
            "45 51 18 24 43 36 29 48 54 21 27 72 13 59 27 21 41 35 16 23 30 24 18 38 32 0 72",
        ),
        ("C24,23", "7 14 9 10 11 6 7 8 3 10 5 12 7 14 9 10 11 6 7 8 3 10 17 17"),
    ],
)
def test_verify_looks_as_hard_as_classify(name, row):
    found = facetcli.verify(name, row).derivation
    assert found == facetcli.classify(name, row).derivation and found.tier == "rounding"


def test_no_derivation_has_more_roundings_than_it_needs():
    """Nor has a facet none, if it is a rounding of one with fewer than three."""
    for name in ("C19,18", "G17"):
        levels = {r.row: r.derivation.roundings if r.tier else 4 for r in labelled(name)}
        for row in random.Random(1).sample(sorted(levels), 150):
            images = mapping_named("round").images(
                facetcli.problem(name), facetcli.inequality(name, row)
            )
            assert all(levels[image.row] <= levels[row] + 1 for _, image in images)


def test_a_rounded_facet_feeds_other_mappings_and_they_feed_rounding():
    steps = [step for record in labelled("C21,20") for step in record.derivation.steps()]
    assert any(step.op == "tilt" and step.roundings for step in steps)
    parents = (step.inputs[0] for step in steps if step.op == "round")
    assert any(parent.op != "round" and parent.roundings for parent in parents)
    assert any(r.label.startswith("restrict") and r.tier == "rounding" for r in labelled("K8,9"))


@pytest.mark.slow
def test_deep_allows_longer_chains():
    usual, deep = facetcli.census("C21,20"), facetcli.census("C21,20", deep=True)
    assert max(usual.roundings) == 3 < max(deep.roundings) <= 6
    assert deep.statuses["explained"] > usual.statuses["explained"]


@pytest.mark.parametrize(
    ("name", "parent", "lam", "mu", "result"),
    [
        ("C12,11", PARENT, "11/12", "1/4", "1 2 2 2 1 2 1 1 1 2 3 3"),
        (
            "K15",
            "1 2 3 4 5 1 2 3 4 0 1 2 3 4 5 5",
            "1/2",
            "1/4",
            "9 8 7 6 15 4 3 12 11 0 9 8 7 6 15 15",
        ),
        ("G9", "1 2 2 3 3 4 4 5 6 6", "0", "2/5", "2 2 2 3 3 4 4 4 6 6"),
        ("K7,3", "4 8 12 9 6 3 7 3 6 9 5 1 -3 0 12", "4/5", "1/5", "1 1 2 1 1 1 1 1 1 1 1 0 0 0 2"),
    ],
)
def test_map_round(cli, name, parent, lam, mu, result):
    command, expected = ("map", "round", name, "--facet", parent), tuple(map(int, result.split()))
    assert cli(*command, "--to", name, f"lambda={lam}", f"mu={mu}").rows == [expected]
    assert expected in cli(*command).rows


@pytest.mark.parametrize("name", ["C13,12", "C12,0", "K14", "G12", "K6,2"])
def test_the_kernel_finds_what_the_definition_gives_with_every_small_denominator(name):
    problem = facetcli.problem(name)
    for row in facets(name)[::3]:
        parent, expected = facetcli.inequality(name, row), set()
        for q in range(1, 9):
            lambdas = problem.modulus or q
            for lam, mu in ((k, m) for k in range(lambdas) for m in range(q)):
                try:
                    expected.add(rounded(parent, Fraction(lam, lambdas), Fraction(mu, q)).facet)
                except InputError:
                    continue
        found = dict(map(reversed, mapping_named("round").images(problem, parent)))
        assert expected <= set(found)
        for image, params in found.items():
            assert rounded(parent, params["lambda"], params["mu"]).facet == image


def test_map_round_with_an_outer_facet(cli):
    step = next(r.derivation for r in labelled("G15") if r.label.startswith("round("))
    parent, outer = step.inputs
    rows = ("--facet", parent.inequality, "--facet", outer.inequality)
    command = ("map", "round", "G15", outer.problem, *rows)
    assert cli(*command, *(f"{key}={value}" for key, value in step.params.items())).rows == [
        step.row
    ]
    assert step.row in cli(*command).rows


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("lambda=1/5 mu=1/4", "multiple of 1/12"),
        ("lambda=0 mu=1/5", "needs a fraction"),
        ("lambda=0 mu=1/100", "multiple of the parent"),
        ("mu=1/4", "takes lambda and mu"),
        ("lambda=x mu=1", "not a number"),
    ],
)
def test_map_round_says_why_it_fails(cli, words, message):
    code, out, err = cli("map", "round", "C12,11", "--facet", PARENT, *words.split())
    assert (code, out) == (2, "") and message in err


def test_a_forged_step_does_not_replay():
    step = facetcli.classify("C12,11", "1 2 2 2 1 2 1 1 1 2 3 3").derivation
    forged = facetcli.Derivation(
        "round", step.inequality, {"lambda": 0, "mu": Fraction(1, 2)}, step.inputs
    )
    with pytest.raises(InputError, match="does not give"):
        forged.replay()


def test_classify_says_that_rounding_is_no_published_class(cli):
    command = ("classify", "C12,11", "--facet", "1 2 2 2 1 2 1 1 1 2 3 3")
    out = cli(*command).out
    assert "This facet is one rounding away from" in out
    assert "h = 11/12 w + 1/4 a:  7/6 7/3" in out and "c = 1/4" in out
    assert "classes that were chosen" in cli(*command, "--classes", "-kz3a").out
    assert len(cli("classify", "C12,11", "--unexplained", "--classes", "literature").rows) == 1


@pytest.mark.parametrize(
    ("name", "shots", "floor"), [("K50", 5000, 0.85), *slow(("C31,30", 3000, 0.69))]
)
def test_the_share_of_the_shots_that_is_explained(name, shots, floor):
    found = facetcli.shoot(name, shots)
    assert sum(share.count for share in found.by_tier.values()) == found.explained.count
    assert found.explained.value >= floor
    for record in [record for record in found.facets if record.tier == "rounding"][::5]:
        assert record.derivation.replay() == record.inequality


@pytest.mark.parametrize("name", ["C13,12", "C12,0", "K15", "G12", "K7,3", "K6,0", "C2,1", "K3"])
def test_neighbours_are_the_facets_that_share_an_edge(name):
    problem, relations = facetcli.problem(name), relations_of(name)
    size = problem.width + 1
    matrix = [
        [left.count(k) - (right % size == k) for k in range(size)] for left, right in relations
    ]

    def are_adjacent(*rows):
        tight = [line for line in matrix if not any(sum(map(int.__mul__, line, r)) for r in rows)]
        return size - fmpz_mat(tight).rank() == 2 + len(problem.equations)

    for row in facets(name):
        expected = [other for other in facets(name) if other != row and are_adjacent(row, other)]
        assert list(facetcli.neighbours(name, row, labels=False).rows) == expected


def test_the_command_neighbours(cli, monkeypatch):
    command = ("neighbours", "C12,11", "--facet")
    assert set(cli(*command, PARENT).out.splitlines()) < set(
        cli("enumerate", "C12,11").out.splitlines()
    )
    assert cli(*command, "1 1 1 1 1 1 1 1 1 1 1 1").code == 1
    assert cli("neighbours", "B1,1,2:3", "--facet", "1 1 1 2").code == 2
    monkeypatch.setattr(limits, "NEIGHBOURS", 5)
    code, out, err = cli(*command, PARENT)
    assert (code, out) == (3, "") and "limit of 5" in err
