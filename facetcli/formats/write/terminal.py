"""The format `table`: aligned columns for people. It wraps, and never cuts.

Through a pipe its look is fixed, since programs read it. On a terminal rich draws it, but for the
rows of a list that is long or too wide, which are laid out as for a pipe.
"""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, zip_longest

from facetcli.explain.derivation import STATUSES, Derivation
from facetcli.formats.write.text import Screen, printable
from facetcli.problems.base import Inequality
from facetcli.results.facet_list import FacetList
from facetcli.results.record import Record
from facetcli.results.report import Report
from facetcli.results.words import signed_terms, typed_names

_PAGE, _PADDED = 500, 28  # records; characters
_ROOM_FOR_WORDS = 16  # with less than this beside the numbers, the words go below them
_SPARSE = 3  # rows with at most one nonzero in so many entries read better as sums
_ALIGNED_UP_TO = 200  # characters of a sum, where no screen limits it
_CELLS_DRAWN = 1000  # by rich, which takes about 70 ms for so many

_Page = list[tuple[Record, list[str]]]  # each with its remarks


def table(report: Report, screen: Screen) -> Iterator[str]:
    has_lists = False
    for facets in report.lists:
        if has_lists:
            yield "\n"
        has_lists = True
        shared = _shared_remarks(facets, screen)
        title = screen.wrapped(printable("; ".join([facets.title, *shared])), "") if shared else []
        for line in title or [printable(facets.title)]:
            yield screen.styled(line, "bold") + "\n"
        for comment in facets.comments():
            yield from (line + "\n" for line in screen.wrapped(printable(comment), screen.comment))
        if facets or facets.equations:
            is_own, form = facets.problem.is_own, report.form
            for lines in (
                _sums(facets, form, screen) if is_own else _blocks(facets, form, screen, shared)
            ):
                yield "".join(line + "\n" for line in lines)
    if has_lists and report.comments:
        yield "\n"
    # Beside rows, other lines are marked as comments, so that the table can be read back.
    mark = screen.comment if has_lists else ""
    for comment in report.comments:
        yield from (line + "\n" for line in screen.wrapped(printable(comment), mark))


def _shared_remarks(facets: FacetList, screen: Screen) -> list[str]:
    """What every record of a terse list says. It goes in the title, and not on each line."""
    if not (screen.is_terminal and facets.is_terse and facets) or facets.problem.is_own:
        return []
    shared = facets[0].table_remarks(True)
    for record in facets:
        shared = list(filter(record.table_remarks(True).__contains__, shared))
    return shared


def _blocks(facets: FacetList, form: str, screen: Screen, shared: list[str]) -> Iterator[list[str]]:
    """The lines of a list, some at a time."""
    names = [*facets.problem.variables, "", "rhs"]
    elements = facets.problem.graphs.elements
    stacked = list(zip_longest(elements, names, fillvalue=""))
    widths = [max(map(len, heading)) for heading in stacked]
    for row in facets.rows:
        widths = list(map(max, widths, map(len, _cells(Inequality(facets.problem, row), form))))
    layout, headings = _Layout(widths, screen), _headings(facets, screen)
    if shared and facets[0].label in (*shared, None):
        headings = []
    as_sums = screen.is_terminal and layout.is_wrapped and not elements and _is_sparse(facets, form)
    statuses: Counter[str | None] = Counter()
    for number, page in enumerate(_pages(facets, screen, shared)):
        statuses.update(record.status for record, _ in page)
        if screen.is_terminal and len(page) == len(facets) and _can_be_drawn(page, layout):
            from facetcli.formats.write.drawing import table_lines

            rows = ((_cells(r.inequality, form), words, _style(r)) for r, words in page)
            tops = list(map("\n".join, stacked)) if elements else names
            yield table_lines([*tops, "".join(headings)], rows, layout.gap, screen)
            yield list(_below(page[-1][0], screen))
            continue
        lines = []
        if number == 0 and not as_sums:
            if elements:
                above = layout.lines([element for element, _ in stacked], [], None)
                lines += [screen.styled(line, "dim") for line in _as_comments(above, screen)]
            heading = layout.lines(names, headings, None)
            lines += [screen.styled(line, "bold") for line in heading]
            lines.append(screen.styled("─" * max(map(len, heading)), "dim"))
        for record, words in page:
            if as_sums:
                lines += _beside(_sum(record, form, screen), words, _style(record), screen)
            else:
                lines += layout.lines(_cells(record.inequality, form), words, _style(record))
            lines += _below(record, screen)
        yield lines
    yield _tally(statuses, screen) if headings else []


