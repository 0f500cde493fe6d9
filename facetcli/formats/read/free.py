"""Rows that stand by themselves, with no header to name their columns."""

import re

from facetcli.errors import InputError, quoted
from facetcli.formats.read.cells import (
    among_words,
    cells_of,
    delimiter_of,
    is_numeric,
    numbers_in,
    words_of,
)
from facetcli.formats.read.collector import About, Collector
from facetcli.formats.read.ledger import ELLIPSIS, INDEXED_VARIABLE, Span, stray_row
from facetcli.formats.read.row_names import RowNames
from facetcli.formats.read.subject import Mention
from facetcli.formats.read.variables import INDEX
from facetcli.patterns import regex
from facetcli.problems.expression import (
    RELATION,
    is_a_sense,
    sense_of,
    statements_of,
    without_closing_mark,
)
from facetcli.problems.spelling import looks_like_problem, one_problem
from facetcli.problems.tex import plain_text

PLAIN_NUMBERS = regex(r"[0-9][0-9 ]*+")

_VARIABLES = regex(rf"[a-zXY]{INDEX}+")
_EXPONENT = regex(r"(?<=[0-9.])[eE][+-]?[0-9]+")
# Sage prints a·x + b against 0. Polyhedra.jl prints the a and b of a·x <= b, or of a·x = b.
_OF_SAGE = regex(
    r"An (?:inequality|equation) \(([^()]*+)\) x ([-+]) ([0-9./eE+-]++) (>=|==) 0(?![0-9./])"
)
_OF_JULIA = regex(r"(HalfSpace|HyperPlane)[\w{}, ]*+\([\w{}]*+\[([^\[\]]*+)\], ([^\s()]++)\)")
_OUR_REMARK = regex(r"\b(?:(?:in)?valid|trivial|facet)\b")
_OF_A_SUM = regex(r"[-+*<>=]|[xy]_?[{\[]?[0-9]")
_BETWEEN_ROWS = regex(r"([,;\t]|\band\b)")


def add_row(text: str, label: str | None, collector: Collector) -> None:
    free = FreeRows(collector)
    free.add(text, label)
    free.flush()


