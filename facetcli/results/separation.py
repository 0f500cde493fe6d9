"""The answer to a separation problem."""

from dataclasses import dataclass
from typing import Any

from facetcli.problems.base import Problem
from facetcli.results import columns
from facetcli.results.record import Record
from facetcli.results.report import Report, Result


@dataclass(frozen=True, slots=True, repr=False, kw_only=True)
class MostViolated(Record):
    method: str

    extra_columns = (columns.METHOD, *Record.extra_columns)

    def __bool__(self) -> bool:
        """That the point is cut off is the yes, be the inequality a facet or not."""
        return True


@dataclass(frozen=True)
class Separation(Result):
    problem: Problem
    among: str  # the class that was searched
    record: Record | None  # its most violated inequality, if the point violates any
    remarks: tuple[str, ...] = ()  # on the point and on the search
    doubt: str | None = None  # why the lack of a record does not prove that none is violated

    @property
    def inside(self) -> bool | None:
        """Whether the point lies in the polyhedron; None if the search does not tell."""
        if self.record or self.problem.dimension < 0:
            return False
        return True if self.among == "all" and not self.doubt else None

    @property
    def notes(self) -> list[str]:
        """Why there is no record, if there is none."""
        if self.record:
            return []
        if self.inside:
            return [f"nothing to separate: the point is inside {self.problem}"]
        if self.doubt:
            return [f"nothing to separate: {self.doubt}"]
        return [
            f"no inequality of this class is violated ({in_words(self.among)}); the point may "
            "still lie outside, which --exact decides"
        ]

    def as_dict(self) -> dict[str, Any]:
        return {"class": self.among, "inside": self.inside}

    def report(self, for_people: bool) -> Report:
        records = [self.record] if self.record else []
        return Report.of(records, [self.problem], summary=lambda: {"separation": self.as_dict()})


@dataclass(frozen=True)
class Separations(Result):
    """Those of the points of a file, by their places in it, which are the records' ids."""

    problem: Problem
    by_place: dict[str, Separation]

    def report(self, for_people: bool) -> Report:
        found = self.by_place.items()
        records = [one.record.from_file(place, None, None) for place, one in found if one.record]
        each = [{"id": place} | one.as_dict() for place, one in found]
        return Report.of(records, [self.problem], summary=lambda: {"separations": each})


def in_words(among: str) -> str:
    return "all facets" if among == "all" else f"the {among} inequalities"
