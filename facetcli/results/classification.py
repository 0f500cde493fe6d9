"""One facet at length: its derivations, its shape, and a sketch of its function."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from facetcli.explain.derivation import Derivation
from facetcli.explain.second_look import SecondLook
from facetcli.results import columns
from facetcli.results.record import Record
from facetcli.results.rounding_words import caveat, worked_roundings
from facetcli.results.sketch import sketch
from facetcli.results.words import counted, flat
from facetcli.verdicts.verdict import Verdict


@dataclass(frozen=True, slots=True, repr=False, kw_only=True)
class Classification(Record):
    zeros: list[str] = field(hash=False)  # the variables with coefficient 0
    alternatives: list[Derivation] | None = field(default=None, hash=False)  # if asked for
    second_look: SecondLook | None = None  # unless published classes give the label

    extra_columns = (
        columns.SLOPES,
        columns.ZEROS,
        columns.ALTERNATIVES,
        *Record.extra_columns,
        columns.DEEP,
    )

    @classmethod
    def of(
        cls,
        derivation: Derivation,
        verdict: Verdict,
        alternatives: list[Derivation] | None,
        second_look: SecondLook | None,
    ) -> "Classification":
        problem, row = derivation.problem, derivation.row
        return cls(
            derivation.inequality,
            derivation,
            verdict,
            problem.symmetry.orbit_size(row),
            zeros=[name for name, value in zip(problem.variables, row, strict=False) if not value],
            alternatives=alternatives,
            second_look=second_look,
        )

    @property
    def deep(self) -> Derivation | None:
        """A derivation from published classes that only the deep search finds."""
        return self.second_look.found if self.second_look else None

    def remarks(self, in_a_table: bool = False) -> list[str]:
        """The details say the rest."""
        said = [self.label or ""]
        if self.deep and in_a_table:
            said.append(columns.DEEP.said(self.deep))
        if unit := self.extra.get(columns.UNIT.key):
            said.append(columns.UNIT.said(unit))
        if self.id:
            said.append(columns.ID.said(self.id))
        return said

    def details(self, width: int | None = None) -> Iterator[str | Derivation]:
        if self.derivation is None:
            return
        yield ""
        if self.second_look:
            yield caveat(self.derivation, self.second_look)
            yield ""
        yield self.derivation
        yield from worked_roundings(self.derivation)
        if self.deep:
            yield ""
            yield "with --deep:"
            yield self.deep
        for other in self.alternatives or ():
            yield ""
            yield "or:"
            yield other
        noun = "different value" if self.slopes is None else "slope"
        shape = [self.derivation.status, counted(self.problem.graphs.variety(self.row), noun)]
        shape.append(f"zero at {flat(self.zeros)}" if self.zeros else "no zeros")
        fields = self.fields()
        if k := fields.get(columns.K.key):
            shape.append(f"k = {k} with breakpoints {flat(fields[columns.BREAKPOINTS.key])}")
        yield ""
        yield ", ".join([*shape, f"orbit size {self.orbit_size}"])
        yield ""
        yield from sketch(self.inequality, width)
