"""The formats `ine` and `lp`: the whole polyhedron, for hull codes and solvers."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from facetcli.errors import InputError
from facetcli.problems.rows import Row
from facetcli.results.facet_list import FacetList
from facetcli.results.report import Report
from facetcli.results.words import signed_terms

_TERMS_A_LINE = 8  # readers of LP files limit the length of a line


def ine(report: Report) -> Iterator[str]:
    facets = _only_list(report, "ine")
    problem, bounds = facets.problem, facets.bounds_left_out()
    sign = 1 if problem.sense == ">=" else -1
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
    problem, names = facets.problem, facets.problem.variables

    def constraint(name: str, row: Row, sense: str) -> str:
        terms = signed_terms(zip(names, row, strict=False)) or [f"0 {names[0]}"]
        return f" {name}: {_folded(terms)} {sense} {row[-1]}\n"

    yield from _heading(facets, "\\")
    # Naming every variable in the objective fixes the order of the columns.
    yield f"Minimize\n obj: {_folded([f'0 {names[0]}', *(f'+ 0 {name}' for name in names[1:])])}\n"
    yield "Subject To\n"
    for number, row in enumerate(problem.equations, 1):
        yield constraint(f"equation{number}", row, "=")
    for number, row in enumerate(facets.rows, 1):
        yield constraint(f"facet{number}", row, problem.sense)
    if not problem.equations and not facets.rows:  # GLPK refuses a file without constraints
        yield f" bound: {names[0]} >= 0\n"
    yield "Bounds\n"
    for name in names:
        yield (
            f" 0 <= {name} <= {problem.upper_bound}\n" if problem.upper_bound else f" {name} >= 0\n"
        )
    yield "End\n"


def _heading(facets: FacetList, comment: str) -> Iterator[str]:
    yield f"{comment} {facets.problem}\n"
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
