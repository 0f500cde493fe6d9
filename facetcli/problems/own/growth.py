"""How the hull of a model's points is to be grown, and when that is given up."""

from collections.abc import Callable
from functools import cache

from facetcli import limits
from facetcli.problems.implicit import ImplicitHull
from facetcli.problems.own.model import Model
from facetcli.problems.own.oracle import Oracle
from facetcli.problems.rows import Point, Row

INSTEAD = "`verify` and `separate` need no list, and "
_GROWN_AT_ONCE = 8  # with so few variables, stages cost more searches than they save facets


def hull_of(model: Model, oracle_of: Callable[[Model], Oracle]) -> ImplicitHull:
    """A large one is grown through the faces on which its last variables are at their bound 0."""
    nodes = 0

    @cache
    def stage(count: int) -> Oracle | None:
        if count == model.width:
            return oracle_of(model)
        if model.width <= _GROWN_AT_ONCE or any(u.lower != 0 for u in model.unknowns[count:]):
            return None
        if any(u.upper is not None and u.upper < 0 for u in model.unknowns[count:]):
            return None
        rows = (c._replace(row=(*c.row[:count], c.row[-1])) for c in model.constraints)
        return oracle_of(Model(model.unknowns[:count], tuple(rows)))

    def violator(row: Row, count: int) -> Point | None:
        nonlocal nodes
        if (oracle := stage(count)) is None:
            return None
        before = oracle.nodes
        point = oracle.violator((*row[:count], row[-1]))
        nodes += oracle.nodes - before
        return point and (*point, *[0] * (model.width - count))

    def lifted(point: Point, count: int) -> Point | None:
        other = (*point[: count - 1], 1, *point[count:])
        return other if model.unknowns[count - 1].upper == 1 and model.holds(other) else None

    def require_in_reach(points: int, facets: int) -> None:
        for value, limit, what in (
            (points, limits.HULL_POINTS, "points of the growing hull"),
            (facets, limits.HULL_FACETS, "facets of the growing hull"),
            (points * facets, limits.HULL_PAIRS, "points times facets of the growing hull"),
            (nodes, limits.HULL_NODES, "nodes in the searches for the hull"),
        ):
            if value > limit:
                advice = f"{INSTEAD}--force lifts the limit"
                raise limits.passed(limit, f"the number of {what}", advice)

    directions = oracle_of(model).recession.directions
    return ImplicitHull(model.width, violator, directions, require_in_reach, lifted)
