"""The neighbours of a facet."""

from facetcli import limits
from facetcli.api.inputs import ProblemLike, RowLike, inequality
from facetcli.api.listing import labelling_for
from facetcli.engines.neighbours import adjacent_rows
from facetcli.engines.options import Run
from facetcli.explain.labelling import Labels
from facetcli.problems.families import with_cone
from facetcli.results.facet_list import FacetList
from facetcli.theorems.choosing import Classes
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
    own = with_cone(facet.problem, "finding neighbours")
    limits.require_within(own.order, own.family.rounded, f"for neighbours, the order of {own}")
    require_facet(facet)
    rows = adjacent_rows(own, facet.row, run)
    found = Labels(facet.problem, rows, labelling) if labelling else None
    return FacetList(facet.problem, rows, found)
