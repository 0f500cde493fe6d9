"""The hunt for a new class: showing a pattern, testing a guess, and finding one."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from facetcli.api.inputs import ProblemLike, ProblemsLike, named_problems, resolved
from facetcli.api.listing import enumerate_each, labelling_for
from facetcli.conjectures.formula import Formula, require_a_line
from facetcli.conjectures.shapes import require_units
from facetcli.engines.options import Run
from facetcli.errors import InputError
from facetcli.explain.derivation import EXPLAINED
from facetcli.explain.labelling import Labelling
from facetcli.problems.base import Inequality
from facetcli.results.checking import verified
from facetcli.results.enumeration import FacetLists
from facetcli.results.facet_list import FacetList
from facetcli.results.filtering import Where, as_filter
from facetcli.results.formula_check import FormulaCheck
from facetcli.results.lists import each_list, in_reach
from facetcli.results.shapes import Shapes
from facetcli.results.simplest import images_of, in_lists
from facetcli.theorems.choosing import Classes, chosen
from facetcli.verdicts.table import Entry

if TYPE_CHECKING:
    from facetcli.results.conjectures import Conjectures


def simplest_images(
    lists: FacetList | Iterable[FacetList],
    *,
    labels: bool = True,
    deep: bool | int = False,
    classes: Classes = None,
    where: Where = None,
    run: Run | None = None,
) -> list[FacetList]:
    """Each facet of C(n,r) as its image under `auto` with the fewest slopes, then breakpoints.

    The images come in one list for each number of slopes and problem. They are labelled anew, and
    `where` judges them, not their sources. Each has its `unit` and its `source` in `extra`.

    >>> from facetcli import enumerate_facets
    >>> (image,) = simplest_images(enumerate_facets("C5,4"))[1]
    >>> image, image.extra["unit"]
    (<C5,2: 3 6 4 2 >= 6  # mic>, 2)
    """
    labelling, wanted = labelling_for(classes, run or Run(), labels, deep), as_filter(where)
    for problem in lists.problems if isinstance(lists, FacetLists) else ():
        require_units(problem)
    found = []
    for facets in [lists] if isinstance(lists, FacetList) else lists:
        if wanted:
            wanted.require_fit([facets.problem], labels)
        images = images_of(facets, labelling)
        found += in_lists(facets.problem, list(filter(wanted.passes, images)) if wanted else images)
    return found


def shapes(
    *problems: ProblemLike,
    deep: bool | int = False,
    classes: Classes = None,
    where: Where = None,
    run: Run | None = None,
) -> Shapes:
    """The facets of some problems, counted by the order in which their slopes follow each other.

    >>> [(found.shape, found.counts.total()) for found in shapes("C5..6,n-1").shapes]
    [((2, 1), 3), ((2, 1, 2, 1), 1), ((2, 1, 2, 1, 2, 1), 1)]
    """
    wanted = as_filter(where)
    labels = bool(wanted and wanted.needs_labels)
    lists = enumerate_each(
        *problems, labels=labels, deep=deep, classes=classes, where=wanted, run=run
    )
    for problem in lists.problems:
        require_a_line(problem, "a shape")
    return Shapes(lists)


def verify_formula(
    problems: ProblemsLike,
    formula: str,
    *,
    certificate: bool = False,
    classes: Classes = None,
    run: Run | None = None,
) -> FormulaCheck:
    """The verdict on each problem for the row with these corners, which depend on n and r.

    Facets are labelled only if `classes` is given, since roundings take seconds at each order.

    >>> verify_formula("C6..9,1", "1:n+1; 2:2; n-1:n-1").first_failure.name
    'C6,1'
    """
    run, parsed = run or Run(), Formula(formula)
    labelling = labelling_for(classes, run, labels=classes is not None)
    named = [require_a_line(problem, "a formula") for problem in named_problems(problems)]
    if not named:
        raise InputError("name the problems on which to check the formula, such as C13..200,n-1")
    entries, without_row = [], []
    for problem in named:
        try:
            entries.append(Entry(parsed.on(problem), place=problem.name))
        except InputError as error:
            without_row.append((problem, str(error)))
    if not entries:
        raise InputError("the formula gives no row on {}: {}".format(*without_row[-1]))
    records = verified(entries, labelling, run, certificate)
    return FormulaCheck(records, None, named, without_row)


def conjecture(
    *problems: ProblemLike, most: int = 100, classes: Classes = None, run: Run | None = None
) -> Conjectures:
    """Families among the facets that `classes`, by default `literature`, do not explain.

    Each is fitted on the lists of these problems, and checked far past them. None is proved.

    >>> found = conjecture("C14..17,n-1", most=1)[0]
    >>> bool(verify_formula(found.examples, found.formula))
    True
    """
    from facetcli.conjectures.hunt import hunt, require_a_range
    from facetcli.results.conjectures import Conjectures

    run = run or Run()
    labelling = Labelling(chosen(classes).within("literature"), run=run)
    named = in_reach(map(resolved, problems), run)
    require_a_range(named)
    if most < 1:
        raise InputError(f"the number of families must be at least 1, not {most}")
    statuses = {}
    for facets in each_list(named, run, labelling):
        assert facets.labels
        for row, route in zip(facets.rows, facets.labels.routes(), strict=True):
            if (status := route.status_on(facets.problem)) != EXPLAINED:
                statuses[Inequality(facets.problem, row)] = status
    return Conjectures(hunt(list(statuses), labelling, most), statuses)
