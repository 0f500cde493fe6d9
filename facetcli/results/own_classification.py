"""One facet of a user's own problem at length: its derivations, each with a proof."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from facetcli.explain.derivation import REDUCED, UNEXPLAINED, Derivation
from facetcli.explain.labelling import Labelling
from facetcli.explain.own import OwnSearch
from facetcli.results import columns
from facetcli.results.record import Record
from facetcli.results.rounding_words import worked_roundings
from facetcli.theorems.catalogue import own_theorem
from facetcli.theorems.own.base import OwnTheorem, is_stated_bound
from facetcli.theorems.own.cg import ChvatalGomory, HigherRank
from facetcli.theorems.own.wording import stated
from facetcli.verdicts.verdict import Verdict


@dataclass(frozen=True, slots=True, repr=False, kw_only=True)
class OwnClassification(Record):
    alternatives: list[Derivation] | None = field(default=None, hash=False)  # if asked for
    higher_rank: HigherRank | None = None  # if it is proved not to have Chvátal rank 1

    extra_columns = (
        columns.RANK_AT_LEAST,
        columns.RANK_WITNESS,
        columns.ALTERNATIVES,
        *Record.extra_columns,
    )

    @classmethod
    def of(
        cls, best: Derivation, verdict: Verdict, labelling: Labelling | None
    ) -> "OwnClassification":
        """With a labelling, it seeks the other derivations too."""
        facet, others = best.inequality, None
        if labelling:
            found = OwnSearch(facet.problem, labelling).derivations(facet)
            others = [labelling.with_tier(other) for other in found if other.op != best.op]
        return cls(facet, best, verdict, alternatives=others, higher_rank=HigherRank.of(facet))

    @property
    def rank_at_least(self) -> int | None:
        return 2 if self.higher_rank else None

    @property
    def rank_witness(self) -> tuple[Fraction, ...] | None:
        return self.higher_rank.point if self.higher_rank else None

    def remarks(self, in_a_table: bool = False) -> list[str]:
        """The details say the rest."""
        return [self.label or "", *([columns.ID.said(self.id)] if self.id else [])]

    def details(self, width: int | None = None) -> Iterator[str | Derivation]:
        if self.derivation is None:
            return
        yield ""
        yield self.derivation
        yield from _proof(self.derivation)
        for other in self.alternatives or ():
            yield from ("", "or:", other)
            yield from _proof(other)
        if self.higher_rank:
            yield ""
            yield from self.higher_rank.lines()


def _proof(derivation: Derivation) -> Iterator[str]:
    """From the first step to the last."""
    if derivation.op == UNEXPLAINED:
        yield ""
        yield f"{stated(derivation.inequality)} is a facet, but no derivation was found."
        return
    yield from worked_roundings(derivation)
    for step in reversed([step for step in derivation.steps() if step.problem.is_own]):
        where = "" if step is derivation else f" on {step.problem}"
        yield ""
        yield f"Proof of {stated(step.inequality)}{where}, by {step.op}:"
        yield from (f"  {line}" for line in _reasons(step))
    if derivation.status == REDUCED:
        yield "It rests on a master facet that is itself unexplained."


def _reasons(step: Derivation) -> Iterator[str]:
    facet = step.inequality
    if not step.is_trivial:
        theorem = own_theorem(step.op)
        assert isinstance(theorem, OwnTheorem)
        yield from theorem.proof(step)
    elif is_stated_bound(facet):
        yield f"It is the stated bound {step.trivial_bound}."
    elif params := ChvatalGomory().recognise(facet):
        yield from ChvatalGomory().proof(Derivation(ChvatalGomory.name, facet, params))
    else:
        yield f"Optimising this one variable over the feasible points gives {step.trivial_bound}."
