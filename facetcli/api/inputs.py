"""Problems, inequalities and tables, from whatever a caller has."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, cast

from facetcli.errors import InputError, at, quoted
from facetcli.patterns import regex
from facetcli.problems import spelling
from facetcli.problems.base import Inequality, Problem, exact
from facetcli.results.facet_list import FacetList
from facetcli.results.record import Record

if TYPE_CHECKING:
    from facetcli.formats.read.collector import Options
    from facetcli.verdicts.table import Entry, Table

ProblemLike = Problem | str | os.PathLike[str]  # a name, a line of text, or a model file
ProblemsLike = ProblemLike | Iterable[ProblemLike] | None
# Text as --facet takes it, a sequence or numpy array of exact numbers, or an earlier result.
RowLike = str | Iterable[Any] | Inequality | Record
Path = str | os.PathLike[str]
RowsLike = Path | Iterable[RowLike]  # a file, or rows, which may be a numpy array

_MODEL_ENDING = regex(r"(?i)\.(?:lp|mps)(?:\.gz)?$")
_FILE_NAME = regex(r"(?<!\.)\.[a-zA-Z]\w*$|^(?![CKGBZckgbz][\s_({]*[0-9])[^0-9].*/|^/")


def problem(name: ProblemLike) -> Problem:
    """The one problem with this name, or in this line of text, or in this LP or MPS file.

    >>> problem("c_{7, 6}").variables
    ['x1', 'x2', 'x3', 'x4', 'x5', 'x6']
    """
    return one_problem(name)


def one_problem(name: ProblemLike) -> Problem:
    return spelling.one_problem(resolved(name))


def resolved(name: ProblemLike) -> Problem | str:
    """A path becomes the problem in its file, and all else stays."""
    if isinstance(name, Problem) or (isinstance(name, str) and not is_a_path(name)):
        return name
    if not isinstance(name, str | os.PathLike):
        raise InputError(f"a problem is a name, a line of text or a path, not {quoted(name)}")
    from facetcli.formats.models import read_model
    from facetcli.problems.families.own import OwnProblem

    found = read_model(name)
    return OwnProblem(found.model, found.notes)


def is_a_path(text: str) -> bool:
    if spelling.looks_like_problem(text):
        return False
    if text == "-" or os.path.exists(text) or _MODEL_ENDING.search(text):
        return True
    return not spelling.states_a_relation(text) and _FILE_NAME.search(text) is not None


def looks_like_own_problem(text: str) -> bool:
    """Whether a text can be meant as a user's own problem: a row with variables, or a model file.

    An LP file that names the problem whose rows it holds is a table, and no model.

    >>> looks_like_own_problem("4x + 5y <= 34"), looks_like_own_problem("1 2 3 >= 3")
    (True, False)
    """
    if not is_a_path(text):
        return spelling.states_a_relation(text) and re.search(r"[^\W\d]", text) is not None
    if not os.path.exists(text):
        return _MODEL_ENDING.search(text) is not None
    from facetcli.formats.models.source import holds_a_model

    return holds_a_model(text)


def expand(*names: ProblemLike) -> list[Problem]:
    """The problems that some names and ranges stand for, each once.

    >>> [found.name for found in expand("C8", "K3..4")]
    ['C8,2', 'C8,4', 'C8,7', 'K3', 'K4']
    """
    found = (
        [name] if isinstance(name, Problem) else spelling.each_problem(name)
        for name in map(resolved, names)
    )
    return list(dict.fromkeys(one for several in found for one in several))


def inequality(problem: ProblemLike, row: RowLike) -> Inequality:
    """A row of a problem in normal form, from any scaling or tilting.

    >>> inequality("C4,3", "1/3 2/3 1 >= 1").row
    (1, 2, 3, 3)
    """
    return as_entry(problem, row).inequality


def as_entry(problem: ProblemLike, row: RowLike) -> Entry:
    from facetcli.verdicts.table import Entry, entry_of

    chosen = one_problem(problem)
    if isinstance(row, str):
        entries = read_row(row, chosen).entries
        if len(entries) > 1:
            raise InputError("this is an equation or several rows; write one, with >= or <=")
        return replace(entries[0], id=None, label=None)
    if isinstance(row, Inequality | Record):
        if row.problem != chosen:
            raise InputError(f"the row belongs to {row.problem}, not to {chosen}")
        return Entry(Inequality(chosen, row.row))
    return entry_of(chosen, list(map(exact, _items(row, "a row is text or a list of numbers"))))


def read(
    path: Path, problem: ProblemsLike = None, *, rationalize: bool = False, rhs: str = "last"
) -> Table:
    """The table in a file of any format. A file that names its problems needs no `problem`.

    With `rhs="first"`, rows that are only numbers start with their right-hand side.

    >>> from tempfile import NamedTemporaryFile
    >>> with NamedTemporaryFile("w") as file:
    ...     print("# C4,3", "1 2 3 3", "x1 + x3 >= 1", sep="\\n", file=file, flush=True)
    ...     [entry.inequality.row for entry in read(file.name).entries]
    [(1, 2, 3, 3), (1, 0, 1, 1)]
    """
    from facetcli.formats.read.source import read_file

    return read_file(path, named_problems(problem), _options(rationalize, rhs))


def read_row(
    text: str,
    problem: ProblemsLike,
    *,
    rationalize: bool = False,
    place: str = "",
    rhs: str = "last",
) -> Table:
    """The table of one typed row. Its errors and notes start with `place`.

    >>> read_row("x1 + x3 >= 1", "C4,3").entries[0].inequality.row
    (1, 0, 1, 1)
    """
    from facetcli.formats.read.source import read_typed_row

    return read_typed_row(text, named_problems(problem), _options(rationalize, rhs), place)


def as_table(table: Table | RowsLike, problem: ProblemsLike = None) -> Table:
    from facetcli.verdicts.table import Table

    if isinstance(table, Table):
        return table
    if isinstance(table, str | os.PathLike):
        return read(table, problem)
    if isinstance(table, FacetList):
        table = list(table)
    given, entries = named_problems(problem), []
    if len(given) == 1 and {*given[0].variables, "rhs"} <= set(getattr(table, "columns", ())):
        table = cast(Any, table)[[*given[0].variables, "rhs"]]  # a data frame with more columns
    for number, row in enumerate(_items(table, "a table is a file or a list of rows"), 1):
        with at(f"row {number}"):
            entries.append(replace(as_entry(_problem_of(row, given), row), place=f"row {number}"))
    if not entries:
        raise InputError("there are no rows, and an empty table is never a pass")
    named = [*given, *(entry.inequality.problem for entry in entries)]
    return Table(entries, list(dict.fromkeys(named)))


def _problem_of(row: RowLike, given: list[Problem]) -> Problem:
    if isinstance(row, Inequality | Record) and (row.problem in given or not given):
        return row.problem
    if len(given) != 1:
        raise InputError('name the one problem of these rows, as in problem="C7,6"')
    return given[0]


def _items(values: Any, expected: str) -> Iterable[Any]:
    """Those of a list, or of an array or a data frame as Python's own numbers."""
    for method in ("to_numpy", "tolist"):
        values = getattr(values, method)() if hasattr(values, method) else values
    if isinstance(values, bytes | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"{expected}, not {quoted(values)}")
    return values


def _options(rationalize: bool, rhs: str) -> Options:
    from facetcli.formats.read.collector import Options

    if rhs not in ("first", "last"):
        raise InputError(f"rhs is first or last, not {quoted(rhs)}")
    return Options(rationalize, is_rhs_first=rhs == "first")


def named_problems(problems: ProblemsLike) -> list[Problem]:
    if problems is None:
        return []
    if isinstance(problems, Problem | str | os.PathLike):
        return expand(problems)
    return expand(*problems)
