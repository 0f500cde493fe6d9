"""Sequential lifting on the 0/1 knapsack, against brute force."""

import random
from itertools import product

import pytest
from support import facets, slow

import facetcli
from facetcli import Inequality
from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.theorems.choosing import mapping_named


def greatest(weights, capacity, row, fixed):
    points = product((0, 1), repeat=len(weights))
    return max(
        sum(a * x for a, x in zip(row, point, strict=False))
        for point in points
        if sum(w * x for w, x in zip(weights, point, strict=True)) <= capacity
        and all(point[j] == value for j, value in fixed.items())
    )


def lifted_by_brute_force(step):
    (source,), j = step.inputs, step.params["j"] - 1
    weights, capacity = step.problem.weights, step.problem.capacity
    row, rhs = [*source.row[:j], 0, *source.row[j:-1]], source.row[-1]
    is_down = step.op == "downlift"
    assert source.problem.weights == weights[:j] + weights[j + 1 :]
    assert source.problem.capacity == capacity - is_down * weights[j]
    later = [j]
    if is_down:
        most = greatest(weights, capacity, row, {j: 0})
        row[j], rhs = most - rhs, most
        later = [
            k for k, w in enumerate(weights) if k != j and capacity - weights[j] < w <= capacity
        ]
    for k in later:
        row[k] = rhs - greatest(weights, capacity, row, {k: 1})
    return step.problem.inequality([*row, rhs])


@pytest.mark.parametrize(
    ("name", "floor"),
    [
        ("B8,7,6,4,6,6,6:22", 13),
        ("B3,5,8,13,14,17,21,26:50", 39),
        *slow(("B7,11,12,19,23,24,31,37,40:100", 123), ("B4,9,13,15,22,27,28,34,41,45:120", 217)),
    ],
)
def test_lifting_reaches_its_floors_by_true_steps(name, floor):
    explained = [r for r in facetcli.enumerate_facets(name) if r.status == "explained"]
    assert len(explained) >= floor
    for record in explained:
        assert record.derivation.replay() == record.inequality
        for step in record.derivation.steps():
            assert not step.inputs or lifted_by_brute_force(step) == step.inequality


@pytest.mark.parametrize("name", ["uplift", "downlift"])
def test_lifting_gives_facets_and_is_found_backwards_from_exactly_those(name):
    mapping, generator, unfit = mapping_named(name), random.Random(1), 0
    for _ in range(60):
        weights = tuple(generator.randint(0, 14) for _ in range(7))
        target = BinaryKnapsack(weights, generator.randint(10, 30))
        forwards = set()
        for j, weight in enumerate(weights):
            if 0 < weight <= target.capacity:
                room = target.capacity - weight * (name == "downlift")
                source = BinaryKnapsack(weights[:j] + weights[j + 1 :], room)
                for row in facets(source):
                    for params, image in mapping.images(target, Inequality(source, row)):
                        forwards.add((params["j"], source, row, image.row))
                        unfit += len(source.fixed) > len(target.fixed)
        backwards = {
            (params["j"], given.problem, given.row, row)
            for row in facets(target)
            for params, (given,) in mapping.preimages(target, row, 0)
        }
        assert backwards == forwards, target
    assert name == "uplift" or unfit > 10


def test_one_facet_and_the_list_agree():
    for name in ("B3,5,8,13,14,17,21,26:50", "B2,2,3,5,7,7,9,30:17"):
        for record in facetcli.enumerate_facets(name):
            assert facetcli.classify(name, record).derivation == record.derivation
