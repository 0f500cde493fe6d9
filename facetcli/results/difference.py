"""How a table differs from a fresh enumeration, or from another table."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from facetcli.problems.base import Inequality, Problem
from facetcli.results import columns
from facetcli.results.record import Record
from facetcli.results.report import Report, Result
from facetcli.results.words import counted

Change = Literal["missing", "extra"]


@dataclass(frozen=True, slots=True, repr=False, kw_only=True)
class Mismatch(Record):
    change: Change

    extra_columns = (columns.CHANGE, *Record.extra_columns)


class Relabelled(NamedTuple):
    inequality: Inequality
    id: str | None
    label: str  # in the table
    expected: str


@dataclass(frozen=True)
class Difference(Result):
    """How a table differs from what it is compared with. Bounds and equations do not count."""

    problems: list[Problem]
    matched: int
    missing: list[Record]  # not in the table
    extra: list[Record]  # only in the table
    omitted: list[Record]  # not in the table, but of a class that was to be left out
    repeated: list[Inequality]  # in the table more than once
    labels: list[Relabelled]  # that differ
    # Those of them that name another true derivation. None if that was not looked into.
    other_derivations: list[Relabelled] | None = None
    is_strict: bool = False  # then a wrong label and a repeated row are differences too

    @property
    def same(self) -> bool:
        is_flawed = self.is_strict and (self.wrong_labels or self.repeated)
        return not (self.missing or self.extra or is_flawed)

    @property
    def wrong_labels(self) -> list[Relabelled]:
        """Those that differ, and are not known to name another derivation."""
        supported = set(self.other_derivations or ())
        return [one for one in self.labels if one not in supported]

    def __bool__(self) -> bool:
        """Whether the answer is yes, so that `assert diff(...)` fails on a difference."""
        return self.same

    def as_dict(self) -> dict[str, Any]:
        """The counts, and the labels that differ."""
        supported = set(self.other_derivations or ())

        def described(one: Relabelled) -> dict[str, Any]:
            fields = {
                "problem": one.inequality.problem.name,
                "row": list(one.inequality.row),
                "id": one.id,
                "label": one.label,
                "expected": one.expected,
            }
            if self.other_derivations is None:
                return fields
            return fields | {"supported": one in supported}

        return {
            "same": self.same,
            "matched": self.matched,
            "missing": len(self.missing),
            "extra": len(self.extra),
            "omitted": len(self.omitted),
            "repeated": len(self.repeated),
            "labels": list(map(described, self.labels)),
        }

    def lines(self) -> Iterator[str]:
        for facet, id, label, expected in self.wrong_labels:
            yield (
                f"Label differs on {facet.problem} at {id or facet}: "
                f"the table has '{label}', not '{expected}'"
            )
        yield from (f"Repeated on {row.problem}: {row}" for row in self.repeated)
        problems = counted(len(self.problems), "problem")
        counts = f"{counted(self.matched, 'row')} of {problems} matched"
        if self.omitted:
            counts += f", {len(self.omitted):,} omitted"
        if self.same:
            yield f"No difference: {counts}"
        else:
            if self.is_strict:
                wrong = counted(len(self.wrong_labels), "wrong label")
                counts = f"{wrong}, {len(self.repeated):,} repeated, {counts}"
            yield f"Different: {len(self.missing):,} missing, {len(self.extra):,} extra, {counts}"

    def report(self, for_people: bool) -> Report:
        records, comments = [*self.missing, *self.extra], list(self.lines())
        return Report.of(records, summary=lambda: {"diff": self.as_dict()}, comments=comments)
