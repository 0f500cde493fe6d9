"""The inequality that a point violates most."""

from collections.abc import Iterable, Mapping
from typing import Any

from facetcli.api.inputs import Path, ProblemLike, one_problem
from facetcli.api.listing import labelling_for
from facetcli.engines.options import Run
from facetcli.errors import at
from facetcli.formats.read.points import GivenPoint, given_point, points_in
from facetcli.formats.read.source import read_plain_file
from facetcli.optimize.classes import Found, separated, separator_for
from facetcli.results.checking import verified
from facetcli.results.record import Record
from facetcli.results.separation import MostViolated, Separation, Separations, in_words
from facetcli.theorems.choosing import Classes
from facetcli.verdicts.table import Entry

# Text, dense or as in "x3=1/2 x7=2"; a sequence of numbers; or a mapping from names to them.
PointLike = str | Iterable[Any] | Mapping[str, Any]


def separate(
    problem: ProblemLike,
    point: PointLike,
    *,
    among: str | None = None,
    rationalize: bool = False,
    classes: Classes = None,
    run: Run | None = None,
) -> Record | None:
    """The most violated inequality `among` a class, with its `violation`; None if none is violated.

    The class is `all`; on K(n) also `1/k`, or `1/5` and the like; and on a 0/1 knapsack `cover`,
    `lifted`, `weight` or `reduction`. The point may be a solver's floats. `separation` says what
    was rounded, and whether None means that the point is inside.

    >>> separate("C5,4", "x1=1/2 x4=1/2").violation
    Fraction(3, 8)
    """
    separator = _Separator(problem, among, rationalize, classes, run)
    return separator.of(given_point(point, separator.problem)).record


def separation(
    problem: ProblemLike,
    point: PointLike,
    *,
    among: str | None = None,
    rationalize: bool = False,
    classes: Classes = None,
    run: Run | None = None,
) -> Separation:
    """The record of `separate`, with the class that was searched and what that proves.

    >>> found = separation("K7", "x3=1 x4=1")
    >>> found.record, found.among, found.inside
    (None, 'all', True)
    """
    separator = _Separator(problem, among, rationalize, classes, run)
    return separator.of(given_point(point, separator.problem))


def separate_each(
    problem: ProblemLike,
    path: Path,
    *,
    among: str | None = None,
    rationalize: bool = False,
    classes: Classes = None,
    run: Run | None = None,
) -> Separations:
    """The `separation` of each point in a file.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "points.txt")
    ...     _ = path.write_text("x3=7/3\\nx3=1 x4=1\\n")
    ...     found = separate_each("K7", path)
    >>> {place: one.inside for place, one in found.by_place.items()}
    {'line 1': False, 'line 2': True}
    """
    separator = _Separator(problem, among, rationalize, classes, run)
    notes: list[str] = []
    source, text = read_plain_file(path, notes)
    found: dict[str, Separation] = {}
    for point in points_in(text, source, separator.problem):
        with at(point.place):
            place = point.place.removeprefix(f"{source}, ")
            place += (
                f", point {len(found) + 1}" if place in found else ""
            )  # a line may hold several
            found[place] = separator.of(point, [] if found else notes)
    return Separations(separator.problem, found)


class _Separator:
    """What the points of one call share."""

    def __init__(
        self,
        problem: ProblemLike,
        among: str | None,
        rationalize: bool,
        classes: Classes,
        run: Run | None,
    ) -> None:
        self.problem, self._rationalize, self._run = one_problem(problem), rationalize, run or Run()
        self._labelling = labelling_for(classes, self._run)
        self._search = separator_for(self.problem, among)

    def of(self, given: GivenPoint, on_the_file: Iterable[str] = ()) -> Separation:
        notes = list(on_the_file)
        point = given.of(self.problem, self._rationalize, notes)
        found = separated(self.problem, point, self._search, self._run)
        remarks = (*notes, *found.notes)
        return Separation(self.problem, found.among, self._record(found), remarks, found.doubt)

    def _record(self, found: Found) -> MostViolated | None:
        if found.violated is None:
            return None
        derivation, labelling = found.derivation, self._labelling
        if derivation and labelling:
            derivation = labelling.with_tier(derivation)
        entry = Entry(found.violated.inequality)
        (judged,) = verified([entry], None if derivation else labelling, Run())
        return MostViolated(
            judged.inequality,
            derivation or judged.derivation,
            judged.verdict,
            violation=found.violated.violation,
            method=found.method or f"most violated of {in_words(found.among)}",
        )
