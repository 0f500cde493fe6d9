"""A table as read: its rows in normal form, each with the place that it came from."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from facetcli.problems.base import Inequality, Problem
from facetcli.problems.rows import Rational


class Typed(NamedTuple):
    """A row as it was given, before any scaling or tilting. It may lack its right-hand side."""

    values: tuple[Rational, ...]
    sense: str | None = None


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


def entry_of(
    problem: Problem, values: list[Rational], sense: str | None = None, **fields: Any
) -> Entry:
    inequality, given = problem.inequality(values, sense), tuple(values)
    is_normal = given == inequality.row and sense in (None, inequality.sense)
    return Entry(inequality, typed=None if is_normal else Typed(given, sense), **fields)
