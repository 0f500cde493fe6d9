"""Gomory's shooting experiment (Chopra, Shim and Steffy, sections 1 and 4)."""

import random
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field
from statistics import NormalDist

from facetcli.engines.processes import Processes
from facetcli.engines.session import Session
from facetcli.engines.tasks import Threads, is_abandoned
from facetcli.optimize.programme import programme_of
from facetcli.problems.rows import Row
from facetcli.problems.subadditive import Subadditive

_NARROW = 40  # variables

Shot = tuple[Row, bool]  # the facet hit, and whether it took an exact solve


@dataclass
class Tally:
    hits: Counter[Row] = field(default_factory=Counter)
    shots: int = 0
    resolved: int = 0

    def add(self, shots: list[Shot]) -> None:
        self.hits.update(row for row, _ in shots)
        self.shots += len(shots)
        self.resolved += sum(resolved for _, resolved in shots)


def direction(random_seed: int, shot: int, width: int) -> list[float]:
    """Absolute values of Gaussians that depend on nothing but the seed and the shot's number."""
    uniform, quantile = random.Random(f"{random_seed}:{shot}").random, NormalDist().inv_cdf
    return [-quantile((1 - uniform()) / 2) for _ in range(width)]


def fire(problem: Subadditive, random_seed: int, numbers: range) -> list[Shot]:
    programme, shots = programme_of(problem), []
    for number in numbers:
        if is_abandoned():
            break
        facet, resolved = programme.best_for_floats(direction(random_seed, number, problem.width))
        shots.append((facet.row, resolved))
    return shots


def tally(problem: Subadditive, shots: int, random_seed: int, session: Session) -> Tally:
    """Fire the shots 0 to shots - 1, but for those that the checkpoint holds."""
    total, checkpoint = Tally(), session.checkpoint
    unsaved: list[Shot] = []
    for note in checkpoint.notes() if checkpoint else ():
        rows = list(map(tuple, note["rows"]))
        stored = [(rows[k], i in note["resolved"]) for i, k in enumerate(note["shots"])]
        total.add(stored[: shots - total.shots])

    def save() -> None:
        if unsaved and checkpoint:
            rows = {row: k for k, row in enumerate(dict.fromkeys(row for row, _ in unsaved))}
            checkpoint.add_note(
                {
                    "rows": list(rows),
                    "shots": [rows[row] for row, _ in unsaved],
                    "resolved": [i for i, (_, resolved) in enumerate(unsaved) if resolved],
                }
            )
        unsaved.clear()

    with checkpoint.saving(save) if checkpoint else nullcontext(save) as save_if_due:

        def poll() -> None:
            session.run.report(f"{problem}: {total.shots:,} of {shots:,} shots")
            session.memory.check(f"after {total.shots:,} shots")
            save_if_due()

        for fired in _volleys(problem, range(total.shots, shots), random_seed, session, poll):
            unsaved.extend(fired)
            total.add(fired)
            poll()
    return total


def _volleys(
    problem: Subadditive,
    numbers: range,
    random_seed: int,
    session: Session,
    poll: Callable[[], None],
) -> Iterator[list[Shot]]:
    # Enough shots to be worth handing out, and few enough for the progress to move.
    size = max(1, min(256, 1_000_000 // problem.width**2)) * (8 if session.cluster else 1)
    tasks = ((problem, random_seed, numbers[k : k + size]) for k in range(0, len(numbers), size))
    if not session.cluster:
        programme_of(problem)  # once, before the threads ask for it
    is_mostly_python = problem.width <= _NARROW and len(numbers) > 4 * size
    return session.map(fire, tasks, Processes if is_mostly_python else Threads, poll)
