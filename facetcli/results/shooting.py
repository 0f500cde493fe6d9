"""The result of a shooting experiment: the facets hit, and their shares."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from facetcli.explain.compatibility import is_as_first_released
from facetcli.explain.derivation import EXPLAINED, Derivation
from facetcli.results.columns import K
from facetcli.results.facet_list import FacetList
from facetcli.results.report import Report, Result
from facetcli.results.rounding_words import tier_counts, tiers_in_words
from facetcli.results.shares import Share, shares
from facetcli.results.words import counted, paragraphs
from facetcli.theorems.knapsack.one_over_k import CHARACTERISED

_KS_SHOWN = 12
_PUBLISHED = ("papers", "literature")  # tiers


@dataclass(frozen=True)
class Shooting(Result):
    facets: FacetList  # each with its hits, most often hit first
    random_seed: int | None = None
    resolved: int = 0  # shots whose float solution was doubtful, and which were solved exactly
    normalisation: str = ""
    # Of the shots that hit a member of each, whatever its label. Empty without labels.
    by_family: dict[str, Share] = field(default_factory=dict, hash=False)
    is_quick: bool = False  # the search for roundings was, so other commands may label differently

    @classmethod
    def of(
        cls,
        facets: FacetList,
        hits: Sequence[int],
        random_seed: int,
        resolved: int,
        normalisation: str,
        is_quick: bool,
    ) -> "Shooting":
        """From the facets hit, whose labels come with families, and the hits of each."""
        tally = facets.labels.tally(hits) if facets.labels else []
        members = ((name, count) for outcome, count in tally for name in outcome.families)
        records = (replace(record, hits=own) for record, own in zip(facets, hits, strict=True))
        with_hits = FacetList.of(facets.problem, records)
        by_family = shares(members, sum(hits))
        return cls(with_hits, random_seed, resolved, normalisation, by_family, is_quick)

    @property
    def notes(self) -> list[str]:
        """What a user should know about the labels."""
        if not self.is_quick or all(d.tier in _PUBLISHED for d, _ in self._labelled()):
            return []
        return [
            f"the search for roundings on {self.facets.problem} was a quick one, so classify may "
            "explain more of these facets, or in other ways; --thorough looks as hard as it does"
        ]

    @cached_property
    def shots(self) -> int:
        return sum(record.hits or 0 for record in self.facets)

    @cached_property
    def by_class(self) -> dict[str, Share]:
        """Empty without labels."""
        return shares(((d.origin, hits) for d, hits in self._labelled()), self.shots)

    @cached_property
    def explained(self) -> Share | None:
        hits = [own for derivation, own in self._labelled() if derivation.status == EXPLAINED]
        return Share(sum(hits), self.shots) if self._labelled() else None

    @cached_property
    def by_tier(self) -> dict[str, Share]:
        """Empty without labels, and with only the papers' classes."""
        if all(is_as_first_released(derivation) for derivation, _ in self._labelled()):
            return {}
        return {tier: Share(hits, self.shots) for tier, hits in self._tier_counts[0].items()}

    @cached_property
    def by_roundings(self) -> dict[int, Share]:
        return {number: Share(hits, self.shots) for number, hits in self._tier_counts[1].items()}

    @cached_property
    def _tier_counts(self) -> tuple[dict[str, int], dict[int, int]]:
        return tier_counts((d.tier, d.roundings, hits) for d, hits in self._labelled())

    @cached_property
    def by_k(self) -> dict[int, Share]:
        """In the order of k. Empty but on K(n)."""
        ks = [(r.problem.features(r.row).get(K.key), r.hits or 0) for r in self.facets]
        return dict(sorted(shares(((k, hits) for k, hits in ks if k), self.shots).items()))

    @cached_property
    def characterised(self) -> Share | None:
        """The share with k in 1, 3, 4, 6, 8."""
        by_k = self.by_k
        hits = sum(share.count for k, share in by_k.items() if k in CHARACTERISED)
        return Share(hits, self.shots) if by_k else None

    def as_dict(self) -> dict[str, Any]:
        return {
            "problem": self.facets.problem.name,
            "shots": self.shots,
            "random_seed": self.random_seed,
            "normalisation": self.normalisation,
            "resolved_exactly": self.resolved,
            "explained": _as_dict(self.explained),
            "k_in_1_3_4_6_8": _as_dict(self.characterised),
            "by_class": _as_dicts(self.by_class),
            **({"by_family": _as_dicts(self.by_family)} if self.explained else {}),
            **({"by_tier": _as_dicts(self.by_tier)} if self.by_tier else {}),
            **({"by_roundings": _as_dicts(self.by_roundings)} if self.by_tier else {}),
            "by_k": _as_dicts(self.by_k),
        }

    def by_smallest_k(self) -> dict[str, Share]:
        """The smallest k one by one, and the others together."""
        by_k = list(self.by_k.items())
        named = {f"k = {k}": share for k, share in by_k[:_KS_SHOWN]}
        if rest := by_k[_KS_SHOWN:]:
            named[f"k >= {rest[0][0]}"] = Share(sum(share.count for _, share in rest), self.shots)
        return named

    def lines(self) -> Iterator[str]:
        yield (
            f"{counted(self.shots, 'shot')} at {self.facets.problem} with --random-seed "
            f"{self.random_seed} hit {counted(len(self.facets), 'facet')}"
        )
        yield f"Rows are compared in {self.normalisation}"
        if self.resolved:
            yield f"{counted(self.resolved, 'doubtful LP')} solved again exactly, and counted"
        yield "Shares of the shots, with 95% intervals"
        if self.explained:
            yield _share_line("explained", self.explained)
        if self.characterised:
            yield _share_line("k in 1, 3, 4, 6, 8", self.characterised)
        for heading, by_name in (
            ("By tier", tiers_in_words(self.by_tier, self.by_roundings)),
            ("By the seed that the derivation starts from", self.by_class),
            ("By the families that the facet belongs to, which overlap", self.by_family),
            ("By k", self.by_smallest_k()),
        ):
            if by_name:
                yield heading
                yield from (_share_line(name, share) for name, share in by_name.items())

    def report(self, for_people: bool) -> Report:
        return Shootings([self]).report(for_people)

    def without_facets(self) -> Result:
        """The same answer, written as its shares alone."""
        return Shootings([self]).without_facets()

    def _labelled(self) -> list[tuple[Derivation, int]]:
        return [(r.derivation, r.hits or 0) for r in self.facets if r.derivation]


