"""Listing and counting vertices."""

from facetcli.api.inputs import ProblemLike, RowLike, expand, inequality, one_problem
from facetcli.engines.options import Run
from facetcli.engines.vertices import require_vertices_in_reach
from facetcli.errors import InputError
from facetcli.problems.base import Inequality, Problem
from facetcli.results.lists import in_reach
from facetcli.results.vertex_list import VertexList
from facetcli.results.vertex_lists import VertexLists
from facetcli.verdicts.verdict import judge, require_facet


def vertices(
    problem: ProblemLike,
    *,
    on: RowLike | None = None,
    incidence: bool = False,
    run: Run | None = None,
) -> VertexList:
    """Every vertex in ascending order, with the extreme rays in `rays`.

    `on` keeps those of one facet. With `incidence` the facets are listed too, and the list's
    method `incidence` gives those on which each vertex lies.

    >>> found = vertices("C4,3", incidence=True)
    >>> list(found), found.rays[0]
    ([(0, 0, 1), (1, 1, 0), (3, 0, 0)], (0, 0, 1))
    >>> list(found.facets), list(found.incidence())
    ([(1, 0, 1, 1), (1, 2, 3, 3)], [[1, 2], [1, 2], [2]])
    """
    (found,) = vertices_each(one_problem(problem), on=on, incidence=incidence, run=run)
    return found


def vertices_each(
    *problems: ProblemLike,
    on: RowLike | None = None,
    incidence: bool = False,
    run: Run | None = None,
) -> VertexLists:
    """`vertices` for several problems and ranges. Its method `counts` stores no list.

    >>> list(vertices_each("K4..5"))
    [<K4: 4 vertices>, <K5: 6 vertices>]
    >>> [count for _, count in vertices_each("K4..5").counts()]
    [4, 6]
    """
    run, named = run or Run(), expand(*problems)
    for problem in named:  # the first that is out of reach stops a range, before any work
        require_vertices_in_reach(problem, run.force)
    if incidence:
        in_reach(named, run)
    return VertexLists(named, run, None if on is None else _facet(named, on), incidence)


def count_vertices(
    problem: ProblemLike, *, on: RowLike | None = None, run: Run | None = None
) -> int:
    """The length of the list. Rays do not count.

    >>> count_vertices("C10,9")
    30
    """
    ((_, found),) = vertices_each(one_problem(problem), on=on, run=run).counts()
    return found


def _facet(problems: list[Problem], row: RowLike) -> Inequality:
    """It may be a trivial one."""
    if len(problems) != 1:
        raise InputError(f"a facet belongs to one problem, and {len(problems):,} are named")
    facet = inequality(problems[0], row)
    if judge(facet).kind != "facet":
        require_facet(facet)
    return facet
