"""What runs on a cluster's workers.

A ray has some thirty neighbours, nearly all known already. So each worker thread remembers what it
has found, and replies with only the part that the client has not confirmed. A reply that is lost
or a task that runs twice then loses nothing.
"""

import pickle
import threading
import uuid
from typing import Any

from facetcli import kernel, version
from facetcli.problems.cone import Cone

_REMEMBERED = 20_000_000  # rays, about 1 GB; then a thread starts afresh
_local = threading.local()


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


def expand(walk: str, cone: Cone, rays: bytes, confirmed: dict[str, int]) -> tuple[str, int, bytes]:
    """The name of this thread's memory, its length, and the neighbours not yet confirmed."""
    if getattr(_local, "walk", None) != walk or len(_local.walker) > _REMEMBERED:
        native = kernel.Cone(cone.rows, cone.inner, cone.symmetries)
        _local.walker = kernel.RemoteWalker(native, kernel.Settings())
        _local.walk, _local.name = walk, uuid.uuid4().hex
    found = _local.walker.expand(rays, confirmed.get(_local.name, 0))
    return _local.name, len(_local.walker), found
