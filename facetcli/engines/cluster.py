"""Work on a Dask cluster. Dask is imported only when a scheduler is named.

Whatever waits for the network runs in the client's own loop, with no time limit. So a link may be
as slow as it likes, while this thread goes on reporting, saving and heeding signals.
"""

import asyncio
import pickle
import uuid
from collections.abc import Callable, Coroutine
from concurrent.futures import CancelledError, Future
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from facetcli import kernel, version
from facetcli.engines import worker
from facetcli.engines.connecting import (
    connected_client,
    disconnect,
    failure,
    other_dask,
    other_version,
)
from facetcli.engines.options import Run
from facetcli.engines.tasks import POLL_SECONDS, Pending, Poll
from facetcli.engines.watch import Watch
from facetcli.errors import FacetError, InputError, quoted
from facetcli.problems.cone import Cone

T = TypeVar("T")

_TASKS_A_THREAD = 2  # one at work and one waiting hide the round trip
_EFFORT = 1 << 15  # simple rays in a batch: about a quarter of a second
_MOST_DEATHS = 10  # of one task, each after Dask's own retries


class Cluster:
    def __init__(self, address: str, run: Run) -> None:
        self._address, self._run = address, run
        self._done: SimpleQueue[_Task] = SimpleQueue()
        self._out: dict[_Task, Any] = {}  # with Dask's future
        self._client = connected_client(address)
        self._watch = Watch(self._client, lambda: self._out.copy().values())
        self._watching = self._in_background(self._watch.run())

    def close(self) -> None:
        self._watching.cancel()
        for task in self._out:
            task.reply.cancel()
        disconnect(self._client)

    def capacity(self) -> int:
        # Twice that of a walk, since results that are taken in order wait for one another.
        return 2 * self._tasks_at_once()

    def submit(self, function: Callable[..., T], arguments: tuple[Any, ...]) -> Pending[T]:
        return partial(self._wait_for, self._submit(function, arguments))

    def walk(self, cone: Cone, walk: kernel.Walk, poll: Poll) -> None:
        """Send out batches of rays and merge their neighbours, until none is left to expand."""
        expand = partial(worker.expand, uuid.uuid4().hex, cone)
        confirmed: dict[str, int] = {}
        out: dict[_Task, bytes] = {}
        while True:
            while len(out) < self._tasks_at_once():
                numbers, rays = walk.take(_EFFORT)
                if not numbers:
                    break
                out[self._submit(expand, (rays, dict(confirmed)))] = numbers
            if not out:
                return
            self._collect(poll)
            for task in [task for task in out if task.finished]:
                name, length, neighbours = task.result
                walk.finish(out.pop(task), neighbours)
                confirmed[name] = max(length, confirmed.get(name, 0))

    def _tasks_at_once(self) -> int:
        return _TASKS_A_THREAD * (self._watch.threads or 1)

    def _in_background(self, work: Coroutine[Any, Any, T]) -> Future[T]:
        return asyncio.run_coroutine_threadsafe(work, self._client.loop.asyncio_loop)

    def _submit(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> "_Task":
        # One opaque argument: Dask would search every tuple and list of a task for keys.
        task = _Task(pickle.dumps((function, arguments)))
        self._send(task)
        return task

    def _send(self, task: "_Task") -> None:
        try:
            future = self._client.submit(
                worker.checked_call, version.__version__, task.call, pure=False
            )
        except Exception as error:  # Dask has no narrower class for a closed client
            raise self._lost() from error
        task.reply = self._in_background(self._download(future))
        self._out[task] = future
        task.reply.add_done_callback(lambda _: self._done.put(task))

    async def _download(self, future: Any) -> Any:
        """If a worker dies with the result, Dask computes it again; with `skip`, in silence."""
        found = await self._client.gather([future], errors="skip")
        return found[0] if found else await future

    def _wait_for(self, task: "_Task", poll: Poll) -> Any:
        while not task.finished:
            self._collect(poll)
        return task.result

    def _collect(self, poll: Poll) -> None:
        """Wait a moment for a task, and take its result or send it again."""
        import distributed

        poll()
        if self._client.status != "running":
            raise self._lost()
        if self._watching.done() and (cause := self._watching.exception()):
            raise cause if isinstance(cause, FacetError) else failure(self._address, cause)
        if self._watch.threads == 0:
            self._run.report(f"waiting for workers to join {self._address}")
        try:
            task = self._done.get(timeout=POLL_SECONDS)
        except Empty:
            return
        del self._out[task]
        try:
            failed, value = task.reply.result()
        except worker.WrongVersion as error:
            raise other_version(str(error)) from None
        except ImportError:
            raise other_version("missing") from None
        except (distributed.KilledWorker, CancelledError, OSError):
            task.deaths += 1
            if task.deaths > _MOST_DEATHS:
                dying = FacetError("workers keep dying on one task; give them more memory")
                raise other_dask(self._address) or dying from None
            self._send(task)
        except Exception as error:
            raise failure(self._address, error) from None
        else:
            if failed:
                raise value
            task.result, task.finished = value, True

    def _lost(self) -> InputError:
        return InputError(
            f"lost the Dask scheduler at {quoted(self._address)}; start it again, and with "
            "--checkpoint the same command resumes"
        )


class _Task:
    def __init__(self, call: bytes) -> None:
        self.call = call
        self.reply: Future[Any] = Future()
        self.result: Any = None
        self.finished, self.deaths = False, 0
