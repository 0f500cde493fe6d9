"""A derivation whose route is only followed if someone asks for more than its label."""

from typing import Any

from facetcli.explain.derivation import Derivation
from facetcli.explain.route import Finished, Route
from facetcli.problems.base import Inequality


class Deferred(Derivation):
    """It equals the plain derivation, and is copied, changed and printed as that."""

    __slots__ = ("_route",)
    _route: Route

    @classmethod
    def along(cls, route: Route, facet: Inequality) -> Derivation:
        if isinstance(route, Finished) or route.op == "bound":
            return route.derivation(facet)
        made = object.__new__(cls)
        object.__setattr__(made, "op", route.op)
        object.__setattr__(made, "inequality", facet)
        object.__setattr__(made, "_route", route)
        return made

    def __new__(cls, *fields: Any, **named: Any) -> Any:
        return Derivation(*fields, **named)  # for `dataclasses.replace`

    def __getattr__(self, name: str) -> Any:
        if name not in ("params", "inputs"):
            raise AttributeError(name)
        found = self._route.derivation(self.inequality)
        object.__setattr__(self, "params", found.params)
        object.__setattr__(self, "inputs", found.inputs)
        return getattr(found, name)

    def _fields(self) -> tuple[Any, ...]:
        return self.op, self.inequality, self.params, self.inputs

    def __reduce__(self) -> tuple[Any, ...]:
        return Derivation, self._fields()

    def __eq__(self, other: object) -> bool:
        return Derivation(*self._fields()) == other

    __hash__ = Derivation.__hash__

    def __repr__(self) -> str:
        return repr(Derivation(*self._fields()))

    @property
    def trivial_bound(self) -> None:
        return None

    @property
    def label(self) -> str:
        return self._route.label

    @property
    def tier(self) -> str | None:
        return self._route.tier

    @property
    def roundings(self) -> int:
        return self._route.roundings

    @property
    def open_size(self) -> tuple[int, int] | None:
        return self._route.open_size

    @property
    def origin(self) -> str:
        return self._route.origin_on(self.problem)
