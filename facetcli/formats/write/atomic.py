"""Files that are replaced whole or not at all, wherever the shell's `>` could write them."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from io import BufferedIOBase
from typing import BinaryIO

from facetcli.engines.folders import sync_folder
from facetcli.engines.signals import signals_held
from facetcli.errors import InputError

_QUICK_COMPRESSION = 3
_MOST_LINKS = 40
_STREAMS = {"/dev/stdin": 0, "/dev/stdout": 1, "/dev/stderr": 2}


class _Torn(OSError):
    """A file's old content is gone, and its new content is not all there."""


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once the block ends without an error."""
    name = os.fspath(path)
    try:
        if (descriptor := _descriptor_named(name)) is not None:
            # Opening it by name would lose the shell's `>>`, and empty the file behind it.
            for stream in filter(None, (sys.stdout, sys.stderr)):
                stream.flush()
            with open(descriptor, "wb", closefd=False) as file:
                yield file
        elif os.path.basename(name) in ("", ".", ".."):
            raise InputError(f"cannot write {name}: it names a folder; add a file's name")
        elif os.path.exists(name) and not os.path.isfile(name):
            with open(name, "wb") as file:  # a device or a pipe cannot be replaced
                yield file
        else:
            yield from _through_a_copy(name)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {name}: {error.strerror}") from None


def packing(
    file: BinaryIO, path: str | os.PathLike[str]
) -> AbstractContextManager[BinaryIO | BufferedIOBase]:
    """What to write to, so that a name in `.gz` gets gzip's bytes, the same on every run."""
    if not os.fspath(path).lower().endswith(".gz"):
        return nullcontext(file)
    import gzip

    return gzip.GzipFile("", "wb", _QUICK_COMPRESSION, file, mtime=0)


def _descriptor_named(name: str) -> int | None:
    """The number behind a name such as /dev/stdout or /dev/fd/3, or behind a link to one."""
    for _ in range(_MOST_LINKS):
        folder, last = os.path.split(name)
        name = os.path.join(os.path.realpath(folder), last)
        if found := re.fullmatch(
            rf"(?:/dev|/proc/{os.getpid()}(?:/task/\d+)?)/fd/(\d{{1,9}})", name
        ):
            return int(found[1])
        if name in _STREAMS or not os.path.islink(name):
            return _STREAMS.get(name)
        name = os.path.join(os.path.dirname(name), os.readlink(name))
    return None


def _through_a_copy(name: str) -> Iterator[BinaryIO]:
    exists = _exists_and_is_writable(name)
    target = name
    while os.path.islink(target):  # not `realpath`: the folders above this one may be closed to us
        target = os.path.join(os.path.dirname(target), os.readlink(target))
    folder = os.path.dirname(target) or "."
    partial = os.path.join(folder, f".facetcli-{os.urandom(6).hex()}.part")
    is_the_only_copy = False
    try:
        try:
            file = _created(partial, private=exists)
        except OSError:
            if not exists:
                raise
            from tempfile import gettempdir

            partial = os.path.join(gettempdir(), os.path.basename(partial))
            file, can_stand_in = _created(partial, private=True), False
        else:
            can_stand_in = not exists or _made_like(partial, target)
        with file:
            yield file
            file.flush()
            os.fsync(file.fileno())
            if can_stand_in and _renamed(partial, target):
                sync_folder(folder)
            else:
                _overwrite(target, file)
    except _Torn as error:
        is_the_only_copy = True
        kept = f"{error.strerror}. It is damaged, and the whole output is in {partial}"
        raise OSError(error.errno, kept) from None
    finally:
        if not is_the_only_copy:
            with suppress(OSError):
                os.unlink(partial)


def _exists_and_is_writable(name: str) -> bool:
    """False for a new file. An old one is opened as `>` opens it, but not emptied, so whatever
    would stop the shell is raised before any work is done."""
    try:
        os.stat(name)
    except FileNotFoundError:
        return False
    os.close(os.open(name, os.O_WRONLY | os.O_CREAT, 0o666))
    return True


def _created(name: str, private: bool) -> BinaryIO:
    mode = 0o600 if private else 0o666
    return open(name, "x+b", opener=lambda path, flags: os.open(path, flags, mode))


def _made_like(partial: str, target: str) -> bool:
    """Gives the copy the target's owner and rights. False if a rename would lose either, or cut
    the target off from its other names."""
    import shutil

    try:
        old, new = os.stat(target), os.stat(partial)
        if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
            os.chown(partial, old.st_uid, old.st_gid)
        with suppress(OSError):  # some file systems have no rights
            shutil.copystat(target, partial)
            os.utime(partial)
        return old.st_nlink == 1 and _rights(partial) == _rights(target)
    except OSError:
        return False


def _rights(name: str) -> tuple[int, dict[str, bytes]]:
    """The mode and the extended attributes, among which Linux keeps access lists."""
    keys: list[str] = []
    with suppress(AttributeError, OSError):  # a system or a file system that has none
        keys = os.listxattr(name)
    return os.stat(name).st_mode, {key: os.getxattr(name, key) for key in keys}


def _renamed(partial: str, target: str) -> bool:
    try:
        os.replace(partial, target)
    except OSError:
        if not os.path.isfile(target):
            raise
        return False  # as for a file that is mounted into a container
    return True


def _overwrite(target: str, source: BinaryIO) -> None:
    """The part past the old end goes first, so that a full disk leaves the old content whole."""
    size = source.seek(0, os.SEEK_END)
    with signals_held(), open(os.open(target, os.O_WRONLY), "wb", buffering=0) as file:
        old_size = file.seek(0, os.SEEK_END)
        try:
            _copy(source, file.fileno(), old_size, size)
            os.fsync(file.fileno())  # NFS tells of a full disk only here
        except OSError:
            file.truncate(old_size)
            raise
        try:
            _copy(source, file.fileno(), 0, min(old_size, size))
            file.truncate(size)
            os.fsync(file.fileno())
        except OSError as error:
            raise _Torn(*error.args) from None


def _copy(source: BinaryIO, descriptor: int, start: int, end: int) -> None:
    while start < end:
        source.seek(start)
        start += os.pwrite(descriptor, source.read(min(end - start, 1 << 20)), start)
