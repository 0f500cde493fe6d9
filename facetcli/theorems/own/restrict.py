"""A master facet on a problem's own columns (Gomory 1969, Theorem 13, for a group)."""

from collections.abc import Iterator, Sequence

from facetcli.problems.base import Inequality
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.own.masters import Embedding, embeddings
from facetcli.problems.rows import Row
from facetcli.theorems.declaration import Params
from facetcli.theorems.own.base import OwnTheorem, Step, problem_of
from facetcli.theorems.own.wording import relation, respelled, side


class Restrict(OwnTheorem):
    """Give each variable, and the row's slack, the coefficient of its column in a master facet."""

    name = "restrict"
    source = "Gomory 1969, Theorem 13, and its like for knapsacks"

    @staticmethod
    def params_of(embedding: Embedding) -> Params:
        slack = {"slack": embedding.slack_column} if embedding.slack_column else {}
        return {"columns": embedding.columns, **slack}

    def gives(self, facet: Inequality, params: Params, inputs: Sequence[Inequality]) -> bool:
        return len(inputs) == 1 and self._embedding(facet, params, inputs[0]) is not None

    def proof(self, step: Step) -> Iterator[str]:
        problem, given = problem_of(step.inequality), step.inputs[0].inequality
        embedding = self._embedding(step.inequality, step.params, given)
        assert embedding
        names, columns, master = list(problem.variables), [*embedding.columns], given.problem
        if embedding.slack_column:
            *weights, sign, rhs = embedding.equation
            slack = "slack" + "_" * max(name.count("_") + 1 for name in names) * ("slack" in names)
            row = relation([*names, slack], [*weights, sign, rhs], "=")
            yield f"With an integer {slack} >= 0, the row is  {row}"
            names, columns = [*names, slack], [*columns, embedding.slack_column]
        masters = master.variables
        parts = (
            f"its {masters[column - 1]} is {side(names, [own == column for own in columns])}"
            for column in sorted(set(columns) - {0})
        )
        yield f"So each feasible point gives one of {master}: {', '.join(parts)}, and the rest 0."
        values = [given.row[column - 1] if column else 0 for column in columns]
        yield f"There the master facet reads  {relation(names, [*values, given.rhs], '>=')}"
        made = problem.flipped(embedding.restricted(given.row))
        if embedding.slack_column:
            yield f"Without the slack, that is  {relation(problem.variables, made, problem.sense)}"
        yield from respelled(made, step.inequality)

    def _embedding(self, facet: Inequality, params: Params, given: Inequality) -> Embedding | None:
        problem = problem_of(facet)
        for embedding in embeddings(problem.model):
            is_meant = (embedding.master, self.params_of(embedding)) == (given.problem, params)
            if is_meant and restricted(problem, embedding, given.row) == facet.row:
                return embedding
        return None


def restricted(problem: OwnProblem, embedding: Embedding, row: Sequence[int]) -> Row:
    return problem.normal_form(problem.flipped(embedding.restricted(row)))
