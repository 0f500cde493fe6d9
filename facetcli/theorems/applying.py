"""Applying a mapping to given facets, with errors that say which of them fails."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from facetcli.errors import InputError, at, quoted
from facetcli.problems.base import Inequality, Problem, exact
from facetcli.problems.numbers import number
from facetcli.problems.rows import Rational
from facetcli.theorems.declaration import Params
from facetcli.theorems.mapping import Image, Mapping
from facetcli.verdicts.table import Entry
from facetcli.verdicts.verdict import require_facet


class Step(NamedTuple):
    params: Params
    inputs: list[Inequality]


def checked_parameters(mapping: Mapping[Any], given: dict[str, Any]) -> Params:
    if given and given.keys() != set(mapping.parameters):
        wanted = " and ".join(mapping.parameters) or "no parameters"
        raise InputError(f"{mapping.name} takes {wanted}, not {quoted(' and '.join(given))}")
    return {key: _exact(value) for key, value in given.items()}


def _exact(value: Any) -> Rational | tuple[Rational, ...]:
    """One number, or several, which in a text have commas between them."""
    parts = value.split(",") if isinstance(value, str) else value
    if not isinstance(parts, list | tuple):
        return exact(value)
    numbers = tuple(number(part) if isinstance(part, str) else exact(part) for part in parts)
    return numbers[0] if len(numbers) == 1 else numbers


def require_fit(mapping: Mapping[Any], sources: Sequence[Problem], target: Problem) -> None:
    if not mapping.accepts(target, sources):
        given = " × ".join(map(str, sources)) or "nothing"
        if mapping.takes_families(target, sources) and (why := mapping.why_unfit(target, *sources)):
            raise InputError(f"{mapping.name} does not map {given} to {target}: {why}")
        raise InputError(
            f"{mapping.name} does not map {given} to {target}. "
            f"It maps {mapping.direction}, and needs {mapping.needs(target, *sources)}"
        )


def all_images(
    mapping: Mapping[Any],
    inputs: Iterable[Sequence[Entry]],
    target: Problem,
    params: Params,
    strict: bool,
) -> dict[Inequality, Step]:
    """With `strict`, each input must be a facet and have an image. Without, one must have one."""
    steps: dict[Inequality, Step] = {}
    failed = None
    for entries in inputs:
        given = [entry.inequality for entry in entries]
        with at(entries[0].place):
            require_fit(mapping, [facet.problem for facet in given], target)
        for entry in entries if strict else ():
            with at(entry.place):
                require_facet(entry.inequality)
        try:
            with at(entries[0].place):
                found = _images_of(mapping, target, params, given)
        except InputError as error:
            if strict:
                raise
            failed = error
            continue
        for own, image in found:
            steps.setdefault(image, Step(own, given))
    if failed and not steps:
        raise failed
    return steps


def _images_of(
    mapping: Mapping[Any], target: Problem, params: Params, given: list[Inequality]
) -> list[Image]:
    if params:
        return mapping.images_with(target, params, *given)
    found = list(mapping.images(target, *given))
    if not found:
        if why := mapping.why_no_image(target, *given):
            raise InputError(f"{mapping.name} does not map {quoted(given[0])} to {target}: {why}")
        needs = mapping.needs(target, *(facet.problem for facet in given))
        raise InputError(f"{mapping.name} needs {needs}. {quoted(given[0])} fails")
    return found
