"""Theorems by the names that users type: one of them, or a list as --classes takes it."""

from collections.abc import Iterable, Iterator
from typing import Any, cast

from facetcli.errors import InputError
from facetcli.theorems.catalogue import OWN, SETS, Catalogue, all_theorems, own_in, set_named
from facetcli.theorems.declaration import Theorem
from facetcli.theorems.mapping import Mapping
from facetcli.theorems.seed import Seed

Classes = str | Iterable[str] | Catalogue | None

_MOST_PIECES = 3  # that the commas within one name make, as in 1,0,-1


def chosen(classes: Classes = None) -> Catalogue:
    """The catalogue for a comma list of sets and names, in which -name leaves one out.

    The list is read from left to right. If it starts by leaving out, it starts from the default.
    The order of preference is always that of the whole catalogue.

    >>> chosen("tilt,1,0,-1,mic").names
    ['mic', '1,0,-1', 'tilt']
    >>> "gj2slope" in chosen("-gj2slope").names
    False
    """
    if isinstance(classes, Catalogue):
        return classes
    if classes is None:
        return Catalogue()
    terms = list(_terms(classes if isinstance(classes, str) else ",".join(map(str, classes))))
    if not terms:
        raise InputError(f"the list of classes is empty; name a set ({', '.join(SETS)}) or a class")
    _, starts_by_adding = terms[0]
    kept: set[Theorem | str] = set() if starts_by_adding else {*all_theorems().values(), *OWN}
    for theorems, is_added in terms:
        kept = kept | set(theorems) if is_added else kept - set(theorems)
    own = (name for name in OWN if name in kept)
    return Catalogue((theorem for theorem in all_theorems().values() if theorem in kept), own)


def _terms(text: str) -> Iterator[tuple[list[Theorem | str], bool]]:
    """For each term its theorems, and whether they are added rather than left out.

    Those on a user's own problem stand as their names.
    """
    known: dict[str, list[Theorem | str]] = {name: [t] for name, t in _by_typed_name().items()}
    known |= {name: [*known.get(name, ()), name] for name in OWN}
    known |= {name: [*set_named(name), *own_in(name)] for name in SETS}
    pieces = [piece.strip() for piece in text.replace("−", "-").split(",") if piece.strip()]
    while pieces:
        for length in range(_MOST_PIECES, 0, -1):
            term = ",".join(pieces[:length])
            name = term.removeprefix("-").strip()
            if name.lower() in known:
                break
        else:
            raise InputError.unknown(
                "class", name, [*SETS, *dict.fromkeys([*all_theorems(), *OWN])]
            )
        yield known[name.lower()], not term.startswith("-")
        del pieces[:length]


def _by_typed_name() -> dict[str, Theorem]:
    theorems = all_theorems().values()
    return {
        name: theorem for theorem in theorems for name in (theorem.name.lower(), *theorem.aliases)
    }


def theorem_named(name: str, kind: str | None = None) -> Theorem:
    """The seed or mapping with this name, in any case; of this kind, if one is given."""
    theorems = all_theorems().values()
    found = _by_typed_name().get(name.lower())
    if found is None:
        names = [theorem.name for theorem in theorems if kind in (None, theorem.kind)]
        raise InputError.unknown(kind or "class", name, names)
    if kind not in (None, found.kind):
        raise InputError(f"{name} is a {found.kind}, not a {kind}; try: facetcli {found.example}")
    return found


def seed_named(name: str) -> Seed[Any]:
    return cast(Seed[Any], theorem_named(name, Seed.kind))


def mapping_named(name: str) -> Mapping[Any]:
    return cast(Mapping[Any], theorem_named(name, Mapping.kind))
