"""The formats `ine` and `lp`: the whole polyhedron, for hull codes and solvers."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from facetcli.errors import InputError
from facetcli.formats.names import lp_names
from facetcli.patterns import regex
from facetcli.problems.base import Problem
from facetcli.problems.rows import Row
from facetcli.results.facet_list import FacetList
from facetcli.results.report import Report
from facetcli.results.words import naming, signed_terms

# cdd takes a word that starts so for an order, even within a comment.
WORD_OF_CDD = regex(r"(?<!\S)(?=begin|linearity|equality|partial_enum|[HV]-representation)")
_TERMS_A_LINE = 8  # readers of LP files limit the length of a line


def ine(report: Report) -> Iterator[str]:
    facets = _only_list(report, "ine")
    problem, bounds = facets.problem, facets.bounds_left_out()
    sign = 1 if problem.sense == ">=" else -1
    if problem.is_empty or not (problem.equations or facets.rows or bounds):
        bounds = [_without_variables(problem)]
    rows = (
        [-sign * row[-1], *(sign * entry for entry in row[:-1])]
        for row in chain(problem.equations, facets.rows, bounds)
    )
    yield from _heading(facets, "*")
    count = len(problem.equations) + len(facets) + len(bounds)
    yield from h_representation(rows, count, problem.width, len(problem.equations))


def h_representation(
    rows: Iterable[Sequence[int]], count: int, dimension: int, equations: int = 0
) -> Iterator[str]:
    """Rows b a1 ... an for b + a·x >= 0, of which the first are equations."""
    yield "H-representation\n"
    if equations:
        yield f"linearity {equations} {' '.join(map(str, range(1, equations + 1)))}\n"
    yield f"begin\n{count} {dimension + 1} rational\n"
    yield from (" ".join(map(str, row)) + "\n" for row in rows)
    yield "end\n"


def lp(report: Report) -> Iterator[str]:
    facets = _only_list(report, "lp")
    problem, names = facets.problem, lp_names(facets.problem.variables)

    def constraint(name: str, row: Row, sense: str) -> str:
        terms = signed_terms(zip(names, row, strict=False)) or [f"0 {names[0]}"]
        return f" {name}: {_folded(terms)} {sense} {row[-1]}\n"

    yield from _heading(facets, "\\")
    for name, written in zip(problem.variables, names, strict=True):
        yield f"\\ {written} stands for {name}\n" if name != written else ""
    # Naming every variable in the objective fixes the order of the columns.
    yield f"Minimize\n obj: {_folded([f'0 {names[0]}', *(f'+ 0 {name}' for name in names[1:])])}\n"
    yield "Subject To\n"
    for number, row in enumerate(problem.equations, 1):
        yield constraint(f"equation{number}", row, "=")
    for number, row in enumerate(facets.rows, 1):
        yield constraint(f"facet{number}", row, problem.sense)
    is_blank = not problem.equations and not facets.rows  # GLPK refuses a file without constraints
    if problem.is_own:
        for number, row in enumerate(_bounds_as_rows(facets, is_blank), 1):
            yield constraint(f"bound{number}", row, problem.sense)
    elif is_blank:
        yield f" bound: {names[0]} >= 0\n"
    yield "Bounds\n"
    for name, (lower, upper) in zip(names, _whole_bounds(problem), strict=True):
        if upper is None:
            yield f" {name} free\n" if lower is None else f" {name} >= {lower}\n"
        else:
            yield f" {'-inf' if lower is None else lower} <= {name} <= {upper}\n"
    yield "End\n"


def _whole_bounds(problem: Problem) -> list[list[int | None]]:
    """Each variable's lower and upper bound, rounded outwards."""
    if not problem.is_own:
        return [[0, problem.upper_bound]] * problem.width
    found: list[list[int | None]] = [[None, None] for _ in range(problem.width)]
    for *row, rhs in problem.bounds():
        place, a = next((place, a) for place, a in enumerate(row) if a)
        is_upper = (a > 0) == (problem.sense == "<=")
        found[place][is_upper] = -(-rhs // a) if is_upper else rhs // a
    return found


def _bounds_as_rows(facets: FacetList, is_blank: bool) -> list[Row]:
    """Those that are fractions, for which the section Bounds has no exact spelling."""
    problem = facets.problem
    if is_blank or problem.is_empty:
        return facets.bounds_left_out() or [_without_variables(problem)]
    fractions = [row for row in problem.bounds() if abs(sum(row[:-1])) > 1]
    needed = set(map(problem.normal_form, facets.bounds_left_out())) if fractions else ()
    return [row for row in fractions if problem.normal_form(row) in needed]


def _without_variables(problem: Problem) -> Row:
    """The row that describes the empty set, or else the whole space."""
    return (0,) * problem.width + (1 if problem.is_empty == (problem.sense == ">=") else -1,)


def _heading(facets: FacetList, comment: str) -> Iterator[str]:
    for line in naming(facets.problem):
        # To cdd a no-break space is part of a word, and to our reader it is a space.
        space = "\N{NO-BREAK SPACE}" if comment == "*" and WORD_OF_CDD.search(line) else " "
        yield f"{comment} {line}\n".replace(" ", space)
    if not facets.complete:
        yield f"{comment} a partial list\n"


def _folded(terms: list[str]) -> str:
    starts = range(0, len(terms), _TERMS_A_LINE)
    return "\n   ".join(" ".join(terms[k : k + _TERMS_A_LINE]) for k in starts)


def _only_list(report: Report, name: str) -> FacetList:
    if len(set(report.problems)) != 1 or report.form != "normal":
        raise InputError(
            f"the format {name} holds one polyhedron, in normal form; name one problem"
        )
    first, *others = report.lists
    if first.orbits:
        raise InputError(f"the format {name} holds the whole polyhedron; leave out --orbits")
    if others:
        return FacetList(first.problem, [row for facets in (first, *others) for row in facets.rows])
    return first
