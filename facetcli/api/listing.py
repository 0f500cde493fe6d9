"""Listing and counting facets."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from heapq import merge

from facetcli.api.inputs import ProblemLike
from facetcli.engines.listing import (
    Listing,
    count_facets,
    list_facets,
    require_in_reach,
    whole_orbits,
)
from facetcli.engines.options import Run
from facetcli.engines.session import Session
from facetcli.errors import InputError
from facetcli.explain.labelling import Labelling, Labels
from facetcli.problems.base import Problem
from facetcli.problems.rows import Row
from facetcli.problems.spelling import each_problem, one_problem
from facetcli.results.columns import ORBIT_SIZE, TRIVIAL, Column, column_for
from facetcli.results.enumeration import Counts, FacetLists
from facetcli.results.facet_list import FacetList
from facetcli.results.filtering import Filter
from facetcli.theorems.choosing import Classes, chosen
from facetcli.theorems.complete import Description, complete_description
from facetcli.verdicts.verdict import trivial_facets


def enumerate_facets(
    problem: ProblemLike,
    *,
    labels: bool = True,
    deep: bool | int = False,
    trivial: bool = False,
    orbits: bool = False,
    limit: int | None = None,
    classes: Classes = None,
    where: Filter | None = None,
    run: Run | None = None,
) -> FacetList:
    """Every nontrivial facet in ascending order, each with its derivation from `classes`.

    `deep` lets derivations pass through larger groups, up to the order given or a default.
    `trivial` adds the bounds that are facets, `orbits` keeps the least facet of each orbit, and
    `limit` stops early. `where` then keeps those that pass a `Filter`.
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
    where: Filter | None = None,
    run: Run | None = None,
) -> FacetLists:
    """`enumerate_facets` for several problems and ranges, each listed when its turn comes.

    >>> [len(facets) for facets in enumerate_each("K6..8", labels=False)]
    [2, 4, 4]
    """
    run = run or Run()
    labelling = labelling_for(classes, run, labels, deep)
    named = in_reach(problems, run, limit)
    if limit is not None and limit < 1:
        raise InputError(f"the limit on the number of facets must be at least 1, not {limit}")
    if limit is not None and run.checkpoint is not None:
        raise InputError("a run with a limit is short and is not saved; leave out the checkpoint")
    if where:
        where.require_fit(named, labels)
    columns: list[Column] = []
    if labels:
        columns += dict.fromkeys(column_for(key) for p in named for key in p.family.features)
    if labels and trivial:
        columns.append(TRIVIAL)
    if orbits:
        columns.append(ORBIT_SIZE)
    compute = partial(each_list, named, run, labelling, trivial, orbits, limit)
    return FacetLists(named, notes_on(named, run), columns, compute, where)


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
    where: Filter | None = None,
    deep: bool | int = False,
    classes: Classes = None,
    run: Run | None = None,
) -> Counts:
    """`count` for several problems and ranges, as pairs of a problem and its count.

    With `where` the lists are made, and labelled by `deep` and `classes` if the filter needs that.
    """
    run = run or Run()
    named = in_reach(problems, run)
    compute: Callable[[], Iterator[int]] = partial(_each_count, named, run, trivial, orbits)
    if where:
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


def notes_on(problems: Sequence[Problem], run: Run) -> list[str]:
    notes = [remark for problem in problems for remark in problem.remarks]
    for problem in problems:
        if theorem := _theorem_for(problem, run):
            notes.append(f"this is the special case {theorem.source}; no hull is computed")
    return notes


def in_reach(names: Iterable[ProblemLike], run: Run, limit: int | None = None) -> list[Problem]:
    """The problems named. The first that is out of reach stops a range, before any work."""
    found: dict[Problem, None] = {}
    for name in names:
        for problem in each_problem(name) if isinstance(name, str) else [one_problem(name)]:
            if not _theorem_for(problem, run):
                require_in_reach(problem, run, sampled=limit is not None)
            found[problem] = None
    return list(found)


def _theorem_for(problem: Problem, run: Run) -> Description | None:
    """The theorem that will give the list, if one does. A named engine is used where it can be."""
    if run.engine != "auto" and problem.is_in_reach:
        return None
    return complete_description(problem)


def each_list(
    problems: Sequence[Problem],
    run: Run,
    labelling: Labelling | None,
    trivial: bool = False,
    orbits: bool = False,
    limit: int | None = None,
) -> Iterator[FacetList]:
    with _session(problems, run) as session:
        for problem in problems:
            found = _listing(problem, session, orbits, limit)
            rows = found.rows
            if trivial:
                rows = list(merge(rows, _trivial(problem, orbits)))
            labels, is_whole = None, found.complete and not orbits
            if labelling:
                # A whole list that --force has made gets the search of the problems in reach.
                is_forced = is_whole and limit is None and problem.family.rounded
                own = labelling._replace(care="exhaustive") if is_forced else labelling
                labels = Labels(problem, rows, own, is_whole)
            yield FacetList(
                problem, rows, labels, complete=found.complete, orbits=orbits, has_bounds=trivial
            )


def _each_count(
    problems: Sequence[Problem], run: Run, trivial: bool, orbits: bool
) -> Iterator[int]:
    with _session(problems, run) as session:
        for problem in problems:
            if _theorem_for(problem, run):
                rows = _listing(problem, session, True, None).rows
                found = len(rows) if orbits else sum(map(problem.symmetry.orbit_size, rows))
            else:
                found = count_facets(problem, session, orbits)
            yield found + (len(_trivial(problem, orbits)) if trivial else 0)


def _session(problems: Sequence[Problem], run: Run) -> Session:
    return Session(run, {"command": "enumerate", "problems": [p.name for p in problems]})


def _listing(problem: Problem, session: Session, orbits: bool, limit: int | None) -> Listing:
    description = _theorem_for(problem, session.run)
    if description is None:
        return list_facets(problem, session, orbits, limit)
    rows = description.least_facets(session)
    if orbits:
        return Listing(rows[:limit], len(rows) <= (limit or len(rows)))
    return whole_orbits(problem, Listing(rows), session, limit)


def _trivial(problem: Problem, orbits: bool) -> list[Row]:
    return [
        row for row in trivial_facets(problem) if not orbits or row == problem.symmetry.least(row)
    ]
