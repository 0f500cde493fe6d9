"""Rows under a header, whose columns are found by name."""

import re

from facetcli.errors import InputError, quoted
from facetcli.formats.names import csv_heading
from facetcli.formats.read.cells import (
    NO_VALUE,
    cell_value,
    count_of,
    filled_up,
    is_numeric,
    split,
    unguarded,
    words_of,
)
from facetcli.formats.read.collector import About, Collector
from facetcli.formats.read.header import (
    BEARING,
    KNOWN,
    ROLES,
    key_of,
    pass_over_cell,
    variables_among,
)
from facetcli.formats.read.pasted.layout import Grid
from facetcli.formats.read.variables import FROM_ZERO, variables_of
from facetcli.problems.base import Problem
from facetcli.problems.expression import RELATION, is_a_sense, sense_of
from facetcli.problems.spelling import looks_like_problem, one_problem

# The problem of a row of the first paper's tables, by the letter of its coefficients.
_BY_LETTER = {"pi": "C{n},0", "rho": "K{n}", "sigma": "G{n}", "xi": "K{n}"}
_LEADING_ROLES = {"id", "problem", "n", "r"}
_TURNED = str.maketrans("<>", "><")


def add_grid(grid: Grid, collector: Collector) -> None:
    add = Columns(grid.header, collector).add if grid.header else collector.add_bare
    for cells in grid.rows:
        add(cells)


def add_with_its_problem(header: list[str], line: list[str], collector: Collector) -> None:
    """A line whose problem may be a user's own, so that any word may be a variable."""
    cells = dict(zip(header, filled_up(line, len(header)), strict=True))
    if len(cells) < len(header):
        raise InputError("the header has two columns with one name")
    collector.subject.use(problem := one_problem(unguarded(cells.pop("problem"))))
    rhs, sense = cells.pop("rhs"), unguarded(cells.pop("sense", ""))
    own = {name: cells.pop(csv_heading(name, [name]), None) for name in problem.variables}
    row = _coefficients({k: c for k in own if (c := own[k] or cells.pop(k, None))}, problem)
    id, label = (unguarded(cells.pop(key, "")) or None for key in ("id", "class"))
    for heading, cell in cells.items():
        if cell and heading and key_of(heading) not in KNOWN:
            raise InputError(f"{problem} has no variable {heading}, but its cell is filled")
    collector.add([*row, rhs], sense_of(sense) if sense else None, About(id, label), is_full=True)


