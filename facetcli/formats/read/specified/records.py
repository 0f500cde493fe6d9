"""JSON and JSON Lines."""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import accumulate, starmap
from typing import Any

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.formats.read.cells import cell_value, is_count
from facetcli.formats.read.collector import About, Collector
from facetcli.formats.read.free import add_row
from facetcli.formats.read.header import BEARING, KNOWN, ROLES, is_header, key_of
from facetcli.formats.read.ledger import Ledger, stray_row
from facetcli.formats.read.pasted import rows as pasted
from facetcli.formats.read.pasted.columns import add_grid
from facetcli.formats.read.pasted.layout import Grid, counts
from facetcli.patterns import regex
from facetcli.problems.expression import is_a_sense, sense_of
from facetcli.problems.spelling import one_problem, states_a_relation
from facetcli.version import JSON_FORMAT_VERSION

_NO_BRACKET = regex(r'"(?:[^"\\]++|\\.)*+"?|[^][{}"]++', re.DOTALL)
_SPACE = regex(r"\s*")
_ROW_KEYS = ("row", "coefficients", "coeffs", "inequality")
# What facetcli writes beside a row, and beside the list of facets.
_OF_A_RECORD = {"tier", "derivation", "form", "cut", "mixedintegercut"}
_OF_A_DOCUMENT = {"formatversion", "partial", "complete", "census", "diff", "shooting"}
_OF_A_DOCUMENT |= {"separation", "separations", "empty"}


def once_each(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"{quoted(key)} stands twice")
        found[key] = value
    return found


# Numbers stay text, so that decimals are read exactly.
_DECODER = json.JSONDecoder(
    parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=once_each
)


def read(collector: Collector) -> None:
    """One document or several, each a record, a list of records, or an object that holds one."""
    if not is_json(collector.text):
        return pasted.read(collector)
    for document in documents(collector):
        _add_document(document, collector)


def is_json(text: str) -> bool:
    """Whether it is meant as such. Mere lists may be as Python or numpy prints them."""
    if re.match(r'\s*+(?:\[[^{]*+)?\{\s*+["}]', text):
        return True
    with suppress(ValueError, RecursionError):
        return bool(re.match(r'\s*\[\s*[]["]', text)) and _DECODER.decode(text) is not None
    return False


def documents(ledger: Ledger) -> Iterator[Any]:
    text = ledger.text
    brackets = _NO_BRACKET.sub("", text)
    depths = accumulate(1 if bracket in "[{" else -1 for bracket in brackets)
    limits.require_within(max(depths, default=0), limits.NESTING, "the nesting of brackets")
    position, line = 0, 1
    while (start := _SPACE.match(text, position).end()) < len(text):  # type: ignore[union-attr]
        line += text.count("\n", position, start)
        ledger.span = (line, line)
        try:
            document, position = _DECODER.raw_decode(text, start)
        except json.JSONDecodeError as error:
            ledger.span = (error.lineno, error.lineno)
            raise InputError(f"this is not valid JSON: {error.msg}") from None
        ledger.span = (line, line := line + text.count("\n", start, position))
        ledger.settle()  # each key is accounted for in turn
        ledger.span = (ledger.span[0], ledger.span[0])
        yield _unless_a_table(document, ledger)


def _unless_a_table(document: Any, ledger: Ledger) -> Any:
    """A table, in whichever orientation pandas has written it, becomes the list of its records."""
    if not isinstance(document, dict) or not document or "row" in document:
        return document
    if document.keys() == {"schema", "data"}:
        return document["data"]
    if document.keys() - {"index"} == {"columns", "data"}:
        return [as_record(row, document["columns"]) for row in as_record(document["data"]).values()]
    if document.keys() == {"name", "index", "data"}:
        return as_record(document["data"], document["index"])
    kinds = (dict, list) if is_header(list(document), ledger.variables) else dict
    if not all(isinstance(own, kinds) for own in document.values()):
        return document
    lines = list(map(as_record, document.values()))
    outer, inner = _likeness_to_a_header(document, ledger), _likeness_to_a_header(lines[0], ledger)
    if inner > outer:
        return lines
    if inner == outer or any(line.keys() != lines[0].keys() for line in lines):
        raise InputError(
            'it is not clear which keys head the columns; write it with orient="split"'
        )
    return [as_record([line[key] for line in lines], list(document)) for key in lines[0]]


def _likeness_to_a_header(record: dict[str, Any], ledger: Ledger) -> int:
    could_count = all(map(is_count, record)) and len(record) - ledger.width in (0, 1)
    return 2 * is_header(list(record), ledger.variables) + could_count


def as_record(values: Any, keys: Any = None) -> dict[str, Any]:
    """Without keys, the entries of a list are counted."""
    if isinstance(values, dict):
        return values
    if isinstance(values, list):
        keys = keys if isinstance(keys, list) else range(len(values))
        if len(keys) == len(values):
            return once_each(zip(map(str, keys), values, strict=True))
    raise InputError("expected a list, with an entry for each column")


def grid_of(record: dict[str, Any]) -> Grid:
    """That of a record whose keys head columns. Where they only count those, it has no header."""
    cells = {key: value for key, value in record.items() if key != "index"}
    if not all(isinstance(value, str | None) for value in cells.values()):
        raise InputError("beside the keys of variables, each key needs a number or text")
    return Grid(None if counts(list(cells)) else list(cells), [[x or "" for x in cells.values()]])


