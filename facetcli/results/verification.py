"""The verdicts on a table, and whether it holds every facet."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from facetcli.results.record import Record
from facetcli.results.report import Report, Result
from facetcli.results.words import counted


@dataclass(frozen=True)
class Verification(Result):
    records: list[Record]  # one for each row, in the table's order
    missing: list[Record] | None  # the facets that it lacks, if that was asked

    @property
    def passed(self) -> bool:
        """Whether every row is a facet, and none is known to be missing."""
        return not self.missing and all(record.is_facet for record in self.records)

    def __bool__(self) -> bool:
        return self.passed

    def lines(self) -> Iterator[str]:
        if len(self.records) > 1:
            kinds = Counter(record.verdict.kind for record in self.records if record.verdict)
            counts = ", ".join(f"{count:,} {kind}" for kind, count in sorted(kinds.items()))
            yield f"Verdicts on {counted(len(self.records), 'row')}: {counts}"
        if self.missing:
            yield f"Not complete: {counted(len(self.missing), 'facet')} missing"
        elif self.missing is not None:
            yield "Complete: the input holds every facet"

    def report(self, for_people: bool) -> Report:
        records = [*self.records, *(self.missing or ())]
        summary = {} if self.missing is None else {"complete": not self.missing}
        return Report.of(records, summary=lambda: summary, comments=list(self.lines()))
