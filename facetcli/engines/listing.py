"""All the facets of a problem, from whichever engine and method suit it."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from facetcli import limits
from facetcli.engines import cdd
from facetcli.engines.hull import grown_hull
from facetcli.engines.options import Run
from facetcli.engines.session import Session
from facetcli.engines.walk import Walk
from facetcli.errors import LimitError
from facetcli.problems.base import ByOtherCones, Problem
from facetcli.problems.cone import Cone
from facetcli.problems.families import with_cone
from facetcli.problems.implicit import ImplicitHull
from facetcli.problems.rows import Row

_DOUBLING = "the lists about double with each order. "


class Listing(NamedTuple):
    rows: Sequence[Row]  # in normal form, ascending
    complete: bool = True


def require_in_reach(problem: Problem, run: Run, sampled: bool = False) -> None:
    if not run.force:
        limits.require_within(
            problem.order,
            problem.family.sampled if sampled and run.engine != "cdd" else problem.family.listed,
            f"the {problem.family.measure} of {problem}",
            f"{problem.family.instead or _DOUBLING}--force lifts the limit",
        )


def list_facets(
    problem: Problem, session: Session, orbits: bool = False, limit: int | None = None
) -> Listing:
    """The nontrivial facets, or the least of each orbit, or `limit` of either."""
    if limit is None:
        return _listing(problem, session, orbits, None)
    enough = limit + 1
    while True:  # some rays may be no facets, or share an orbit
        found = _listing(problem, session, orbits, enough)
        if found.complete or len(found.rows) >= limit:
            return Listing(found.rows[:limit], found.complete and len(found.rows) <= limit)
        enough *= 2


def count_facets(problem: Problem, session: Session, orbits: bool = False) -> int:
    if isinstance(problem, ByOtherCones):
        rows = list_facets(problem, session, orbits=True).rows
        return len(rows) if orbits else sum(map(problem.symmetry.orbit_size, rows))
    cone = with_cone(problem, "listing").cone()
    if _is_for_the_walk(cone, session):
        with suppress(OverflowError):
            walk = Walk(cone, problem.name, session, None, will_list=False)
            walk.explore()
            return walk.count(orbits)
    return len(_by_cdd(cone, problem, session, orbits))


def extreme_rows(cone: Cone, problem: Problem) -> Sequence[Row]:
    """The lifted rays of a small cone of a problem's rows, on one thread."""
    return _rays(cone, problem, Session(Run(jobs=1, force=True)), False, None).rows


def whole_orbits(
    problem: Problem, found: Listing, session: Session, most: int | None = None
) -> Listing:
    """From the least row of each orbit to all its rows, or the first `most` that come."""
    total = sum(map(problem.symmetry.orbit_size, found.rows))
    count = total if most is None else min(total, most)
    session.memory.check(f"before listing {count:,} facets", count * (8 * problem.width + 64))
    rows = islice(chain.from_iterable(map(problem.symmetry.orbit, found.rows)), count)
    return Listing(sorted(rows), found.complete and count == total)


def _listing(problem: Problem, session: Session, orbits: bool, enough: int | None) -> Listing:
    """All the facets, or those known once a walk has `enough` rays."""
    if not isinstance(problem, ByOtherCones):
        return _rays(with_cone(problem, "listing").cone(), problem, session, orbits, enough)
    complete = True

    def report(progress: str) -> None:
        session.run.report(f"{problem}: {progress}")
        session.memory.check(f"with {progress} of {problem}")

    def solve(part: Cone | ImplicitHull) -> Sequence[Row]:
        nonlocal complete
        if isinstance(part, ImplicitHull):
            return grown_hull(part, report, session.run.force).facets
        found = _rays(part, problem, session, False, enough)
        complete &= found.complete
        return found.rows

    rows = problem.least_facets(solve)
    found = Listing(rows, complete)
    return found if orbits else whole_orbits(problem, found, session, enough)


def _rays(
    cone: Cone, problem: Problem, session: Session, orbits: bool, enough: int | None
) -> Listing:
    if _is_for_the_walk(cone, session):
        with suppress(OverflowError):
            # One orbit of a large group may have millions of rays, so a sample counts orbits.
            by_orbits = orbits and enough is not None and bool(cone.generators)
            walk = Walk(
                cone, problem.name, session, enough, will_list=True, counts_orbits=by_orbits
            )
            walk.explore()
            if by_orbits and enough and walk.count(orbits) < enough:  # they are few, then
                return _rays(cone, problem, session, orbits, None)
            return Listing(walk.rows(orbits), walk.complete)
    return Listing(_by_cdd(cone, problem, session, orbits))


def _is_for_the_walk(cone: Cone, session: Session) -> bool:
    """The walk is the quicker at every size. Where it overflows, cdd does the work."""
    return session.run.engine != "cdd" and cone.dimension > 0


def _by_cdd(cone: Cone, problem: Problem, session: Session, orbits: bool) -> list[Row]:
    if cone.dimension == 0:
        return []
    if problem.order > problem.family.listed and not session.run.force:
        raise LimitError(
            f"the rays of {problem} pass the walk's 64-bit integers, and its order is past "
            f"the limit of {problem.family.listed} for cdd; ask for fewer facets"
        )

    def poll(process: int | None) -> None:
        session.run.report(f"{problem}: cdd is working")
        session.memory.check(f"while cdd worked on {problem}", process=process)

    rows = cdd.facet_rows(cone, poll)
    return [row for row in rows if not orbits or row == problem.symmetry.least(row)]
