"""What one command holds while it computes: its checkpoint, its cluster and its memory limit."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, nullcontext
from typing import TYPE_CHECKING, Any, Self, TypeVar

from facetcli import kernel
from facetcli.engines.memory import MemoryGuard
from facetcli.engines.options import Run
from facetcli.engines.tasks import Here, Poll, Pool, ordered_map
from facetcli.problems.cone import Cone

if TYPE_CHECKING:
    from facetcli.engines.checkpoint import Checkpoint
    from facetcli.engines.cluster import Cluster

T = TypeVar("T")


class Session(ExitStack):
    """`subject` says what is computed; a checkpoint of anything else is refused."""

    def __init__(self, run: Run, subject: dict[str, Any] | None = None) -> None:
        super().__init__()
        self.run = run
        self.memory = MemoryGuard(run.max_memory)
        self.checkpoint: Checkpoint | None = None
        self.cluster: Cluster | None = None
        self._subject = subject

    def __enter__(self) -> Self:
        try:
            if self.run.scheduler:
                from facetcli.engines.cluster import Cluster

                self.cluster = self.enter_context(closing(Cluster(self.run.scheduler, self.run)))
            if self.run.checkpoint is not None and self._subject:
                from facetcli.engines.checkpoint import Checkpoint

                opened = Checkpoint(self.run.checkpoint, self._subject, self.run.checkpoint_every)
                self.checkpoint = self.enter_context(closing(opened))
        except BaseException:
            self.close()
            raise
        return self

    def saving_walk(
        self, cone: Cone, walk: kernel.Walk
    ) -> AbstractContextManager[Callable[[], None]]:
        if self.checkpoint:
            return self.checkpoint.saving_walk(cone, walk)
        return nullcontext(lambda: None)

    def map(
        self,
        function: Callable[..., T],
        tasks: Iterable[tuple[Any, ...]],
        locally: Callable[[int], Pool] | None,
        poll: Poll = lambda: None,
    ) -> Iterator[T]:
        """function(*task) for each task, in order, on the cluster if there is one.

        Otherwise `locally` makes a pool for the run's number of jobs. With None, for work that is
        not worth a pool, the tasks run here.
        """
        pool: Pool = self.cluster or Here()
        if not self.cluster and locally:
            pool = self.enter_context(closing(locally(self.run.threads)))
        return ordered_map(pool, function, tasks, poll)
