"""Whether a cut is a facet of the hull of its row's feasible points, where that is quickly told."""

from facetcli import limits
from facetcli.errors import LimitError
from facetcli.optimize.mixed_row import Cut, MixedRow
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.own.model import Constraint, Model, Sense, Unknown
from facetcli.problems.rows import cleared, primitive

_SENSES: dict[str, Sense] = {"<=": "<=", ">=": ">=", "=": "="}


def hull_of(row: MixedRow) -> OwnProblem:
    unknowns = tuple(Unknown(name, name not in row.continuous) for name in row.coefficients)
    stated = Constraint((*row.coefficients.values(), row.rhs), _SENSES[row.sense])
    return OwnProblem(Model(unknowns, (stated,)))


def is_a_facet(cut: Cut, hull: OwnProblem) -> bool | None:
    """None if the row is out of reach, or has no feasible point."""
    *weights, rhs = map(abs, primitive(hull.defining_row))
    work = hull.width * max(*weights, rhs // 100) ** 2
    if hull.width > limits.CHECKED_CUT_VARIABLES or work > limits.CHECKED_CUT_WORK:
        return None
    row = primitive(cleared([*(cut.coefficients[name] for name in hull.variables), cut.rhs]))
    try:
        return None if hull.is_empty else 0 <= hull.oracle.face(row).dimension == hull.dimension - 1
    except LimitError:
        return None
