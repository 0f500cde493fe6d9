"""Child processes that Ctrl-C does not reach and that do not outlive their parent.

They are started without `multiprocessing`, which refuses inside a worker of the caller's own pool
and would run the caller's script again.
"""

import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeVar

from facetcli import kernel
from facetcli.engines.signals import ENDING
from facetcli.engines.tasks import POLL_SECONDS, Here, Pending, Poll
from facetcli.errors import LimitError

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

T = TypeVar("T")


class Child:
    """A process that answers calls, one at a time."""

    def __init__(self) -> None:
        from multiprocessing.connection import Pipe

        self._connection, far_end = Pipe()
        # The child keeps these signals blocked: its parent ends it.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, ENDING)
        try:
            self.pid = self._forked(far_end) if _is_the_only_thread() else _spawned(far_end)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
            far_end.close()

    def _forked(self, far_end: "Connection[Any, Any]") -> int:
        parent = os.getpid()
        if (pid := os.fork()) == 0:
            try:
                self._connection.close()
                _serve(far_end, parent)
            finally:
                os._exit(0)
        return pid

    def ask(self, function: Callable[..., Any], *arguments: Any) -> None:
        try:
            self._connection.send((function, arguments))
        except ConnectionError:
            raise _ended() from None

    def answer(self, poll: Poll) -> Any:
        while not self._connection.poll(POLL_SECONDS):
            poll()
        try:
            failed, value = self._connection.recv()
        except (EOFError, OSError):
            raise _ended() from None
        if failed:
            raise value
        return value

    def close(self) -> None:
        # Where the caller ignores SIGCHLD, a child that ends leaves nothing to wait for.
        with suppress(ChildProcessError, ProcessLookupError):
            if os.waitpid(self.pid, os.WNOHANG)[0] == 0:
                os.kill(self.pid, signal.SIGKILL)
                os.waitpid(self.pid, 0)
        self._connection.close()


class Processes:
    """A pool for tasks that spend their time in Python. Children start as they are needed."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._children: list[Child] = []
        self._idle: list[Child] = []

    def capacity(self) -> int:
        return self._count

    def submit(self, function: Callable[..., T], arguments: tuple[Any, ...]) -> Pending[T]:
        if self._count == 1:
            return Here().submit(function, arguments)
        if not self._idle:
            self._children.append(Child())
            self._idle.append(self._children[-1])
        child = self._idle.pop()
        child.ask(function, *arguments)

        def result(poll: Poll) -> T:
            value: T = child.answer(poll)
            self._idle.append(child)
            return value

        return result

    def close(self) -> None:
        while self._children:
            self._children.pop().close()


def _ended() -> LimitError:
    return LimitError("a child process ended early, most likely for lack of memory")


def _is_the_only_thread() -> bool:
    """A fork starts at once, but a lock that another thread holds would never be freed in it."""
    with suppress(OSError):
        return len(os.listdir("/proc/self/task")) == 1
    return False


def _spawned(far_end: "Connection[Any, Any]") -> int:
    """A fresh interpreter, which finds modules as this one does."""
    code = f"import {__name__} as processes; processes._serve_standard_input({os.getpid()})"
    digits = f"int_max_str_digits={sys.get_int_max_str_digits()}"
    path = os.pathsep.join(map(os.path.abspath, sys.path))
    return os.posix_spawn(
        sys.executable,
        [sys.executable, "-P", "-X", digits, "-c", code],
        {**os.environ, "PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"},
        file_actions=[(os.POSIX_SPAWN_DUP2, far_end.fileno(), 0)],
    )


def _serve_standard_input(parent: int) -> None:
    from multiprocessing.connection import Connection

    with suppress(EOFError, ConnectionError):
        _serve(Connection(0), parent)


def _serve(connection: "Connection[Any, Any]", parent: int) -> None:
    kernel.end_with_parent(parent)
    while True:
        function, arguments = connection.recv()
        try:
            reply = (False, function(*arguments))
        except Exception as error:
            reply = (True, error)
        connection.send(reply)
