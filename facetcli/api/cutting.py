"""Cuts for a row of the user's own."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from facetcli.api.inputs import Path, ProblemLike, RowLike, inequality, one_problem
from facetcli.errors import InputError, at, quoted
from facetcli.explain.labelling import Labelling
from facetcli.formats.read.own_rows import OwnRow, names_in, own_row, own_rows_in
from facetcli.formats.read.points import given_point, points_in
from facetcli.formats.read.source import read_plain_file
from facetcli.optimize.cut_review import reviewed_cut
from facetcli.optimize.mixed_row import MixedRow, Values, continuous_among
from facetcli.optimize.row_hull import hull_of, is_a_facet
from facetcli.problems.base import Inequality, Problem
from facetcli.results.cuts import CutList, Cuts
from facetcli.results.record import Record
from facetcli.results.words import counted
from facetcli.theorems import choosing
from facetcli.theorems.choosing import Classes
from facetcli.verdicts.verdict import require_facet

# Text as in "x=2.5 a=1", a mapping from names to numbers, or the path of a file.
NamedPoint = str | Mapping[str, Any] | os.PathLike[str]


def cut(
    row: str,
    *,
    continuous: Iterable[str] = (),
    point: NamedPoint | None = None,
    on: ProblemLike | None = None,
    facet: RowLike | None = None,
    rationalize: bool = False,
    classes: Classes = None,
) -> Cuts:
    """A cut for a row in variables >= 0, which are integer unless listed as continuous.

    It comes from `facet` of the master problem `on`; without one, from the facet that cuts the
    point deepest; and without a point, from the mixed integer cut where that is of use. The row
    is taken exactly unless `rationalize` is set. The point may be a solver's floats.

    A `Cut` always reads >=, and is shown in the sense of the row. For a small row, `is_facet` says
    whether it is a facet of the row's own hull.

    >>> found = cut("x + 0.4 a + 0.7 b = 2.5").cut
    >>> {name: str(value) for name, value in found.coefficients.items()}
    {'x': '0', 'a': '4/5', 'b': '3/5'}
    """
    rows = [own_row(row, rationalize)._replace(id=None)]
    found = _cut_list(rows, [], continuous, point, on, facet, rationalize, classes)
    (only,) = found.cuts
    return replace(only, notes=(*found.notes, *only.notes))


def cut_each(
    path: Path,
    *,
    continuous: Iterable[str] = (),
    point: NamedPoint | None = None,
    on: ProblemLike | None = None,
    facet: RowLike | None = None,
    rationalize: bool = False,
    classes: Classes = None,
) -> CutList:
    """The `cut` for each row of a file, which may also give each its own point.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "rows.txt")
    ...     _ = path.write_text("first: x + 0.4 a = 2.5\\nsecond: y + 0.25 a = 0.75\\n")
    ...     found = cut_each(path)
    >>> {one.id: str(one.cut.coefficients["a"]) for one in found.cuts}
    {'first': '4/5', 'second': '1/3'}
    """
    notes: list[str] = []
    source, text = read_plain_file(path, notes)
    rows = own_rows_in(text, source, rationalize, notes)
    return _cut_list(rows, notes, continuous, point, on, facet, rationalize, classes)


def _cut_list(
    rows: list[OwnRow],
    notes: list[str],
    continuous: Iterable[str],
    point: NamedPoint | None,
    on: ProblemLike | None,
    facet: RowLike | None,
    rationalize: bool,
    classes: Classes,
) -> CutList:
    labelling = Labelling(choosing.chosen(classes))
    names = {name for row in rows for name in row.coefficients}
    texts = [continuous] if isinstance(continuous, str) else continuous
    listed = continuous_among(names, (name for text in texts for name in names_in(text)))
    shared = None if point is None else _read(point, names, rationalize, notes)
    master, chosen = _source(on, facet)

    def cuts_for(own: OwnRow) -> Cuts:
        named = [*own.continuous, *listed.intersection(own.coefficients)]
        not_integer = continuous_among(own.coefficients, named)
        row, said = MixedRow(own.coefficients, own.sense, own.rhs, not_integer), list(own.notes)
        given = own.point.by_name(rationalize, said) if own.point else shared
        found, review = reviewed_cut(row, given, master, chosen)
        violation = found.cut.violation if found.cut.facet else None
        hull = hull_of(row)
        return Cuts(
            found.cut,
            Record(found.facet, labelling.explain(found.facet), violation=violation),
            review.mixed_integer,
            found.divisor,
            found.is_coarse,
            review.is_implied,
            (*said, *review.notes),
            review.failure,
            own.id,
            "<=" if own.sense == "<=" else ">=",
            hull,
            None if review.is_implied else is_a_facet(found.cut, hull),
        )

    cuts = []
    for own in rows:
        with at(own.place):
            cuts.append(cuts_for(own))
    return CutList(cuts, tuple(notes))


def _source(
    on: ProblemLike | None, facet: RowLike | None
) -> tuple[Problem | None, Inequality | None]:
    master = None if on is None else one_problem(on)
    if facet is None:
        return master, None
    if master is None:
        raise InputError("a facet needs its master problem: add --on, as in --on C7,3")
    chosen = inequality(master, facet)
    require_facet(chosen)
    return master, chosen


def _read(point: NamedPoint, names: set[str], rationalize: bool, notes: list[str]) -> Values:
    if not isinstance(point, os.PathLike):
        values = given_point(point).by_name(rationalize, notes)
    else:
        source, text = read_plain_file(point, notes)
        first, *others = points_in(text, source)
        with at(source):
            if others:
                raise InputError(f"it holds {len(others) + 1} points, and a cut is for one")
            values = first.by_name(rationalize, notes)
    if unknown := [name for name in values if name not in names]:
        if isinstance(point, str):  # typed, so more likely a slip than a solver's whole point
            raise InputError(f"the point names {unknown[0]}, which the row does not have")
        count = counted(len(unknown), "variable")
        notes.append(f"no row has {count} of the point, such as {quoted(unknown[0])}")
    return values
