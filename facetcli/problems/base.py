"""What every problem offers, and an inequality in a problem's normal form."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from numbers import Rational as AnyRational
from typing import TYPE_CHECKING, Any, ClassVar

from facetcli.errors import InputError, quoted
from facetcli.problems.arrays import RowArray, as_array, primitive_rows
from facetcli.problems.cone import Solver
from facetcli.problems.family import Family, Variable
from facetcli.problems.graphs import Graphs
from facetcli.problems.points import IntegerPoints
from facetcli.problems.rows import (
    Point,
    Rational,
    Row,
    cleared,
    primitive,
    unit_vector,
    with_unit_rhs,
)
from facetcli.problems.symmetry import Symmetry
from facetcli.problems.vertices import Poll, VertexSource

if TYPE_CHECKING:
    from numpy.typing import NDArray

FORMS = ("normal", "unit", "superadditive")


class Problem(ABC):
    """A polyhedron: its variables, the normal form of its rows, its symmetries and its points."""

    family: ClassVar[Family]
    sense: ClassVar[str] = ">="
    is_own: ClassVar[bool] = False  # a user has stated it, and named its variables

    @classmethod
    @abstractmethod
    def named(cls, text: str) -> Iterable[Problem]:
        """Those that this text, after the family's letter, stands for; none if it is no name."""

    @property
    @abstractmethod
    def name(self) -> str: ...

    @property
    @abstractmethod
    def order(self) -> int:
        """The measure of size in which the limits are stated."""

    @property
    @abstractmethod
    def columns(self) -> Sequence[Variable]:
        """The variables, in the order of a row's coefficients."""

    @cached_property
    def width(self) -> int:
        return len(self.columns)

    @property
    def variables(self) -> list[str]:
        return [variable.name for variable in self.columns]

    @property
    def upper_bound(self) -> int | None:
        """That of every variable."""
        return 1 if all(variable.kind == "binary" for variable in self.columns) else None

    @property
    def is_in_reach(self) -> bool:
        """Whether it may be listed without --force."""
        return self.order <= self.family.listed

    @property
    def size(self) -> tuple[int, int]:
        """Orders problems by how far a derivation has been reduced."""
        return (self.order, 1)

    @property
    @abstractmethod
    def target(self) -> int:
        """What the weights must add up to, or be compared with."""

    @cached_property
    def defining_row(self) -> Row:
        return (*(variable.weight for variable in self.columns), self.target)

    @property
    def equations(self) -> list[Row]:
        """The rows that hold with equality on the whole polyhedron."""
        return []

    @property
    def fixed(self) -> list[int]:
        """The positions of the variables that are 0 on the whole polyhedron."""
        return []

    @property
    def is_empty(self) -> bool:
        return False

    @property
    def dimension(self) -> int:
        return self.width - len(self.equations)

    @property
    def remarks(self) -> list[str]:
        """What a user should be told about this instance."""
        return []

    def __str__(self) -> str:
        return self.name

    def __getstate__(self) -> dict[str, Any]:
        """What it has worked out about itself is not sent to other processes."""
        kind = type(self)
        return {key: value for key, value in vars(self).items() if not hasattr(kind, key)}

    # Rows

    def normal_form(self, row: Sequence[int]) -> Row:
        return primitive(row)

    def normal_forms(self, rows: RowArray) -> RowArray:
        return primitive_rows(rows)

    def implied_rhs(self, coefficients: Sequence[Rational]) -> Rational | None:
        """The right-hand side of any nontrivial facet with these coefficients, if that is fixed."""
        return None

    def inequality(self, values: Iterable[Any], sense: str | None = None) -> Inequality:
        """The inequality with these exact entries, in any scaling or tilting."""
        row = list(values)
        is_whole = set(map(type, row)) <= {int}
        if not is_whole:
            row = list(map(exact, row))
        if len(row) != self.width + 1:
            rhs = self.implied_rhs(row) if len(row) == self.width else None
            if rhs is None:
                last = "the right-hand side"
                if self.implied_rhs([0] * self.width) is not None:
                    last += ", which may be left out"
                raise InputError(
                    f"a row of {self} has {self.width + 1} entries ({self.width} coefficients and "
                    f"{last}), not {len(row)}"
                )
            row.append(rhs)
        if sense not in (None, ">=", "<="):
            raise InputError(f"the sense is >= or <=, not {quoted(sense)}")
        if sense not in (None, self.sense):
            row = [-entry for entry in row]
        return Inequality(self, self.normal_form(row if is_whole else cleared(row)))

    def sense_of(self, row: Row) -> str:
        """An own problem's equations are listed among its rows. None of them is in normal form."""
        return "=" if self.is_own and row in self.equations else self.sense

    def form(self, row: Row, name: str) -> tuple[Sequence[Rational], str]:
        """A row in normal form as it reads in the form with this name, and its sense."""
        if name == "normal":
            return row, self.sense_of(row)
        if name == "unit":
            return with_unit_rhs(row), self.sense_of(row)
        if name in FORMS:
            raise InputError(f"the {name} form exists on K(n) only, not on {self}")
        raise InputError(f"the form is normal, unit or superadditive, not {quoted(name)}")

    def bounds(self) -> Iterator[Row]:
        """The bounds on the variables, not in normal form."""
        return (unit_vector(self.width + 1, p) for p in range(self.width))

    def bound_name(self, row: Row) -> str | None:
        """The trivial bound that a row in normal form states, if any."""
        if row[-1] != 0 or sum(map(abs, row)) != 1 or 1 not in row:
            return None
        return f"{self.variables[row.index(1)]} >= 0"

    @property
    def rhs_index(self) -> int | None:
        """The i for which one step of length i reaches the right-hand side."""
        return None

    def features(self, row: Row) -> dict[str, Any]:
        """What is reported of every labelled facet, under the family's keys."""
        return {}

    def slopes(self, row: Row) -> int | None:
        """The number of different ones in a row's graph, if its variables lie on a line."""
        return None if self.is_own or self.graphs.grid else self.graphs.slopes(row)

    @property
    def has_interpolations(self) -> bool:
        """Whether a facet's graph is a minimal function of the infinite group problem."""
        return False

    def is_multi_row(self, row: Row) -> bool:
        """Whether a facet comes from no cyclic quotient, and so from no single row."""
        return False

    # Parts

    @property
    def symmetry(self) -> Symmetry:
        return Symmetry()

    @property
    def graphs(self) -> Graphs:
        return Graphs(self.defining_row)

    @property
    @abstractmethod
    def points(self) -> IntegerPoints: ...

    def has_facet(self, row: Row) -> bool:
        """Whether a row in normal form is a facet other than a trivial one."""
        if self.bound_name(row):
            return False
        face = self.points.face(row)
        return face.witness is None and 0 <= face.dimension == self.dimension - 1

    # Vertices

    @property
    def vertex_order(self) -> int:
        """The measure of size in which the limit for vertices is stated."""
        return self.order

    def vertex_source(self, poll: Poll) -> VertexSource:
        raise self._lacks_vertices()

    def extreme_rays(self) -> Sequence[Point]:
        """In coprime integers, in ascending order."""
        raise self._lacks_vertices()

    def _lacks_vertices(self) -> InputError:
        return InputError(f"there is no method for the vertices and rays of {self}")


