"""The catalogue's classes as functions: against their rows, the verdict, and back again."""

from fractions import Fraction

import pytest

import facetcli
from facetcli import InputError, classify_function, seed_function
from facetcli.functions.function import Function
from facetcli.theorems.group.members import function_seeds


def at_multiple(function, k):
    """x -> function(kx), from its values and limits alone."""
    places = {(point.x + j) / k % 1 for point in function.breakpoints for j in range(abs(k))}
    sides = (-1, 0, 1) if k > 0 else (1, 0, -1)
    return Function.through(
        (x, *(function(k * x, side) for side in sides)) for x in [*sorted(places), 1]
    )


@pytest.mark.parametrize("seed", function_seeds(), ids=lambda seed: seed.name)
def test_a_class_gives_its_row_and_is_named_again(seed):
    _, name, problem, *words = seed.example.split()
    params = dict(word.split("=") for word in words)
    row = facetcli.seed(name, problem, **params)[0].row
    made = seed_function(name, problem, **params)
    n = len(row)
    assert [made.function(Fraction(i, n)) * row[-1] for i in range(1, n)] == list(row[:-1])
    assert seed_function(name, **made.member.params) == made
    found = classify_function(str(made.function), made.member.params["f"])
    assert found.verdict.kind == "extreme" and made.member in found.members
    image = at_multiple(made.function, -2)
    members = classify_function(image).members
    assert name in [member.name for member in members]
    for member in members:
        assert at_multiple(seed_function(member.name, **member.params).function, member.k) == image


def test_large_denominators_need_no_grid():
    made = seed_function("3slope", f="1/1000000007", d="100000000/999999937")
    assert classify_function(made.function).members == (made.member,)


def test_what_is_not_found_says_what_was_searched():
    found = classify_function(Function.interpolating((4, 8, 5, 2, 6, 10, 10)))
    assert found.verdict.kind == "minimal" and not found.members and "kz3a" in found.searched
    assert not classify_function("0:0 4/5:1 1:0", "1/2").members


@pytest.mark.parametrize(
    ("name", "params", "message"),
    [
        ("mic", {"f": 1}, "condition 0 < f < 1"),
        ("mic", {"f": "sqrt(2)/2"}, "Irrational"),
        ("mic", {"f": "1/2", "d": 1}, "not 'd'"),
        ("2slope", {"f": "1/3"}, "give d too"),
        ("2slope", {"f": "1/3", "d": "2/5"}, "condition d > 1/2"),
        ("dpl1", {"f": "1/3"}, "condition f < 1/3"),
        ("kz3a", {"f": "1/4", "a": 0, "b": "1/12"}, "condition a > 0"),
        ("kz3a", {"f": "1/4", "a": "1/12", "b": "1/3"}, "condition b <= f"),
        ("gj2slope", {"f": "1/2", "turns": "1/2,3/5,7/10"}, "be minimal"),
        ("2lin", {"f": "1/2"}, "has no function"),
    ],
)
def test_an_unmet_condition_is_named(name, params, message):
    with pytest.raises(InputError, match=message):
        seed_function(name, **params)


def test_the_commands_read_what_seed_writes(cli):
    text = cli("seed", "dpl1", "--function", "f=1/4").out
    assert cli("verify", "--function", "-", stdin=text).code == 0
    found = cli("classify", "--function", "-", stdin=text)
    assert found.code == 0 and "class: dpl1 f=1/4" in found.out
    assert cli("classify", "--function", "0:0 1/7:2/5 2/7:4/5 4/7:1/5 6/7:1 1:0").code == 1


@pytest.mark.parametrize(
    ("target", "message"),
    [
        ("C7,6", "the order must grow"),
        ("C14,11", "s/m = 6/7 must equal r/n = 11/14"),
        ("C14,12", "not extreme.*verify --function"),
    ],
)
def test_interpolate_names_the_condition_that_fails(target, message):
    with pytest.raises(InputError, match=message):
        facetcli.apply("interpolate", "C7,6", to=target, facets=["4 8 5 2 6 10 10"])


def test_interpolate_names_a_corner_off_the_grid():
    with pytest.raises(InputError, match="corner at 1/6 is off the grid"):
        facetcli.apply("interpolate", "C6,3", to="C8,4", facets=["1 0 1 0 1 1"])
