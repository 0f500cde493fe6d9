"""An append-only file of checksummed records. docs/long-runs.md describes the format."""

import errno
import fcntl
import os
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from facetcli.engines.folders import sync_folder
from facetcli.errors import InputError

FORMAT_VERSION = 1
_MAGIC = b"facetcli checkpoint "
_HEAD = struct.Struct("<cQI")  # kind, length, CRC-32 of the payload
_CHECK = struct.Struct("<I")  # CRC-32 of the head
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.ENOTSUP)


class Journal:
    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder)
        self.path = self.folder / "journal"
        self.records: list[tuple[bytes, int, int]] = []  # kind, offset and length of the payload
        self._end = self._size = 0  # of the whole records, and of the file
        with self._explained():
            new = [path for path in (self.path, *self.path.parents) if not path.exists()]
            self.folder.mkdir(parents=True, exist_ok=True)
            self._file = os.open(self.path, os.O_RDWR | os.O_CREAT, 0o666)
            try:
                self._lock()
                self._scan()
                for path in new:
                    sync_folder(path.parent)
            except BaseException:
                self.close()
                raise

    def close(self) -> None:
        os.close(self._file)

    def read(self, offset: int, length: int) -> bytes:
        return os.pread(self._file, length, offset)

    def append(self, kind: bytes, payload: bytes) -> None:
        """Add a record durably. After any failure the file ends with the record before."""
        head = _HEAD.pack(kind, len(payload), zlib.crc32(payload))
        data = head + _CHECK.pack(zlib.crc32(head)) + payload
        if self._end == 0:
            data = _MAGIC + b"%d\n" % FORMAT_VERSION + data
        with self._explained():
            if os.fstat(self._file).st_size != self._size:  # where no lock keeps others out
                raise self._in_use()
            self._cut_tail()
            try:
                written = 0
                while written < len(data):
                    written += os.pwrite(self._file, data[written:], self._end + written)
                os.fsync(self._file)
            except BaseException:
                with suppress(OSError):
                    os.ftruncate(self._file, self._end)
                raise
            finally:
                self._size = os.fstat(self._file).st_size
        self._end += len(data)
        self.records.append((kind, self._end - len(payload), len(payload)))

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(
                f"cannot write the checkpoint in {self.folder}: {error.strerror}. What was saved "
                "is kept; mend the cause and run the same command again"
            ) from None

    def _lock(self) -> None:
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise self._in_use() from None
        except OSError as error:
            if error.errno not in _NO_LOCKS:
                raise
            import logging

            logging.getLogger("facetcli").warning(
                "note: the file system cannot lock the checkpoint in %r; "
                "see that only one run uses it at a time",
                str(self.folder),
            )

    def _in_use(self) -> InputError:
        return InputError(
            f"another run is using the checkpoint in {self.folder}; "
            "wait for it, or take another folder"
        )

    def _scan(self) -> None:
        """Find the records that are whole. The file is not changed until the next append."""
        size = self._size = os.fstat(self._file).st_size
        self._damaged = False
        line, newline, _ = self.read(0, 64).partition(b"\n")
        if not newline and (_MAGIC + b"%d" % FORMAT_VERSION).startswith(line):
            return  # new, or torn in its first line
        version = line.removeprefix(_MAGIC)
        if not line.startswith(_MAGIC) or not version.isdigit():
            raise InputError(f"{self.path} is not a facetcli checkpoint; take another folder")
        if int(version) > FORMAT_VERSION:
            raise InputError(
                f"the checkpoint in {self.folder} has format {int(version)}, newer than this "
                f"release's {FORMAT_VERSION}; upgrade facetcli"
            )
        self._end = len(line) + 1
        while (start := self._end + _HEAD.size + _CHECK.size) <= size:
            head = self.read(self._end, _HEAD.size + _CHECK.size)
            kind, length, checksum = _HEAD.unpack_from(head)
            if _CHECK.pack(zlib.crc32(head[: _HEAD.size])) != head[_HEAD.size :]:
                self._damaged = True
                return
            if start + length > size or zlib.crc32(self.read(start, length)) != checksum:
                self._damaged = start + length < size
                return
            self.records.append((kind, start, length))
            self._end = start + length

    def _cut_tail(self) -> None:
        """Drop a torn last write. What follows damage elsewhere is first copied aside."""
        size = self._size
        if self._damaged:
            with open(self.folder / f"damaged-{self._end}-{size}", "wb") as aside:
                for offset in range(self._end, size, 1 << 24):
                    aside.write(self.read(offset, 1 << 24))
                aside.flush()
                os.fsync(aside.fileno())
            sync_folder(self.folder)
            self._damaged = False
        if size > self._end:
            os.ftruncate(self._file, self._end)
