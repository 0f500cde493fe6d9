"""The census of a problem."""

from facetcli.api.inputs import ProblemLike, one_problem, resolved
from facetcli.engines.options import Run
from facetcli.explain.labelling import Labelling
from facetcli.results.census import Census, Censuses
from facetcli.results.filtering import Where, as_filter
from facetcli.results.lists import each_list, in_reach, notes_on
from facetcli.theorems.choosing import Classes, chosen


def census(
    problem: ProblemLike,
    *,
    deep: bool | int = False,
    classes: Classes = None,
    where: Where = None,
    run: Run | None = None,
) -> Census:
    """How many facets each class explains, how many belong to it, and the orbits left open.

    >>> found = census("C12,5")
    >>> found.classes["mic"], found.families["mic"]
    (1, 6)
    """
    (found,) = census_each(one_problem(problem), deep=deep, classes=classes, where=where, run=run)
    return found


def census_each(
    *problems: ProblemLike,
    deep: bool | int = False,
    classes: Classes = None,
    where: Where = None,
    run: Run | None = None,
) -> Censuses:
    """`census` for several problems and ranges. They are taken when the first is read.

    >>> [found.statuses["unexplained"] for found in census_each("K9..10", classes="aegj")]
    [0, 1]
    """
    run = run or Run()
    labelling = Labelling(chosen(classes), deep, run, families=True)
    named = in_reach(map(resolved, problems), run)
    lists = each_list(named, run, labelling)
    if where := as_filter(where):
        where.require_fit(named)
        lists = map(where.part_of, lists)
    return Censuses(map(Census.of, lists), notes_on(named, run))
