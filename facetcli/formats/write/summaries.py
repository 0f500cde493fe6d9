"""A census, a shooting experiment and a cut, in words."""

from collections.abc import Iterable, Iterator

from facetcli.explain.census import Census
from facetcli.explain.record import counted
from facetcli.formats.write.polyhedron import signed_terms
from facetcli.optimize.cutting import Cut
from facetcli.optimize.experiment import Shooting
from facetcli.optimize.shares import Share

_KS_SHOWN = 12


def census_lines(census: Census) -> Iterator[str]:
    total = len(census.facets)

    def block(counts: Iterable[tuple[str, int]]) -> Iterator[str]:
        for name, count in counts:
            yield f"  {count:>{len(f'{total:,}')},}  {count / max(total, 1):6.1%}  {name}"

    yield f"Census of {census.facets.problem}, {counted(total, 'facet')}"
    yield from block(census.statuses.items())
    seeds = [item for item in census.classes.items() if item[0] not in census.statuses]
    if seeds:
        yield "Explained, by the seed that the derivation starts from"
        yield from block(seeds)
        yield "By label"
        yield from block(census.labels.items())


def shooting_lines(shooting: Shooting) -> Iterator[str]:
    def line(name: str, share: Share) -> str:
        low, high = share.interval
        return f"  {share.value:6.1%}  ({low:5.1%} to {high:5.1%})  {name}"

    yield (
        f"{counted(shooting.shots, 'shot')} at {shooting.facets.problem} with --random-seed "
        f"{shooting.random_seed} hit {counted(len(shooting.facets), 'facet')}"
    )
    yield f"Rows are compared in {shooting.normalisation}"
    if shooting.resolved:
        yield f"{counted(shooting.resolved, 'doubtful LP')} solved again exactly, and counted"
    yield "Shares of the shots, with 95% intervals"
    for name, share in (
        ("explained", shooting.explained),
        ("k in 1, 3, 4, 6, 8", shooting.characterised),
    ):
        if share:
            yield line(name, share)
    if shooting.by_class:
        yield "By the seed that the derivation starts from"
        yield from (line(name, share) for name, share in shooting.by_class.items())
    if shooting.by_k:
        yield "By k"
        yield from (line(name, share) for name, share in shares_by_k(shooting).items())


def shares_by_k(shooting: Shooting) -> dict[str, Share]:
    """The smallest k one by one, and the others together."""
    shares = list(shooting.by_k.items())
    named = {f"k = {k}": share for k, share in shares[:_KS_SHOWN]}
    if rest := shares[_KS_SHOWN:]:
        named[f"k >= {rest[0][0]}"] = Share(sum(share.count for _, share in rest), shooting.shots)
    return named


def cut_text(cut: Cut) -> str:
    return f"{' '.join(signed_terms(cut.coefficients.items())) or 0} >= {cut.rhs}"