class Columns:
    def __init__(self, header: list[str], collector: Collector) -> None:
        self._collector = collector
        self._is_fresh = True  # no row has come yet
        self._read_header(header)
        collector.settle()

    def _read_header(self, header: list[str]) -> None:
        self._header, self._keys, self.count = header, list(map(key_of, header)), len(header)
        self._roles: dict[str, int] = {}
        self._variables: dict[str, int] = {}
        self._unknown: list[int] = []
        own = self._collector.variables
        named = variables_among(header, own)
        if not named:
            raise InputError("the header's two lines name no run of variables, such as x1, x2, x3")
        for column, (letter, index) in named.items():
            if (letter, index) == ("x", 1) and own.are_numbered and "0" in header[column]:
                self._collector.note_once(FROM_ZERO.format(header[column].partition("0")[0]))
        letters = {letter for letter, _ in named.values()}
        y_letter = "rho" if "pi" in letters else "y" if len(letters) > 1 else None
        self._letter = min(letters - {y_letter})
        for column, key in enumerate(self._keys):
            if column in named:
                letter, index = named[column]
                numbered = f"{'y' if letter == y_letter else 'x'}{index}"
                place, key = self._variables, numbered if own.are_numbered else own.names[index - 1]
            elif role := ROLES.get(key):
                place, key = self._roles, role
            else:
                self._unknown += [] if key in KNOWN else [column]
                continue
            if place.setdefault(key, column) != column:
                raise InputError(f"the header has two columns for {key}")
        self._in_order = sorted(named, key=lambda k: (named[k][0] == y_letter, named[k][1]))
        is_of_a_paper = self._letter in _BY_LETTER or "r" in self._roles
        has_orders = is_of_a_paper or self._collector.subject.current is None
        if "problem" in self._roles or "n" not in self._roles or not has_orders:
            self._unknown += [self._roles.pop(role) for role in "nr" if role in self._roles]
        self._rhs_key = self._keys[self._roles["rhs"]] if "rhs" in self._roles else ""
        self._rhs_is_a_coefficient = self._rhs_key in ("rhon", "sigman")
        columns = self._in_order + ([self._roles["rhs"]] if self._rhs_key else [])
        # In order, the variables stand side by side, and then the right-hand side.
        self.is_in_order = columns == list(range(columns[0], columns[0] + len(columns)))
        # Then its rows would be read the same without it, unless it has further columns.
        self.says_nothing = self.is_in_order and len(columns) == self.count

    def take_in(self, cells: list[str]) -> bool:
        """If these cells are a second line of the header, join them to the first."""
        free = set(range(self.count)) - {*self._variables.values(), *self._roles.values()}
        filled = {column for column, cell in enumerate(cells) if cell}
        if not self._is_fresh or not filled <= free or re.search("[0-9]", "".join(cells)):
            return False
        padded = cells + [""] * self.count
        self._read_header([f"{a} {b}".strip() for a, b in zip(self._header, padded, strict=False)])
        self._collector.settle()
        return True

    def fits(self, cells: list[str]) -> bool:
        """Whether the cells of the variables hold numbers, as many as the row's problem has."""
        if len(cells) != self.count:
            return False
        filled = [cells[column] for column in self._variables.values() if cells[column]]
        name = cells[self._roles["problem"]] if "problem" in self._roles else ""
        width = one_problem(name).width if looks_like_problem(name) else len(filled)
        return len(filled) == width and all(map(is_numeric, filled))

    def is_plainly_a_row(self, cells: list[str]) -> bool:
        """Whether it follows a row, has a cell for each heading, and a whole first coefficient."""
        is_full = not self._is_fresh and len(cells) == self.count > 1
        return is_full and cells[min(self._variables.values())].isdigit()

    def add(self, cells: list[str]) -> None:
        cells, self._is_fresh = filled_up(cells, self.count), False
        text = {role: cells[column] for role, column in self._roles.items()}
        given = {name: cells[column] for name, column in self._variables.items() if cells[column]}
        if not given and not any(text.values()) and {*cells} == {"", NO_VALUE}:
            return self._collector.settle()  # a column of checks may go on below the last row
        self._name_the_problem(text)
        problem = self._collector.problem_for(len(given))
        senses = {sense_of(unguarded(text["sense"]))} if text.get("sense") else set()
        senses |= self._senses_in_other_columns(cells)
        rhs = self._rhs(text, given, problem)
        if rhs and (relation := RELATION.match(rhs)):
            senses, rhs = senses | {sense_of(relation[0])}, rhs[relation.end() :].strip()
        if len(senses) > 1:
            raise InputError(f"the row has two senses, {' and '.join(sorted(senses))}")
        row = _coefficients(given, problem) + ([] if rhs is None else [rhs])
        if rhs == "":
            raise InputError("the cell for the right-hand side is empty")
        id, label = (unguarded(text.get(role, "")) or None for role in ("id", "label"))
        hits = int(cell_value(text["hits"])) if text.get("hits") else None
        self._collector.add(row, next(iter(senses), None), About(id, label, hits))

    def add_spaced(self, line: str) -> None:
        cells = split(line, " ") if '"' in line or "\t" not in line else words_of(line)
        words = list(filter(None, cells))
        # A label with a space in it can make a short row look whole; then its numbers do not fit.
        if whole := next(filter(self.fits, (words, cells)), None):
            self.add(whole)
        else:
            self._add_ragged(words)

    def _add_ragged(self, words: list[str]) -> None:
        """Words from a table set with spaces, in which empty cells leave no trace."""
        lead = {r: k for r, k in self._roles.items() if r in _LEADING_ROLES}
        first = len(words)
        while first > len(lead) and is_numeric(words[first - 1]):
            first -= 1
        is_clear = self.is_in_order and self._roles.get("rhs") == self.count - 1
        if not is_clear or sorted(lead.values()) != list(range(len(lead))) or first == len(words):
            raise InputError(
                f"the row has {len(words)} entries and the header {self.count}, and with spaces "
                "between them it is not clear which are missing; use commas or tabs"
            )
        self._is_fresh = False
        text = {role: words[column] for role, column in lead.items()}
        self._name_the_problem(text)
        row = words[first:]
        if self._rhs_is_a_coefficient and len(row) == self._collector.problem_for(len(row)).width:
            row.append(row[-1])
        self._collector.add(row, about=About(text.get("id")), is_full=True)

    def _name_the_problem(self, text: dict[str, str]) -> None:
        subject = self._collector.subject
        if text.get("problem"):
            subject.use(one_problem(text["problem"]))
        elif "problem" in text and not subject.is_given:
            raise InputError("the cell for the problem is empty")
        elif "n" in text:
            orders = [count_of(re.sub(r"\.0*$", "", text[k]), k) for k in "nr" if k in text]
            subject.use(self._problem_of_order(*orders))

    def _problem_of_order(self, n: int, r: int | None = None) -> Problem:
        if r is not None:
            return one_problem(f"{'K' if 'y1' in self._variables else 'C'}{n},{r}")
        if self._letter in _BY_LETTER and (self._letter != "pi" or self._rhs_key in ("γ", "gamma")):
            return one_problem(_BY_LETTER[self._letter].format(n=n))
        given = [problem for problem in self._collector.subject.given if problem.order == n]
        if len(given) != 1:
            raise InputError(
                f"n = {n} does not say which problem this is; "
                "name the problems in the command, or add a column `problem`"
            )
        return given[0]

    def _rhs(self, text: dict[str, str], given: dict[str, str], problem: Problem) -> str | None:
        """The cell that holds it. `given` gains or loses a last variable that shares the cell."""
        if text.get("pi0") == "":
            raise InputError("the cell for π0 is empty")
        if "pi0" in text and (value := self._pi0(text, problem)):
            return value
        if self._rhs_is_a_coefficient:
            given.setdefault(problem.variables[-1], text["rhs"])
        return text.get("rhs")

    def _pi0(self, text: dict[str, str], problem: Problem) -> str | None:
        """π0 is the right-hand side, unless it comes first and is 0 throughout."""
        is_zero, column = cell_value(text["pi0"]) == 0, self._roles["pi0"]
        if "rhs" in text or self._keys[column] == "x0":
            if not is_zero or self._keys[column] == "x0":
                raise InputError(
                    f"the column {quoted(self._header[column])} is no coefficient, since those are "
                    "counted from 1; rename it rhs, or number the columns from 1"
                )
            return None
        may_be_left_out = problem.implied_rhs([0] * problem.width) is not None
        if not (is_zero and may_be_left_out and column < self._in_order[0]):
            self._collector.find("pi0 is the rhs")
        return text["pi0"] if "pi0 is the rhs" in self._collector.findings else None

    def _senses_in_other_columns(self, cells: list[str]) -> set[str]:
        senses = set()
        for column in self._unknown:
            cell, heading = cells[column], self._header[column]
            name, is_a_relation = quoted(heading), RELATION.fullmatch(heading)
            if is_a_relation or is_a_sense(cell):
                sense = sense_of(cell or heading)
                is_turned = is_a_relation and column < self._in_order[0]  # rhs <= x1 x2
                senses.add(sense.translate(_TURNED) if is_turned else sense)
                continue
            has_rhs = "rhs" in self._roles or "pi0" in self._roles
            is_late = column > min(self._variables.values())
            bears = cell and self._keys[column] in BEARING
            if not has_rhs and (is_numeric(cell) or cell == NO_VALUE) and (is_late or bears):
                raise InputError(f"is the column {name} the right-hand side? Then call it rhs")
            if bears:
                raise InputError(f"the column {name} may bear on the row; use only rhs and sense")
            pass_over_cell(self._header, column, cell, self._collector)
        return senses


def _coefficients(given: dict[str, str], problem: Problem) -> list[str]:
    names = variables_of(problem).names
    if missing := [name for name in names if name not in given]:
        raise InputError(f"{problem} needs a number for {missing[0]}; write 0 if it is 0")
    row = [given.pop(name) for name in names]
    if given:
        raise InputError(f"{problem} has no variable {next(iter(given))}, but its cell is filled")
    return row
