"""The unexplained facets of a list, one for each orbit. There may be millions."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from facetcli.engines.kernel_rows import PickedRows
from facetcli.explain.derivation import UNEXPLAINED
from facetcli.problems.arrays import array_of, each_row, fits_an_array
from facetcli.problems.base import Problem
from facetcli.problems.rows import Row
from facetcli.results.facet_list import FacetList

_ROWS_AT_ONCE = 4096
_WORTH_AN_ARRAY = 200  # rows


def open_orbits(facets: FacetList) -> FacetList:
    """The first unexplained facet of each orbit, in the order of `graphs.simplicity`."""
    assert facets.labels
    problem, (distinct, places) = facets.problem, facets.labels.outcomes
    is_open = [outcome.route.status_on(problem) == UNEXPLAINED for outcome in distinct]
    numbers = array("I", (number for number, place in enumerate(places) if is_open[place]))
    if problem.symmetry:
        numbers = array("I", _first_of_each_orbit(problem, facets.rows, numbers))
    variety = problem.graphs.variety
    equally_simple: dict[tuple[int, int], array[int]] = defaultdict(lambda: array("I"))
    for number, row in zip(numbers, PickedRows(facets.rows, numbers), strict=True):
        equally_simple[variety(row), row[-1]].append(number)
    groups = (equally_simple[key] for key in sorted(equally_simple))
    picked = facets.picked(array("I", chain.from_iterable(groups)))
    picked.is_terse, picked.has_slopes = True, facets.labels.has_tiers
    return picked


def _first_of_each_orbit(
    problem: Problem, rows: Sequence[Row], numbers: Sequence[int]
) -> Iterator[int]:
    seen: set[Row] = set()
    for start in range(0, len(numbers), _ROWS_AT_ONCE):
        part = numbers[start : start + _ROWS_AT_ONCE]
        least_rows = _least_images(problem, [rows[number] for number in part])
        for number, least in zip(part, least_rows, strict=True):
            if least not in seen:
                seen.add(least)
                yield number


def _least_images(problem: Problem, rows: list[Row]) -> Iterable[Row]:
    if len(rows) >= _WORTH_AN_ARRAY and all(map(fits_an_array, rows)):
        return each_row(problem.symmetry.least_images(array_of(rows, problem.width + 1)))
    return (problem.symmetry.least(row) for row in rows)
