"""What a writer is given."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from facetcli.explain.record import FacetList, Record
from facetcli.problems.base import Problem


@dataclass
class Report:
    lists: Iterable[FacetList]  # may be computed as it is read, so the next two come beforehand
    problems: Sequence[Problem]
    fields: Sequence[str]  # the keys that records have beyond the row and the derivation
    form: str = "normal"
    summary: dict[str, Any] = field(default_factory=dict)  # further keys of a JSON document
    comments: list[str] = field(default_factory=list)  # the same for people, after the rows

    @classmethod
    def of(cls, records: Iterable[Record], problems: Sequence[Problem] = ()) -> "Report":
        """Records in their order, and an empty list for each of the problems that has none."""
        lists = [FacetList._of(key, group) for key, group in groupby(records, lambda r: r.problem)]
        present = {facets.problem for facets in lists}
        lists += [FacetList(problem, []) for problem in problems if problem not in present]
        return cls.of_lists(lists)

    @classmethod
    def of_lists(cls, lists: Sequence[FacetList]) -> "Report":
        records = (record for facets in lists if not facets._bare for record in facets)
        fields = dict.fromkeys(key for record in records for key in record.fields())
        return cls(lists, [facets.problem for facets in lists], list(fields))