class FreeRows:
    """Each is held back until the next line shows that it does not go on there."""

    def __init__(self, collector: Collector) -> None:
        self._collector, self._names = collector, RowNames()
        self._parts: list[str] = []  # of the last row
        self._held: Span | None = None  # its lines, until it is handed on
        self._label: str | None = None
        self._has_relation = False

    def add(self, text: str, label: str | None = None) -> None:
        """A line, which starts a row or goes on with one."""
        text = plain_text(text).strip(" ")  # a tab at either end marks an empty cell
        first, last = self._collector.span
        if not self.goes_on_in(text):
            self.flush()
            self._parts, self._label, self._has_relation = [], None, False
        elif not self._held:
            raise InputError("this goes on with the row above; take out what stands between")
        self._parts.append(text)
        self._held, self._label = (
            (self._held[0] if self._held else first, last),
            self._label or label,
        )
        self._has_relation |= bool(RELATION.search(text))

    def flush(self) -> None:
        if self._held:
            later, self._collector.span, self._held = self._collector.span, self._held, None
            self._add_whole(" ".join(self._parts), self._label)
            self._collector.span = later

    def goes_on_in(self, text: str) -> bool:
        """These rows may lack their relation, so a sign may also start the next one."""
        if not self._parts or not (text := plain_text(text).strip()):
            return False
        last = self._parts[-1].rstrip()
        if last[-1:] in ("+", "-", "*", "=", "<", ">") and not self._label:
            return True
        if text[0] in "<>=":
            return not self._has_relation
        if text[0] not in "+-" or not self._has_names(last):
            return False
        if self._has_relation:
            if text[1:2] != " " or RELATION.search(text):
                return False
        elif not self._has_names(text):
            return bool(RELATION.search(text)) and len(text.split()) < 5
        elif not self._variables_in(last) & self._variables_in(text):
            return True
        elif not RELATION.search(text):
            return False
        raise InputError(
            "this may go on with the row above, or be a row of its own; "
            "put each row on one line, with its relation"
        )

    def add_cells(self, cells: list[str]) -> None:
        """Numbers, perhaps with words before and after."""
        self.flush()
        self._parts = []
        self._add_numbers(cells, About())

    def _numbered(self, text: str) -> str:
        return self._collector.variables.as_numbered(text)

    def _variables_in(self, text: str) -> set[str]:
        return set(_VARIABLES.findall(self._numbered(text)))

    def _is_our_remark(self, text: str) -> bool:
        return bool(_OUR_REMARK.search(self._numbered(text)))

    def _is_an_inequality(self, cell: str) -> bool:
        sides = RELATION.split(cell)
        is_whole = len(sides) > 1 and all(side.strip() for side in sides)
        is_named = is_whole and bool(INDEXED_VARIABLE.search(self._numbered(cell)))
        return is_named and not self._is_our_remark(cell)

    def _has_names(self, text: str) -> bool:
        names = self._collector.names
        if names and any(word in names for word in re.findall(r"[^\W\d]\w*", text)):
            return True
        return bool(INDEXED_VARIABLE.search(_EXPONENT.sub("", self._numbered(text))))

    def _add_whole(self, text: str, label: str | None) -> None:
        if PLAIN_NUMBERS.fullmatch(text):
            self._collector.add_bare(words_of(text), About(label=label))
            return
        if _OF_SAGE.search(text) or _OF_JULIA.search(text):
            self._add_objects(text)
            return
        if ELLIPSIS.search(text) and RELATION.search(text):
            raise InputError(f"cannot read {quoted(text)}; write out every term of the sum")
        name, text = self._names.split(text, self._collector.variables)
        names = self._without_problem([name] if name else [])
        about = About(next(iter(names), None), label)
        relation = RELATION.search(text)
        left = text[: relation.start()] if relation else text
        is_lone_number = relation and len(left.split()) == 1 and is_numeric(left.strip())
        if self._is_a_sum(left) or (is_lone_number and self._is_named(text)):
            self._add_line_of_names(without_closing_mark(text), about)
        elif relation:
            self._add_with_relation(text, relation, about)
        else:
            self._add_numbers(numbers_in(_without_full_stop(text)), about)

    def _is_a_sum(self, text: str) -> bool:
        """Numbers with an id such as c1 before them are none."""
        if not self._has_names(text):
            return False
        text = self._numbered(text)
        words = re.split(r"[\s,;|]+", text.strip())
        has_operator = bool(re.search(rf"[xyXY]{INDEX}|[+*]|- |-[a-z]", _EXPONENT.sub("", text)))
        return has_operator or sum(map(is_numeric, words)) < 2

    def _is_named(self, text: str) -> bool:
        is_of_a_hull_code = self._collector.counts_on and not re.search("[^0-9<>= +-]", text)
        return is_of_a_hull_code or (self._has_names(text) and not self._is_our_remark(text))

    def _add_line_of_names(self, text: str, about: About) -> None:
        """It may be a line of a table, with words in the cells around its inequalities."""
        is_decimal_comma = re.search(r"[0-9],[0-9]", text) and '"' not in text
        is_divided = delimiter_of(self._numbered(text)) != " " and not is_decimal_comma
        cells = list(filter(None, cells_of(text))) if is_divided else []
        rows = list(filter(self._is_an_inequality, cells))
        words = [cell for cell in cells if not self._is_an_inequality(cell)]
        if not rows or not words or any(_OF_A_SUM.search(self._numbered(cell)) for cell in words):
            self._add_named(text, about)
            return
        first = cells.index(rows[0])
        before, after = self._without_problem(words[:first]), words[first:]
        for other in (*before[1:], *after[1:]):
            self._collector.pass_over(other)
        self._collector.know(" ".join([*before[:1], *after[:1]]))
        for row in rows:
            self._add_named(row, About(next(iter(before), None), next(iter(after), None)))

    def _add_named(self, text: str, about: About) -> None:
        for row in _rows_in(text):
            for statement in statements_of(row, self._collector.variables.name_pattern):
                self._collector.add_statement(statement, about)

    def _add_with_relation(self, text: str, relation: re.Match[str], about: About) -> None:
        left, right = text[: relation.start()], text[relation.end() :].strip(" \t,;|")
        rhs, *said = re.sub(r"^([-+])\s+", r"\1", right).split(maxsplit=1) or [""]
        words = said[0].strip(" |") if said else ""
        if words and (is_numeric(words.split()[0]) or not left.strip()):
            raise InputError(f"one number follows {relation[0]}, not {quoted(right)}")
        self._require_no_row(words)
        cells = [*numbers_in(left.rstrip(" \t,;|")), relation[0], without_closing_mark(rhs)]
        self._add_numbers(cells, about._replace(label=about.label or words.split("  ")[0] or None))

    def _require_no_row(self, words: str) -> None:
        has_a_sense = re.search("[<>]", words) or is_a_sense(words.strip())
        if has_a_sense and not self._is_our_remark(words):
            raise stray_row(words)

    def _add_numbers(self, cells: list[str], about: About) -> None:
        """There may be a gap or a relation before the right-hand side."""
        start, numbers, end = among_words(cells)
        if not any(map(is_numeric, numbers)):
            raise InputError(f"{quoted(' '.join(cells))} is not a row of numbers")
        before, after = list(filter(None, start)), list(filter(None, end))
        middle, sense = numbers[:-1], None
        while middle and (not middle[-1] or (sense is None and RELATION.fullmatch(middle[-1]))):
            sense = sense_of(mark) if (mark := middle.pop()) else sense
        if "" in middle:
            raise InputError(
                f"entry {middle.index('') + 1} of the row is empty; write 0 if it is 0"
            )
        row = [*middle, numbers[-1]]
        before = self._without_problem(before)
        words = [*before[1:], *after]
        self._require_no_row(" ".join([*before, *after]))
        about = About(about.id or next(iter(before), None), about.label or next(iter(words), None))
        # Words or gaps beside a short row may be mistyped numbers, so the row has to be whole.
        is_full = bool(start or after or len(row) < len(numbers))
        try:
            if sense:
                self._collector.add(row, sense, about, is_full=True)
            else:
                self._collector.add_bare(row, about, is_full)
        except InputError as error:
            if words := [*before, *after]:
                error.args = (f"{quoted(words[0])} is not a number, and without it {error}",)
            raise

    def _without_problem(self, words: list[str]) -> list[str]:
        """An id such as K3 looks like a problem. It is one only if the command names none."""
        subject = self._collector.subject
        for word in filter(looks_like_problem, words):
            if re.search("[,({]", word) or (subject.current is None and word[0] != "c"):
                subject.use(one_problem(word))
            elif not subject.is_given and re.fullmatch("[KG][1-9][0-9]{0,2}", word):
                subject.mention = Mention(one_problem(word), word, is_heading=True, is_remark=False)
            else:
                continue
            return [other for other in words if other != word]
        return words

    def _add_objects(self, text: str) -> None:
        for linear, sign, constant, relation in _OF_SAGE.findall(text):
            self._collector.add_affine(numbers_in(linear), sign + constant, sense_of(relation))
        for kind, linear, rhs in _OF_JULIA.findall(text):
            sense = "<=" if kind == "HalfSpace" else "="
            self._collector.add_affine(numbers_in(linear), f"-{rhs}".removeprefix("--"), sense)
        if rest := _OF_JULIA.sub("", _OF_SAGE.sub("", text)).strip("()[],∩ \t"):
            self._collector.pass_over(rest)


def _without_full_stop(text: str) -> str:
    text = re.sub(r"(?<=[)\]}])[,;.]\s*$", "", text)
    return text[:-1] if text.count(";") == 1 and text.endswith(";") else text


def _rows_in(text: str) -> list[str]:
    """The inequalities of one line, which commas or wide spaces divide."""
    if len(RELATION.findall(text)) < 2:
        return [text]
    rows, start = [], 0
    for mark in _BETWEEN_ROWS.finditer(text):
        row, rest = text[start : mark.start()], text[mark.end() :].lstrip()
        is_inside = mark[0] == "\t" and (row.rstrip()[-1:] in "+-<>=" or rest[:1] in "+-<>=")
        if (
            RELATION.search(row)
            and not is_inside
            and not re.match("[0-9],[0-9]", text[mark.start() - 1 :])
        ):
            rows.append(row)
            start = mark.end()
    return [re.sub(r"^\s*and\b", "", row) for row in (*rows, text[start:])]
