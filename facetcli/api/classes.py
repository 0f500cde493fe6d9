"""The catalogue of seeds and mappings, and parts of it."""

from facetcli.results.catalogue_page import CataloguePage
from facetcli.theorems.catalogue import Catalogue, all_theorems
from facetcli.theorems.choosing import Classes, chosen, theorem_named


def catalogue() -> list[dict[str, str]]:
    """Every seed and mapping: its name, kind, problems, conditions, source and an example.

    >>> catalogue()[0]["name"]
    'mic'
    """
    return describe_classes().entries


def describe_classes(name: str | None = None, *, kind: str | None = None) -> CataloguePage:
    """The entries of `catalogue` for one class, or for those of a kind: `seed` or `mapping`.

    >>> describe_classes("2slope").entries[0]["parameters"]
    'd'
    """
    if name is not None:
        return CataloguePage([theorem_named(name, kind).entry()])
    return CataloguePage([t.entry() for t in all_theorems().values() if kind in (None, t.kind)])


def select_classes(classes: Classes = None) -> Catalogue:
    """The classes that a list names, as a value for `classes=` that counts the work of each.

    >>> from facetcli import classify
    >>> some = select_classes("mic,auto")
    >>> classify("C7,6", "4 8 5 2 6 10 10", classes=some).label, sorted(some.counters)
    ('auto mic', ['auto', 'mic'])
    """
    return chosen(classes)
