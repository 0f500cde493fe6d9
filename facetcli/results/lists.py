"""The lists of several problems, from an engine or from a theorem that describes the polyhedron."""

from collections.abc import Iterable, Iterator, Sequence
from heapq import merge

from facetcli.engines.listing import (
    Listing,
    count_facets,
    list_facets,
    require_in_reach,
    whole_orbits,
)
from facetcli.engines.options import Run
from facetcli.engines.session import Session
from facetcli.explain.labelling import Labelling, Labels
from facetcli.problems.base import Problem
from facetcli.problems.rows import Row
from facetcli.problems.spelling import each_problem, one_problem
from facetcli.results.facet_list import FacetList
from facetcli.theorems.complete import Description, complete_description
from facetcli.verdicts.verdict import trivial_facets


def notes_on(problems: Sequence[Problem], run: Run) -> list[str]:
    notes = [remark for problem in problems for remark in problem.remarks]
    for problem in problems:
        if theorem := _theorem_for(problem, run):
            notes.append(f"this is the special case {theorem.source}; no hull is computed")
    return notes


def in_reach(names: Iterable[Problem | str], run: Run, limit: int | None = None) -> list[Problem]:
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
                problem,
                rows,
                labels,
                complete=found.complete,
                orbits=orbits,
                has_bounds=trivial,
                equations=problem.equations if problem.is_own else (),
            )


def each_count(problems: Sequence[Problem], run: Run, trivial: bool, orbits: bool) -> Iterator[int]:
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
