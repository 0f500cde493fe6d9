"""The MPS format, fixed and free."""

import re
from collections.abc import Callable

from facetcli.errors import InputError, at, quoted
from facetcli.formats.models.draft import INFINITY, Draft, DraftRow, Interval
from facetcli.patterns import regex
from facetcli.problems.rows import Rational

_WITH_A_VALUE = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME")  # which may stand on the same line
_SECTIONS = ("ROWS", "LAZYCONS", "USERCUTS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_REFUSED = {
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets (SOS)"),
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION"), "quadratic terms"),
    **dict.fromkeys(("GENCONS", "PWLOBJ"), "general constraints and piecewise linear terms"),
    "INDICATORS": "indicator constraints",
}
# The lower and the upper bound that each type sets. None is the line's own value.
_BOUNDS: dict[str, dict[str, Rational | None]] = {
    "LO": {"lower": None},
    "LI": {"lower": None},
    "UP": {"upper": None},
    "UI": {"upper": None},
    "FX": {"lower": None, "upper": None},
    "FR": {"lower": -INFINITY, "upper": INFINITY},
    "MI": {"lower": -INFINITY},
    "PL": {"upper": INFINITY},
    "BV": {"lower": 0, "upper": 1},
}
_FIXED = regex(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12}) *")
_SENSE_COMMENT = regex(r"(?i)\*\s*SENSE:\s*(max|min)")  # PuLP's
_NEGATED_COMMENT = "*<meta origsense='MAX'>"  # lp_solve's


def read(text: str) -> Draft:
    """Only the fixed format has names with spaces, and with those the free one fails."""
    if not re.search(r"(?im)^[ \t]*+ENDATA\b", text):
        raise InputError("the file ends before ENDATA, so it may have been cut short")
    failures = []
    for split in (str.split, _fixed_fields):
        reader = _Reader(split)
        try:
            return reader.read(text)
        except InputError as error:
            failures.append((reader.line_number, error))
    raise max(failures, key=lambda failure: failure[0])[1]


def _fixed_fields(line: str) -> list[str]:
    if "'MARKER'" in line:
        return ["", *line[line.index("'MARKER'") :].split()]
    if not (found := _FIXED.fullmatch(line.ljust(61))):
        raise InputError("the line does not keep to the columns of the fixed format")
    return [field.strip() for field in found.groups() if field.strip()]


