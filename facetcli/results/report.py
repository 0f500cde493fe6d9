"""What a writer is given: a `Report` for answers that are rows of problems, a `VertexReport`
for lists of points, or else a `Sheet`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter
from typing import Any, ClassVar, NamedTuple

from facetcli.problems.base import Problem
from facetcli.results.columns import Column
from facetcli.results.facet_list import FacetList
from facetcli.results.record import Record
from facetcli.results.vertex_list import VertexList


class Result(ABC):
    """An answer that `render`, `to_text` and `write` take."""

    @abstractmethod
    def report(self, for_people: bool) -> Report | VertexReport | Sheet:
        """What is written of it. The formats `table` and `plain` are for people."""


@dataclass
class Report(Result):
    lists: Iterable[FacetList]  # may be computed as it is read, so the next two come beforehand
    problems: Sequence[Problem]
    columns: Sequence[Column]
    # The further keys of a JSON document. An iterator among the values is written as a list.
    summary: Callable[[], dict[str, Any]] = dict
    comments: Sequence[str] = ()  # the same for people, after the rows
    form: str = "normal"

    @classmethod
    def of(cls, records: Iterable[Record], problems: Sequence[Problem] = (), **more: Any) -> Report:
        """Records in their order, and an empty list for each of the problems that has none."""
        runs = groupby(records, attrgetter("problem"))
        lists = [FacetList.of(problem, run) for problem, run in runs]
        present = {facets.problem for facets in lists}
        lists += [FacetList(problem, []) for problem in problems if problem not in present]
        return cls.of_lists(lists, **more)

    @classmethod
    def of_lists(cls, lists: Sequence[FacetList], **more: Any) -> Report:
        columns = dict.fromkeys(column for facets in lists for column in facets.columns())
        return cls(lists, [facets.problem for facets in lists], list(columns), **more)

    def report(self, for_people: bool) -> Report:
        return self


class VertexReport(NamedTuple):
    lists: Iterable[VertexList]  # may be computed as it is read, so the next two come beforehand
    problems: Sequence[Problem]
    has_incidence: bool


class Line(NamedTuple):
    text: str
    heading: str = ""  # goes first, in bold
    is_prose: bool = False  # is indented, and wraps
    brief: str | None = None  # stands for the text in the format `table`


class Sheet(Result):
    """An answer that is a few objects for programs, and some lines for people."""

    subject: ClassVar[str]  # what it is, for an error
    json_key: ClassVar[str]
    json_indent: ClassVar[int | None] = None
    csv_header: ClassVar[tuple[str, ...]] = ()  # none, if its objects are not flat

    @abstractmethod
    def objects(self) -> Iterable[dict[str, Any]]: ...

    @abstractmethod
    def lines(self) -> Iterable[Line]: ...

    def csv_objects(self) -> Iterable[dict[str, Any]]:
        return self.objects()

    def overview(self) -> list[tuple[str, str, str]]:
        """A table that a terminal shows before the lines: names, problems and summaries."""
        return []

    def lines_on_a_terminal(self) -> Iterable[Line]:
        return self.lines()

    def report(self, for_people: bool) -> Sheet:
        return self
