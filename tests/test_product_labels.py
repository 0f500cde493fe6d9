"""Derivations on products of cyclic groups, against characters and maps found by brute force."""

import json
from fractions import Fraction
from itertools import product
from math import prod

import pytest

import facetcli
from facetcli.explain.tiers import TieredSearch
from facetcli.problems.addition import AbelianGroup
from facetcli.problems.morphisms import automorphisms, inclusion, quotient, subgroups
from facetcli.theorems.choosing import chosen

SMALL = facetcli.expand(
    *("C2x2", "C2x4", "C4x2", "C3x3", "C2x6", "C2x2x2", "C2x8", "C4x4", "C2x2x4", "C6x3"),
    *("C2x2,0", "C2x4,0", "C3x3,0", "C2x6,0", "C2x2x2,0", "C4x4,0", "C2x2x4,0"),
)
# The facets that three roundings reach from those of the cyclic quotients, by another program.
FLOORS = {
    "C2x4,0x1": 5,
    "C3x3,0x1": 5,
    "C2x6,0x3": 20,
    "C2x8,0x1": 87,
    "C4x4,0x1": 93,
    "C2x2x4,0x0x1": 22,
    "C2x2x2x2,0x0x0x1": 8,
    "C3x6,0x1": 209,
    "C2x10,0x1": 510,
}


def elements(problem):
    return list(product(*map(range, getattr(problem, "factors", None) or [problem.order])))


def is_function_of_a_character(problem, row):
    group = elements(problem)
    for k in group:
        values = [
            sum(map(Fraction, map(prod, zip(k, g, strict=True)), problem.factors)) % 1
            for g in group
        ]
        if len(set(zip(values, (0, *row), strict=False))) == len(set(values)):
            return True
    return False


def surjections(target, source):
    """Each as the numbers of the images, from all the choices for the generators."""
    own, other = elements(target), elements(source)
    moduli, factors = [n + 1 for n in other[-1]], [n + 1 for n in own[-1]]
    for basis in product(other, repeat=len(factors)):
        is_defined = all(
            n * x % m == 0
            for n, image in zip(factors, basis, strict=True)
            for x, m in zip(image, moduli, strict=True)
        )
        sums = (
            [
                sum(k * image[f] for k, image in zip(g, basis, strict=True))
                for f in range(len(moduli))
            ]
            for g in own
        )
        images = [other.index(tuple(map(int.__mod__, total, moduli))) for total in sums]
        if is_defined and len(set(images)) == len(other) and images[target.target] == source.target:
            yield images