class _Reader:
    def __init__(self, split: Callable[[str], list[str]]) -> None:
        self.line_number = 0
        self._split, self._draft = split, Draft()
        self._section = self._objective = ""
        self._kinds: dict[str, str] = {}  # of the rows
        self._terms: dict[str, dict[str, Rational]] = {}
        self._values: dict[str, dict[str, Rational]] = {"RHS": {}, "RANGES": {}}
        self._sets: dict[str, str] = {}  # the first of each section
        self._is_integer = False
        self._comments: list[str] = []

    def read(self, text: str) -> Draft:
        for self.line_number, line in enumerate(text.split("\n"), 1):
            if line.startswith("*"):
                self._comments.append(line.strip())
            elif line.strip():
                with at(f"line {self.line_number}"):
                    self._read_line(re.sub(r"\s\$(?:\s.*)?$", "", line))
        self._settle_rows()
        self._settle_objective()
        self._settle_columns()
        return self._draft

    def _read_line(self, line: str) -> None:
        first, *others = line.split() or [""]
        word, is_flush = first.upper(), not line[:1].isspace()
        if word in _REFUSED and len(others) < 2 and is_flush:
            self._section = word
        elif self._section == "ENDATA":
            raise InputError(f"{quoted(line.strip())} follows ENDATA")
        elif word in _SECTIONS and not others:
            self._section = word
            if word in ("LAZYCONS", "USERCUTS"):
                self._draft.note("a section is read as ordinary rows", word)
        elif word in _WITH_A_VALUE and (not self._kinds or (is_flush and len(others) < 2)):
            self._section = word
            if others and word != "NAME":
                self._read_setting(" ".join(others))
        elif self._section in _WITH_A_VALUE[1:]:
            self._read_setting(line.strip())
        elif self._section in _REFUSED:
            raise InputError(f"{_REFUSED[self._section]} are not read")
        elif not others or self._section in ("", "NAME"):
            raise InputError(f"{quoted(line.strip())} is no section of an MPS file")
        else:
            readers = {"COLUMNS": self._add_entries, "BOUNDS": self._add_bound}
            readers |= dict.fromkeys(self._values, self._add_values)
            readers.get(self._section, self._add_row)(self._split(line))

    def _read_setting(self, text: str) -> None:
        if self._section == "OBJNAME":
            self._objective = text
        elif re.fullmatch(r"(?i)m(?:ax|in)(?:imi[sz]e)?", text):
            self._draft.is_maximised = text.upper().startswith("MAX")
        else:
            raise InputError(f"OBJSENSE is MAX or MIN, not {quoted(text)}")

    def _add_row(self, fields: list[str]) -> None:
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E"):
            raise InputError(f"a row is N, L, G or E and a name, not {quoted(' '.join(fields))}")
        kind, name = fields
        if name in self._kinds:
            raise InputError(f"two rows are named {quoted(name)}")
        self._kinds[name], self._terms[name] = kind.upper(), {}

    def _add_entries(self, fields: list[str]) -> None:
        if "'MARKER'" in fields:
            if fields[-1] not in ("'INTORG'", "'INTEND'"):
                raise InputError(f"the marker {fields[-1][:20]} is not read, nor is any SOS")
            self._is_integer = fields[-1] == "'INTORG'"
            return
        name, is_new = fields[0], fields[0] not in self._draft.columns
        if not is_new and self._draft.columns[name].is_integer != self._is_integer:
            raise InputError(f"{quoted(name)} stands both inside and outside the integer markers")
        self._draft.column(name).is_integer = self._is_integer
        for row, value in self._pairs(fields[1:]):
            if name in self._terms[row]:
                raise InputError(f"{quoted(name)} has two entries in the row {quoted(row)}")
            self._terms[row][name] = value

    def _add_values(self, fields: list[str]) -> None:
        has_set, values = len(fields) % 2, self._values[self._section]
        pairs = self._pairs(fields[has_set:])
        for row, value in pairs if self._is_in_first_set(fields[0] * has_set) else ():
            if row in values:
                raise InputError(f"the row {quoted(row)} has two entries in {self._section}")
            values[row] = value

    def _pairs(self, fields: list[str]) -> list[tuple[str, Rational]]:
        if not fields or len(fields) % 2:
            raise InputError(f"{quoted(' '.join(fields))} is not rows, each with a number")
        for row in fields[::2]:
            if row not in self._kinds:
                raise InputError(f"the row {quoted(row)} is not in ROWS")
        number = self._draft.number if self._section == "COLUMNS" else self._number
        return list(zip(fields[::2], map(number, fields[1::2]), strict=True))

    def _number(self, text: str) -> Rational:
        if re.fullmatch(r"(?i)[-+]?inf(?:inity)?", text):
            return -INFINITY if text[0] == "-" else INFINITY
        return self._draft.number(text)

    def _is_in_first_set(self, name: str) -> bool:
        """A line without a name goes on with the set before it."""
        last = f"last of {self._section}"
        name = self._sets[last] = name or self._sets.get(last, "")
        if not (is_first := self._sets.setdefault(self._section, name) == name):
            self._draft.note(f"only the first set in {self._section} is read; left out", name)
        return is_first

    def _add_bound(self, fields: list[str]) -> None:
        kind, words, columns = fields[0].upper(), fields[1:], self._draft.columns
        if kind in ("SC", "SI"):
            raise InputError("semicontinuous variables are not read")
        if kind not in _BOUNDS:
            raise InputError.unknown("type of bound", kind, _BOUNDS)
        needs_value = None in _BOUNDS[kind].values()
        has_value = needs_value or len(words) > 2 or (len(words) == 2 and words[1] not in columns)
        names = words[:-1] if has_value else words
        if len(names) not in (1, 2) or names[-1] not in columns:
            raise InputError(f"{quoted(' '.join(fields))} is no bound on a variable of COLUMNS")
        value = self._number(words[-1]) if has_value else 0
        if self._is_in_first_set(names[0] if len(names) == 2 else ""):
            columns[names[-1]].is_integer |= kind in ("LI", "UI", "BV")
            for side, fixed in _BOUNDS[kind].items():
                self._draft.bound(names[-1], side, value if fixed is None else fixed)

    def _settle_rows(self) -> None:
        for name, kind in self._kinds.items():
            value, span = self._values["RHS"].get(name, 0), self._values["RANGES"].get(name)
            if kind == "N":
                if span is not None:
                    self._draft.note("the range of a row of type N is left out", name)
                continue
            sides = Interval(None if kind == "L" else value, None if kind == "G" else value)
            if span is not None:
                sign = -1 if kind == "L" or (kind == "E" and span < 0) else 1
                size = max(span, -span)
                end = sign * INFINITY if size >= INFINITY else value + sign * size
                sides = Interval(*sorted((value, end)))
            self._draft.rows.append(DraftRow(name, self._terms[name], sides))

    def _settle_objective(self) -> None:
        draft, free = self._draft, [name for name, kind in self._kinds.items() if kind == "N"]
        if self._objective and self._objective not in free:
            raise InputError(f"OBJNAME gives {quoted(self._objective)}, which is no row of type N")
        chosen = self._objective or next(iter(free), "")
        for name in free:
            if name != chosen:
                draft.note("a further row of type N binds nothing, and is left out", name)
        draft.costs = self._terms.get(chosen, {})
        draft.constant = -self._values["RHS"].get(chosen, 0)
        if draft.constant:
            draft.note("the objective's constant is minus its entry in RHS", chosen)
        for comment in self._comments if draft.is_maximised is None else ():
            if comment == _NEGATED_COMMENT and not draft.is_maximised:
                draft.is_maximised = True
                draft.costs = {name: -cost for name, cost in draft.costs.items()}
                draft.note("the costs are negated and maximised, as a comment says", comment)
            elif sense := _SENSE_COMMENT.match(comment):
                draft.is_maximised = sense[1].lower() == "max"
                if draft.is_maximised:
                    draft.note("the objective is maximised, as only a comment says", comment)

    def _settle_columns(self) -> None:
        for name, column in self._draft.columns.items():
            if column.is_integer and not column.stated:
                words = "an integer column with no bound is read as >= 0; many solvers add <= 1"
                self._draft.note(words, name)
            if "lower" not in column.stated and (column.bounds.upper or 0) < 0:
                column.bounds.lower = None
                self._draft.note("the upper bound is negative, so there is no lower bound", name)