def _tally(statuses: Counter[str | None], screen: Screen) -> list[str]:
    if statuses.total() < 2 or None in statuses:
        return []
    counts = ", ".join(f"{statuses[status]:,} {status}" for status in STATUSES if statuses[status])
    return [screen.styled(line, "dim") for line in screen.wrapped(counts, screen.comment)]


def _sums(facets: FacetList, form: str, screen: Screen) -> Iterator[list[str]]:
    """The rows of an own problem with their names, each term below its like if there is room."""
    records = list(facets.written())
    names = list(map(printable, typed_names(facets.problem)))
    rows = [_terms(record, form, names) for record in records]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    is_aligned = sum(widths) + len(widths) + _ROOM_FOR_WORDS <= (screen.width or _ALIGNED_UP_TO)
    indented = screen if screen.is_terminal else replace(screen, comment=screen.comment + "  ")
    for record, cells in zip(records, rows, strict=True):
        if is_aligned:
            padded = (_padded(cell, w) for cell, w in zip(cells, widths, strict=True) if w)
            lines = ["  " + " ".join(padded)]
        else:
            whole = " ".join(cell.replace(" ", "\0") for cell in cells if cell)
            narrower = replace(screen, width=screen.width and screen.width - 2)
            lines = [line.replace("\0", " ") for line in narrower.wrapped(whole, "  ")]
            lines[:-1] = [line + " \\" for line in lines[:-1]]
        words = list(map(printable, record.table_remarks(screen.is_terminal)))
        if words and not screen.is_terminal:
            lines[-1] += f"  {screen.comment}{'; '.join(words)}"
        else:
            lines = _beside(lines, words, _style(record), screen)
        yield [*lines, *_below(record, indented)]
    yield _tally(Counter(r.status for r in records if r.inequality.sense != "="), screen)


def _terms(record: Record, form: str, names: list[str]) -> list[str]:
    """A cell for each variable, empty where it is absent; then the sense and the right side."""
    (*row, rhs), sense = record.inequality.form(form)
    terms = iter(signed_terms(zip(names, row, strict=True)))
    cells = [next(terms) if value else "" for value in row]
    return [cells[0] if any(row) else f"0 {names[0]}", *cells[1:], sense, str(rhs)]


def _padded(term: str, width: int) -> str:
    """Its sign stays on the left."""
    return term[0] + term[1:].rjust(width - 1) if term[:2] in ("+ ", "- ") else term.rjust(width)


def _as_comments(lines: list[str], screen: Screen) -> Iterator[str]:
    """The mark takes the place of the first space, so that the columns stay where they are."""
    return (screen.comment[0] + text[1:] for line in lines if (text := line.rstrip(" \\")))


def _cells(inequality: Inequality, form: str) -> list[str]:
    row, sense = inequality.form(form)
    return [*map(str, row[:-1]), sense, str(row[-1])]


def _can_be_drawn(page: _Page, layout: "_Layout") -> bool:
    """rich can neither continue a row nor put lines between two, and would break a long word."""
    if len(page) * len(page[0][0].row) > _CELLS_DRAWN:
        return False
    if any(record.certificate_lines() or list(record.details()) for record, _ in page[:-1]):
        return False
    words = (word for _, remarks in page for remark in remarks for word in remark.split())
    return layout.room_for_words >= max([_ROOM_FOR_WORDS, *map(len, words)])


def _below(record: Record, screen: Screen) -> Iterator[str]:
    for line in record.certificate_lines():
        yield from screen.wrapped(line, screen.comment + "  ")
    room = screen.width - len(screen.comment) if screen.is_terminal and screen.width else None
    for detail in record.details(room):
        if isinstance(detail, Derivation) and screen.is_terminal:
            from facetcli.formats.write.drawing import tree_lines

            yield from tree_lines(detail, screen.comment, screen)
        else:
            for line in str(detail).split("\n"):
                yield from screen.wrapped(printable(line), screen.comment)


