"""Labelling a list from the published classes, on all cores or on a cluster."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from math import ceil
from typing import NamedTuple

from facetcli import limits
from facetcli.engines.kernel_rows import KernelRows, rows_as_array
from facetcli.engines.options import Run
from facetcli.engines.processes import Processes
from facetcli.engines.session import Session
from facetcli.errors import LimitError
from facetcli.explain.meter import advance
from facetcli.explain.route import Outcome, Outcomes
from facetcli.explain.tiers import TieredSearch
from facetcli.problems.arrays import RowArray, array_of, fits_an_array
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.rows import Row
from facetcli.theorems.catalogue import Catalogue, Counters
from facetcli.theorems.effort import Effort

# Work is counted in entries of rows. One by one, some twenty thousand take a second.
_DEEP_FACTOR = 10
_WORTH_ARRAYS = 3000  # less than this is done before numpy has loaded
_FEWEST_TOGETHER = 4  # rows
_MOST_PLAIN_WORK = 200_000  # of a deep search, as `Effort.work` counts
_WORTH_A_PROCESS = 150_000  # each has to set up the theorems of many problems for itself
_ONE_BY_ONE_A_TASK = 2000
# A row has fewer images than entries, and a task's graph may hold them all. This bounds the memory
# of the tasks that run at once. It is shared among so many at most, which keeps each worthwhile.
_IMAGE_ENTRIES_AT_ONCE = 60_000_000
_MOST_SHARES = 16


class Task(NamedTuple):
    """What a process or a worker needs to label some rows."""

    problem: Problem
    catalogue: Catalogue
    effort: Effort
    families: bool


_Answer = tuple[Outcomes, dict[str, Counters]]


def _one_by_one(task: Task, rows: Sequence[Row]) -> _Answer:
    catalogue = task.catalogue.uncounted()  # its counters go back with the result
    problem, search = task.problem, TieredSearch(catalogue, task.effort, task.families)
    found = []
    for row in rows:
        facet = Inequality(problem, row)
        is_deep = task.effort.reach and _suits_arrays(problem, row)
        found.append(_deep_outcome(search, facet) if is_deep else search.outcome(facet))
        advance(1)
    return Outcomes(found, range(len(found))), catalogue.counters


def _deep_outcome(search: TieredSearch, facet: Inequality) -> Outcome:
    """From one facet, a deep search may come to whole lists of them."""
    with suppress(LimitError):
        return search.with_work(_MOST_PLAIN_WORK).outcome(facet)
    (place,), outcomes = search.outcomes(facet.problem, array_of([facet.row], len(facet.row)))
    outcome: Outcome = outcomes[place]
    return outcome


def _suits_arrays(problem: Problem, row: Row) -> bool:
    is_searched = problem.order <= limits.SEARCH_ORDER
    return is_searched and fits_an_array(row) and not problem.bound_name(row)


def _on_arrays(task: Task, rows: RowArray) -> _Answer:
    catalogue = task.catalogue.uncounted()
    search = TieredSearch(catalogue, task.effort, task.families)
    places, distinct = search.outcomes(task.problem, rows)
    return Outcomes(distinct, places.tolist()), catalogue.counters


def label_by_classes(
    task: Task, rows: Sequence[Row], run: Run, meanwhile: Callable[[], None] = lambda: None
) -> Outcomes:
    """`meanwhile` is called if this process has to wait for others."""
    problem, run = task.problem, replace(run, checkpoint=None)
    weight = problem.width * (_DEEP_FACTOR if task.effort.reach else 1)
    together, apart = _split(problem, rows, weight)
    distinct: list[Outcome] = []
    places = array("I", bytes(4 * len(rows)))

    def gather(parts: list[Sequence[int]], answers: Iterable[_Answer]) -> None:
        for part, (found, counters) in zip(parts, answers, strict=True):
            for number, place in zip(part, found.places, strict=True):
                places[number] = len(distinct) + place
            distinct.extend(found.distinct)
            task.catalogue.count_in(counters)
            advance(len(part))

    def array_tasks(parts: list[Sequence[int]]) -> Iterator[tuple[Task, RowArray]]:
        yield from ((task, rows_as_array(problem, rows, part)) for part in parts)
        if parts[1:]:
            meanwhile()

    with Session(run) as session:
        if together:
            parts = _parts_for_arrays(together, weight, run.threads)
            pool = Processes if parts[1:] else None
            gather(parts, session.map(_on_arrays, array_tasks(parts), pool, advance))
        parts = _in_parts(apart, _ONE_BY_ONE_A_TASK // weight)
        lists = ((task, [rows[number] for number in part]) for part in parts)
        gather(parts, session.map(_one_by_one, lists, Processes if parts[2:] else None, advance))
    return Outcomes(distinct, places)


def _split(
    problem: Problem, rows: Sequence[Row], weight: int
) -> tuple[Sequence[int], Sequence[int]]:
    """The numbers of the rows to label together, on arrays, and of those to label one by one."""
    numbers = range(len(rows))
    is_short = len(rows) * weight < _WORTH_ARRAYS or len(rows) < _FEWEST_TOGETHER
    if is_short or problem.order > limits.SEARCH_ORDER:
        return [], numbers
    if isinstance(rows, KernelRows):  # they are nontrivial, and they fit
        return numbers, []
    apart = {k for k, row in enumerate(rows) if not _suits_arrays(problem, row)}
    return [k for k in numbers if k not in apart], sorted(apart)


def _parts_for_arrays(numbers: Sequence[int], weight: int, jobs: int) -> list[Sequence[int]]:
    """Parts of one size, as many for each job, and as few as memory allows."""
    largest = max(1, _IMAGE_ENTRIES_AT_ONCE // min(max(jobs, 2), _MOST_SHARES) // weight**2)
    jobs = max(1, min(jobs, len(numbers) * weight // _WORTH_A_PROCESS))
    count = jobs * ceil(len(numbers) / largest / jobs)
    # Neighbouring rows cost alike, so they are dealt out in turn.
    return [numbers[first::count] for first in range(min(count, len(numbers)))]


def _in_parts(numbers: Sequence[int], size: int) -> list[Sequence[int]]:
    size = max(1, size)
    return [numbers[start : start + size] for start in range(0, len(numbers), size)]