class ByOtherCones(Problem):
    """A problem without a cone of its own, which picks its facets from the rays of others."""

    @abstractmethod
    def least_facets(self, solve: Solver) -> list[Row]:
        """The least of each orbit, in ascending order."""


def require_master(problem: Problem, what: str) -> None:
    if problem.is_own:
        raise InputError(f"{what} is for master problems such as C7,6 or K9, not for {problem}")


def exact(value: object) -> Rational:
    """An integer or fraction of Python's or numpy's as one of Python's. Floats must be whole."""
    if isinstance(value, AnyRational):
        if value.denominator == 1:
            return int(value.numerator)
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    raise InputError(f"{quoted(value)} is not exact: give an integer or a Fraction")


@dataclass(frozen=True, slots=True)
class Inequality:
    """A row of a problem, in normal form. Make one with `Problem.inequality`."""

    problem: Problem
    row: Row

    def __hash__(self) -> int:
        return hash(self.row)

    @property
    def coefficients(self) -> Row:
        return self.row[:-1]

    @property
    def rhs(self) -> int:
        return self.row[-1]

    @property
    def sense(self) -> str:
        return self.problem.sense_of(self.row)

    def form(self, name: str) -> tuple[Sequence[Rational], str]:
        """The row and its sense in the form `normal`, `unit` or `superadditive`."""
        return self.problem.form(self.row, name)

    def fractions(self) -> tuple[Fraction, ...]:
        """The row scaled to right-hand side 1; one that is 0 or negative becomes 0 or -1."""
        return with_unit_rhs(self.row)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return as_array(self.row, dtype)

    def __str__(self) -> str:
        return f"{' '.join(map(str, self.coefficients))} {self.sense} {self.rhs}"
