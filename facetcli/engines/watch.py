"""Watching a cluster's workers: how many there are, and whether Dask has paused them for good.

Dask pauses a worker at 80% of its memory limit, and gives it no task until that falls. Nothing
makes it fall on a worker that is idle, and the tasks that it already holds stay with it.
"""

import asyncio
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from facetcli.engines import worker
from facetcli.errors import LimitError

_ROUND_SECONDS = 1
_PATIENCE_SECONDS = 5


class Watch:
    """`futures` gives those of our tasks that are out."""

    def __init__(self, client: Any, futures: Callable[[], Iterable[Any]]) -> None:
        self._client, self._futures = client, futures
        self.threads: int | None = None  # not yet counted
        self._stuck: set[str] = set()
        self._hopeful_at = time.monotonic()

    async def run(self) -> None:
        """In the client's loop. It ends only with an error."""
        while True:
            with suppress(OSError):  # the client's status tells if the scheduler is lost
                await self._look()
            await asyncio.sleep(_ROUND_SECONDS)

    async def _look(self) -> None:
        workers = (await self._client.scheduler.identity())["workers"]
        self.threads = sum(one["nthreads"] for one in workers.values())
        paused = [address for address, one in workers.items() if one["status"] == "paused"]
        held = await self._relieve(paused) if paused else {}
        # A worker gets one round to resume. Then its tasks are cancelled, and so sent again.
        keys = {key for address in self._stuck & held.keys() for key in held[address]}
        self._stuck = set(held)
        futures = list(self._futures())
        if stranded := [future for future in futures if future.key in keys and not future.done()]:
            await self._client.cancel(stranded, asynchronous=True)
        is_waiting = bool(futures) and all(future.status != "finished" for future in futures)
        if not (is_waiting and workers and len(held) == len(workers)):
            self._hopeful_at = time.monotonic()
        elif time.monotonic() - self._hopeful_at > _PATIENCE_SECONDS:
            raise LimitError(
                "Dask has paused every worker for lack of memory; start them again with a higher "
                "--memory-limit, and with --checkpoint the same command resumes"
            )

    async def _relieve(self, paused: list[str]) -> dict[str, list[str]]:
        """Has them free their memory. For each that is idle, the keys of the tasks it holds."""
        replies = await self._client.run(worker.relieve, workers=paused, on_error="ignore")
        return {address: keys for address, keys in replies.items() if keys is not None}
