"""The neighbours of a facet."""

from facetcli import kernel, limits
from facetcli.api.inputs import ProblemLike, RowLike, inequality
from facetcli.api.listing import labelling_for
from facetcli.engines.options import Run
from facetcli.errors import LimitError
from facetcli.explain.labelling import Labels
from facetcli.problems.arrays import fits_an_array
from facetcli.problems.base import Inequality
from facetcli.problems.families import with_cone
from facetcli.problems.rows import Row
from facetcli.results.facet_list import FacetList
from facetcli.theorems.choosing import Classes
from facetcli.theorems.rounding.graph import graph_for_neighbours
from facetcli.verdicts.verdict import require_facet


def neighbours(
    problem: ProblemLike,
    row: RowLike,
    *,
    labels: bool = True,
    deep: bool | int = False,
    classes: Classes = None,
    run: Run | None = None,
) -> FacetList:
    """The nontrivial facets that share an edge of the subadditive cone with this one, ascending.

    >>> [facet.label for facet in neighbours("C7,6", "1 2 3 4 5 6 6")]
    ['auto mic', 'auto mic']
    """
    facet, run = inequality(problem, row), run or Run()
    labelling = labelling_for(classes, run, labels, deep)
    largest = with_cone(facet.problem, "finding neighbours").family.rounded
    limits.require_within(
        facet.problem.order, largest, f"for neighbours, the order of {facet.problem}"
    )
    require_facet(facet)
    rows = _adjacent_rows(facet, run)
    found = Labels(facet.problem, rows, labelling) if labelling else None
    return FacetList(facet.problem, rows, found)


def _adjacent_rows(facet: Inequality, run: Run) -> list[Row]:
    too_large = LimitError("this facet or a neighbour has entries past 32 bits, which is the limit")
    if not fits_an_array(facet.row):
        raise too_large
    graph = graph_for_neighbours(facet.problem)
    try:
        numbers = graph.neighbours_of(
            graph.add_row(facet.row), lambda: run.report(f"{facet.problem}: seeking neighbours")
        )
    except kernel.TooLarge:
        raise limits.passed(limits.NEIGHBOURS, "the number of this facet's neighbours") from None
    except OverflowError:
        raise too_large from None
    return sorted(map(graph.row, numbers))