def _add_document(document: Any, collector: Collector) -> None:
    if isinstance(document, dict) and not document.keys() & {"facets", "format_version"}:
        _add_record(document, {}, collector)
        return
    others = dict(document) if isinstance(document, dict) else {"facets": document}
    version = others.get("format_version", "1")
    if str(version).removesuffix(".0") != str(JSON_FORMAT_VERSION):
        raise InputError(
            f"format_version is {quoted(version)}, and this release reads "
            f"{JSON_FORMAT_VERSION}; upgrade facetcli"
        )
    records = others.pop("facets", None)
    if not isinstance(records, list):
        raise InputError('expected a record with a "row", or an object with a list of "facets"')
    match others.get("equations"):
        case [{"variables": _}, *_]:  # as we write those of an own problem
            records = records + others.pop("equations")
    shared = _by_role(others, ("problem", "sense"), _OF_A_DOCUMENT, collector)
    for number, record in enumerate(records, 1):
        collector.part = f"record {number}"
        _add_record(record if isinstance(record, dict) else {"row": record}, shared, collector)
    collector.part = ""


def _add_record(record: dict[str, Any], shared: dict[str, str], collector: Collector) -> None:
    is_a_line = record.keys().isdisjoint(_ROW_KEYS)  # of a table, with a key for each variable
    if is_a_line and ("1" in record or is_header(list(record), collector.variables)):
        add_grid(grid_of(shared | record), collector)
        return
    row_key = next((key for key in _ROW_KEYS if key in record), "row")
    row, others = record.get(row_key), {k: value for k, value in record.items() if k != row_key}
    roles = ("problem", "sense", "rhs", "id", "label", "hits")
    subject, name = collector.subject, record.get("problem", shared.get("problem"))
    if isinstance(name, str) and states_a_relation(name):
        subject.use(one_problem(name))
    if subject.is_own and others.get("variables") == collector.variables.names:
        del others["variables"]
    text = shared | _by_role(others, roles, _OF_A_RECORD, collector)
    if text.get("problem"):
        subject.use(one_problem(text["problem"]))
    elif subject.current and not subject.is_given:
        raise InputError('this record has no "problem", though an earlier one has')
    if isinstance(row, str) and not text.keys() & {"sense", "rhs"} and not record.get("form"):
        add_row(row, text.get("label"), collector)
        return
    if not isinstance(row, list) or not all(isinstance(entry, str) for entry in row):
        raise InputError('a record needs a "row" that is a list of numbers, or a list of "facets"')
    limits.require_within(len(row), limits.CELLS, "the number of entries in a row")
    hits = text.get("hits", "")
    about = About(text.get("id"), text.get("label"), int(hits) if is_count(hits, 18) else None)
    sense = sense_of(text["sense"]) if text.get("sense") else None
    if "rhs" in text:
        is_whole = len(row) == subject.of_row().width + 1
        if is_whole and row[-1] != text["rhs"]:
            raise InputError(f'the row ends in {row[-1]}, but "rhs" is {quoted(text["rhs"])}')
        collector.add(row if is_whole else [*row, text["rhs"]], sense, about, is_full=True)
    elif sense:
        collector.add(row, sense, about)
    else:
        collector.add_bare(row, about)
    if (form := record.get("form")) is not None and not _is_the_last_row(form, collector):
        raise InputError('"form" is not the inequality of "row"; mend it, or take it out')


def _is_the_last_row(form: Any, collector: Collector) -> bool:
    match form:
        case {"row": list(row), "sense": "="} if collector.subject.is_own:  # one that holds
            values = [cell_value(str(cell)) for cell in row]
            return not any(collector.subject.of_row().inequality(values).row)
        case {"row": list(row), "sense": str(sense)} if collector.entries:
            values = [cell_value(str(cell)) for cell in row]
            other = collector.subject.of_row().inequality(values, sense_of(sense))
            return other == collector.entries[-1].inequality
    return False


def _by_role(
    values: dict[str, Any], roles: tuple[str, ...], ours: set[str], collector: Collector
) -> dict[str, str]:
    """The values that have one of these roles. The others are passed over or refused."""
    found: dict[str, str] = {}
    for name, value in values.items():
        key = key_of(name)
        role = "rhs" if key == "pi0" else ROLES.get(key)
        if value is None or key in ours or (key in KNOWN and role not in roles):
            continue
        if role in roles and (role == key or role not in values):
            if not isinstance(value, str):
                raise InputError(f'"{name}" must be text or a number')
            if found.setdefault(role, value) != value:
                raise InputError(f"two keys give the {role}, and they differ")
        elif _bears(name, value) or (key == "variables" and value != collector.variables.names):
            raise InputError(f'the key "{name}" may bear on the row, and is not read here')
        elif _holds_rows(value, collector):
            raise stray_row(f'"{name}": {value}')
        else:
            collector.note_once(f"not read: the key {quoted(name)}")
    return found


def _bears(name: str, value: Any) -> bool:
    """Whether this key, or one within its value, may change what a row means."""
    key = key_of(name)
    if ROLES.get(key) in ("rhs", "pi0", "sense") or key in BEARING or key in _ROW_KEYS:
        return True
    if isinstance(value, dict | list):
        return any(starmap(_bears, as_record(value).items()))
    return isinstance(value, str) and is_a_sense(value)


def _holds_rows(value: Any, collector: Collector) -> bool:
    if isinstance(value, dict | list):
        inner = as_record(value).values()
        is_a_matrix = isinstance(value, list) and any(isinstance(own, list) for own in inner)
        return is_a_matrix or any(_holds_rows(own, collector) for own in inner)
    return bool(re.search("[<>]", str(value))) and collector.is_row_like(value)