def _headings(facets: FacetList, screen: Screen) -> list[str]:
    if facets.is_bare:
        return []
    if not screen.is_terminal or facets.labels:
        return ["label"]
    shown = {
        "label": any(record.derivation for record in facets),
        "verdict": any(r.verdict and str(r.verdict) in r.remarks() for r in facets),
    }
    return [" and ".join(name for name in shown if shown[name])]


def _is_sparse(facets: FacetList, form: str) -> bool:
    rows = (facets.problem.form(row, form)[0] for row in facets.rows)
    return all(_SPARSE * sum(map(bool, row[:-1])) <= facets.problem.width for row in rows)


def _sum(record: Record, form: str, screen: Screen) -> list[str]:
    row, sense = record.inequality.form(form)
    terms = signed_terms(zip(record.problem.variables, row, strict=False)) or ["0"]
    whole = (term.replace(" ", "\0") for term in (*terms, f"{sense} {row[-1]}"))
    return [line.replace("\0", " ") for line in screen.wrapped(" ".join(whole), "  ")]


def _pages(facets: FacetList, screen: Screen, shared: list[str]) -> Iterator[_Page]:
    """Short remarks are padded into columns, a page of records at a time."""
    remarked = (
        (r, [printable(said) for said in r.table_remarks(screen.is_terminal) if said not in shared])
        for r in facets
    )
    while page := list(islice(remarked, _PAGE)):
        by_place = zip_longest(*(words[:-1] for _, words in page), fillvalue="")
        widths = [
            max((len(w) for w in column if len(w) <= _PADDED), default=0) for column in by_place
        ]
        yield [(r, [*map(str.ljust, words[:-1], widths), *words[-1:]]) for r, words in page]


def _style(record: Record) -> str | None:
    return record.verdict.kind if record.verdict and not record.is_facet else record.status


class _Layout:
    """Splits the columns over as many lines as the screen needs. A backslash continues a row."""

    def __init__(self, widths: Sequence[int], screen: Screen) -> None:
        self._widths, self._screen = widths, screen
        room = screen.width or sys.maxsize
        self.gap = 2 if sum(widths) + 2 * len(widths) + _ROOM_FOR_WORDS <= room else 1
        self.room_for_words = room - sum(widths) - self.gap * (len(widths) + 1)
        self._starts, used = [0], 0
        *coefficients, sense, rhs = widths
        for column, width in enumerate([*coefficients, sense + self.gap + rhs]):
            if used and used + self.gap + width + 2 > room:
                self._starts.append(column)
                used = 3
            used += self.gap + width
        self.is_wrapped = len(self._starts) > 1

    def lines(self, cells: Sequence[str], words: Sequence[str], style: str | None) -> list[str]:
        padded = [
            cell.rjust(width + self.gap) for cell, width in zip(cells, self._widths, strict=True)
        ]
        ends = [*self._starts[1:], len(cells)]
        lines = ["".join(padded[a:b]) for a, b in zip(self._starts, ends, strict=True)]
        lines[1:] = ["   " + line for line in lines[1:]]
        lines[:-1] = [line + " \\" for line in lines[:-1]]
        return _beside(lines, words, style, self._screen)


def _beside(lines: list[str], words: Sequence[str], style: str | None, screen: Screen) -> list[str]:
    """The lines of a row, with as many words after the last as fit, and the others below."""
    if not words:
        return lines
    room = (screen.width or sys.maxsize) - len(lines[-1]) - 2
    beside = max(k for k in range(len(words) + 1) if not k or len("  ".join(words[:k])) <= room)
    if beside:
        lines[-1] += "  " + "  ".join([screen.styled(words[0], style), *words[1:beside]]).rstrip()
    rest = "; ".join(word.rstrip() for word in words[beside:])
    below = screen.wrapped(rest, "  " + screen.comment) if rest else []
    return lines + [screen.styled(line, None if beside else style) for line in below]
