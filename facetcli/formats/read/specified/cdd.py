"""The H-representations of cdd and lrs, in which a row b a1 ... an stands for b + a·x >= 0."""

import re

from facetcli.errors import InputError, quoted
from facetcli.formats.read.cells import count_of, is_numeric, words_of
from facetcli.formats.read.collector import Collector
from facetcli.formats.read.ledger import Line, Span
from facetcli.patterns import regex
from facetcli.problems.spelling import looks_like_problem

_LINEARITY = regex(r"(?i)(?:linearity|equality|partial_enum)((?:\s++[0-9]++)++)")
_OPTION = regex(
    r"(?i)(?:m(?:ax|in)imize|(?:starting|print)cobasis|restart|max(?:depth|output)|digits|cache"
    r"|seed|estimates|bound|redund|(?:input_)?(?:incidence|adjacency)|allbases|verbose|volume"
    r"|debug|geometric|lponly|nonnegative|(?:ine|ext|[ie]cd|[ie]ad)_file:.*)(?:\s++[-0-9/.]++)*+"
)
_CHANGES_THE_ROWS = regex(r"(?i)(?:project|eliminate|strict_inequality)(?:\s++[0-9]++)++")
_OF_CDDEXEC = regex(
    r"The (?:first|second) [ ()a-z]*representation:?|(?:Facet|Vertex) (?:incidence|adjacency):?"
)
_OF_A_COBASIS = regex(r"[FV]#[0-9]+ .*")
_SIZE = regex(r"(\*+|\S+)\s++(\S+)\s++[A-Za-z]++(.*)")
_OF_A_FAMILY = regex(r"[0-9]++\s++[0-9]++")  # the size of a list of incidences or adjacencies


def read(collector: Collector) -> None:
    """When lrs restarts, its last block counts."""
    block: list[Line] | None = None  # once it has begun
    equations: dict[int, Span] = {}  # the numbers of rows, each with the line that lists it
    is_points = has_points = has_ended = False
    for line in map(str.strip, collector.lines()):
        collector.settle()
        if line.lower() == "begin":
            block = []
        elif line.lower() in ("h-representation", "v-representation"):
            block, equations, is_points = None, equations if block is None else {}, line[0] in "vV"
        elif line.lower() == "end" and block is not None:
            _add_block(block, is_points, set(equations), collector)
            has_points, has_ended = has_points or is_points, True
            block, equations, is_points = None, {}, False
        elif found := _LINEARITY.fullmatch(line):
            count, *rows = map(count_of, found[1].split())
            if count != len(rows):
                raise InputError("the linearity line does not list as many rows as it says")
            equations = dict.fromkeys(rows, collector.span)
        elif block is None:
            _read_outside(line, has_ended, collector)
        elif _is_in_the_matrix(line, block):
            block.append((collector.span, line))
    if block is not None:
        raise InputError("the file ends before `end`, so it may have been cut short")
    if equations:
        collector.span = min(equations.values())
        raise InputError("this linearity line comes after its rows; move it above `begin`")
    if has_points and not collector.entries:
        raise InputError("this is a V-representation, which lists points, not inequalities")


def _is_in_the_matrix(line: str, before: list[Line]) -> bool:
    if line.startswith("*"):
        return not before and line.startswith("***")
    return not _OF_A_COBASIS.fullmatch(line)


def _read_outside(line: str, has_ended: bool, collector: Collector) -> None:
    """Before the first block any words may stand, and a problem in the command wins over them."""
    subject, words = collector.subject, line.lstrip("*#% ")
    if _CHANGES_THE_ROWS.fullmatch(line):
        raise InputError(f"the option {quoted(line)} changes what the rows mean, and is not read")
    if _OPTION.fullmatch(line) or _OF_CDDEXEC.fullmatch(line):
        return
    is_comment = words != line
    if subject.given:
        is_ours = is_comment and looks_like_problem(words) and re.match("[KG]|[BC].*,", words)
        may_name = (
            is_ours
            or "=" in words
            or words.upper() in (problem.name.upper() for problem in subject.given)
        )
    else:
        may_name = is_comment or not re.fullmatch("[Cc][0-9]+", words)  # c54 is a file's name
    if may_name and subject.take_name(line):
        return
    if not subject.is_given:
        subject.hear(words)
    if is_comment:
        if all(map(is_numeric, words.split())):
            collector.note_comment(words)
    elif has_ended or (len(words.split()) > 2 and all(map(is_numeric, words.split()))):
        collector.pass_over(line)
    else:
        collector.note(f"taken as a title: {quoted(line)}")


def _add_block(
    lines: list[Line], is_points: bool, equations: set[int], collector: Collector
) -> None:
    if lines and _OF_A_FAMILY.fullmatch(lines[0][1]) and all(":" in own for _, own in lines[1:]):
        return
    if is_points:
        collector.note("not read: a V-representation, which lists points")
        return
    size = _SIZE.fullmatch(lines[0][1]) if lines else None
    if not size:
        raise InputError("after `begin` comes a line such as `8 7 rational`")
    columns, rows = count_of(size[2]) or 1, 0
    row: list[str] = []
    for line in collector.each([(lines[0][0], size[3]), *lines[1:]]):
        row += (words := words_of(line))  # the ends of lines mean nothing
        if len(row) > columns and len(words) % columns:
            collector.note_once(f"a row starts within this line, as each has {columns} entries")
        while len(row) >= columns:
            rows += 1
            collector.add_affine(row[1:columns], row[0], "=" if rows in equations else ">=")
            del row[:columns]
    if row:
        raise InputError(f"the last row has {len(row)} entries, and the header says {columns}")
    if not size[1].startswith("*") and count_of(size[1]) != rows:
        raise InputError(f"the header says {size[1]} rows, but there are {rows}")
    if beyond := [number for number in equations if not 1 <= number <= rows]:
        raise InputError(f"the linearity line names row {beyond[0]}, but there are {rows}")
