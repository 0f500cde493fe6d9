"""Gomory's method on a model: the vertex, its group, the corner's facets and its optimum."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from math import prod
from typing import Any, Literal, NamedTuple

from facetcli.optimize.corner import Nonbasic, Slack
from facetcli.problems.base import Inequality
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.rows import Point, Rational, Row, evaluate
from facetcli.results.record import Record
from facetcli.results.report import Line, Sheet
from facetcli.results.words import counted, signed_terms

Status = Literal["infeasible", "unbounded", "empty", "integral", "fractional"]
_PADDED = 40  # characters of a column; a longer cell pushes the others on
_FAILURES = {
    "infeasible": "The relaxation is infeasible, so the model has no solution.",
    "unbounded": "The relaxation is unbounded, so it has no optimal basis. The model is "
    "unbounded too, or has no solution.",
    "empty": "The corner is empty, since no sum of the elements is the target. "
    "So the model has no solution.",
}


class CornerCut(NamedTuple):
    facet: Record  # of the `problem` of its `Corner`
    in_nonbasic: Row  # reads >=
    in_model: Row  # in the model's sense


@dataclass
class Corner(Sheet):
    model: OwnProblem
    objective: tuple[Rational, ...]  # its constant comes last
    is_maximised: bool
    status: Status
    notes: list[str]
    vertex: tuple[Rational, ...] | None = None
    basic: Sequence[Slack] = ()
    nonbasic: Sequence[Nonbasic] = ()
    factors: tuple[int, ...] = ()  # of the group; each divides the next
    target: Point = ()
    problem: OwnProblem | None = None  # the congruences, if the vertex is to be cut off
    cuts: list[CornerCut] | None = None  # the facets that cut it off; None if they are left out
    optimum: Point | None = None
    left_out: dict[str, str] = field(default_factory=dict)  # why, by the part

    subject = "a corner"
    json_key = "corners"

    @property
    def order(self) -> int | None:
        """That of the group."""
        return None if self.vertex is None else prod(self.factors)

    @property
    def failure(self) -> str | None:
        """Why there is no corner with a point."""
        return _FAILURES.get(self.status)

    @property
    def solves_model(self) -> bool | None:
        """Whether `optimum` is feasible. If not, an optimum that ties with it still may be."""
        return None if self.optimum is None else self.model.model.holds(self.optimum)

    def value_at(self, point: Sequence[Rational]) -> Rational:
        return evaluate(self.objective, [*point, 1])

    def inequalities(self) -> list[Inequality]:
        """The cuts on the model's own problem. They are valid, but need not be facets of it."""
        rows = (self.model.normal_form(cut.in_model) for cut in self.cuts or ())
        return [Inequality(self.model, row) for row in rows]

    def objects(self) -> Iterator[dict[str, Any]]:
        yield self.as_dict()

    def as_dict(self) -> dict[str, Any]:
        sense = "maximize" if self.is_maximised else "minimize"
        found: dict[str, Any] = {"model": self.model.name, "variables": self.model.variables}
        found["objective"] = {"sense": sense} | self._function(self.objective)
        found["status"] = self.status
        if (vertex := self.vertex) is not None:
            found["relaxation"] = self._solution(vertex) | {"degenerate": bool(self._degenerate)}
            found["basic"] = [self._slack(s) | {"value": str(s.at(vertex))} for s in self.basic]
            found["nonbasic"] = [
                self._slack(slack) | {"element": list(element), "reduced_cost": str(cost)}
                for slack, element, cost in self.nonbasic
            ]
            group = {"factors": list(self.factors), "target": list(self.target)}
            found["group"] = {"order": self.order} | group
            found["problem"] = self.problem.name if self.problem else None
            found["cuts"] = None if self.cuts is None else list(map(self._cut, self.cuts))
            found["optimum"] = None
        if self.optimum is not None:
            verdict = {"solves_model": self.solves_model, "breaks": [s.name for s in self._broken]}
            found["optimum"] = self._solution(self.optimum) | verdict
        return found | {"left_out": self.left_out, "notes": self.notes}

    def lines(self) -> Iterator[Line]:
        verb = "Maximise" if self.is_maximised else "Minimise"
        yield Line(f" {self._sum(self.objective)}", heading=verb)
        if self.vertex is not None:
            yield from _section("The optimum of the relaxation", self._on_the_vertex(self.vertex))
            yield from _section("The group", self._on_the_group())
        if self.failure:
            yield from (Line(""), Line(self.failure))
            return
        yield from _section("The facets of the corner that cut off the vertex", self._on_the_cuts())
        yield from _section("The optimum of the corner", self._on_the_optimum())

    def _on_the_vertex(self, vertex: Sequence[Rational]) -> Iterator[str]:
        yield self._point(vertex)
        free = [u.name for u in self.model.model.unknowns if u.lower is None and u.upper is None]
        yield f"Basic: {', '.join([*free, *(slack.name for slack in self.basic)]) or 'none'}"
        for slack in self.basic:
            if slack.name not in self.model.variables:
                yield f"{self._definition(slack)} = {slack.at(vertex)}  ({slack.of})"
        if names := ", ".join(self._degenerate):
            yield f"It is degenerate ({names} = 0), so another basis may give another corner."

    def _on_the_group(self) -> Iterator[str]:
        name = " x ".join(f"Z{factor}" for factor in self.factors)
        target = f"; the target is {_element(self.target)}"
        yield f"{name}, of order {self.order}{target}" if name else "Trivial, of order 1"
        rows = [
            (self._definition(slack), slack.of, _element(element), str(cost))
            for slack, element, cost in self.nonbasic
        ]
        if rows:
            yield from _aligned([("nonbasic", "slack of", "element", "reduced cost"), *rows])
        if self.problem:
            yield f"The corner: {self.problem}"
            if self.problem.width < len(self.nonbasic):
                yield "In it, one variable stands for all with its element, and none for 0."

    def _on_the_cuts(self) -> Iterator[str]:
        if self.cuts is None:
            yield f"Left out: {self.left_out['cuts']}"
        elif not self.cuts:
            yield "None: the target is 0, so the vertex is a point of the corner."
        else:
            names = [column.slack.name for column in self.nonbasic]
            rows = [
                (
                    _inequality(names, cut.in_nonbasic, ">="),
                    _inequality(self.model.variables, cut.in_model, self.model.sense),
                    cut.facet.label or "",
                )
                for cut in self.cuts
            ]
            label = "label" if self.cuts[0].facet.label else ""
            yield from _aligned([("in the nonbasic variables", "in the model's", label), *rows])
            yield f"{counted(len(rows), 'cut')}: valid for the model, and not always facets of it."
        if "labels" in self.left_out:
            yield f"The labels are left out: {self.left_out['labels']}"

    def _on_the_optimum(self) -> Iterator[str]:
        if self.optimum is None:
            yield f"Left out: {self.left_out['optimum']}"
            return
        yield self._point(self.optimum)
        if self.solves_model:
            yield "It is feasible, so it solves the model."
        else:
            broken = "; ".join(f"{s.of} ({s.name} = {s.at(self.optimum)})" for s in self._broken)
            yield f"It breaks {broken}, so this point does not solve the model."
            side = "more" if self.is_maximised else "less"
            yield f"No solution has a value of {side} than {self.value_at(self.optimum)}."

    @property
    def _degenerate(self) -> list[str]:
        return [slack.name for slack in self.basic if slack.at(self.vertex or ()) == 0]

    @property
    def _broken(self) -> list[Slack]:
        return [slack for slack in self.basic if slack.at(self.optimum or ()) < 0]

    def _point(self, point: Sequence[Rational]) -> str:
        pairs = zip(self.model.variables, point, strict=True)
        return f"{', '.join(f'{n} = {x}' for n, x in pairs)}; value {self.value_at(point)}"

    def _sum(self, function: Sequence[Rational]) -> str:
        *coefficients, constant = function
        left = " ".join(signed_terms(zip(self.model.variables, coefficients, strict=True)))
        if not (left and constant):
            return left or str(constant)
        if left.startswith("-") and constant > 0:
            return f"{constant} - {left[1:]}"
        return f"{left} {'+' if constant > 0 else '-'} {abs(constant)}"

    def _definition(self, slack: Slack) -> str:
        function = self._sum([*slack.row[:-1], -slack.row[-1]])
        return function if function == slack.name else f"{slack.name} = {function}"

    def _function(self, function: Sequence[Rational]) -> dict[str, Any]:
        coefficients = _by_name(self.model.variables, function)
        return {"coefficients": coefficients, "constant": str(function[-1])}

    def _slack(self, slack: Slack) -> dict[str, Any]:
        function = self._function([*slack.row[:-1], -slack.row[-1]])
        return {"name": slack.name, "slack_of": slack.of} | function

    def _solution(self, point: Sequence[Rational]) -> dict[str, Any]:
        values = dict(zip(self.model.variables, map(str, point), strict=True))
        return {"point": values, "value": str(self.value_at(point))}

    def _cut(self, cut: CornerCut) -> dict[str, Any]:
        spellings = {
            "in_nonbasic": ([c.slack.name for c in self.nonbasic], cut.in_nonbasic, ">="),
            "in_model": (self.model.variables, cut.in_model, self.model.sense),
        }
        return {
            key: {"coefficients": _by_name(names, row), "sense": sense, "rhs": str(row[-1])}
            for key, (names, row, sense) in spellings.items()
        } | {"facet": cut.facet.as_dict()}


def _section(heading: str, texts: Iterable[str]) -> Iterator[Line]:
    yield from (Line(""), Line("", heading=heading))
    yield from (Line(text, is_prose=True) for text in texts)


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [min(max(map(len, column)), _PADDED) for column in zip(*rows, strict=True)]
    return ("   ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _element(element: Point) -> str:
    text = ",".join(map(str, element)) or "0"
    return f"({text})" if len(element) > 1 else text


def _inequality(names: Sequence[str], row: Row, sense: str) -> str:
    return f"{' '.join(signed_terms(zip(names, row, strict=False))) or 0} {sense} {row[-1]}"


def _by_name(names: Sequence[str], values: Sequence[Rational]) -> dict[str, str]:
    return {name: str(value) for name, value in zip(names, values, strict=False) if value}
