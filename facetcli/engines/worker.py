"""What runs on a cluster's workers.

A ray has some thirty neighbours, nearly all known already. So each worker thread remembers what it
has found, and replies with only the part that the client has not confirmed. A reply that is lost
or a task that runs twice then loses nothing, and a worker may forget at any time.
"""

import gc
import pickle
import threading
import uuid
from typing import Any, NamedTuple

from facetcli import kernel, version
from facetcli.engines.memory import resident, return_freed_memory
from facetcli.problems.cone import Cone

_REMEMBERED = 20_000_000  # rays, about 1 GB; then a thread starts afresh


class _Memory(NamedTuple):
    walk: str
    name: str
    walker: kernel.RemoteWalker


_memories: dict[int, _Memory] = {}  # by thread


class WrongVersion(Exception):
    pass


def installed_version() -> str:
    return version.__version__


def checked_call(expected: str, call: bytes) -> tuple[bool, Any]:
    """Run a pickled call, as Dask itself would, once the versions are known to agree.

    The answer is whether it failed, and its result or its error. So what is raised is Dask's.
    """
    if installed_version() != expected:
        raise WrongVersion(installed_version())
    function, arguments = pickle.loads(call)
    try:
        return False, function(*arguments)
    except Exception as error:
        return True, error
    finally:
        if _is_short_of_memory():
            _forget()


def expand(walk: str, cone: Cone, rays: bytes, confirmed: dict[str, int]) -> tuple[str, int, bytes]:
    """The name of this thread's memory, its length, and the neighbours not yet confirmed."""
    memory = _memories.get(threading.get_ident())
    if memory is None or memory.walk != walk or len(memory.walker) > _REMEMBERED:
        walker = kernel.RemoteWalker(cone.for_kernel(), kernel.Settings())
        memory = _Memory(walk, uuid.uuid4().hex, walker)
        _memories[threading.get_ident()] = memory
    found = memory.walker.expand(rays, confirmed.get(memory.name, 0))
    return memory.name, len(memory.walker), found


def relieve(dask_worker: Any) -> list[str] | None:
    """Free a paused worker's memory, which no task can. If it is idle, the keys of its tasks."""
    gc.collect()
    _forget()
    state = dask_worker.state
    return None if state.executing_count else [task.key for task in state.ready]


def _is_short_of_memory() -> bool:
    """Past half of the limit: a table of rays doubles, and Dask pauses a worker at 80%."""
    import distributed

    limit = distributed.get_worker().memory_manager.memory_limit
    return bool(limit) and resident() > limit / 2


def _forget() -> None:
    _memories.clear()
    return_freed_memory()  # Dask would count it
