"""The facet that a point violates most."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from facetcli import limits
from facetcli.engines.listing import list_facets
from facetcli.engines.session import Session
from facetcli.optimize.mixed_row import MixedRow
from facetcli.optimize.programme import optimisable, programme_of
from facetcli.optimize.tolerance import Fitted, fitted, fitted_to_model
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.families.equality import FarEquality
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.group import GroupProblem
from facetcli.problems.rows import Rational, Row, evaluate
from facetcli.theorems.complete import complete_description

_CONE_UP_TO = 200  # the order of a group whose cone is quick enough for any point
_SPARSE = 8  # past it, a point is separated on its support if that is this much smaller
_WIDE_FROM = 40  # the n from which K(r,r) tells sooner than K(n,r) that a point is inside


@dataclass(frozen=True)
class Violated:
    inequality: Inequality
    violation: Fraction  # of the row with right-hand side 1; on K(n), in superadditive form
    method: str | None = None  # what the row is, if it may not be the most violated facet


def relaxed(problem: Problem, point: Sequence[Rational]) -> Fitted:
    """The point, or one within the tolerance, that meets the bounds and the defining equation."""
    if isinstance(problem, OwnProblem):
        return fitted_to_model(point, problem.model, problem.equations)
    names = problem.variables
    upper = dict.fromkeys(names, problem.upper_bound) if problem.upper_bound else {}
    upper |= {names[position]: 0 for position in problem.fixed}
    row = None
    if problem.defining_row in problem.equations and not problem.fixed:
        *coefficients, rhs = problem.defining_row
        row = MixedRow(dict(zip(names, coefficients, strict=True)), "=", rhs)
    complaint = f"the point breaks the defining equation of {problem}"
    return fitted(dict(zip(names, point, strict=True)), upper, row, complaint)


def if_violated(inequality: Inequality, point: Sequence[Rational]) -> Violated | None:
    row, sense = inequality.form(inequality.problem.family.violation_form)
    excess = Fraction(evaluate(row[:-1], point) - row[-1])
    violation = {"<=": excess, ">=": -excess, "=": abs(excess)}[sense]
    return Violated(inequality, violation) if violation > 0 else None


def best_of(inequalities: Iterable[Inequality], point: Sequence[Rational]) -> Violated | None:
    """The most violated, and the first among equals."""
    violated = filter(None, (if_violated(inequality, point) for inequality in inequalities))
    return max(violated, key=lambda found: found.violation, default=None)


def most_violated(problem: Problem, point: Sequence[Rational], session: Session) -> Violated | None:
    """None if the point is in the polyhedron. Some families have a method of their own."""
    match problem:
        case GroupProblem():
            return _in_a_group(problem, point, session)
        case FarEquality():
            return _by_the_sums(problem, point, session)
        case BinaryKnapsack():
            return _by_the_packings(problem, point, session)
        case OwnProblem():
            return _by_its_oracle(problem, point, session)
    return _on_the_cone(problem, point, session)


def _by_its_oracle(
    problem: OwnProblem, point: Sequence[Rational], session: Session
) -> Violated | None:
    from facetcli.optimize.own_facet import violated_facet

    if (found := violated_facet(problem, point, session.run.report)) is None:
        return None
    method: str | None
    if found.is_equation:  # its normal form would be 0 >= 0
        inequality = Inequality(problem, found.row)
        method = "an equation of the hull"
    else:
        inequality = problem.inequality(found.row, ">=")
        method = None if found.is_deepest else "a violated facet; another may be more violated"
    violated = if_violated(inequality, point)
    return violated and replace(violated, method=method)


def _on_the_cone(problem: Problem, point: Sequence[Rational], session: Session) -> Violated | None:
    if problem.dimension < 2 and not list_facets(problem, session).rows:
        return None
    return if_violated(programme_of(optimisable(problem, "separation")).best_for(point), point)


def _in_a_group(
    problem: GroupProblem, point: Sequence[Rational], session: Session
) -> Violated | None:
    order, support = problem.order, sum(map(bool, point))
    if order <= _CONE_UP_TO or support > min(order // _SPARSE, limits.SEPARATED_SUPPORT):
        return _on_the_cone(problem, point, session)
    from facetcli.optimize.sums import best_group_facet

    return if_violated(best_group_facet(problem, point, session.run.report), point)


def _by_the_sums(
    problem: FarEquality, point: Sequence[Rational], session: Session
) -> Violated | None:
    from facetcli.optimize.sums import best_far_facet

    what = f"for separation, the n of {problem}"
    limits.require_within(problem.n, limits.SEPARATED_SUPPORT, what)
    is_wide = problem.n >= _WIDE_FROM and problem.r <= problem.parent.family.optimised

    def is_inside() -> bool:
        return is_wide and through_the_parent(problem, point, session) is None

    facet = best_far_facet(problem, point, session.run.report, is_inside)
    return if_violated(facet, point) if facet else None


def through_the_parent(
    problem: FarEquality, point: Sequence[Rational], session: Session
) -> Violated | None:
    """Decides in K(r,r), by Theorem 4.2 of Dash, Fukasawa and Günlük 2007. The row is valid, but
    need not be a facet or the most violated."""
    n, padding = problem.n, [0] * (problem.r - problem.n)
    found = most_violated(problem.parent, [*point[:n], *padding, *point[n:], *padding], session)
    return found and if_violated(
        Inequality(problem, problem.restricted(found.inequality.row)), point
    )


def _by_the_packings(
    problem: BinaryKnapsack, point: Sequence[Rational], session: Session
) -> Violated | None:
    from facetcli.optimize.packings import best_facet

    is_wide = sum(map(bool, point)) > limits.SEPARATED_SUPPORT
    if is_wide and (description := complete_description(problem)):
        return _among_the_orbits(problem, description.least_facets(session), point)
    facet = best_facet(problem, point, session.run.report)
    return if_violated(facet, point) if facet else None


def _among_the_orbits(
    problem: BinaryKnapsack, orbits: Sequence[Row], point: Sequence[Rational]
) -> Violated | None:
    # Of an orbit, the row that gives the larger coefficients to the larger values is most violated.
    candidates = []
    for least in orbits:
        row = list(least)
        for items in problem.classes.values():
            for position, source in zip(sorted(items, key=point.__getitem__), items, strict=True):
                row[position] = least[source]
        candidates.append(Inequality(problem, tuple(row)))
    return best_of(candidates, point)
