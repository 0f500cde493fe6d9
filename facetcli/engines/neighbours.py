"""The facets that share an edge of the cone with a given one."""

from facetcli import limits
from facetcli.engines.options import Run
from facetcli.engines.session import Session
from facetcli.engines.walk import Walk
from facetcli.errors import LimitError
from facetcli.problems.arrays import fits_an_array
from facetcli.problems.rows import Row
from facetcli.problems.subadditive import Subadditive


def adjacent_rows(problem: Subadditive, facet: Row, run: Run) -> list[Row]:
    """In ascending order. They are counted before any row is made, and only up to the limit."""
    too_large = LimitError("this facet or a neighbour has entries past 32 bits, which is the limit")
    if not fits_an_array(facet):
        raise too_large
    cone = problem.cone(symmetric=False)
    # Index 0 of a relation is the right-hand side, which is the row's last entry.
    slacks = (sum(factor * facet[index - 1] for index, factor in one) for one in cone.relations)
    walk = Walk(cone, problem.name, Session(run), limits.NEIGHBOURS + 1, will_list=False)
    try:
        if not walk.find_neighbours([slack == 0 for slack in slacks]):
            raise limits.passed(limits.NEIGHBOURS, "the number of this facet's neighbours")
        return list(walk.rows(orbits=False))
    except OverflowError:
        raise too_large from None
