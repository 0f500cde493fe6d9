"""The facets of C(n,r) whose interpolation is extreme: the filter, the census and the table."""

import csv
import json
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from itertools import pairwise

import pytest
from support import ROOT

import facetcli
from facetcli import Filter
from facetcli.functions.extremality import decide
from facetcli.functions.facets import extreme_among
from facetcli.functions.function import Function

EXTREME = Filter(extreme=True)
SMALL = [(n, r) for n in range(2, 10) for r in range(1, n)]


def rows_of(name, **options):
    return list(facetcli.enumerate_facets(name, labels=False, **options).rows)


def has_a_facet_for_its_sample(row, r):
    """On the grid that is three times as fine."""
    steps = pairwise((0, *row[:-1], 0))
    sample = [(3 - k) * a + k * b for a, b in steps for k in range(3)]
    return facetcli.verify(
        f"C{len(sample)},{3 * r}", [*sample[1:], 3 * row[-1]], labels=False
    ).is_facet


def is_decided_extreme(row, r):
    n, values = len(row), enumerate((0, *row[:-1], 0))
    function = Function.through((Fraction(i, n), Fraction(v, row[-1])) for i, v in values)
    return decide(function, Fraction(r, n)).kind == "extreme"


@pytest.mark.parametrize("oracle", [has_a_facet_for_its_sample, is_decided_extreme])
@pytest.mark.parametrize(
    "problems",
    [
        [*SMALL, (12, 4), (13, 12)],
        pytest.param([(n, r) for n in range(10, 17) for r in range(1, n)], marks=pytest.mark.slow),
    ],
)
def test_the_filter_agrees_with_other_tests(problems, oracle):
    for n, r in problems:
        expected = [row for row in rows_of(f"C{n},{r}") if oracle(row, r)]
        assert rows_of(f"C{n},{r}", where=EXTREME) == expected


@pytest.mark.parametrize("scale", [1, 2**29, 2**32, 2**55, 2**64])
def test_arrays_agree_with_single_rows_whatever_the_size_of_the_entries(scale):
    problem, rows = facetcli.problem("C17,5"), rows_of("C17,5", trivial=True)
    expected = [k for k, row in enumerate(rows) if list(extreme_among(problem, [row]))]
    scaled = [tuple(scale * entry for entry in row) for row in rows]
    assert list(extreme_among(problem, scaled)) == expected
    assert expected and all(rows[k][-1] for k in expected)


def test_a_long_list_is_taken_in_pieces(monkeypatch):
    whole = rows_of("C19,18", where=EXTREME)
    monkeypatch.setattr("facetcli.functions.facets._ROWS_AT_ONCE", 300)
    assert rows_of("C19,18", where=EXTREME) == whole


@pytest.mark.parametrize("name", ["C7,0", "K7", "G5", "K6,2", "C2x2", "B2,3,4:5"])
@pytest.mark.parametrize("command", ["enumerate", "classify"])
def test_other_problems_are_refused(cli, command, name):
    code, out, err = cli(command, "C5,4", name, "--extreme")
    assert code == 2 and not out and "leave out --extreme" in err


def test_the_commands_agree(cli):
    kept = [row for row in rows_of("C11,10") if has_a_facet_for_its_sample(row, 10)]
    three = [row for row in kept if row in rows_of("C11,10", where=Filter(slopes=3))]
    assert cli("enumerate", "C11,10", "--extreme", "--count")[1] == f"{len(kept)}\n"
    assert (
        cli("enumerate", "C11,10", "--extreme", "--slopes", "3", "--count")[1] == f"{len(three)}\n"
    )
    assert f"# Extreme when interpolated: {len(kept)} facets\n" in cli("classify", "C11,10")[1]
    cyclic, zero = json.loads(cli("classify", "C11,10", "C5,0", "-f", "json")[1])["census"]
    assert cyclic["extreme"] == len(kept) and "extreme" not in zero
    records = facetcli.classify_table(rows_of("C11,10"), problem="C11,10", where=EXTREME)
    assert [record.row for record in records] == kept


def test_the_open_orbits_of_a_filtered_census_are_shown_by_extreme_facets():
    found = facetcli.census("C16,8", classes="mic", where=EXTREME)
    assert found.open_orbits and set(found.open_orbits.rows) <= set(found.facets.rows)


def test_the_table_starts_as_its_script_and_the_finer_grid_say():
    command = [sys.executable, ROOT / "tables/count_extreme.py", "9"]
    fresh = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    stored = list(csv.DictReader((ROOT / "tables/extreme-functions.csv").read_text().splitlines()))
    assert len(stored) == 27 * 26 // 2
    for (n, r), new, old in zip(SMALL, csv.DictReader(fresh.splitlines()), stored, strict=False):
        kept = [row for row in rows_of(f"C{n},{r}") if has_a_facet_for_its_sample(row, r)]
        slopes = Counter(len({b - a for a, b in pairwise((0, *row[:-1], 0))}) for row in kept)
        assert new.items() <= old.items() and int(old["extreme"]) == len(kept)
        assert all(int(old[f"slopes_{k}"]) == count for k, count in slopes.items())
