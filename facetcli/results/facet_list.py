"""The rows of one problem, as a sequence of records that are only made when they are read."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from typing import TYPE_CHECKING, Any, overload

from facetcli.engines.kernel_rows import PickedRows
from facetcli.problems.arrays import as_array
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.numbers import number
from facetcli.problems.rows import Row
from facetcli.results.columns import SLOPES, Column, column_for
from facetcli.results.record import Equation, Record
from facetcli.results.words import as_sum, counted
from facetcli.verdicts.verdict import trivial_facets

if TYPE_CHECKING:
    from numpy.typing import NDArray
    from pandas import DataFrame

    from facetcli.explain.labelling import Labels

_SHOWN = 30  # rows of a list, in a notebook
_BOUNDS_JUDGED_UP_TO = 200  # variables; past that all the bounds count, facets or not
_KEPT = 200_000  # a longer list makes its records anew from its labels, each time that it is read


class FacetList(Sequence[Record]):
    """The rows of one problem. Derivations are found when the records are first read."""

    def __init__(
        self,
        problem: Problem,
        rows: Sequence[Row],
        labels: Labels | None = None,
        *,
        complete: bool = True,
        orbits: bool = False,
        has_bounds: bool = False,
        equations: Sequence[Row] = (),
    ) -> None:
        self.problem = problem
        self.rows = rows  # in normal form
        self.labels = labels
        self.complete = complete  # false if a limit or a filter has left facets out
        self.orbits = orbits  # one row stands for each orbit
        self.equations = equations  # of an own problem's hull; they are not among the rows
        self.out_of: int | None = None  # the length of the list that a filter took it from
        self.is_terse = False  # a terminal says once what every record says
        self.has_slopes = False  # the records give their numbers of slopes
        self._has_bounds = has_bounds  # some rows may be trivial facets
        self._has_sizes = orbits  # the records give the sizes of their orbits
        self._records: list[Record] | None = None

    @classmethod
    def of(cls, problem: Problem, records: Iterable[Record]) -> FacetList:
        kept = list(records)
        made = cls(problem, [record.row for record in kept])
        made._records = kept
        return made

    def picked(self, numbers: Sequence[int]) -> FacetList:
        """The facets with these numbers, in this order, each with the size of its orbit."""
        labels = self.labels.picked(numbers) if self.labels and numbers else None
        made = FacetList(self.problem, PickedRows(self.rows, numbers), labels)
        made._has_sizes = bool(numbers) and not self.problem.is_own
        return made

    def part(self, numbers: Sequence[int]) -> FacetList:
        """The same list, with only the facets that have these numbers."""
        if len(numbers) == len(self):
            return self
        made = copy(self)
        made.rows, made.complete = PickedRows(self.rows, numbers), False
        made.labels = self.labels.part(numbers) if self.labels else None
        made.out_of = self.out_of or (len(self) if self.complete else None)
        made._records = self._records and [self._records[place] for place in numbers]
        return made

    @property
    def is_bare(self) -> bool:
        """Whether the rows are all that there is to write."""
        has_equations = self._has_bounds and self.equations
        return not (self.labels or self._has_sizes or self._records or has_equations)

    @property
    def has_only_labels(self) -> bool:
        """Whether a writer needs no records, since the rows and `labels` say it all."""
        return self.labels is not None and not (self._has_sizes or self._has_bounds)

    @property
    def title(self) -> str:
        facets = all(record.is_facet for record in self._records or ())
        noun = "orbit" if self.orbits else "facet" if facets else "row"
        more = f" and {counted(len(self.equations), 'equation')}" if self.equations else ""
        return f"{self.problem}: {self.counted(noun)}{more}"

    def written(self) -> Iterator[Record]:
        """Its records, after those of its equations if it has the trivial facets too."""
        if self._has_bounds:
            kind = Equation if self.labels else Record
            yield from (kind(Inequality(self.problem, row)) for row in self.equations)
        yield from self

    def comments(self) -> list[str]:
        """What the written records leave unsaid about the hull."""
        problem = self.problem
        said = ["empty: no point is feasible"] if problem.is_empty else []
        if self.equations and not problem.dimension:
            said.append("a single point, so it has no facets")
        unwritten = () if self._has_bounds else self.equations
        return said + [f"equation: {as_sum(problem, row, '=')}" for row in unwritten]

    @property
    def lacks_its_only_facets(self) -> bool:
        """Whether an own problem has facets, which are all bounds and were left out."""
        is_blank = self.complete and not (self.rows or self._has_bounds)
        return self.problem.is_own and is_blank and bool(self.bounds_left_out())

    def counted(self, noun: str) -> str:
        if self.out_of:
            return f"{len(self):,} of {counted(self.out_of, noun)}"
        return counted(len(self), noun) + ("" if self.complete else " (a partial list)")

    def bounds_left_out(self) -> list[Row]:
        """Those that the polyhedron needs beside these rows."""
        problem = self.problem
        is_judged = self.complete and problem.width <= _BOUNDS_JUDGED_UP_TO
        bounds = trivial_facets(problem) if is_judged else problem.bounds()
        listed = {row for row in self.rows if not any(row[:-1]) or problem.bound_name(row)}
        return [row for row in bounds if row not in listed]

    def columns(self) -> list[Column]:
        """Those in which some record has a value, in the order of their first use."""
        are_alike = self._records is None and not self._has_bounds
        if self.labels:
            self.labels.routes()  # all are needed, so the first is not sought on its own
        records = self[:1] if are_alike else self
        keys = dict.fromkeys(key for record in records for key in record.fields())
        return list(map(column_for, keys))

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Record]:
        if self._records is not None:
            yield from self._records
            return
        kept = []
        for record in self._made(range(len(self))):
            if len(self) <= _KEPT:
                kept.append(record)
            yield record
        self._records = kept or None

    @overload
    def __getitem__(self, index: int) -> Record: ...
    @overload
    def __getitem__(self, index: slice) -> list[Record]: ...
    def __getitem__(self, index: int | slice) -> Record | list[Record]:
        if self._records is not None:
            return self._records[index]
        if isinstance(index, slice):
            return list(self._made(range(len(self))[index]))
        return next(self._made([range(len(self))[index]]))

    def __contains__(self, given: object) -> bool:
        """For a record, an inequality, or numbers in any scaling or tilting, also as a text."""
        problem = self.problem
        if isinstance(given, Record | Inequality):
            return given.problem == problem and given.row in self.rows
        if isinstance(given, str):
            sense = next((sign for sign in (">=", "<=") if sign in given), None)
            words = re.split(r"(?:[\s,]|[<>]=)+", given.strip())
            return problem.inequality(map(number, words), sense).row in self.rows
        return isinstance(given, Iterable) and problem.inequality(given).row in self.rows

    def to_numpy(self) -> NDArray[Any]:
        """A line for each row: its coefficients, then its right-hand side."""
        return self.__array__()

    def to_pandas(self) -> DataFrame:
        """A column for each variable, then `rhs`, `label`, `status`, `tier` and `slopes`."""
        from facetcli.results.frames import data_frame

        if not self.labels:
            return data_frame(self.problem, self.rows, ((r.label, r.status, r.tier) for r in self))
        said = ((r.label, r.status_on(self.problem), r.tier) for r in self.labels.routes())
        return data_frame(self.problem, self.rows, said)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return as_array(list(self.rows), dtype).reshape(len(self), self.problem.width + 1)

    def __repr__(self) -> str:
        return f"<{self.title}>"

    def _repr_html_(self) -> str:
        from facetcli.results.notebook import html_table

        more = f"; the first {_SHOWN} are shown" if len(self) > _SHOWN else ""
        rows = [(record.row, record.label or record.verdict) for record in self[:_SHOWN]]
        return html_table(self.problem, rows, self.title + more)

    def _made(self, numbers: Sequence[int]) -> Iterator[Record]:
        problem = self.problem
        if self.labels:
            for derivation in self.labels.derivations(numbers):
                facet, row = derivation.inequality, derivation.row
                extra = {SLOPES.key: problem.slopes(row)} if self.has_slopes else {}
                yield Record(facet, derivation, orbit_size=self._orbit_size(row), extra=extra)
        else:
            for row in map(self.rows.__getitem__, numbers):
                yield Record(Inequality(problem, row), orbit_size=self._orbit_size(row))

    def _orbit_size(self, row: Row) -> int | None:
        return self.problem.symmetry.orbit_size(row) if self._has_sizes else None
