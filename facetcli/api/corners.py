"""Gomory's corner polyhedron of a model."""

import os
import re
from collections.abc import Iterable, Sequence
from math import prod
from typing import Any

from facetcli import limits
from facetcli.api.inputs import ProblemLike, is_a_path, one_problem
from facetcli.api.listing import enumerate_facets, labelling_for
from facetcli.engines.options import Run
from facetcli.errors import InputError, LimitError, at, quoted
from facetcli.formats.write.text import printable
from facetcli.optimize.basis import optimal_basis
from facetcli.optimize.corner import GroupRelaxation, slacks_of
from facetcli.problems.base import Inequality, exact
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.own.model import Model, linear_text
from facetcli.problems.own.text import model_of
from facetcli.problems.rows import Rational
from facetcli.problems.spelling import states_a_relation
from facetcli.results.corner import Corner, CornerCut
from facetcli.results.record import Record
from facetcli.theorems.choosing import Classes

ObjectiveLike = str | Iterable[Any]  # a sum, or a number for each variable
_ALL_COLUMNS_UP_TO = 6  # in the corner's problem; past that, one for each element
_ANY_ORDER_UP_TO = 4  # distinct elements of the columns; so few have a short list


def corner(
    model: ProblemLike,
    *,
    maximize: ObjectiveLike | None = None,
    minimize: ObjectiveLike | None = None,
    labels: bool = True,
    classes: Classes = None,
    run: Run | None = None,
) -> Corner:
    """The corner polyhedron at an optimal basis of the relaxation, with its facets and optimum.

    `maximize` or `minimize` replaces the objective of a file. A part that is past a limit is
    None, and `left_out` says why.

    >>> found = corner("2x + 3y <= 6; x - y <= 1", maximize="x + y", labels=False)
    >>> found.order, [cut.in_model for cut in found.cuts], found.value_at(found.optimum)
    (5, [(1, 0, 1), (1, 1, 2)], 2)
    """
    labelling_for(classes, run or Run(), labels=False)  # a wrong name is an error in any case
    found, row_names = _stated(model, maximize, minimize)
    stated = found.model.model
    slacks = slacks_of(stated, row_names)
    _require_fit(stated, len(slacks))
    costs = [-cost if found.is_maximised else cost for cost in found.objective[:-1]]
    equations = {place for place, slack in enumerate(slacks) if slack.is_equation}
    basis = optimal_basis([slack.row for slack in slacks], equations, costs)
    if isinstance(basis, str):
        found.status = basis
        return found
    if len(basis.prices) < stated.width:
        found.notes.append("the relaxation holds a line, so a point of a least face is the vertex")
    group = GroupRelaxation(stated, slacks, basis)
    found.vertex, found.basic, found.nonbasic = basis.point, group.basic, group.nonbasic
    found.factors, found.target, found.cuts = group.factors, group.target, []
    if group.is_empty:
        found.status = "empty"
        return found
    try:
        found.optimum = group.optimum()
    except LimitError as error:
        found.left_out["optimum"] = str(error)
    if any(group.target):
        _add_cuts(found, group, labels, classes, run)
    else:
        found.status, found.vertex = "integral", found.optimum
    return found


def _add_cuts(
    found: Corner, group: GroupRelaxation, labels: bool, classes: Classes, run: Run | None
) -> None:
    columns = group.nonbasic if len(group.nonbasic) <= _ALL_COLUMNS_UP_TO else group.distinct()
    found.problem = problem = group.problem(columns)
    order = prod(group.factors)
    try:
        if len(group.distinct()) > _ANY_ORDER_UP_TO and not (run and run.force):
            what = f"the order of a group with more than {_ANY_ORDER_UP_TO} elements in use"
            limits.require_within(order, limits.CORNER_ORDER, what, "--force lifts the limit")
        facets = enumerate_facets(problem, labels=labels, trivial=True, classes=classes, run=run)
    except LimitError as error:
        found.cuts, found.left_out["cuts"] = None, str(error).replace(problem.name, "the corner")
        return
    cutting = [place for place, row in enumerate(facets.rows) if row[-1] > 0]
    try:
        records = list(facets.part(cutting))
    except LimitError as error:
        records = [Record(Inequality(problem, facets.rows[place])) for place in cutting]
        found.left_out["labels"] = str(error)
    found.cuts = []
    for record in records:
        by_element = dict(zip((column.element for column in columns), record.row, strict=False))
        row = (*(by_element.get(column.element, 0) for column in group.nonbasic), record.row[-1])
        found.cuts.append(CornerCut(record, row, found.model.flipped(group.in_the_model(row))))


def _stated(
    model: ProblemLike, maximize: ObjectiveLike | None, minimize: ObjectiveLike | None
) -> tuple[Corner, Sequence[str]]:
    """The model with its objective, and the names of its rows."""
    if maximize is not None and minimize is not None:
        raise InputError("give --maximize or --minimize, not both")
    given, file = minimize if maximize is None else maximize, None
    if isinstance(model, os.PathLike) or (isinstance(model, str) and is_a_path(model)):
        from facetcli.formats.models import read_model

        file = read_model(model)
    problem = OwnProblem(file.model) if file else one_problem(model)
    if not isinstance(problem, OwnProblem):
        raise InputError(
            f'a corner needs a model, as in "2x + 3y <= 6; x - y <= 1", or a file; not {problem}'
        )
    notes = list(file.notes) if file else []
    if given is not None:
        with at("the objective"):
            objective, is_maximised = _objective(given, problem.variables), maximize is not None
    elif file and file.objective and any(file.objective.coefficients):
        objective = (*file.objective.coefficients, file.objective.constant)
        is_maximised = file.objective.is_maximised
        if not file.objective.is_sense_stated:
            notes.append(
                "the file does not state the sense of its objective, so it is "
                f"{'maximised' if is_maximised else 'minimised'}; "
                "--maximize or --minimize replaces the objective"
            )
    else:
        raise InputError('the model has no objective; add one, as in --maximize "4x1 - x2"')
    row_names = [printable(name) for name in file.row_names] if file else []
    return Corner(problem, objective, is_maximised, "fractional", notes), row_names


def _objective(given: ObjectiveLike, names: Sequence[str]) -> tuple[Rational, ...]:
    if not isinstance(given, str):
        values = list(map(exact, given))
        if len(values) != len(names):
            raise InputError(f"it needs {len(names)} coefficients, not {len(values)}")
        return (*values, 0)
    if states_a_relation(given) or re.search(r"[;\n]", given) or not given.strip():
        raise InputError(f"{quoted(given)} is no sum; write one as in 4x1 - x2")
    # It is read as a congruence, which is never taken for a bound, after the model's variables.
    read = model_of(f"{linear_text((name, 0) for name in names)} + {given} = 0 mod 1")
    if read.width > len(names):
        raise InputError.unknown("variable", read.unknowns[len(names)].name, names)
    *coefficients, rhs = read.constraints[0].row
    return (*coefficients, -rhs)


def _require_fit(model: Model, slacks: int) -> None:
    if real := [unknown.name for unknown in model.unknowns if not unknown.is_integer]:
        raise InputError(
            f"{quoted(real[0])} is continuous, and a basis has a finite group only if every "
            "variable is an integer; `cut --continuous` takes a row of such a model's tableau"
        )
    what = "the number of variables × rows and bounds of a corner's model"
    limits.require_within(model.width * max(slacks, model.width), limits.TABLEAU, what)
