"""The vertices and rays of one problem, and the facets on which they lie."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, overload

from facetcli.problems.base import Inequality, Problem
from facetcli.problems.rows import Point, Rational, Row
from facetcli.results.words import counted

_PRODUCTS_AT_ONCE = 1 << 20
_EXACT_IN_FLOATS = 2**53


class VertexList(Sequence[Point]):
    """The vertices in ascending order, each a tuple. The extreme rays are beside them."""

    def __init__(
        self,
        problem: Problem,
        vertices: Sequence[Point],
        rays: Sequence[Point] = (),
        on: Inequality | None = None,
        facets: Sequence[Row] | None = None,
    ) -> None:
        self.problem, self.rays, self._vertices = problem, rays, vertices
        self.on = on  # the facet whose vertices these are, if they are not the polyhedron's
        self.facets = facets  # the rows that `enumerate` lists, if the incidence was asked for

    def __len__(self) -> int:
        return len(self._vertices)

    def __iter__(self) -> Iterator[Point]:
        return iter(self._vertices)

    @overload
    def __getitem__(self, index: int) -> Point: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Point]: ...
    def __getitem__(self, index: int | slice) -> Point | Sequence[Point]:
        return self._vertices[index]

    def __repr__(self) -> str:
        return f"<{self.title}>"

    @property
    def title(self) -> str:
        parts = ["1 vertex" if len(self) == 1 else f"{len(self):,} vertices"]
        parts += [counted(len(self.rays), "ray")] if self.rays else []
        return f"{self.problem}: {' and '.join(parts)}"

    def of_kind(self, kind: str) -> Sequence[Point]:
        return {"vertex": self._vertices, "ray": self.rays}[kind]

    def incidence(self, kind: str = "vertex") -> Iterator[list[int]]:
        """For each `vertex` the facets that it lies on, or for each `ray` those that it runs along.

        A facet is known by its place among `facets`, counted from 1.
        """
        if self.facets is None:
            raise ValueError("this list was made without incidence=True")
        for tight in tight_rows(self.facets, self.of_kind(kind), kind):
            yield [place + 1 for place in tight]


def as_json(value: Rational) -> int | str:
    """A fraction is a string."""
    return value.numerator if value.denominator == 1 else str(value)


def tight_rows(rows: Sequence[Row], points: Sequence[Point], kind: str) -> Iterator[list[int]]:
    """For each `vertex` or `ray`, the places of the rows that it meets with equality.

    >>> list(tight_rows([(1, 2, 2), (1, 0, 0)], [(0, 1), (2, 0)], "vertex"))
    [[0, 1], [0]]
    """
    if not rows:
        yield from ([] for _ in points)
        return
    import numpy

    weight = max(sum(map(abs, row)) for row in rows)
    matrices: dict[type, Any] = {}
    remaining, size = iter(points), max(1, _PRODUCTS_AT_ONCE // max(len(rows), len(rows[0])))
    while block := list(islice(remaining, size)):
        entries = numpy.array(block)
        # Floats multiply far more quickly, and exactly while every partial sum is a small integer.
        is_small = entries.dtype.kind == "i" and (
            weight * max(1, int(entries.max()), -int(entries.min())) < _EXACT_IN_FLOATS
        )
        number = float if is_small else object
        if number not in matrices:
            matrices[number] = numpy.array(rows, dtype=number).T
        matrix = matrices[number]
        left = (entries.astype(float) if is_small else numpy.array(block, object)) @ matrix[:-1]
        for tight in left == (matrix[-1] if kind == "vertex" else 0):
            yield tight.nonzero()[0].tolist()
