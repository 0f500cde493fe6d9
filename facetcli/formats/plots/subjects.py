"""The records that a picture shows, from any result that can be drawn."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from facetcli.errors import InputError, at
from facetcli.explain.derivation import UNEXPLAINED
from facetcli.explain.labelling import Labelling
from facetcli.explain.mixed import Explanations
from facetcli.formats.plots.kinds import OF_ONE_FACET, Wishes
from facetcli.problems.base import Problem
from facetcli.problems.families.own import OwnProblem
from facetcli.results.census import Census, Censuses
from facetcli.results.enumeration import FacetLists
from facetcli.results.facet_list import FacetList
from facetcli.results.record import Record
from facetcli.results.shooting import Shooting, Shootings
from facetcli.results.simplest import images_of
from facetcli.theorems.choosing import chosen
from facetcli.verdicts.table import Entry, Table
from facetcli.verdicts.verdict import judge, require_facet

_LABELS_COMPARED = 200

Drawable = Record | Iterable[Record] | FacetLists | Table | Census | Censuses | Shooting | Shootings


def subject_of(
    what: Drawable, wishes: Wishes, labelling: Labelling, simplest: bool
) -> tuple[list[Record], Wishes]:
    """The records, labelled if the picture needs that, and the wishes with their kind settled."""
    records = _records(what, wishes)
    wishes = replace(wishes, kind=wishes.kind or _kind_for(what, records, wishes))
    if wishes.kind == "shares" and not all(record.hits for record in records):
        raise InputError("shares need a result of `shoot`, saved as JSON or CSV")
    if not _shows_only_k(records, wishes):
        records = _labelled(records, labelling)
    return images_of(records, labelling) if simplest else records, wishes


def classes_behind(table: Table, deep: bool | int) -> str:
    """The widest set of classes that gives a sample of the table's labels, or else all."""
    labelled = [entry for entry in table.entries if entry.label]
    # Rows that the classes leave open tell the sets apart best.
    labelled.sort(key=lambda entry: UNEXPLAINED not in (entry.label or ""))
    sample = [e for e in labelled[:_LABELS_COMPARED] if judge(e.inequality).kind == "facet"]
    for name in ("all", "literature", "papers", "aegj"):
        found = Explanations((e.inequality for e in sample), Labelling(chosen(name), deep))
        if all(found.of(entry.inequality).label == entry.label for entry in sample):
            return name
    return "all"


def in_the_plane(problems: Iterable[Problem], wishes: Wishes) -> OwnProblem | None:
    """The only one of them, if it is to be drawn with its lattice points."""
    distinct = set(problems)
    if len(distinct) != 1 or wishes.kind not in (None, "facets") or wishes.overlay:
        return None
    (only,) = distinct
    only.form((0,) * only.width + (1,), wishes.form)  # which refuses a form that it lacks
    return only if isinstance(only, OwnProblem) and only.width == 2 else None


def listed_in(what: Drawable) -> list[Problem]:
    """The problems, if these are whole lists. They may be empty, and there is still a hull."""
    if isinstance(what, FacetLists):
        return what.problems
    return [what.problem] if isinstance(what, FacetList) else []


def _records(what: Drawable, wishes: Wishes) -> list[Record]:
    """Whatever can be refused is refused before the labels are sought."""
    for problem in what.problems if isinstance(what, FacetLists) else ():
        problem.form((0,) * problem.width + (1,), wishes.form)
    records: list[Record] = []
    for part in _parts(what):
        if wishes.kind in OF_ONE_FACET and len(records) + len(part) > 1:
            raise InputError(f"the kind {wishes.kind} shows one facet; give it with --facet")
        records += part
    if not records:
        raise InputError("there is no facet to draw")
    return records


def _parts(what: Drawable) -> Iterable[FacetList | list[Record]]:
    match what:
        case Record():
            return [[what]]
        case Census() | Shooting():
            return [what.facets]
        case Censuses() | Shootings():
            return (one.facets for one in what)
        case FacetLists():
            return what
        case FacetList():
            return [what]
        case Table():
            return [list(map(_facet_in, what.entries))]
        case _:
            return [list(what)]


def _kind_for(what: Drawable, records: list[Record], wishes: Wishes) -> str:
    if wishes.overlay or wishes.form != "unit":
        return "facets"
    if isinstance(what, Census | Censuses):
        return "census"
    return "shares" if all(record.hits for record in records) else "facets"


def _shows_only_k(records: list[Record], wishes: Wishes) -> bool:
    """The shares over several knapsacks need no labels."""
    problems = {record.problem for record in records}
    return (
        wishes.kind == "shares" and len(problems) > 1 and all(p.family.features for p in problems)
    )


def _facet_in(entry: Entry) -> Record:
    given = entry.inequality
    with at(entry.place):
        if not (given.problem.bound_name(given.row) and judge(given).kind == "facet"):
            require_facet(given)
    return Record(given, hits=entry.hits, id=entry.id or None)


def _labelled(records: list[Record], labelling: Labelling) -> list[Record]:
    bare = [record for record in records if not record.derivation]
    for record in bare:
        if not record.is_facet:
            require_facet(record.inequality)
    explanations = Explanations((record.inequality for record in bare), labelling)
    return [
        r if r.derivation else replace(r, derivation=explanations.of(r.inequality)) for r in records
    ]
