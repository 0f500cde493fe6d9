"""JSON and JSON Lines."""

import json
import re
from itertools import accumulate
from typing import Any

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.formats.read.cells import is_count
from facetcli.formats.read.collector import About, Collector
from facetcli.formats.read.expression import sense_of
from facetcli.formats.read.free import add_row
from facetcli.formats.read.header import BEARING, KNOWN, ROLES, key_of
from facetcli.formats.read.ledger import stray_row
from facetcli.problems.spelling import one_problem
from facetcli.version import JSON_FORMAT_VERSION

_NO_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[^][{}"]++', re.DOTALL)
_SPACE = re.compile(r"\s*")
_ROW_KEYS = ("row", "coefficients", "coeffs", "inequality")
# What facetcli writes beside a row, and beside the list of facets.
_OF_A_RECORD = {"tier", "derivation", "form", "cut", "mixedintegercut"}
_OF_A_DOCUMENT = {"formatversion", "partial", "complete", "census", "diff", "shooting"}
_OF_A_DOCUMENT |= {"separation", "separations"}


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key {quoted(key)} stands twice in one object")
        found[key] = value
    return found


# Numbers stay text, so that decimals are read exactly.
DECODER = json.JSONDecoder(
    parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=_object
)


def read(collector: Collector) -> None:
    """One document or several, each a record, a list of records, or an object that holds one."""
    text = collector.text
    brackets = _NO_BRACKET.sub("", text)
    depths = accumulate(1 if bracket in "[{" else -1 for bracket in brackets)
    limits.require_within(max(depths, default=0), limits.NESTING, "the nesting of brackets")
    position, line = 0, 1
    while (start := _SPACE.match(text, position).end()) < len(text):  # type: ignore[union-attr]
        line += text.count("\n", position, start)
        collector.span = (line, line)
        try:
            document, position = DECODER.raw_decode(text, start)
        except json.JSONDecodeError as error:
            if "{" not in brackets:  # it may be a list as Python or numpy prints it
                collector.find("not JSON")
            collector.span = (error.lineno, error.lineno)
            raise InputError(f"this is not valid JSON: {error.msg}") from None
        collector.span = (line, line := line + text.count("\n", start, position))
        collector.settle()  # each key is accounted for in turn
        collector.span = (collector.span[0], collector.span[0])
        _add_document(document, collector)


def _add_document(document: Any, collector: Collector) -> None:
    if isinstance(document, dict) and any(key in document for key in _ROW_KEYS):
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
    shared = _by_role(others, ("problem", "sense"), _OF_A_DOCUMENT, collector)
    for number, record in enumerate(records, 1):
        collector.part = f"record {number}"
        _add_record(record if isinstance(record, dict) else {"row": record}, shared, collector)
    collector.part = ""


def _add_record(record: dict[str, Any], shared: dict[str, str], collector: Collector) -> None:
    row_key = next((key for key in _ROW_KEYS if key in record), "row")
    row, others = record.get(row_key), {k: value for k, value in record.items() if k != row_key}
    roles = ("problem", "sense", "rhs", "id", "label", "hits")
    text, subject = shared | _by_role(others, roles, _OF_A_RECORD, collector), collector.subject
    if text.get("problem"):
        subject.use(one_problem(text["problem"]))
    elif subject.current and not subject.is_given:
        raise InputError('this record has no "problem", though an earlier one has')
    if isinstance(row, str) and not text.keys() & {"sense", "rhs"}:
        add_row(row, text.get("label"), collector)
        return
    if not isinstance(row, list) or not all(isinstance(entry, str) for entry in row):
        raise InputError('a record needs a "row" that is a list of numbers')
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
        elif role in ("rhs", "sense") or key in BEARING:
            raise InputError(f'the key "{name}" may bear on the row, and is not read here')
        elif _holds_rows(value, collector):
            raise stray_row(f'"{name}": {value}')
        else:
            collector.note_once(f"not read: the key {quoted(name)}")
    return found


def _holds_rows(value: Any, collector: Collector) -> bool:
    if isinstance(value, str):
        return bool(re.search("[<>]", value)) and collector.is_row_like(value)
    if isinstance(value, dict):
        return any(k in _ROW_KEYS or _holds_rows(own, collector) for k, own in value.items())
    if isinstance(value, list):
        return any(isinstance(own, list) or _holds_rows(own, collector) for own in value)
    return False
