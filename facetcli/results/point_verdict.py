"""Whether a point is a vertex, with evidence that can be checked by hand."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import compress
from typing import Any

from facetcli.engines.options import Run
from facetcli.engines.session import Session
from facetcli.errors import InputError, InternalError, LimitError
from facetcli.optimize.combination import Term, located
from facetcli.optimize.reducible import grows_freely, halves
from facetcli.optimize.separation import most_violated, relaxed
from facetcli.problems.base import Problem, exact
from facetcli.problems.rows import Rational, Row, evaluate, unit_vector
from facetcli.results.report import Line, Sheet
from facetcli.results.vertex_list import as_json
from facetcli.results.words import flat, signed_terms
from facetcli.verdicts.verdict import sparse_point

_SIDES = {">=": " or more", "<=": " or less", "=": ""}
_PART = 100  # nonzeros, for which the programme takes a fraction of a second


@dataclass(frozen=True)
class PointVerdict(Sheet):
    problem: Problem
    point: tuple[Rational, ...]
    kind: str  # `vertex`, `inside` or `outside`
    reason: str
    # Valid on the polyhedron. A vertex alone meets it with equality; a point outside breaks it.
    row: Row | None = None
    sense: str | None = None
    combination: Sequence[Term] = ()  # inside: other feasible points, and rays
    notes: Sequence[str] = ()  # what was rounded, or passed a limit

    subject = "the verdict on a point"
    json_key = "points"
    csv_header = ("problem", "point", "verdict", "reason", "row", "sense", "combination")

    def __bool__(self) -> bool:
        return self.kind == "vertex"

    def __repr__(self) -> str:
        return f"<{self.problem}: {self._sparse(self.point)}  # {self.kind}>"

    def as_dict(self) -> dict[str, Any]:
        found: dict[str, Any] = {
            "problem": self.problem.name,
            "point": list(map(as_json, self.point)),
            "verdict": self.kind,
            "reason": self.reason,
        }
        if self.row is not None:
            return found | {"row": list(self.row), "sense": self.sense}
        terms = [
            {"weight": str(weight), "kind": kind, "point": list(map(as_json, point))}
            for weight, kind, point in self.combination
        ]
        return found | {"combination": terms}

    def objects(self) -> Iterator[dict[str, Any]]:
        yield self.as_dict()

    def csv_objects(self) -> Iterator[dict[str, Any]]:
        cells = {"point": self._sparse(self.point), "combination": "; ".join(self._terms())}
        yield self.as_dict() | cells | {"row": flat(self.row or ()), "sense": self.sense or ""}

    def lines(self) -> Iterator[Line]:
        yield Line(f"{self.problem}: {self._sparse(self.point)}")
        yield Line(f"{self.kind}: {self.reason}")
        if self.row is not None:
            yield Line(self._row_in_words(self.row), is_prose=True)
        yield from (Line(term, is_prose=True) for term in self._terms())

    def _row_in_words(self, row: Row) -> str:
        """As `--facet` reads it."""
        terms = signed_terms(zip(self.problem.variables, row, strict=False))
        left = terms if 0 < 3 * len(terms) <= self.problem.width else map(str, row[:-1])
        return f"{' '.join(left)} {self.sense} {row[-1]}"

    def _terms(self) -> Iterator[str]:
        for weight, kind, point in self.combination:
            yield f"{weight} × {kind} {self._sparse(point)}"

    def _sparse(self, point: Sequence[Any]) -> str:
        return sparse_point(self.problem, tuple(point))


def judge_point(
    problem: Problem, given: Sequence[Rational], run: Run, notes: list[str]
) -> PointVerdict:
    """The point may be a solver's. The verdict is on the exact point that it stands for."""
    with suppress(InputError):  # it is far from its bounds or its equation, which is said below
        fitted = relaxed(problem, given)
        given = list(fitted.values.values())
        notes += fitted.notes
    point = tuple(map(exact, given))

    def outside(what: str, row: Row, sense: str = problem.sense) -> PointVerdict:
        reason = f"it gives {evaluate(row, point)}, not {row[-1]}" + _SIDES[sense] + f", in {what}"
        return PointVerdict(problem, point, "outside", reason, row, sense, notes=notes)

    def inside(terms: Sequence[Term]) -> PointVerdict:
        _require_sum(terms, point)
        rays = ", plus rays" * any(term.kind == "ray" for term in terms)
        reason = f"no vertex, but a convex combination of other feasible points{rays}"
        return PointVerdict(problem, point, "inside", reason, combination=terms, notes=notes)

    if problem.dimension < 0:
        never = (0,) * problem.width + (1,)
        return outside("this inequality, which is valid as no point is feasible", never, ">=")
    for equation in problem.equations:
        if evaluate(equation, point) != equation[-1]:
            return outside("this equation of the polyhedron", equation, "=")
    if bound := _broken_bound(problem, point):
        return outside("this bound", bound)
    if pair := halves(problem, point):
        return inside([Term(Fraction(1, 2), "point", half) for half in pair])
    if terms := _part_plus_rays(problem, point, run):
        return inside(terms)
    found = located(problem, point, run.report)
    if found.inequality is None:
        return inside(found.terms)
    if found.kind == "vertex":
        reason = "no other point of the polyhedron is tight on this valid inequality"
        row = found.inequality.row
        return PointVerdict(problem, point, "vertex", reason, row, problem.sense, notes=notes)
    try:
        with Session(run) as session:
            violated = most_violated(problem, point, session)
    except LimitError as passed:
        notes.append(f"{passed}, so the inequality need not be a facet")
        violated = None
    if violated:
        what = "this facet" if violated.method else "the facet that it violates most"
        return outside(what, violated.inequality.row)
    return outside("this valid inequality", found.inequality.row)


def _part_plus_rays(problem: Problem, point: Sequence[Rational], run: Run) -> list[Term]:
    """Where every variable may grow freely, a dense point is inside if its largest entries are."""
    support = sorted(compress(range(problem.width), point), key=point.__getitem__, reverse=True)
    if len(support) <= 2 * _PART or not grows_freely(problem):
        return []
    kept = set(support[:_PART])
    found = located(problem, [x * (place in kept) for place, x in enumerate(point)], run.report)
    if found.kind != "inside":
        return []
    rest = sorted(support[_PART:])
    rays = (Term(Fraction(point[p]), "ray", unit_vector(problem.width, p)) for p in rest)
    return [*found.terms, *rays]


def _broken_bound(problem: Problem, point: Sequence[Rational]) -> Row | None:
    sign = 1 if problem.sense == ">=" else -1
    for bound in problem.bounds():
        coefficient, value = next(compress(zip(bound, point, strict=False), bound))
        if sign * (coefficient * value - bound[-1]) < 0:
            return bound
    return None


def _require_sum(terms: Sequence[Term], point: Sequence[Rational]) -> None:
    total: list[Rational] = [0] * len(point)
    for weight, _, entries in terms:
        for place in compress(range(len(point)), entries):
            total[place] += weight * entries[place]
    if total != list(point) or sum(term.weight for term in terms if term.kind == "point") != 1:
        raise InternalError("a combination does not give its point")
