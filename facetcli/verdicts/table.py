"""A table as read: its rows in normal form, each with the place that it came from."""

from dataclasses import dataclass, field
from typing import NamedTuple

from facetcli.problems.base import Inequality, Problem
from facetcli.problems.rows import Rational


class Typed(NamedTuple):
    """A row as it was given, before any scaling or tilting. It may lack its right-hand side."""

    values: tuple[Rational, ...]
    sense: str | None = None

    @staticmethod
    def unless_normal(row: list[Rational], sense: str | None, normal: Inequality) -> "Typed | None":
        is_normal = tuple(row) == normal.row and sense in (None, normal.sense)
        return None if is_normal else Typed(tuple(row), sense)


@dataclass(frozen=True, slots=True)
class Entry:
    inequality: Inequality
    place: str = ""  # the file and the line
    rounded: Inequality | None = None  # what --rationalize would make of it, if that differs
    id: str | None = None
    label: str | None = None  # as the file gives it
    hits: int | None = None
    typed: Typed | None = None  # if that is not the normal form
    is_bare: bool = False  # it was only numbers, so nothing said which is which


@dataclass
class Table:
    """The rows of a file. `notes` says what was in the file but is no row."""

    entries: list[Entry] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)  # in order, also those without rows
    notes: list[str] = field(default_factory=list)

    def __add__(self, other: "Table") -> "Table":
        problems = list(dict.fromkeys(self.problems + other.problems))
        return Table(self.entries + other.entries, problems, self.notes + other.notes)


def entry_of(problem: Problem, values: list[Rational]) -> Entry:
    inequality = problem.inequality(values)
    return Entry(inequality, typed=Typed.unless_normal(values, None, inequality))
