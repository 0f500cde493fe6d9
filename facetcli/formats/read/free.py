"""A row that stands by itself, with no header to name its columns."""

import csv
import re

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.formats.read.cells import is_numeric
from facetcli.formats.read.expression import RELATION, sense_of, terms_of
from facetcli.formats.read.table import Collector
from facetcli.problems.spelling import looks_like_problem, one_problem

_VARIABLE = re.compile(r"[xyXY]_?[{\[]?[0-9]")
_BRACKETS = str.maketrans(dict.fromkeys("()[]{}", " "))
_TIGHT_COMMA = re.compile(r"[^\s,],[^\s,]")
_LOOSE_SPACE = re.compile(r"[^\s,]\s++[^\s,]")


def split(text: str, delimiter: str) -> list[str]:
    """The cells of one line, with quotes as in CSV."""
    limits.require_within(text.count(delimiter), limits.CELLS * 8, "the number of cells in a line")
    if '"' not in text:
        return [cell.strip() for cell in text.split(delimiter)]
    csv.field_size_limit(limits.FILE_BYTES)
    try:
        cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=delimiter != " "))
    except csv.Error as error:
        raise InputError(f"cannot split the line into cells: {error}") from None
    return [cell.strip() for cell in cells]


def words_of(text: str) -> list[str]:
    words = text.split(maxsplit=limits.CELLS)
    limits.require_within(len(words), limits.CELLS, "the number of entries in a line")
    return words


def numbers_in(text: str) -> list[str]:
    """The cells of a list of numbers, whichever of the usual marks divides them."""
    text = text.strip(" ")
    if text[:1] in "([{":
        text = text.translate(_BRACKETS)
    for delimiter in ";\t":
        if delimiter in text.strip():
            cells = split(text, delimiter)
            # Tabs may only line up numbers that spaces divide as well.
            if delimiter == ";" or not any(" " in c and is_numeric(c.split()[0]) for c in cells):
                return cells
    if "," not in text:
        return words_of(text)
    if _TIGHT_COMMA.search(text) and _LOOSE_SPACE.search(text) and not re.search("[a-zA-Z]", text):
        raise InputError(
            f"in {quoted(text)} a comma may divide numbers or be a decimal comma; "
            "use a decimal point, and one kind of separator"
        )
    return split(text, ",")


def add_text(collector: Collector, text: str, label: str | None = None) -> None:
    """A row in any spelling that --facet takes."""
    relation = RELATION.search(text)
    left = text[: relation.start()] if relation else text
    if _VARIABLE.search(left) or (relation and _VARIABLE.search(text) and len(left.split()) < 2):
        collector.add_terms(*terms_of(text), label)
    elif relation:
        rhs, *said = text[relation.end() :].strip(" \t,;").split(maxsplit=1) or [""]
        if said and (is_numeric(said[0].split()[0]) or not text[: relation.start()].strip()):
            raise InputError(
                f"one number follows {relation[0]}, not {quoted(text[relation.end() :])}"
            )
        cells = [*numbers_in(left.rstrip(" \t,;")), relation[0], rhs]
        add_cells(collector, cells, label or (said[0].split("  ")[0] if said else None))
    elif re.search("[,;\t]", text):
        add_cells(collector, numbers_in(text), label)
    else:
        collector.add(numbers_in(text), label=label)


def add_cells(collector: Collector, cells: list[str], label: str | None = None) -> None:
    """Numbers, perhaps with words before and after them and a gap before the right-hand side."""
    numeric = [k for k, cell in enumerate(cells) if is_numeric(cell)]
    if not numeric:
        raise InputError(f"{quoted(' '.join(cells))} is not a row of numbers")
    first, last = numeric[0], numeric[-1]
    before, after = list(filter(None, cells[:first])), list(filter(None, cells[last + 1 :]))
    middle, sense = cells[first:last], None
    while middle and (not middle[-1] or (sense is None and RELATION.fullmatch(middle[-1]))):
        sense = sense_of(mark) if (mark := middle.pop()) else sense
    if "" in middle:
        raise InputError(f"entry {middle.index('') + 1} of the row is empty; write 0 if it is 0")
    # An id such as K3 looks like a problem. It counts as one only if nothing else names one.
    for word in before:
        if looks_like_problem(word) and (
            re.search("[,({]", word) or not collector.was_told_problem
        ):
            collector.use(one_problem(word))
            before.remove(word)
            break
    row = [*middle, cells[last]]
    if first or after or len(row) <= last - first:
        # Words or gaps beside a short row may be mistyped numbers, so the row has to be whole.
        words = [*before[1:], *after]
        try:
            collector.add_full(
                row, sense, id=next(iter(before), None), label=label or next(iter(words), None)
            )
        except InputError as error:
            if words := [*before, *after]:
                error.args = (f"{error}; {quoted(words[0])} is not a number",)
            raise
    else:
        collector.add(row, label=label)
