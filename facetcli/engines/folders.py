"""Making a file's name last: syncing a file does not sync its entry in the folder."""

import os
from contextlib import suppress


def sync_folder(folder: str | os.PathLike[str]) -> None:
    with suppress(OSError):  # a folder may be unreadable, and some file systems sync none
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
