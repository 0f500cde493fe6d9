"""A facet that the user has stated."""

from collections.abc import Iterator, Sequence

from facetcli.problems.base import Inequality
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.rows import Rational
from facetcli.theorems.declaration import Params
from facetcli.theorems.own.base import OwnSeed, Step, problem_of
from facetcli.theorems.own.combining import turned
from facetcli.theorems.own.wording import relation, respelled


class Given(OwnSeed):
    """One of the problem's rows, counted from 1, in any scaling."""

    name = "given"
    source = "a row of the problem"

    def recognise(self, facet: Inequality) -> Params | None:
        numbers = range(1, len(problem_of(facet).model.constraints) + 1)
        return next(({"row": k} for k in numbers if self.gives(facet, {"row": k}, ())), None)

    def made(self, problem: OwnProblem, params: Params) -> Sequence[Rational] | None:
        constraints, number = problem.model.constraints, params["row"]
        if not 1 <= number <= len(constraints) or constraints[number - 1].sense == "=":
            return None
        return turned(constraints[number - 1], problem.sense)

    def proof(self, step: Step) -> Iterator[str]:
        problem, number = problem_of(step.inequality), step.params["row"]
        row = turned(problem.model.constraints[number - 1], problem.sense)
        yield f"Row {number} says:  {relation(problem.variables, row, problem.sense)}"
        yield from respelled(row, step.inequality)
