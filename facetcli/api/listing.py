"""Listing and counting facets."""

from collections.abc import Callable, Iterator
from functools import partial

from facetcli.api.inputs import ProblemLike, one_problem, resolved
from facetcli.engines.options import Run
from facetcli.errors import InputError
from facetcli.explain.labelling import Labelling
from facetcli.results.columns import ORBIT_SIZE, TRIVIAL, Column, column_for
from facetcli.results.enumeration import Counts, FacetLists
from facetcli.results.facet_list import FacetList
from facetcli.results.filtering import Where, as_filter
from facetcli.results.lists import each_count, each_list, in_reach, notes_on
from facetcli.theorems.choosing import Classes, chosen


def enumerate_facets(
    problem: ProblemLike,
    *,
    labels: bool = True,
    deep: bool | int = False,
    trivial: bool = False,
    orbits: bool = False,
    limit: int | None = None,
    classes: Classes = None,
    where: Where = None,
    run: Run | None = None,
) -> FacetList:
    """Every nontrivial facet in ascending order, each with its derivation from `classes`.

    `deep` lets derivations pass through larger groups, up to the order given or a default.
    `trivial` adds the bounds that are facets, `orbits` keeps the least facet of each orbit, and
    `limit` stops early. `where` then keeps those that pass a `Filter`, or a function of the record.

    >>> list(enumerate_facets("K5"))
    [<K5: 1 0 1 0 1 >= 1  # 3lin1slp>, <K5: 1 2 0 1 2 >= 2  # 3lin1slp>]
    """
    (facets,) = enumerate_each(
        one_problem(problem),
        labels=labels,
        deep=deep,
        trivial=trivial,
        orbits=orbits,
        limit=limit,
        classes=classes,
        where=where,
        run=run,
    )
    return facets


def enumerate_each(
    *problems: ProblemLike,
    labels: bool = True,
    deep: bool | int = False,
    trivial: bool = False,
    orbits: bool = False,
    limit: int | None = None,
    classes: Classes = None,
    where: Where = None,
    run: Run | None = None,
) -> FacetLists:
    """`enumerate_facets` for several problems and ranges, each listed when its turn comes.

    >>> [len(facets) for facets in enumerate_each("K6..8", labels=False)]
    [2, 4, 4]
    """
    run = run or Run()
    labelling = labelling_for(classes, run, labels, deep)
    named = in_reach(map(resolved, problems), run, limit)
    if limit is not None and limit < 1:
        raise InputError(f"the limit on the number of facets must be at least 1, not {limit}")
    if limit is not None and run.checkpoint is not None:
        raise InputError("a run with a limit is short and is not saved; leave out the checkpoint")
    if wanted := as_filter(where):
        wanted.require_fit(named, labels)
    columns: list[Column] = []
    if labels:
        columns += dict.fromkeys(column_for(key) for p in named for key in p.family.features)
    if labels and trivial:
        columns.append(TRIVIAL)
    if orbits:
        columns.append(ORBIT_SIZE)
    compute = partial(each_list, named, run, labelling, trivial, orbits, limit)
    return FacetLists(named, notes_on(named, run), columns, compute, wanted)


def count(
    problem: ProblemLike, *, trivial: bool = False, orbits: bool = False, run: Run | None = None
) -> int:
    """The length of the list, in far less memory than the list needs.

    >>> count("K12")
    15
    """
    ((_, found),) = count_each(one_problem(problem), trivial=trivial, orbits=orbits, run=run)
    return found


def count_each(
    *problems: ProblemLike,
    trivial: bool = False,
    orbits: bool = False,
    where: Where = None,
    deep: bool | int = False,
    classes: Classes = None,
    run: Run | None = None,
) -> Counts:
    """`count` for several problems and ranges, as pairs of a problem and its count.

    With `where` the lists are made, and labelled by `deep` and `classes` if the filter needs that.

    >>> [(problem.name, found) for problem, found in count_each("G4..5")]
    [('G4', 2), ('G5', 4)]
    """
    run = run or Run()
    named = in_reach(map(resolved, problems), run)
    compute: Callable[[], Iterator[int]] = partial(each_count, named, run, trivial, orbits)
    if where := as_filter(where):
        lists = enumerate_each(
            *named,
            labels=where.needs_labels,
            deep=deep,
            trivial=trivial,
            orbits=orbits,
            classes=classes,
            where=where,
            run=run,
        )
        compute = partial(map, len, lists)
    return Counts(named, notes_on(named, run), compute)


def labelling_for(
    classes: Classes, run: Run, labels: bool = True, deep: bool | int = False
) -> Labelling | None:
    """None without labels. A wrong name among the classes is an error even then."""
    if not labels and classes is None:
        return None
    catalogue = chosen(classes)
    return Labelling(catalogue, deep, run) if labels else None
