"""The catalogue of seeds and mappings, as `seed` and `map` print it."""

import json
from collections.abc import Iterator

from facetcli.cli.output import Output
from facetcli.errors import InputError
from facetcli.formats.write.delimited import csv_line
from facetcli.formats.write.text import Screen
from facetcli.version import JSON_FORMAT_VERSION

Entry = dict[str, str]


def show_catalogue(entries: list[Entry], output: Output) -> None:
    if output.format == "json":
        document = {"format_version": JSON_FORMAT_VERSION, "catalogue": entries}
        output.text([json.dumps(document, indent=1), "\n"])
    elif output.format == "jsonl":
        output.text(json.dumps(entry) + "\n" for entry in entries)
    elif output.format == "csv":
        output.text([csv_line(entries[0]), *(csv_line(entry.values()) for entry in entries)])
    elif output.format in ("table", "plain"):
        output.text(line + "\n" for line in _lines(entries, output.screen))
    else:
        raise InputError(
            f"the catalogue comes as table, plain, csv, json or jsonl, not {output.format}"
        )


def _lines(entries: list[Entry], screen: Screen) -> Iterator[str]:
    for number, entry in enumerate(entries):
        yield from [""] * bool(number)
        yield f"{screen.styled(entry['name'], 'bold')}  {entry['kind']}, {entry['on']}"
        yield from screen.wrapped(entry["summary"], "  ")
        for key in ("parameters", "conditions", "source", "standing", "example"):
            if entry[key]:
                yield from screen.wrapped(f"{key}: {entry[key]}", "  ")
