"""Plain lists and delimited tables, line by line."""

import re
from collections.abc import Iterator
from itertools import islice

from facetcli.errors import InputError, quoted
from facetcli.formats.read.cells import is_numeric
from facetcli.formats.read.columns import Columns, is_header
from facetcli.formats.read.decoding import lines_of
from facetcli.formats.read.expression import RELATION
from facetcli.formats.read.free import add_text, split, words_of
from facetcli.formats.read.table import Collector
from facetcli.problems.spelling import looks_like_problem, one_problem

_DELIMITERS = ",;\t|"
_EMPTY = re.compile(r"""[\s,;|"]*|[\s|:+]*[-=─_]{3}[-=─_\s|:+]*""")
_HEADING = re.compile(r"(\S+): [0-9,]+ (?:facet|row|orbit)s?\b.*")
_NUMBERED_ROW = re.compile(r'"?#[0-9]+"?[,;\t|]')
_WORD = re.compile(r"[^\W\d_]{2}")
_LONGEST_TITLE, _TITLE_LINES, _TITLE_NUMBERS = 2000, 10, 4


def read_text(text: str, collector: Collector) -> None:
    columns: Columns | None = None
    delimiter, started = "", False
    top = islice(lines_of(text), _TITLE_LINES)
    header_follows = any(_header_in(line) for _, line in top if not line.startswith("#"))
    for line in _records(text, collector):
        stripped = line.strip()
        is_comment = stripped.lstrip('"').startswith("#") and not _is_numbered_header(stripped)
        if columns and delimiter != " " and _NUMBERED_ROW.match(stripped):
            is_comment = False
        # Under a header, K3,1 is the start of a row rather than the name of a problem.
        may_name = is_comment or not columns or delimiter not in stripped or ": " in stripped
        if _EMPTY.fullmatch(stripped) or (may_name and name_problem(stripped, collector)):
            continue
        if is_comment:
            if columns and delimiter != " " and stripped.count(delimiter) >= columns.count - 1:
                collector.note("taken as a comment, because it starts with #")
            continue
        if header := _header_in(line):
            delimiter, columns = header[0], Columns(header[1], collector)
            started = True
        elif columns and delimiter != " ":
            columns.add(split(line, delimiter))
        elif columns and not RELATION.search(line):
            _add_spaced(line, columns)
        elif not started and _is_title(stripped, header_follows):
            collector.note(f"taken as a title: {quoted(stripped)}")
        elif columns and not columns.is_in_order:
            raise InputError("a row with >= or <= needs its columns in order")
        else:
            row, _, comment = line.partition("#")
            add_text(collector, row, comment.split(";")[0].strip() or None)
            started = True


def name_problem(line: str, collector: Collector) -> bool:
    """Switch to the problem, if the line is nothing but its name or a heading with it."""
    if line[:1].isdigit():
        return False
    heading = _HEADING.fullmatch(line)
    name = heading[1] if heading else line.strip(',;\t "').lstrip("#%* ").removesuffix(":")
    if not looks_like_problem(name):
        return False
    collector.use(one_problem(name))
    return True


def _records(text: str, collector: Collector) -> Iterator[str]:
    """Lines, joined where a quoted cell runs on or a line ends in a backslash."""
    parts: list[str] = []
    quotes = 0
    for number, line in lines_of(text):
        if not parts:
            collector.line = number
        if quotes or (re.search(r'(?:^|[,;\t|])"', line) and not line.startswith("#")):
            quotes = (quotes + line.count('"')) % 2
        continued = line.endswith(" \\")
        parts.append(line.removesuffix("\\") if continued else line)
        if not quotes and not continued:
            yield " ".join(parts)
            parts = []
    if parts:
        raise InputError("a quote is never closed" if quotes else "the file ends after a backslash")


def _is_numbered_header(line: str) -> bool:
    return line[1:2] in _DELIMITERS and _header_in(line) is not None


def _header_in(line: str) -> tuple[str, list[str]] | None:
    if not re.search(r"(?i)(?:[xyπρσξ]|[px]i|rho|sigma)[\W_]{0,3}1(?![0-9])", line):
        return None
    delimiter = max(_DELIMITERS, key=line.count)
    if delimiter not in line.strip():
        delimiter = " "
    cells = split(line, delimiter)
    if delimiter == " ":
        cells = list(filter(None, cells))
    return (delimiter, cells) if is_header(cells) and len(cells) > 1 else None


def _add_spaced(line: str, columns: Columns) -> None:
    cells = split(line, " ") if '"' in line or "\t" not in line else words_of(line)
    words = list(filter(None, cells))
    # A label with a space in it can make a short row look whole; then its numbers do not fit.
    for whole in (words, cells):
        if len(whole) == columns.count and columns.fits(whole):
            columns.add(whole)
            return
    columns.add_ragged(words)


def _is_title(line: str, above_header: bool) -> bool:
    """Words before the first row. A row with a few slips in it does not pass for one."""
    if len(line) > _LONGEST_TITLE or re.search("[<>]=|=[<>]", line) or not _WORD.search(line):
        return False
    words = list(filter(None, re.split(r'[\s,;|"]+', line)))
    numbers = sum(map(is_numeric, words))
    above_header = above_header and numbers <= _TITLE_NUMBERS
    return above_header or (2 * numbers < len(words) and not is_numeric(words[0]))
