"""The simplest image of a facet under the automorphisms, and the order of its slopes."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from facetcli.errors import InputError
from facetcli.problems.arrays import as_array, fits_an_array
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.rows import Row

_ROWS_AT_ONCE = 4096

Shape = tuple[int, ...]  # for each segment, the rank of its slope: 1 for the lowest


class Segments(NamedTuple):
    """The straight pieces of a row's graph, from left to right."""

    shape: Shape
    lengths: tuple[int, ...]

    @classmethod
    def of(cls, facet: Inequality) -> "Segments":
        values = [value for _, value in facet.problem.graphs.points(facet.row)]
        steps = groupby(b - a for a, b in pairwise(values))
        slopes, lengths = zip(*((slope, len(list(run))) for slope, run in steps), strict=True)
        ranks = {slope: rank for rank, slope in enumerate(sorted(set(slopes)), 1)}
        return cls(tuple(map(ranks.__getitem__, slopes)), lengths)


def require_units(problem: Problem) -> None:
    if not isinstance(problem, Cyclic):
        raise InputError(f"--simplest renumbers by a unit, so it is for C(n,r), not for {problem}")


def units_of(problem: Problem) -> Sequence[int]:
    return problem.units if isinstance(problem, Cyclic) else [1]


def image(facet: Inequality, unit: int) -> Inequality:
    """As `map auto u=unit`."""
    return facet.problem.renumbered(facet.row, unit) if isinstance(facet.problem, Cyclic) else facet


def simplest_units(problem: Problem, rows: Sequence[Row]) -> Iterator[list[int]]:
    """For each row, the units whose images have the fewest slopes, and then breakpoints."""
    import numpy

    units, n = numpy.array(units_of(problem)), problem.order
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        part = rows[start : start + _ROWS_AT_ONCE]
        graphs = [[value for _, value in problem.graphs.points(row)] for row in part]
        values = as_array(graphs, None if all(map(fits_an_array, part)) else object)
        costs = []
        for unit in units:
            slopes = numpy.diff(values[:, [*(unit * numpy.arange(n) % n), n]])
            breakpoints = (numpy.diff(slopes) != 0).sum(axis=1)
            costs.append(n * (numpy.diff(numpy.sort(slopes)) != 0).sum(axis=1) + breakpoints)
        are_least = numpy.array(costs) == numpy.min(costs, axis=0)
        yield from (units[chosen].tolist() for chosen in are_least.T)


def tied_images(problem: Problem, rows: Sequence[Row]) -> Iterator[list[Inequality]]:
    """For each row, all its simplest images. A mirror image always ties."""
    for row, units in zip(rows, simplest_units(problem, rows), strict=True):
        yield [image(Inequality(problem, row), unit) for unit in units]
