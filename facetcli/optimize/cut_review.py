"""A cut with what its user is told: where it may be weak, and why it may be no answer."""

from collections.abc import Iterable
from typing import NamedTuple

from facetcli.optimize.cutting import Derived, derived_cut
from facetcli.optimize.mixed_row import Cut, MixedRow, Values, mixed_integer_terms
from facetcli.optimize.tolerance import TOLERANCE, fitted, is_a_float
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.numbers import Approximate


class Review(NamedTuple):
    mixed_integer: Cut | None  # Gomory's cut, to compare with
    is_implied: bool
    notes: list[str]
    failure: str | None


def reviewed_cut(
    row: MixedRow, point: Values | None, on: Problem | None, facet: Inequality | None
) -> tuple[Derived, Review]:
    """The point may be a solver's, with other variables than the row's and without its zeros."""
    notes: list[str] = []
    if point is not None:
        own = {name: point.get(name, 0) for name in row.coefficients}
        point, notes, _ = fitted(own, {}, row, "the point does not satisfy the row")
    found, terms = derived_cut(row, point, on, facet), mixed_integer_terms(row.equation())
    gomory = None if terms is None else row.cut_from(terms).at(point)
    if row.implies(found.cut):
        return found, Review(gomory, True, notes, _why_implied(row, found))
    return found, Review(gomory, False, [*notes, *_remarks(row, found, gomory)], _why_kept(found))


def _remarks(row: MixedRow, found: Derived, gomory: Cut | None) -> Iterable[str]:
    problem = found.facet.problem
    if found.is_coarse:
        outcome = "so a larger one may give a stronger cut"
        if found.cut.facet is None:
            outcome = "so this is the exact mixed integer cut"
        has_decimals = any(
            isinstance(value, Approximate) and 1000 % value.denominator
            for value in (*row.coefficients.values(), row.rhs)
        )
        advice = "; if its decimals are rounded, see --rationalize" if has_decimals else ""
        yield f"the grid of {problem} is coarser than the row, {outcome}{advice}"
    if is_a_float(row.rhs) and min(row.rhs % 1, -row.rhs % 1) <= TOLERANCE:
        yield "the right-hand side is all but an integer, so the cut may rest on a rounding error"
    own, other = found.cut.violation, gomory.violation if gomory else None
    if own is not None and other is not None and other > own and other > 0:
        yield f"the mixed integer cut is deeper than this one from {problem}"


def _why_implied(row: MixedRow, found: Derived) -> str:
    vertices = list(row.vertices())
    if not vertices:
        return "the row has no solution in variables >= 0"
    if all(map(row.is_whole, vertices)):
        return (
            "every vertex of the row is feasible, so the row and the bounds imply all that is valid"
        )
    return f"the row and the bounds imply the one from {found.facet.problem}; leave out --on"


def _why_kept(found: Derived) -> str | None:
    if found.cut.violation is None or found.cut.violation > 0:
        return None
    source = f" from {found.facet.problem}" if found.cut.facet else ""
    return f"this cut{source} keeps the point"
