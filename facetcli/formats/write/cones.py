"""A subadditive cone as text, for people or for another hull code."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from facetcli import limits
from facetcli.errors import InputError
from facetcli.formats.write.polyhedron import h_representation
from facetcli.problems.base import Problem
from facetcli.problems.cone import RHS, Sparse, dense
from facetcli.problems.families import with_cone
from facetcli.problems.subadditive import Subadditive
from facetcli.results.words import signed_terms


class _System(NamedTuple):
    notes: list[str]
    names: list[str]
    equations: list[list[int]]
    inequalities: list[list[int]]  # each reads >= 0


def cone_text(problem: Problem, format: str, reduced: bool) -> Iterator[str]:
    if format not in CONE_FORMATS:
        raise InputError.unknown("format", format, CONE_FORMATS)
    problem = with_cone(problem, "this export")
    limits.require_within(
        problem.width, limits.CONE_VARIABLES, f"the number of variables of {problem}"
    )
    system = _reduced(problem) if reduced else _whole(problem)
    if not system.names:
        raise InputError(f"the reduced cone of {problem} is one point; leave out --reduced")
    return CONE_FORMATS[format](system)


def _whole(problem: Subadditive) -> _System:
    size = problem.width + 1
    names = [f"pi{w}" if w > 0 else f"rho{-w}" for w in problem.defining_row[:-1]]
    if elements := problem.graphs.elements:
        names = [f"pi({element.replace('x', ',')})" for element in elements]

    def row(relation: Sparse) -> list[int]:
        entries = dense(relation, size)
        return [*entries[1:], entries[RHS]]

    notes = [
        f"The subadditive cone of {problem}. A ray is the coefficients, then the right-hand side."
    ]
    equations, inequalities = problem.cone_equations(), problem.cone_inequalities()
    return _System(
        notes + _remarks(problem),
        [*names, "rhs"],
        list(map(row, equations)),
        list(map(row, inequalities)),
    )


def _reduced(problem: Subadditive) -> _System:
    cone = problem.cone(symmetric=False)
    names = [f"z{k}" for k in range(1, cone.dimension + 1)]
    notes = [f"The subadditive cone of {problem}, reduced as the engines get it. From a ray:"]
    for name, entry in zip([*problem.variables, "rhs"], cone.lift, strict=True):
        notes.append(f"  {name}: {_sum(names, dense(entry, cone.dimension))}")
    return _System(notes + _remarks(problem), names, [], cone.dense_rows())


def _remarks(problem: Subadditive) -> list[str]:
    order = "The coefficients are those of the elements other than 0, in lexicographic order."
    return [order] * bool(problem.graphs.elements) + problem.cone_remarks()


def _sum(names: Sequence[str], row: Sequence[int], space: str = " ") -> str:
    return " ".join(signed_terms(zip(names, row, strict=True), space)) or "0"


def _relations(system: _System) -> Iterator[str]:
    yield from (f"# {note}\n" for note in system.notes)
    for rows, sense in ((system.equations, "="), (system.inequalities, ">=")):
        for row in rows:
            left, right = [max(v, 0) for v in row], [max(-v, 0) for v in row]
            yield f"{_sum(system.names, left)} {sense} {_sum(system.names, right)}\n"


def _ine(system: _System) -> Iterator[str]:
    yield from (f"* {note}\n" for note in system.notes)
    rows = [[0, *row] for row in system.equations + system.inequalities]
    yield from h_representation(rows, len(rows), len(system.names), len(system.equations))


def _normaliz(system: _System) -> Iterator[str]:
    yield "/*\n" + "".join(f"{note}\n" for note in system.notes) + "*/\n"
    yield f"amb_space {len(system.names)}\n"
    for kind, rows in (("equations", system.equations), ("inequalities", system.inequalities)):
        yield f"{kind} {len(rows)}\n"
        yield from (" ".join(map(str, row)) + "\n" for row in rows)
    yield "ExtremeRays\n"


def _porta(system: _System) -> Iterator[str]:
    names = [f"x{k}" for k in range(1, len(system.names) + 1)]
    yield f"DIM = {len(names)}\n\nCOMMENT\n" + "".join(f"{note}\n" for note in system.notes)
    yield f"\nVALID\n{' '.join('0' * len(names))}\n\nINEQUALITIES_SECTION\n"
    for rows, sense in ((system.equations, "=="), (system.inequalities, ">=")):
        yield from (f"{_sum(names, row, '').replace(' ', '')} {sense} 0\n" for row in rows)
    yield "\nEND\n"


CONE_FORMATS: dict[str, Callable[[_System], Iterator[str]]] = {
    "relations": _relations,
    "ine": _ine,
    "cdd": _ine,
    "lrs": _ine,
    "normaliz": _normaliz,
    "porta": _porta,
}