@dataclass(frozen=True)
class Shootings(Result):
    """Yields a `Shooting` for each problem."""

    shootings: Sequence[Shooting]

    def __iter__(self) -> Iterator[Shooting]:
        return iter(self.shootings)

    def report(self, for_people: bool) -> Report:
        return self._report([shooting.facets for shooting in self])

    def without_facets(self) -> Result:
        """The same answer, written as its shares alone."""
        return self._report([])

    def most_hit(self, count: int) -> Result:
        """The same answer, written with only so many facets of each problem."""
        lists = (shooting.facets for shooting in self)
        return self._report([facets.part(range(len(facets))[:count]) for facets in lists])

    def _report(self, lists: list[FacetList]) -> Report:
        each = [shooting.as_dict() for shooting in self]
        summary: dict[str, Any] = {"shooting": each[0]} if len(each) == 1 else {"shootings": each}
        comments = paragraphs(shooting.lines() for shooting in self)
        return Report.of_lists(lists, summary=lambda: summary, comments=comments)


def _as_dict(share: Share | None) -> Any:
    return share and {"hits": share.count, "share": share.value, "interval": share.interval}


def _as_dicts(by_name: dict[Any, Share]) -> dict[str, Any]:
    return {str(name): _as_dict(share) for name, share in by_name.items()}


def _share_line(name: str, share: Share) -> str:
    low, high = share.interval
    return f"  {share.value:6.1%}  ({low:5.1%} to {high:5.1%})  {name}"
