"""Matching a table with a fresh enumeration, or with another table."""

import re
from collections.abc import Iterator

from facetcli.engines.options import Run
from facetcli.explain import compatibility
from facetcli.explain.claims import is_supported
from facetcli.explain.labelling import Labelling, Labels
from facetcli.explain.search import Search
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.rows import Row
from facetcli.results.checking import verified
from facetcli.results.difference import Change, Difference, Mismatch, Relabelled
from facetcli.results.lists import each_list, in_reach
from facetcli.results.record import Record
from facetcli.theorems.choosing import chosen
from facetcli.verdicts.table import Entry, Table
from facetcli.verdicts.verdict import judge

# How the published tables spell some labels.
_SPELLINGS = {r"\ba\. ?": "auto ", r"\b3in1slp\b": "3lin1slp", r"\s+": " "}


def compared(
    first: Table,
    second: Table | None,
    excused: Search,
    labelling: Labelling | None,
    run: Run,
    strict: bool = False,
    orbits: bool = False,
) -> Difference:
    """A missing facet is excused if that search gives it in one step."""
    given, repeated = _by_row(first)
    if second is None:
        problems, expected = first.problems, _all_facets(first.problems, run, orbits)
    else:
        problems, expected = first.problems + second.problems, _by_row(second)[0]

    def key(row: Inequality) -> Inequality:
        return Inequality(row.problem, row.problem.symmetry.least(row.row)) if orbits else row

    given_keys, expected_keys = set(map(key, given)), {key(row): e for row, e in expected.items()}

    def mismatches(entries: list[Entry], change: Change) -> list[Record]:
        return [_as_mismatch(record, change) for record in verified(entries, labelling, run)]

    missing: list[Record] = []
    omitted: list[Record] = []
    lacking = [entry for row, entry in expected_keys.items() if row not in given_keys]
    for record in mismatches(lacking, "missing"):
        is_excused = record.is_facet and excused.gives(record.inequality)
        (omitted if is_excused else missing).append(record)
    extra = mismatches([e for row, e in given.items() if key(row) not in expected_keys], "extra")
    common = [entry for row, entry in given.items() if key(row) in expected_keys]
    relabelled, supported = [], None
    if labelling:
        if second is None:
            names = _fresh_labels([entry.inequality for entry in common if entry.label], labelling)
        else:
            names = {row: entry.label for row, entry in expected.items() if entry.label}
        relabelled = list(_relabelled(common, names))
        if strict or not (second or compatibility.is_first_catalogue(labelling.catalogue)):
            every_class = chosen()
            supported = [
                r for r in relabelled if is_supported(_spelt(r.label), r.inequality, every_class)
            ]
    problems = list(dict.fromkeys(problems))
    return Difference(
        problems, len(common), missing, extra, omitted, repeated, relabelled, supported, strict
    )


def _all_facets(problems: list[Problem], run: Run, orbits: bool) -> dict[Inequality, Entry]:
    lists = each_list(in_reach(problems, run), run, None, orbits=orbits)
    facets = (Inequality(found.problem, row) for found in lists for row in found.rows)
    return {facet: Entry(facet) for facet in facets}


def _by_row(table: Table) -> tuple[dict[Inequality, Entry], list[Inequality]]:
    rows: dict[Inequality, Entry] = {}
    repeated = []
    for entry in table.entries:
        key = entry.inequality
        if key in rows:
            repeated.append(key)
        elif not _is_bound_or_equation(key):
            rows[key] = entry
    return rows, repeated


def _is_bound_or_equation(inequality: Inequality) -> bool:
    """An own problem has a name for any bound, also for one that does not hold."""
    problem, row = inequality.problem, inequality.row
    if problem.is_own and (problem.bound_name(row) or not any(row[:-1])):
        return judge(inequality).kind != "invalid"
    return not any(row) or problem.bound_name(row) is not None


def _as_mismatch(record: Record, change: Change) -> Mismatch:
    made = Mismatch(record.inequality, record.derivation, record.verdict, change=change)
    return made.from_file(record.id, record.given_label, record.hint)


def _fresh_labels(facets: list[Inequality], labelling: Labelling) -> dict[Inequality, str]:
    rows: dict[Problem, list[Row]] = {}
    for facet in facets:
        rows.setdefault(facet.problem, []).append(facet.row)
    return {
        Inequality(problem, row): route.label
        for problem, own in rows.items()
        for row, route in zip(own, Labels(problem, own, labelling).routes(), strict=True)
    }


def _relabelled(entries: list[Entry], expected: dict[Inequality, str]) -> Iterator[Relabelled]:
    for entry in entries:
        label, name = entry.label, expected.get(entry.inequality)
        if label and name and label != name and _spelt(label) != _spelt(name):
            yield Relabelled(entry.inequality, entry.id, label, name)


def _spelt(label: str) -> str:
    for pattern, replacement in _SPELLINGS.items():
        label = re.sub(pattern, replacement, label)
    return label.strip().lower()
