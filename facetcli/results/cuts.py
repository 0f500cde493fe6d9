"""A cut for a row of the user's own, with the facet that it comes from."""

import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from facetcli.explain.derivation import as_json
from facetcli.optimize.mixed_row import Cut
from facetcli.problems.base import Problem
from facetcli.problems.rows import Rational
from facetcli.results.record import Record
from facetcli.results.report import Line, Sheet
from facetcli.results.words import signed_terms

_SHOWN_UP_TO = 30  # coefficients of the facet, on a terminal


@dataclass(frozen=True)
class Cuts(Sheet):
    cut: Cut
    facet: Record  # that the cut comes from; the nearest one, if `cut.facet` is none
    mixed_integer: Cut | None  # Gomory's, to compare with; none if the right-hand side is whole
    divisor: Rational = 1  # by which the row was divided first
    is_coarse: bool = False  # the grid of the master problem misses some numbers of the row
    is_implied: bool = False  # by the row and the bounds, so that it is of no use
    notes: tuple[str, ...] = ()
    failure: str | None = None  # why this is no answer: it is implied, or it keeps the point
    id: str | None = None  # of its row in a file
    sense: str = ">="  # in which the cuts are shown: that of the row
    hull: Problem | None = None  # the row as a problem of its own
    is_facet: bool | None = None  # whether the cut is one of that hull; None if that is not known

    subject = "a cut"
    json_key = "facets"

    @property
    def strength(self) -> str | None:
        """`is_facet` in words."""
        if self.is_facet is None or self.hull is None:
            return None
        advice = f"run: facetcli separate {shlex.quote(self.hull.name)} --point ..."
        if not self.is_facet:
            return f"the cut is not a facet of the row's hull; for one that is, {advice}"
        row = self.hull.inequality([*self.cut.coefficients.values(), self.cut.rhs], ">=").row
        bound = self.hull.bound_name(row)
        trivial = f", but a trivial one, the bound {bound}; for the others, {advice}"
        return "the cut is a facet of the row's hull" + (trivial if bound else "")

    def objects(self) -> Iterator[dict[str, Any]]:
        gomory = _as_dict(self.mixed_integer, self.sense) if self.mixed_integer else None
        cut = _as_dict(self.cut, self.sense)
        cut |= {"divisor": str(self.divisor)} if self.divisor != 1 else {}
        cut |= {"coarse_grid": True} if self.is_coarse else {}
        cut |= {"from_the_facet": False} if self.cut.facet is None else {}
        cut |= {"implied": True} if self.is_implied else {}
        cut |= {} if self.is_facet is None else {"facet_of_the_row": self.is_facet}
        id = {"id": self.id} if self.id else {}
        yield self.facet.as_dict() | id | {"cut": cut, "mixed_integer_cut": gomory}

    def lines(self) -> Iterator[Line]:
        facet, problem = self.facet, self.facet.problem
        if self.is_implied:
            yield Line("# No cut")
            return
        source = f"from {problem}, {facet.label}" if self.cut.facet else "mic, without a grid"
        divided = f", on the row divided by {self.divisor}" if self.divisor != 1 else ""
        yield _line(self.cut, self.sense, source + divided)
        if self.mixed_integer:
            yield _line(self.mixed_integer, self.sense, "the mixed integer cut")
        if self.cut.facet:
            brief = f"# The facet of {problem} has {problem.width} coefficients: see --format plain"
            is_long = problem.width > _SHOWN_UP_TO
            yield Line(f"# The facet of {problem} is {facet.inequality}", brief=brief * is_long)


@dataclass(frozen=True)
class CutList(Sheet):
    """The cuts for the rows of a file."""

    cuts: list[Cuts]
    notes: tuple[str, ...] = ()  # on the files

    subject = "a cut"
    json_key = "facets"

    def objects(self) -> Iterator[dict[str, Any]]:
        for one in self.cuts:
            yield from one.objects()

    def lines(self) -> Iterator[Line]:
        for one in self.cuts:
            yield Line("", heading=f"# {one.id}")
            yield from one.lines()


def _line(cut: Cut, sense: str, what: str) -> Line:
    shown = cut if sense == ">=" else cut.times(Fraction(-1))
    left = " ".join(signed_terms(shown.coefficients.items())) or "0"
    violation = "" if cut.violation is None else f"; violation {cut.violation}"
    return Line(f"{left} {sense} {shown.rhs}  # {what}{violation}")


def _as_dict(cut: Cut, sense: str) -> Any:
    def stated(shown: Cut, sense: str) -> dict[str, Any]:
        return {"coefficients": shown.coefficients, "sense": sense, "rhs": shown.rhs}

    own = {} if sense == ">=" else {"in_the_rows_sense": stated(cut.times(Fraction(-1)), sense)}
    return as_json(stated(cut, ">=") | {"violation": cut.violation} | own)
