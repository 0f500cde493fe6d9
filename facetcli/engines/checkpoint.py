"""What a run keeps in its journal, and how it resumes."""

import json
import os
import struct
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from facetcli import kernel
from facetcli.engines.journal import Journal
from facetcli.engines.signals import signals_held
from facetcli.errors import InputError
from facetcli.problems.cone import Cone

_SUBJECT, _CONE, _WALK, _NOTE = b"S", b"C", b"W", b"N"
_WALK_HEAD = struct.Struct("<IQ")  # the number of the cone, the bytes of rays
_RAYS_A_RECORD = 1 << 20


class Checkpoint:
    def __init__(
        self, folder: str | os.PathLike[str], subject: dict[str, Any], every: float
    ) -> None:
        self._journal, self._every = Journal(folder), every
        self._saved_at = time.monotonic()
        try:
            stored = next(map(json.loads, self._payloads(_SUBJECT)), None)
            if stored is None:
                self._journal.append(_SUBJECT, _encoded(subject))
            elif stored != subject:
                raise InputError(
                    f"the checkpoint in {folder} is for `{_described(stored)}`, not "
                    f"`{_described(subject)}`; take another folder"
                )
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._journal.close()

    def notes(self) -> Iterator[Any]:
        return map(json.loads, self._payloads(_NOTE))

    def add_note(self, note: Any) -> None:
        self._journal.append(_NOTE, _encoded(note))

    @contextmanager
    def saving(self, save: Callable[[], None]) -> Iterator[Callable[[], None]]:
        """Gives a function that saves when it is time. However the block ends, it saves again."""

        def save_now() -> None:
            with signals_held():  # until a record and the count of what is saved agree
                save()
            self._saved_at = time.monotonic()

        def save_if_due() -> None:
            if time.monotonic() - self._saved_at >= self._every:
                save_now()

        try:
            yield save_if_due
        finally:
            save_now()

    @contextmanager
    def saving_walk(self, cone: Cone, walk: kernel.Walk) -> Iterator[Callable[[], None]]:
        """Restores a walk, and then saves what it adds."""
        number, ray_bytes = self._number_of(cone), 8 * max(1, -(-len(cone.rows) // 64))
        saved = self._restore(number, walk)

        def save() -> None:
            while True:
                rays, expanded = walk.news(saved[0] // ray_bytes, saved[1] // 4, _RAYS_A_RECORD)
                if rays or expanded:
                    self._journal.append(
                        _WALK, _WALK_HEAD.pack(number, len(rays)) + rays + expanded
                    )
                    saved[:] = saved[0] + len(rays), saved[1] + len(expanded)
                if len(rays) < _RAYS_A_RECORD * ray_bytes:
                    return

        with self.saving(save) as save_if_due:
            yield save_if_due

    def _payloads(self, kind: bytes) -> Iterator[bytes]:
        records = self._journal.records
        return (self._journal.read(*place) for found, *place in records if found == kind)

    def _number_of(self, cone: Cone) -> int:
        """A tight set means nothing without its rows, so the journal holds the cone too."""
        parts = {"rows": cone.rows, "lift": cone.lift, "symmetries": cone.symmetries}
        own = _encoded(parts | {"generators": cone.generators} if cone.generators else parts)
        stored = list(self._payloads(_CONE))
        if own not in stored:
            self._journal.append(_CONE, own)
        return [*stored, own].index(own)

    def _restore(self, number: int, walk: kernel.Walk) -> list[int]:
        rays, expanded = [], []
        try:
            for payload in self._payloads(_WALK):
                cone, length = _WALK_HEAD.unpack_from(payload)
                if cone == number:
                    rays.append(payload[_WALK_HEAD.size : _WALK_HEAD.size + length])
                    expanded.append(payload[_WALK_HEAD.size + length :])
            walk.restore(b"".join(rays), b"".join(expanded))
        except (ValueError, struct.error) as error:
            raise InputError(f"{self._journal.path} cannot be resumed: {error}") from None
        return [sum(map(len, rays)), sum(map(len, expanded))]


def _encoded(value: Any) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()


def _described(subject: dict[str, Any]) -> str:
    problems = subject["problems"]
    shown = problems if len(problems) <= 3 else [problems[0], "...", problems[-1]]
    seed = f" --random-seed {subject['random_seed']}" if "random_seed" in subject else ""
    return f"{subject['command']} {' '.join(shown)}{seed}"
