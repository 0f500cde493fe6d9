"""Facet, valid or invalid: decided over the integer points, without any cone."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from facetcli import limits
from facetcli.errors import NotAFacetError
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.points import Face
from facetcli.problems.rows import Point, Rational, Row, evaluate
from facetcli.verdicts.combination import Part, combination


@dataclass(frozen=True, slots=True)
class Verdict:
    """What an inequality is, why, and the evidence."""

    kind: Literal["facet", "valid", "invalid"]
    reason: str = ""
    witness: Point | None = None  # invalid: a feasible point that violates it
    dimension: int | None = None  # valid: that of its face, -1 if it is never tight
    points: tuple[Point, ...] | None = None  # facet: affinely independent points on it
    trivial: bool = False  # it is a bound on a variable
    combination: tuple[Part, ...] | None = None  # valid: rows that add up to it; () if none do

    def __str__(self) -> str:
        return f"{self.kind}: {self.reason}" if self.reason else self.kind


_FACET = Verdict("facet")  # one serves a whole table


def judge(inequality: Inequality, certificate: bool = False) -> Verdict:
    problem, row = inequality.problem, inequality.row
    if certificate:
        limits.require_within(
            problem.width, limits.CERTIFICATE_VARIABLES, "the number of variables of a certificate"
        )
    face, bound = problem.points.face(row, certificate), problem.bound_name(row)
    if face.witness is not None:
        reason = violation_in_words(problem, face.witness, row, problem.sense)
        return Verdict("invalid", reason, witness=face.witness)
    if 0 <= face.dimension == problem.dimension - 1:
        if not (bound or face.points):
            return _FACET
        reason = f"the trivial bound {bound}" if bound else ""
        return Verdict("facet", reason, points=face.points or None, trivial=bool(bound))
    reason = _why_no_facet(problem, face, bound)
    parts = combination(problem, row, face) if certificate else None
    return Verdict(
        "valid", reason, dimension=face.dimension, trivial=bool(bound), combination=parts
    )


def violation_in_words(problem: Problem, point: Point, row: Sequence[Rational], sense: str) -> str:
    value = evaluate(row, point)
    return f"the feasible point {sparse_point(problem, point)} gives {value}, not {sense} {row[-1]}"


def _why_no_facet(problem: Problem, face: Face, bound: str | None) -> str:
    if problem.is_empty:
        return "as is every row, since no point is feasible"
    if face.dimension < 0:
        return "slack: no feasible point is tight"
    if face.dimension == problem.dimension:
        return "an equation of the polyhedron: every feasible point is tight"
    sizes = f"its face has dimension {face.dimension}, and a facet has {problem.dimension - 1}"
    if bound:
        return f"the trivial bound {bound} is a combination of others; {sizes}"
    if face.unused:
        change = "lowered" if problem.sense == ">=" else "raised"
        variable = problem.variables[face.unused[0]]
        return f"not minimal: the coefficient of {variable} can be {change}; {sizes}"
    return f"a combination of other valid inequalities; {sizes}"


def sparse_point(problem: Problem, point: Point) -> str:
    named = zip(problem.variables, point, strict=True)
    return " ".join(f"{name}={value}" for name, value in named if value) or "0"


def require_facet(inequality: Inequality) -> None:
    """Stop unless it is a facet other than a trivial one."""
    if not inequality.problem.has_facet(inequality.row):
        verdict = judge(inequality)
        what = "nontrivial facet" if verdict.trivial else "facet"
        raise NotAFacetError(f"the row is no {what} of {inequality.problem} ({verdict})")


def trivial_facets(problem: Problem) -> list[Row]:
    """The bounds that are facets, in normal form."""
    rows = {problem.normal_form(bound) for bound in problem.bounds()}
    named = (row for row in rows if problem.bound_name(row))
    return sorted(row for row in named if judge(Inequality(problem, row)).kind == "facet")
