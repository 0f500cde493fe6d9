"""The engine `cdd`: cddlib's double description, in exact arithmetic."""

from collections.abc import Callable
from contextlib import closing

from facetcli.engines.processes import Child
from facetcli.problems.cone import Cone
from facetcli.problems.rows import Row, cleared, least_ratio, primitive, tilted

_QUICK_ROWS = 30  # a cone with so few rows takes a few milliseconds


def facet_rows(cone: Cone, poll: Callable[[int | None], None]) -> list[Row]:
    """The cone's facets in ascending order. `poll` is given the process that is working."""
    if len(cone.rows) <= _QUICK_ROWS:
        return _facet_rows(cone)
    # A call into cddlib cannot be interrupted, so it runs in a process that can be killed.
    with closing(Child()) as child:
        child.ask(_facet_rows, cone)
        rows: list[Row] = child.answer(lambda: poll(child.pid))
        return rows


def _facet_rows(cone: Cone) -> list[Row]:
    import cdd

    matrix = cdd.Matrix([[0, *row] for row in cone.dense_rows()], number_type="fraction")
    matrix.rep_type = cdd.RepType.INEQUALITY
    generators = cdd.Polyhedron(matrix).get_generators()
    rows = [cone.lifted(cleared(ray)) for is_vertex, *ray in generators if not is_vertex]
    return sorted(
        tilted(row, cone.tilt, least_ratio(row[:-1])) if cone.tilt else primitive(row)
        for row in rows
        if row[-1] or not cone.drop_zero_rhs
    )
