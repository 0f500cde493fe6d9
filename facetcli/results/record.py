"""A record: an inequality with all that a command has to say about it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, Self

from facetcli.explain.compatibility import is_as_first_released
from facetcli.explain.derivation import UNEXPLAINED, Derivation, as_json
from facetcli.explain.first_paper import first_papers_derivation
from facetcli.problems.arrays import as_array
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.rows import Row
from facetcli.results import columns
from facetcli.results.columns import Column, column_for
from facetcli.results.words import flat, naming_keys
from facetcli.verdicts.verdict import Verdict

if TYPE_CHECKING:
    from numpy.typing import NDArray


@dataclass(frozen=True, slots=True)
class Record:
    """An inequality and its derivation. A subclass adds what one kind of answer has to say."""

    inequality: Inequality
    derivation: Derivation | None = None  # none without labels, and for a row that is no facet
    verdict: Verdict | None = None
    orbit_size: int | None = None
    hits: int | None = None
    violation: Fraction | None = None
    extra: dict[str, Any] = field(default_factory=dict, hash=False)  # the `extra_columns` by key
    id: str | None = None  # of its row in a file
    given_label: str | None = None  # the file's, if it differs
    hint: str | None = None

    # Each has an attribute of the same name.
    extra_columns: ClassVar[tuple[Column, ...]] = (columns.ID, columns.GIVEN_LABEL, columns.HINT)

    def __post_init__(self) -> None:
        if not self.extra:
            object.__setattr__(self, "extra", _values_of(self, self.extra_columns))

    def from_file(self, id: str | None, given_label: str | None, hint: str | None) -> Self:
        """The same record, with what there is to say about its row in a file."""
        return replace(self, id=id, given_label=given_label, hint=hint, extra={})

    @property
    def problem(self) -> Problem:
        return self.inequality.problem

    @property
    def row(self) -> Row:
        return self.inequality.row

    @property
    def coefficients(self) -> Row:
        return self.inequality.coefficients

    @property
    def rhs(self) -> int:
        return self.inequality.rhs

    @property
    def slopes(self) -> int | None:
        """The number of different ones. None on a product of groups, and on an own problem."""
        return self.problem.slopes(self.row)

    @property
    def label(self) -> str | None:
        return self.derivation.label if self.derivation else None

    @property
    def other_label(self) -> str | None:
        """The name that the first paper gives it, where the label is a later and wider class."""
        found = first_papers_derivation(self.derivation)
        return found.label if found else None

    @property
    def status(self) -> str | None:
        return self.derivation.status if self.derivation else None

    @property
    def tier(self) -> str | None:
        return self.derivation.tier if self.derivation else None

    @property
    def is_facet(self) -> bool:
        return self.verdict is None or self.verdict.kind == "facet"

    def __bool__(self) -> bool:
        """Whether it is a facet, so that `assert verify(...)` fails on any other row."""
        return self.is_facet

    def fractions(self) -> tuple[Fraction, ...]:
        """The row scaled to right-hand side 1."""
        return self.inequality.fractions()

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return as_array(self.row, dtype)

    def fields(self) -> dict[str, Any]:
        """Its values beyond the row and the derivation, by the keys of their columns."""
        found: dict[str, Any] = {}
        if self.derivation and self.derivation.is_trivial:
            found[columns.TRIVIAL.key] = True
        elif self.derivation and self.is_facet:
            found |= self.problem.features(self.row)
        if verdict := self.verdict:
            found[columns.VERDICT.key] = verdict.kind
            found[columns.TRIVIAL.key] = verdict.trivial
            found[columns.REASON.key] = verdict.reason or None
            found[columns.WITNESS.key] = verdict.witness
            found[columns.DIMENSION.key] = verdict.dimension
            found[columns.POINTS.key] = verdict.points
        found |= _values_of(self, _OF_ANY_RECORD) | self.extra
        return {key: value for key, value in found.items() if value is not None}

    def as_dict(self) -> dict[str, Any]:
        """The record as JSON holds it."""
        record = naming_keys(self.problem) | {"row": list(self.row), "sense": self.inequality.sense}
        derivation = self.derivation
        if derivation is None and not self.is_facet:
            derivation = Derivation(UNEXPLAINED, self.inequality)
        if derivation:
            record |= {"label": derivation.label, "status": derivation.status}
            if derivation.tier and not is_as_first_released(derivation):
                record["tier"] = derivation.tier
            record["derivation"] = derivation.as_dict()
        record |= {key: as_json(value) for key, value in self.fields().items()}
        if self.verdict and self.verdict.combination:  # too much for a cell, so it is no field
            parts = [part._asdict() for part in self.verdict.combination]
            record[columns.COMBINATION.key] = as_json(parts)
        return record

    def remarks(self, in_a_table: bool = False) -> list[str]:
        """What is said beside the row: the label, then a few words for each value."""
        said = [self.label]
        for key, value in self.fields().items():
            column = column_for(key)
            if column is columns.VERDICT:
                said.append(str(self.verdict))
            elif in_a_table or not column.only_in_tables:
                said.append(column.said(value))
        if self.derivation and self.derivation.is_trivial and not self.verdict:
            said.append(f"trivial: {self.derivation.trivial_bound}")
        return [words for words in said if words]

    def table_remarks(self, for_the_eye: bool) -> list[str]:
        """Those of the format `table`, which a program may read unless it is for the eye."""
        said = self.remarks(in_a_table=True)
        may_add = for_the_eye or not is_as_first_released(self.derivation)
        if may_add and (other := self.other_label):
            said.insert(1, f"also {other}")
        return said

    def certificate_lines(self) -> list[str]:
        if self.verdict is None:
            return []
        if (parts := self.verdict.combination) is None:
            return [f"point {flat(point)}" for point in self.verdict.points or ()]
        if not parts:
            return [f"no combination: {self._why_no_combination()}"]
        lines = [f"combination: {self.inequality} is the sum of"]
        for weight, row, sense in parts:
            bound = sense != "=" and self.problem.bound_name(row)
            name = f" (the bound {bound})" if bound else ""
            lines.append(f"{weight} times {flat(row[:-1])} {sense} {row[-1]}{name}")
        return lines

    def _why_no_combination(self) -> str:
        if self.problem.is_empty:
            return "no point is feasible"
        if any(self.row):
            return "it holds everywhere, and no other valid inequalities add up to it"
        return "it is an equation of the polyhedron, and only equations add up to one"

    def details(self, width: int | None = None) -> Iterator[str | Derivation]:
        """The lines and trees below the row. A sketch among them keeps within the width."""
        return iter(())

    def __repr__(self) -> str:
        said = "; ".join(str(part) for part in (self.label, self.verdict) if part)
        comment = f"  # {said}" if said else ""
        return f"<{self.problem}: {self.inequality}{comment}>"

    def _repr_html_(self) -> str:
        from facetcli.results.notebook import element, html_table

        tree = element("pre", self.derivation) if self.derivation else ""
        rows = [(self.row, self.label or self.verdict)]
        return html_table(self.problem, rows, self.problem.name) + tree


@dataclass(frozen=True, slots=True, repr=False)
class Equation(Record):
    """One that holds on the whole hull of an own problem."""

    @property
    def label(self) -> str:
        return "equation"

    def as_dict(self) -> dict[str, Any]:
        return Record.as_dict(self) | {"label": self.label}


def _values_of(holder: object, wanted: tuple[Column, ...]) -> dict[str, Any]:
    """Those that it has, by key."""
    return {c.key: value for c in wanted if (value := getattr(holder, c.key)) is not None}


_OF_ANY_RECORD = (columns.ORBIT_SIZE, columns.HITS, columns.VIOLATION)
