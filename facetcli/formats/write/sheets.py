"""Answers that are no rows of a problem, such as counts and cuts, in each of their formats."""

import json
from collections.abc import Iterable, Iterator

from facetcli.errors import InputError
from facetcli.formats.write.delimited import csv_line, inert
from facetcli.formats.write.text import Screen, printable
from facetcli.results.report import Line, Sheet
from facetcli.version import JSON_FORMAT_VERSION


def sheet_text(sheet: Sheet, format: str, screen: Screen) -> Iterator[str]:
    writers = {
        "table": _table(sheet, screen),
        "plain": _for_people(sheet.lines(), screen),
        **({"csv": _csv(sheet)} if sheet.csv_header else {}),
        "json": _json(sheet),
        "jsonl": _jsonl(sheet),
    }
    if format not in writers:
        *others, last = writers
        raise InputError(f"{sheet.subject} comes as {', '.join(others)} or {last}, not {format}")
    return writers[format]


def _table(sheet: Sheet, screen: Screen) -> Iterator[str]:
    if screen.is_terminal and (rows := sheet.overview()):
        from facetcli.formats.write.drawing import overview_lines

        yield from (line + "\n" for line in overview_lines(rows, screen))
    lines = sheet.lines_on_a_terminal() if screen.is_terminal else sheet.lines()
    yield from _for_people((line._replace(text=line.brief or line.text) for line in lines), screen)


def _for_people(lines: Iterable[Line], screen: Screen) -> Iterator[str]:
    for line in lines:
        if line.is_prose:
            yield from (part + "\n" for part in screen.wrapped(line.text, "  "))
        elif screen.is_terminal and not line.heading:
            yield from (part + "\n" for part in screen.wrapped(line.text, ""))
        else:
            yield screen.styled(printable(line.heading), "bold") + line.text + "\n"


def _csv(sheet: Sheet) -> Iterator[str]:
    yield csv_line(sheet.csv_header)
    for found in sheet.csv_objects():
        cells = (found[key] for key in sheet.csv_header)
        yield csv_line(inert(cell) if isinstance(cell, str) else cell for cell in cells)


def _json(sheet: Sheet) -> Iterator[str]:
    document = {"format_version": JSON_FORMAT_VERSION, sheet.json_key: list(sheet.objects())}
    yield json.dumps(document, indent=sheet.json_indent) + "\n"


def _jsonl(sheet: Sheet) -> Iterator[str]:
    for found in sheet.objects():
        yield json.dumps(found) + "\n"
