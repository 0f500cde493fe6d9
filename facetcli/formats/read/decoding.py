"""From a file to clean text: the one place that knows about encodings and pasted characters."""

import codecs
import csv
import io
import os
import re
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress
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
    | dict.fromkeys("\u00a0\u2002\u2003\u2007\u2008\u2009\u200a\u202f\u3000", " ")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060\u00ad", "")
    | dict.fromkeys("\u2028\u2029", "\n")
    | dict.fromkeys("⁄∕", "/")
    | dict.fromkeys("·×⋅", "*")
    | {chr(zero + digit): str(digit) for zero in (0x2080, 0xFF10) for digit in range(10)}
)
# After a digit, as in 1½, a one-character fraction is left alone, and then refused.
_FRACTION = re.compile("(?<![0-9])[¼-¾⅐-⅞]")
_FENCE = re.compile(r"(?m)^```\w*$")  # around a table copied from Markdown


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
    chunks, size = [], 0
    while chunk := stream.read(1 << 20):
        chunks.append(chunk)
        size += len(chunk)
        _require_size(size)
    return b"".join(chunks)


def _unpacked(data: bytes) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    import gzip
    import zlib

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
    text = _FRACTION.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
    return text.translate(_PASTED)


def sheets_of(data: bytes) -> Iterator[tuple[str, str]]:
    """The name of each sheet of a workbook, and the text that it would be saved as with tabs."""
    import zipfile

    with suppress(zipfile.BadZipFile, ValueError, NotImplementedError):
        _require_size(sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()))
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