@pytest.mark.parametrize("problem", SMALL, ids=str)
def test_every_derivation_replays_and_a_single_row_explains_its_facets(problem):
    facets = list(facetcli.enumerate_facets(problem))
    plain = TieredSearch(chosen("literature"))
    for record in facets[:: 1 + len(facets) // 40]:
        assert record.derivation.replay() == record.inequality
        is_single = is_function_of_a_character(problem, record.row)
        assert problem.is_multi_row(record.row) != is_single
        assert record.status == "explained" or not is_single
        if record.tier == "papers":
            assert plain.explain(record.inequality) == record.derivation
    for record in facets[:: 1 + len(facets) // 3]:
        assert facetcli.classify(problem, record.row).derivation == record.derivation


@pytest.mark.parametrize(("problem", "floor"), FLOORS.items())
def test_rounding_by_characters_reaches_the_floors(problem, floor):
    assert facetcli.census(problem).statuses["explained"] >= floor


@pytest.mark.parametrize(
    ("name", "cyclic"),
    [("C3x4,1x1", "C12,1"), ("C4x3,0x1", "C12,4"), ("C3x5,0", "C15,0"), ("C2x9,1x8", "C18,17")],
)
def test_a_cyclic_product_has_the_labels_of_its_cyclic_group(name, cyclic):
    problem, n = facetcli.problem(name), facetcli.problem(cyclic).order
    places = [elements(problem).index(tuple(k % m for m in problem.factors)) for k in range(1, n)]
    expected = {record.row: record for record in facetcli.enumerate_facets(cyclic, trivial=True)}
    records = list(facetcli.enumerate_facets(problem, trivial=True))
    assert len(records) == len(expected)
    for record in records:
        other = expected[(*(record.row[place - 1] for place in places), record.row[-1])]
        assert record.label.removeprefix("auto ") == other.label.removeprefix("auto ")
        assert (record.status, record.tier) == (other.status, other.tier)
    for record in records[::7]:
        record.derivation.replay()


@pytest.mark.parametrize(
    ("name", "source", "target"),
    [
        ("auto", "C2x4,1x0", "C4x2,2x1"),
        ("auto", "C2x6,0x3", "C2x2x3,1x1x0"),
        ("auto", "C3x4,1x1", "C12,5"),
        ("auto", "C12,5", "C3x4,1x1"),
        ("homo", "C2,1", "C2x4,1x1"),
        ("homo", "C4,2", "C4x4,0x2"),
        ("homo", "C2x4,0x1", "C4x4,1x1"),
        ("homo", "C2x3,1x1", "C12,1"),
    ],
)
def test_auto_and_homo_give_the_images_under_all_maps(name, source, target):
    maps = list(surjections(facetcli.problem(target), facetcli.problem(source)))
    for row in facetcli.enumerate_facets(source, labels=False).rows[:4]:
        expected = {(*((0, *row)[image] for image in images[1:]), row[-1]) for images in maps}
        found = facetcli.apply(name, source, to=target, facets=[row])
        assert {record.row for record in found} == expected
        assert all(
            record.derivation.replay() and facetcli.verify(target, record.row) for record in found
        )


@pytest.mark.parametrize(
    ("sources", "target"),
    [
        (("C3,0", "C3,1"), "C3x3,0x1"),
        (("C4,0", "C4,1"), "C4x4,0x1"),
        (("C3,0", "C2x2,0"), "C2x6,0"),
    ],
)
def test_0lifting_gives_facets_that_the_search_traces_back(sources, target):
    found = facetcli.apply("0lifting", *sources, to=target)
    listed = facetcli.enumerate_facets(target, where=facetcli.Filter(label="0lifting"))
    assert len(found) and set(found.rows) <= set(listed.rows)
    for record in found:
        record.derivation.replay()


def test_a_step_with_the_wrong_map_does_not_replay():
    for record in facetcli.enumerate_facets("C3x3,0x1"):
        step = record.derivation
        wrong = type(step)(
            step.op, step.inequality, step.params | {"images": ("0", "0")}, step.inputs
        )
        with pytest.raises(facetcli.InputError, match="does not give"):
            wrong.replay()


def test_round_takes_a_character(cli):
    step = next(r for r in facetcli.enumerate_facets("C2x4,0x1") if r.tier == "rounding").derivation
    lam, parent = ",".join(map(str, step.params["lambda"])), str(step.inputs[0].inequality)
    words = ("map", "round", "C2x4,0x1", "--facet", parent, f"mu={step.params['mu']}")
    assert json.loads(cli(*words, f"lambda={lam}", "-f", "jsonl").out)["row"] == list(step.row)
    assert "lambda must be 2 numbers" in cli(*words, "lambda=1/4").err
    assert "a multiple of 1/2,1/4" in cli(*words, "lambda=1/4,1/4").err


def test_the_census_and_the_filter_count_the_facets_of_no_cyclic_quotient(cli):
    assert facetcli.census("C4x4,0x1").multi_row == 105 - 7
    assert cli("enumerate", "C5x5,0x1", "--multi-row", "--count").out == f"{22338 - 10}\n"
    assert cli("enumerate", "C3x4,0x1", "--multi-row", "--count").out == "0\n"


@pytest.mark.parametrize(
    ("factors", "count"),
    [((2, 4), 8), ((4, 4), 96), ((3, 9), 108), ((2, 6, 4), 384), ((2,) * 6, 20_158_709_760)],
)
def test_the_automorphisms_are_counted(factors, count):
    assert automorphisms(AbelianGroup(factors), [0] * prod(factors)).order == count


@pytest.mark.parametrize("factors", [(2, 2, 4), (6, 4), (3, 9), (12,)])
def test_each_subgroup_and_its_quotient_have_their_maps(factors):
    group = AbelianGroup(factors)
    for subgroup in (own for order in range(2, group.order) for own in subgroups(group, order)):
        (inner, into), (cosets, onto) = inclusion(group, subgroup), quotient(group, subgroup)
        assert sorted(into) == sorted(subgroup) == [g for g, coset in enumerate(onto) if not coset]
        assert len(set(onto)) == cosets.order == group.order // inner.order
        for a, b in product(range(group.order), group.basis):
            assert onto[group.add(a, b)] == cosets.add(onto[a], onto[b])
        for a, b in product(range(inner.order), inner.basis):
            assert into[inner.add(a, b)] == group.add(into[a], into[b])


@pytest.mark.parametrize("rank", [5, 6])
def test_classify_works_among_millions_of_automorphisms(rank):
    name = f"C{'x'.join('2' * rank)},{'0x' * (rank - 1)}1"
    record = facetcli.classify(name, [g % 2 for g in range(1, 2**rank)] + [1])
    assert (record.label, record.orbit_size) == ("homo mic", 2 ** (rank - 1))
