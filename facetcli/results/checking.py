"""The records of given rows: their verdicts and derivations, and what their file said of them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import TypeVar

from facetcli.engines.options import Run
from facetcli.engines.processes import Processes
from facetcli.engines.session import Session
from facetcli.errors import at
from facetcli.explain.labelling import Labelling
from facetcli.explain.mixed import Explanations
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.rows import Row
from facetcli.results.record import Record
from facetcli.verdicts.evidence import as_given, layout_hint, rounding_hint
from facetcli.verdicts.table import Entry
from facetcli.verdicts.verdict import Verdict, judge

R = TypeVar("R", bound=Record)

_ENTRIES_A_TASK = 10_000  # of rows: a fraction of a second
_MOST_LAYOUT_HINTS = 1000  # rows are tried in other layouts, each of which takes three verdicts


def verified(
    entries: Sequence[Entry], labelling: Labelling | None, run: Run, certificate: bool = False
) -> list[Record]:
    """A facet that is too large to search from gets its verdict and no derivation."""
    verdicts = verdicts_on(entries, run, certificate)
    derivations = {}
    if labelling:
        facets = [row for row, verdict in verdicts.items() if verdict.kind == "facet"]
        explanations = Explanations(facets, labelling)
        derivations = {facet: explanations.within_limits(facet) for facet in facets}
    records = {row: Record(row, derivations.get(row), verdict) for row, verdict in verdicts.items()}
    failures = count()
    return [
        about_entry(record, entry, record.is_facet or next(failures) < _MOST_LAYOUT_HINTS)
        for entry in entries
        for record in [records[entry.inequality]]
    ]


def verdicts_on(
    entries: Sequence[Entry], run: Run, certificate: bool = False
) -> dict[Inequality, Verdict]:
    first_entries: dict[Inequality, Entry] = {}
    for entry in entries:
        first_entries.setdefault(entry.inequality, entry)
    distinct = list(first_entries.values())
    widest = max((entry.inequality.problem.width for entry in distinct), default=1)
    size = max(1, _ENTRIES_A_TASK // widest)
    # Tuples go to other processes much more quickly than entries do.
    rows = [(entry.inequality.problem, entry.inequality.row, entry.place) for entry in distinct]
    tasks = ((rows[k : k + size], certificate) for k in range(0, len(rows), size))
    verdicts: list[Verdict] = []
    with Session(run) as session:
        for answer in session.map(_judged, tasks, Processes if len(rows) > 2 * size else None):
            verdicts += answer
            run.report(f"{len(verdicts):,} of {len(rows):,} rows verified")
    return dict(zip(first_entries, verdicts, strict=True))


def _judged(rows: Sequence[tuple[Problem, Row, str]], certificate: bool) -> list[Verdict]:
    verdicts = []
    for problem, row, place in rows:
        with at(place):
            verdicts.append(judge(Inequality(problem, row), certificate))
    return verdicts


def about_entry(record: R, entry: Entry, tries_layouts: bool = True) -> R:
    """The record with what the file said of its row."""
    hint = None
    if record.verdict and not record.is_facet:
        record = replace(record, verdict=as_given(record.verdict, entry))
        hint = rounding_hint(entry) or (layout_hint(entry) if tries_layouts else None)
    if not (entry.id or hint):
        return record
    is_relabelled = entry.id and entry.label and entry.label != record.label
    return record.from_file(entry.id or None, entry.label if is_relabelled else None, hint)
