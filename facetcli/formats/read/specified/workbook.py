"""The sheets of a workbook, each as the text that a spreadsheet would save with tabs."""

import csv
import io
import zipfile
from collections.abc import Iterator
from contextlib import suppress

from facetcli.errors import InputError, missing_extra
from facetcli.formats.read.decoding import cleaned, require_size


def sheets_of(data: bytes) -> Iterator[tuple[str, str]]:
    """The name and the text of each."""
    with suppress(zipfile.BadZipFile, ValueError, NotImplementedError):
        require_size(sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()))
    try:
        import python_calamine
    except ImportError:
        raise missing_extra("sheets", "reading a workbook") from None
    try:
        book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [
            (name, book.get_sheet_by_name(name).to_python(skip_empty_area=False))
            for name in book.sheet_names
        ]
    except BaseException as error:
        # The library is written in Rust, and on a damaged file it may panic.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise InputError(f"it is no workbook, or a damaged one: {error}") from None
    for name, rows in sheets:
        text = io.StringIO()
        writer = csv.writer(text, delimiter="\t", lineterminator="\n")
        writer.writerows([_as_text(cell) for cell in row] for row in rows)
        yield name, cleaned(text.getvalue())


def _as_text(cell: object) -> str:
    """A number gets the 15 digits that a spreadsheet shows, so that 0.1 + 0.2 is 0.3."""
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.15g}"
    return " ".join(str(cell).split())
