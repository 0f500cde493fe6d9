"""The certificate of a valid row that is no facet: other valid rows that add up to it."""

import json
import random
from fractions import Fraction
from itertools import product

import pytest
from oracle import dot, generators

import facetcli

MASTERS = "C6,5 C6,0 K6 G5 K3,2 K2,0 K2,3 B1,2,3,3:5 B0,2,9,1:2"
# With points that hold all the vertices, and the extreme rays.
GRID = list(product(range(9), repeat=3))
UNITS = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
BY_HAND = {
    "C2x2,1x1": ([(1, 1, 0), (0, 0, 1)], UNITS),
    "2x+3y+4z<=13": ([p for p in GRID if dot((2, 3, 4), p) <= 13], []),
    "2x+3y+4z>=13": ([p for p in GRID if dot((2, 3, 4), p) >= 13], UNITS),
    "2x+3y+4z=16": ([p for p in GRID if dot((2, 3, 4), p) == 16], []),
}


def check(problem, row, points, rays):
    sign = 1 if problem.sense == ">=" else -1
    record = facetcli.verify(problem, row, certificate=True, labels=False)
    parts = record.as_dict().get("combination", [])
    slacks = [sign * (dot(row, p) - row[-1]) for p in points] + [sign * dot(row, r) for r in rays]
    if record.is_facet or not any(slacks):
        assert not parts
        return 0
    if not parts:
        assert not any(record.row[:-1]) and rays
        return 0
    weighted = [[Fraction(part["weight"]) * a for a in part["row"]] for part in parts]
    assert tuple(map(sum, zip(*weighted, strict=True))) == record.row
    assert [part["sense"] for part in parts[:2]] == [problem.sense] * 2
    for part in parts[:2]:
        other = part["row"]
        assert Fraction(part["weight"]) > 0 and any(other)
        assert problem.inequality(other).row != record.row
        assert all(sign * (dot(other, p) - other[-1]) >= 0 for p in points)
        assert all(sign * dot(other, r) >= 0 for r in rays)
    assert all(p["sense"] == "=" and tuple(p["row"]) in problem.equations for p in parts[2:])
    return 1


@pytest.mark.parametrize("name", [*MASTERS.split(), *BY_HAND])
def test_valid_rows_are_sums_of_other_valid_rows(name, count=25):
    (problem,) = facetcli.expand(name)
    points, rays = BY_HAND.get(name) or generators(problem)
    sign, chance, shown = 1 if problem.sense == ">=" else -1, random.Random(name), 0
    rows = [[0] * problem.width + [-sign]]
    while len(rows) < count:
        costs = [chance.choice([-1, 0, 0, 1, 1, 2, 3, 5, 10**20]) for _ in range(problem.width)]
        if all(dot(costs, ray) >= 0 for ray in rays):
            rhs = min(dot(costs, p) for p in points) - chance.choice([0, 0, 0, 0, 2])
            rows.append([sign * a for a in (*costs, rhs)])
    for row in rows:
        shown += check(problem, row, points, rays)
    assert shown >= 5


def parts_of(problem, row):
    verdict = facetcli.verify(problem, row, certificate=True).verdict
    return [(part.weight, part.row) for part in verdict.combination]


def test_a_row_that_is_not_minimal_is_a_stronger_row_and_a_bound():
    assert parts_of("C5,4", "1 2 6 4 4") == [(1, (1, 2, 3, 4, 4)), (3, (0, 0, 1, 0, 0))]


def test_a_slack_row_is_the_tight_row_and_a_constant():
    assert parts_of("C5,4", "1 2 3 4 1") == [(1, (1, 2, 3, 4, 4)), (3, (0, 0, 0, 0, -1))]


def test_only_a_certificate_has_a_combination():
    assert facetcli.verify("C5,4", "1 2 6 4 4").verdict.combination is None


def test_an_equation_is_said_to_be_no_combination(cli):
    _, out, _ = cli("verify", "K3", "--facet", "1 2 3 3", "--certificate", "-f", "plain")
    assert "#   no combination: it is an equation" in out


@pytest.mark.parametrize("format", ["plain", "table", "json", "jsonl", "csv"])
def test_the_output_is_read_back_in_silence(cli, format):
    rows = ["--facet=1 2 3 4 5 5", "--facet=9 2 1 4 0 0", "--facet=3 1 4 1 5 1"]
    _, out, _ = cli("verify", "K5", *rows, "--certificate", "-f", format)
    _, bare, _ = cli("verify", "K5", *rows, "-f", format)
    assert ("combination" in out.replace("a combination", "")) == (format != "csv")
    again = [cli("verify", "--input", "-", "-f", "jsonl", stdin=text) for text in (out, bare)]
    assert again[0] == again[1]
    assert [json.loads(line)["verdict"] for line in again[0][1].splitlines()] == ["valid"] * 3
