"""What the heading of a column, or a key of a record, stands for."""

import re
from typing import NamedTuple

from facetcli.errors import quoted
from facetcli.formats.read.cells import cells_of, delimiter_of, is_numeric
from facetcli.formats.read.ledger import Ledger
from facetcli.formats.read.variables import Variables
from facetcli.patterns import regex
from facetcli.problems.expression import RELATION
from facetcli.results.columns import BY_KEY

_LETTERS = {"π": "pi", "ρ": "rho", "σ": "sigma", "ξ": "xi"}
_VARIABLE = regex(r"(pi|rho|sigma|xi|[a-z])([1-9][0-9]{0,5})")
_COUNTED = regex(r"([^\W\d_]?)[_{\[(]{0,2}([0-9]{1,6})[}\])]?")
_ALIASES = {
    "rhs": ("rhs", "righthandside", "gamma", "γ", "pir", "rhon", "sigman", "b"),
    "pi0": ("pi0", "rho0", "sigma0", "xi0", "x0"),
    "label": ("class", "label"),
    "id": ("id", "name", "no", "nr"),
    "problem": ("problem",),
    "n": ("n",),
    "r": ("r",),
    "sense": ("sense", "relation"),
    "hits": ("hits",),
}
ROLES = {alias: role for role, aliases in _ALIASES.items() for alias in aliases}
# Neither read nor worth a note: those of the published tables, and those that facetcli writes.
KNOWN = {"tilt", "tiltfrom", "status", "alpha", "delta", "note", "notes", "index"}
KNOWN |= {key.replace("_", "") for key in BY_KEY}
# Not read either, but each suggests that the row means something else.
BEARING = {"lhs", "const", "constant", "offset", "intercept", "a0", "b0", "beta", "right"}
BEARING |= {"bound", "lower", "upper", "lowerbound", "upperbound", "lb", "ub"}
BEARING |= {"op", "operator", "dir", "direction", "sign"}
BEARING |= {"equation", "equality", "isequation", "isequality", "linearity"}
BEARING |= {"scale", "denominator", "form"}
NO_HEADING = " "  # for a column that the header leaves out; an empty cell is ""
_PART_OF_A_SUM = regex(
    r"^[-+]|^[<>]=?\s*\S*[0-9]|[xy]_?\{?[0-9]+\}?\s*[-+<>=]|[0-9]\s*[xy]_?\{?[0-9]"
)
_FIRST_VARIABLE = regex(r"(?i)(?:[^\W\d_]|[px]i|rho|sigma)[\W_]{0,3}1(?![0-9])|rhs|\b[bγ]\b")


class Header(NamedTuple):
    delimiter: str
    cells: list[str]


def key_of(cell: str) -> str:
    key = re.sub(r"[\W_]+", "", cell.lower()) if len(cell) < 100 else "?"
    return _LETTERS.get(key[:1], key[:1]) + key[1:]


def pass_over_cell(header: list[str], column: int, cell: str, ledger: Ledger) -> None:
    """One in a column that bears on no row or point. Only a first that counts gets no note."""
    if cell and key_of(header[column]):
        ledger.note_once(f"not read: the column {quoted(header[column])}")
    elif cell and not column and header[0] == NO_HEADING:
        ledger.know(cell)
        ledger.note_once("the first column is taken as the rows' numbers")
    elif cell and (column or not cell.strip("[,]").isdigit()):
        ledger.know(cell)
        ledger.note_once(f"not read: column {column + 1}, which has no heading")


def variables_among(cells: list[str], variables: Variables) -> dict[int, tuple[str, int]]:
    """The letter and the index of each cell that names a variable, by its column."""
    if not variables.are_numbered:
        places = enumerate(map(variables.find, cells))
        return {k: ("x", place + 1) for k, place in places if place is not None}
    if counted := _one_for_each(cells, variables):
        return counted
    found = ((k, _VARIABLE.fullmatch(key_of(cell))) for k, cell in enumerate(cells))
    named = {k: (m[1], int(m[2])) for k, m in found if m and not re.search("[-+=<>]", cells[k])}
    usual = {k: one for k, one in named.items() if one[0] in "xy" or len(one[0]) > 1}
    if usual:
        return usual
    # Another letter may stand for x, if it is the only one and runs from 1.
    letters, indices = {one[0] for one in named.values()}, sorted(one[1] for one in named.values())
    is_a_run = len(letters) == 1 and len(indices) > 1 and indices == [*range(1, len(indices) + 1)]
    return named if is_a_run else {}


