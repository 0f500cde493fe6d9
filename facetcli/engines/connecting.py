"""Reaching a Dask cluster, and saying in a line why that failed."""

import asyncio
import warnings
from contextlib import suppress
from typing import Any

from facetcli import version
from facetcli.engines import worker
from facetcli.errors import InputError, missing_extra, quoted

try:
    import distributed
except ImportError:
    raise missing_extra("cluster", "--scheduler") from None

_CONNECT_SECONDS = 5
_LATER_CONNECT_SECONDS = 600  # on a slow link, a further connection queues behind the replies


def connected_client(address: str) -> Any:
    """A client of a cluster whose workers have this version of facetcli."""
    client = _client(address)
    try:
        _require_facetcli(client)
    except BaseException:
        disconnect(client)
        raise
    client.rpc.timeout = _LATER_CONNECT_SECONDS
    return client


def disconnect(client: Any) -> None:
    with suppress(TimeoutError):  # a slow farewell changes no result
        client.close(timeout=1)


def other_version(found: str, where: str = "a worker") -> InputError:
    return InputError(
        f"{where} has another version of facetcli ({found}; here it is {version.__version__}); "
        "install the same one everywhere"
    )


def failure(address: str, error: BaseException) -> InputError:
    """For an error from within Dask, whose usual cause is a second version of it."""
    return other_dask(address) or InputError(
        f"the Dask cluster at {quoted(address)} failed ({_first_line(error)}); check that all its "
        "machines have the same Python, Dask and facetcli"
    )


def other_dask(address: str) -> InputError | None:
    """Near versions often work together, so this is asked only once something has failed."""
    with suppress(Exception):  # the question may fail in any way that the work did
        for where, found in asyncio.run(asyncio.wait_for(_versions(address), _CONNECT_SECONDS)):
            if found != distributed.__version__:
                return InputError(
                    f"{where} has another version of Dask ({found}; here it is "
                    f"{distributed.__version__}); install the same one everywhere"
                )
    return None


async def _versions(address: str) -> list[tuple[str, str]]:
    """Asked without a client, which a scheduler of another version may not let in."""
    keys = distributed.Security().get_connection_args("client")
    async with distributed.rpc(address, connection_args=keys) as scheduler:
        replies = [("the scheduler", await scheduler.versions())]
        with suppress(Exception):
            workers = await scheduler.broadcast(msg={"op": "versions"}, on_error="ignore")
            replies += [("a worker", reply) for reply in workers.values()]
    return [(where, reply["packages"]["distributed"]) for where, reply in replies]


def _client(address: str) -> Any:
    if address.startswith("tls://"):
        _require_certificates()
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Mismatched versions")  # see `other_dask`
            return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        if "TLS" in str(error) or "SSL" in repr(error.__cause__):
            raise InputError(
                f"no TLS connection to {quoted(address)} ({_first_line(error)}); check that the "
                "scheduler uses TLS, and that one authority signed its certificate and this one"
            ) from None
        raise InputError(
            f"cannot reach a Dask scheduler at {quoted(address)} ({_first_line(error)}); start one "
            "with `dask scheduler`, and give the address that it prints"
        ) from None
    except Exception as error:
        raise failure(address, error) from None


def _require_certificates() -> None:
    try:
        if distributed.Security().get_connection_args("client")["ssl_context"]:
            return
        cause = "needs certificates"
    except OSError as error:
        cause = f"cannot load its certificates ({error.strerror or error})"
    raise InputError(
        f"tls:// {cause}; name their files in DASK_DISTRIBUTED__COMM__TLS__CA_FILE, "
        "DASK_DISTRIBUTED__COMM__TLS__CLIENT__CERT and DASK_DISTRIBUTED__COMM__TLS__CLIENT__KEY"
    )


def _require_facetcli(client: Any) -> None:
    try:
        client.run_on_scheduler(worker.installed_version)  # it unpickles each task's function
    except ImportError:
        raise other_version("missing", "the scheduler") from None
    except Exception as error:
        raise failure(client.scheduler.address, error) from None
    try:
        replies = client.run(worker.installed_version, on_error="return")
    except Exception:  # each task checks the version again
        return
    for reply in replies.values():  # any other error is that of a worker that has just died
        if isinstance(reply, ImportError) or "ModuleNotFoundError" in str(reply):
            raise other_version("missing")
        if isinstance(reply, str) and reply != version.__version__:
            raise other_version(reply)


def _first_line(error: BaseException) -> str:
    return str(error).strip().partition("\n")[0][:200] or type(error).__name__
