"""From a file to clean text: the one place that knows about encodings and pasted characters."""

import codecs
import csv
import gzip
import io
import os
import re
import sys
import unicodedata
import zlib
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import BinaryIO

from facetcli import limits
from facetcli.errors import FacetError, InputError, missing_extra
from facetcli.formats.read.cells import NO_VALUE, is_numeric
from facetcli.patterns import regex
from facetcli.problems.expression import RELATION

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
_FRACTION = regex(r"(?<![\w./])([0-9]{0,9})([¼-¾⅐-⅞])(?![0-9/])")
_FENCE = regex(r"(?m)^```\w*$")  # around a table copied from Markdown
# The start of a cell of .xlsx, with its formula and its value.
_XLSX_CELL = regex(
    rb"(<c\b[^<>]*+(?<!/)>)\s*+(<f\b[^<>]*+>(?:[^<]*+</f>)?+)?\s*+(?:<v>([^<]*+)</v>|<v ?/>)?"
)
# A cell with an error, or with a formula but no value: in .ods, and two records of .xls.
_ODS_CELL = regex(
    rb"<table:table-cell"
    rb'(?=[^<>]*value-type="error"|(?![^<>]*value-type)[^<>]*:formula[^<>]*/>)([^<>]*?)(/?>)'
)
_XLS_ERROR = regex(rb"(?s)(\x05\x02\x08\x00.{6}).\x01")
_XLS_FORMULA = regex(rb"(?s)(\x06\x00.\x00.{6})[\x02\x03]\x00.(?=\x00{3}\xff\xff)")


def contents_of(path: str | os.PathLike[str]) -> bytes:
    """Those of a file, unpacked; `-` is standard input."""
    try:
        if os.fspath(path) == "-":
            data = _read_bytes(sys.stdin.buffer) if sys.stdin else b""
        else:
            with open(path, "rb") as file:
                _require_size(os.fstat(file.fileno()).st_size)
                data = _read_bytes(file)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    try:
        return _read_bytes(gzip.open(io.BytesIO(data))) if data.startswith(b"\x1f\x8b") else data
    except (EOFError, OSError, zlib.error) as error:
        raise InputError(f"it is a damaged gzip file: {error}") from None


def _read_bytes(stream: BinaryIO | io.BufferedIOBase) -> bytes:
    data = stream.read(limits.FILE_BYTES + 1)
    _require_size(len(data))
    return data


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


def sheets_of(data: bytes, note: Callable[[str], None]) -> Iterator[tuple[str, str]]:
    """The name of each sheet of a workbook, and the text that it would be saved as with tabs."""
    try:
        from python_calamine import CalamineWorkbook
    except ImportError:
        raise missing_extra("sheets", "reading a workbook") from None
    try:
        marked, true = _with_marks(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(marked))
        sheets = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in book.sheet_names
        }
    except BaseException as error:
        # The library is written in Rust, and on a damaged file it may panic.
        is_of_the_file = isinstance(error, Exception) or type(error).__name__ == "PanicException"
        if not is_of_the_file or isinstance(error, FacetError):
            raise
        raise InputError(f"it is no workbook, or a damaged one: {error}") from None
    for name, values in sheets.items():
        rows = [[true if cell is True else _as_text(cell) for cell in row] for row in values]
        if lines := [k for k, row in enumerate(rows, 1) if NO_VALUE in row]:
            where = f"sheet {name}, first on line {lines[0]}"
            note(f"not read: errors such as #REF!, or formulas without a value, in {where}")
            _weigh_lone_marks(rows)
        text = io.StringIO()
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
        yield name, cleaned(text.getvalue())


def _with_marks(data: bytes) -> tuple[bytes, str]:
    """The workbook with NO_VALUE in each cell that has none, and the text for a cell that is true.

    The library gives such cells as empty, so a row of them would vanish. The records of .xls have
    no room for text, so there they become true.
    """
    import zipfile

    if not data.startswith(b"PK"):
        marked = _XLS_FORMULA.sub(b"\\1\1\0\1", _XLS_ERROR.sub(b"\\1\1\0", data))
        return marked, "True" if marked == data else NO_VALUE
    archive, copy, mark = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO(), NO_VALUE.encode()
    _require_size(sum(part.file_size for part in archive.infolist()))
    parts = {name: archive.read(name) for name in archive.namelist()}
    is_stale = re.search(b'fullCalcOnLoad="[1t]', parts.get("xl/workbook.xml", b""))

    def xlsx_cell(cell: re.Match[bytes]) -> bytes:
        tag, formula, value = cell.groups()
        is_unsaved = (is_stale and value == b"0") if value else b'str"' not in tag.lower()
        if b't="e"' not in tag and not (formula and is_unsaved):
            return cell[0]
        return re.sub(rb'\st="\w+"|>', b"", tag) + b' t="str"><v>%b</v>' % mark

    def ods_cell(cell: re.Match[bytes]) -> bytes:
        others = re.sub(rb'[\w:-]*value(?:-type)?="[^"]*"', b"", cell[1])
        return b'<table:table-cell office:string-value="%b"%b%b' % (mark, others, cell[2])

    with zipfile.ZipFile(copy, "w") as written:
        for name, part in parts.items():
            if name.endswith(".xml"):
                part = _ODS_CELL.sub(ods_cell, _XLSX_CELL.sub(xlsx_cell, part))
            written.writestr(name, part)
    return copy.getvalue(), "True"


def _weigh_lone_marks(rows: list[list[str]]) -> None:
    """A mark on a line without numbers stands for a row only if one is next above or below it."""
    filled = [row for row in rows if any(row)]
    for k, row in enumerate(filled):
        if row.count(NO_VALUE) != 1 or any(is_numeric(c) or RELATION.search(c) for c in row):
            continue
        column, is_alone = row.index(NO_VALUE), sum(map(bool, row)) == 1
        near = [own[column] for own in filled[max(k - 1, 0) : k + 2] if own is not row]
        if any(RELATION.search(cell) and not RELATION.fullmatch(cell) for cell in near):
            row[:] = [cell if cell == NO_VALUE else "" for cell in row]  # so that it is no title
        elif is_alone and NO_VALUE not in near and not any(map(is_numeric, near)):
            row[column] = ""


def _as_text(cell: object) -> str:
    """A number gets the 15 digits that a spreadsheet shows, so that 0.1 + 0.2 is 0.3."""
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.15g}"
    return " ".join(str(cell).split())