def _one_for_each(cells: list[str], variables: Variables) -> dict[int, tuple[str, int]]:
    """A column for every variable may be counted from 0, or beside `rhs` have only its number."""
    found = {k: m for k, m in enumerate(map(_COUNTED.fullmatch, cells)) if m}
    letters, indices = {m[1] for m in found.values()}, [int(m[2]) for m in found.values()]
    first = min(indices, default=0)
    if len(letters) != 1 or sorted(indices) != [*range(first, first + len(variables.names))]:
        return {}
    is_clear = (
        first < 2 and _has_rhs(cells) if "" in letters else not (first or letters & {*_LETTERS})
    )
    names = (variables.names[index - first] for index in indices)
    return {k: (name[0], int(name[1:])) for k, name in zip(found, names, strict=True) if is_clear}


def _has_rhs(cells: list[str]) -> bool:
    return "rhs" in map(ROLES.get, map(key_of, cells))


def with_corner(cells: list[str], line: str, below: str) -> list[str]:
    """The cells of a header, after a blank one if it has none for the rows' labels.

    pandas and R align each heading with its column. R's files show it only by the first label.
    """
    label, *others = cells_of(below) or [""]
    if not cells[0] or len(others) != len(cells) or not others[-1]:
        return cells
    is_aligned = line[: len(label)].isspace() and len(line.rstrip()) == len(below.rstrip())
    is_clear = (
        _has_rhs(cells)
        or cells[0] in ("X1", "V1", "Var1")
        or label == "[1,]"
        or re.match(r"\s+0\s", line)
    )
    is_first = label.strip("[,]") in ("0", "1")
    has_labels = (is_aligned and below.startswith(label)) or (is_clear and is_first)
    return [NO_HEADING, *cells] if has_labels else cells


def is_header(cells: list[str], variables: Variables) -> bool:
    """Whether the cells name a first variable, and hold no number and no sum.

    A relation may head a column, but in `x1 >= x2` and `x1 >= x0` it makes a row.
    """
    named = variables_among(cells, variables)
    others = [variables.as_numbered(cell) for k, cell in enumerate(cells) if k not in named]
    if any(map(is_numeric, others)) or any(map(_PART_OF_A_SUM.search, others)):
        return False
    if relations := [k for k, cell in enumerate(cells) if RELATION.search(cell)]:
        fewest = 1 if _has_rhs(cells) and len(variables.names) < 2 else 2
        if len(named) < fewest or any(min(named) < k < max(named) for k in relations):
            return False
    return any(index == 1 for _, index in named.values())


def has_only_headings(cells: list[str], variables: Variables) -> bool:
    """A comment that merely speaks of x1 is no header."""
    named = variables_among(cells, variables)
    others = [key_of(cell) for k, cell in enumerate(cells) if cell and k not in named]
    unknown = [key for key in others if key not in ROLES and key not in KNOWN]
    indices = {index for _, index in named.values()}
    return len(unknown) < min(2, len(named)) and indices == set(range(1, len(indices) + 1))


def header_in(line: str, variables: Variables, below: str = "") -> Header | None:
    numbered = variables.as_numbered(line)
    if not _FIRST_VARIABLE.search(numbered) or re.match(r"\s*\(?[0-9]+[).:]\s", line):
        return None
    delimiter = delimiter_of(numbered)  # the comma of x[1,2] is none
    if delimiter == " ":  # the published tables have two headings with a space in them
        line = re.sub(r"(?i)\b(id) +#|\b(tilt) +from", r"\1\2", line)
    cells = cells_of(line, delimiter)
    is_a_sentence = delimiter == " " and any(
        variables.as_numbered(word).lower() in ("to", "of", "and", "the", "for") for word in cells
    )
    is_one = len(cells) > 1 and not is_a_sentence and is_header(cells, variables)
    return Header(delimiter, with_corner(cells, line, below)) if is_one else None
