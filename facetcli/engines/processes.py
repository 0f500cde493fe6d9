"""Child processes that Ctrl-C does not reach and that do not outlive their parent."""

import os
import signal
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from facetcli.errors import FacetError, LimitError

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_SET_PARENT_DEATH_SIGNAL = 1


class Child:
    """A forked process that answers calls, one at a time."""

    def __init__(self) -> None:
        import multiprocessing

        context = multiprocessing.get_context("fork")
        self.connection, far_end = context.Pipe()
        self._process = context.Process(
            target=_serve, args=(far_end, self.connection, os.getpid()), daemon=True
        )
        self._process.start()
        far_end.close()

    @property
    def pid(self) -> int | None:
        return self._process.pid

    def ask(self, function: Callable[..., Any], *arguments: Any) -> None:
        self.connection.send((function, arguments))

    def answer(self, poll: Callable[[], None]) -> Any:
        while not self.connection.poll(0.05):
            poll()
        try:
            failed, value = self.connection.recv()
        except (EOFError, ConnectionError):
            raise LimitError(
                "a child process ended early, most likely for lack of memory"
            ) from None
        if failed:
            raise value
        return value

    def close(self) -> None:
        self._process.kill()
        self._process.join()
        self.connection.close()


def _serve(connection: "Connection[Any, Any]", other: "Connection[Any, Any]", parent: int) -> None:
    other.close()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
    try:
        while os.getppid() == parent:
            function, arguments = connection.recv()
            try:
                reply = (False, function(*arguments))
            except (FacetError, MemoryError) as error:
                reply = (True, error)
            connection.send(reply)
    except (EOFError, ConnectionError):
        return
