"""From a file to clean text: the one place that knows about encodings and pasted characters."""

import codecs
import csv
import io
import os
import re
import sys
import unicodedata
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import BinaryIO

from facetcli import limits
from facetcli.errors import InputError, missing_extra

_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}
_NOT_TEXT = {
    b"%PDF-": "a PDF; copy the table into a text file",
    b"\xfd7zXZ": "compressed with xz; unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it, or use gzip",
    b"BZh9": "compressed with bzip2; unpack it, or use gzip",
}
_PASTED = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣－", "-")
    | dict.fromkeys("≥⩾≧", ">=")
    | dict.fromkeys("≤⩽≦", "<=")
    | dict.fromkeys("\u00a0\u2002\u2003\u2007\u2008\u2009\u200a\u202f\u3000⎡⎢⎣⎤⎥⎦", " ")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060\u00ad", "")
    | dict.fromkeys("\u2028\u2029", "\n")
    | dict.fromkeys("⁄∕", "/")
    | dict.fromkeys("·×⋅", "*")
    | {chr(zero + digit): str(digit) for zero in (0x2080, 0xFF10) for digit in range(10)}
)
# Where ½ or 1½ is part of something else, as in x1½ or 3/½, it is left alone, and then refused.
_FRACTION = re.compile(r"(?<![\w./])([0-9]{0,9})([¼-¾⅐-⅞])(?![0-9/])")
_FENCE = re.compile(r"(?m)^```\w*$")  # around a table copied from Markdown
# A cell with an error, or with a formula but no value: in .xlsx, .ods and the records of .xls.
_FORMULA = rb"<c\b(?![^<>]*+(?<=/))[^<>]*+>\s*+<f\b[^<>]*+>(?:[^<]*+</f>)?+\s*+"
_NO_VALUE = (
    rb'<c\b[^<>]* t="e"[^<>]*+>|(?![^>]* t="str")%b(?:<v ?/>|<v></v>|</c>)' % _FORMULA
    + rb'|value-type="error"|<table:table-cell(?![^<>]*value-type)[^<>]*table:formula[^<>]*/>'
)
_NOT_YET_COMPUTED = _FORMULA + b"<v>0</v>"
_NO_VALUE_IN_XLS = rb"(?s)\x05\x02\x08\x00.{7}\x01|\x06\x00.\x00.{6}[\x02\x03]\x00.\x00{3}\xff\xff"


def contents_of(path: str | os.PathLike[str]) -> bytes:
    """Those of a file, unpacked; `-` is standard input."""
    try:
        if os.fspath(path) == "-":
            return _unpacked(_read_bytes(sys.stdin.buffer) if sys.stdin else b"")
        with open(path, "rb") as file:
            _require_size(os.fstat(file.fileno()).st_size)
            return _unpacked(_read_bytes(file))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def _read_bytes(stream: BinaryIO | io.BufferedIOBase) -> bytes:
    data = stream.read(limits.FILE_BYTES + 1)
    _require_size(len(data))
    return data


def _unpacked(data: bytes) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    import gzip

    try:
        return _read_bytes(gzip.GzipFile(fileobj=io.BytesIO(data)))
    except (EOFError, OSError, zlib.error) as error:
        raise InputError(f"it is a damaged gzip file: {error}") from None


def _require_size(size: int) -> None:
    limits.require_within(size, limits.FILE_BYTES, "its size in bytes", "split it")


def decode(data: bytes, note: Callable[[str], None]) -> str:
    for start, what in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(f"it is {what}")
    encoding = next((name for name, marks in _MARKS.items() if data.startswith(marks)), None)
    start = data[:400]
    if encoding is None and start.count(0) > len(start) // 3:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"it is not valid {encoding}, at byte {error.start}") from None
        # Only ids and labels can depend on this guess: numbers are the same in every code page.
        note("not UTF-8, so read as Windows-1252; ids and labels may show wrong letters")
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line} holds a NUL byte, so this is not a text file")
    text = text.rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return cleaned(_FENCE.sub("", text) if "```" in text else text)


def cleaned(text: str) -> str:
    """Text with the signs and spaces of a PDF replaced by those of a keyboard."""
    if text.isascii():
        return text
    return _FRACTION.sub(_as_fraction, text.translate(_PASTED))


def _as_fraction(found: re.Match[str]) -> str:
    part = Fraction(unicodedata.numeric(found[2])).limit_denominator(10)
    return str(int(found[1] or 0) + part)


def sheets_of(data: bytes) -> Iterator[tuple[str, str]]:
    """The name of each sheet of a workbook, and the text that it would be saved as with tabs."""
    import zipfile

    parts = {"": data}
    with suppress(zipfile.BadZipFile, zlib.error, ValueError, RuntimeError, EOFError):
        archive = zipfile.ZipFile(io.BytesIO(data))
        _require_size(sum(part.file_size for part in archive.infolist()))
        parts = {name: archive.read(name) for name in archive.namelist() if name.endswith(".xml")}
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
    _require_values(parts)
    for name, rows in sheets:
        text = io.StringIO()
        writer = csv.writer(text, delimiter="\t", lineterminator="\n")
        writer.writerows([_as_text(cell) for cell in row] for row in rows)
        yield name, cleaned(text.getvalue())


def _require_values(parts: dict[str, bytes]) -> None:
    """The library gives such cells as empty, so a row of them would vanish."""
    is_stale = re.search(b'fullCalcOnLoad="[1t]', parts.get("xl/workbook.xml", b""))
    for name, part in parts.items():
        found = re.search(_NO_VALUE if name else _NO_VALUE_IN_XLS, part)
        if found := found or (is_stale and re.search(_NOT_YET_COMPUTED, part)):
            cell = re.search(rb' r="(\w+)"', found[0])
            raise InputError(
                f"{f'cell {cell[1].decode()}' if cell else 'a cell'} holds an error such as #REF!, "
                "or a formula without its value; mend it, and save the file in a spreadsheet"
            )


def _as_text(cell: object) -> str:
    """A number gets the 15 digits that a spreadsheet shows, so that 0.1 + 0.2 is 0.3."""
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.15g}"
    return " ".join(str(cell).split())
