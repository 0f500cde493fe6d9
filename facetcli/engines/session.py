"""What one command holds while it computes: its checkpoint, its cluster and its memory limit."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, nullcontext
from typing import TYPE_CHECKING, Any, Self, TypeVar

from facetcli import _kernel
from facetcli.engines.memory import MemoryGuard
from facetcli.engines.options import Run
from facetcli.engines.processes import Child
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
        self, cone: Cone, walk: _kernel.Walk
    ) -> AbstractContextManager[Callable[[], None]]:
        if self.checkpoint:
            return self.checkpoint.saving_walk(cone, walk)
        return nullcontext(lambda: None)

    def spread(
        self, function: Callable[..., T], tasks: Iterable[tuple[Any, ...]], worth_it: bool
    ) -> Iterator[T]:
        """function(*task) for each task in order: on the cluster, or on processes if worth it."""
        if self.cluster:
            return self.cluster.map(function, tasks)
        if worth_it and self.run.threads > 1:
            return self._on_processes(function, tasks)
        return (function(*task) for task in tasks)

    def _on_processes(
        self, function: Callable[..., T], tasks: Iterable[tuple[Any, ...]]
    ) -> Iterator[T]:
        children = self.enter_context(ExitStack())
        busy: deque[Child] = deque()
        with children:
            for task in tasks:
                if len(busy) < self.run.threads:
                    child = children.enter_context(closing(Child()))
                    child.ask(function, *task)
                    busy.append(child)
                    continue
                result = busy[0].answer(lambda: None)
                busy[0].ask(function, *task)
                busy.rotate(-1)
                yield result
            for child in busy:
                yield child.answer(lambda: None)
