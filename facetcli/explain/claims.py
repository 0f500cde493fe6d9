"""Whether a label from someone's table names a true derivation, even if it is not the one shown."""

from typing import NamedTuple

from facetcli.explain.search import Search
from facetcli.patterns import regex
from facetcli.problems.base import Inequality
from facetcli.theorems.catalogue import Catalogue

_MOST_STEPS = 8  # past that, the ways back are too many to try
# A comma that belongs to a name, as in 1,0,-1 and 1,k, follows a digit and has no space after it.
_TOKEN = regex(r"[(),]|(?:[^\s(),]|(?<=[0-9]),(?=\S))+")


class _Claim(NamedTuple):
    op: str
    inputs: list["_Claim"]


def is_supported(label: str, facet: Inequality, catalogue: Catalogue) -> bool:
    """A label may stop short of its seeds, as the published tables' `cyc` and `0lifting` do.

    A rounding with an outer facet is not looked for.
    """
    tokens = _TOKEN.findall(label.lower())
    if not tokens or sum(token not in "()," for token in tokens) > _MOST_STEPS:
        return False
    claim = _parsed(tokens)
    return not tokens and _holds(claim, facet, catalogue)


def _parsed(tokens: list[str]) -> _Claim:
    """Takes the tokens of one claim off the front. What is malformed gets a name that none has."""
    claim = _Claim(tokens.pop(0) if tokens else "", [])
    if tokens[:1] == ["("]:
        while tokens and tokens.pop(0) != ")":
            claim.inputs.append(_parsed(tokens))
    elif tokens and tokens[0] not in ",)":
        claim.inputs.append(_parsed(tokens))
    return claim


def _holds(claim: _Claim, facet: Inequality, catalogue: Catalogue) -> bool:
    theorems = [*catalogue.seeds_on(facet.problem), *catalogue.mappings_onto(facet.problem)]
    named = Catalogue(t for t in theorems if claim.op in (t.name.lower(), *t.aliases))
    return any(
        len(claim.inputs) in (0, len(inputs))
        and all(_holds(*pair, catalogue) for pair in zip(claim.inputs, inputs, strict=False))
        for inputs in Search(named).last_steps(facet)
    )
