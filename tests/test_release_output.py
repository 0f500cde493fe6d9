"""With `--classes papers`, the commands write what release b1ad06e wrote, and without it what
release 374503b did.

data/release/record.py made the recordings. They are never rewritten: a failure here means that the
code has broken a promise.
"""

import csv
import hashlib
import json
import re
import shlex

import pytest
from support import DATA

RELEASE = DATA / "release"
UNLABELLED = ("seed", "cone")
# `large` holds the longest searches: most are past order 26, where the detours are limited.
MARKS = {"quick": (), "slow": pytest.mark.slow, "large": pytest.mark.slow}
# Release 374503b has corrected these answers, and its recordings hold them.
CORRECTED = re.compile(
    r"separate B3,4,5:11 --point '[^']*' (-f|--class reduction)"  # not the most violated
    r"|separate K11,17 "  # right by chance; today another facet with the same violation comes first
    r"|cut '3 u \+ 5 v <= 13' .*-f (plain|table)"  # now in the sense of the row
    r"|cut '3 u - 2 v >= 4' --on K6,4"  # 0 >= 0
    r"|(verify --input|diff) given/rounded.txt -f (plain|csv|jsonl)"  # the words of a witness
)
# What `classify` has gained since: the key `deep`, two lines of a census, and a count of slopes.
LATER_ADDITIONS = re.compile(
    r'(?m), "deep": \{.*(?=\}$)|^# (Searched|Extreme when interpolated): .*\n|; slopes [0-9]+$'
)
# What the certificate of a valid row has gained: a key, or comments.
COMBINATION = re.compile(
    r'(?m),\s*"combination": \[(?:\s*\{[^}]*\},?)+\s*\]'
    r"|^#   (?:(?:no )?combination:|\S+ times) .*\n"
)


def without_later_keys(command, out):
    """Those that `cut` and `--certificate` have gained, in JSON on one line or indented."""
    if "--certificate" in command:
        return COMBINATION.sub("", out)
    later = r',\s*"facet_of_the_row": \w+|,\s*"in_the_rows_sense": \{[^}]*\}[^}]*\}'
    return re.sub(later, "", out) if command.startswith("cut") else out


def cases(name):
    with open(RELEASE / name) as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def marked(cases):
    return [
        pytest.param(case, marks=MARKS[case["tier"]], id=f"{case['tier']}: {case['command']}")
        for case in cases
    ]


DIGESTS = marked(c for c in cases("output-digests.tsv") if not CORRECTED.match(c["command"]))
SUMMARIES = [
    pytest.param(case, id=case["command"])
    for case in cases("outputs.tsv")
    if case["file"].startswith("summaries/")
]


@pytest.fixture
def as_released(cli, monkeypatch):
    """Runs a recorded command line, with the release's classes."""
    monkeypatch.chdir(RELEASE)

    def call(command):
        # Some commands read the generated tables, of which the release's are kept here.
        words = shlex.split(re.sub(r"\.\./\.\./\.\./tables/(generated/\S+)", r"\1.gz", command))
        return cli(*words, *([] if words[0] in UNLABELLED else ["--classes", "papers"]))

    return call


def assert_in_order(old, new):
    rest = iter(new)
    assert [item for item in old if item not in rest] == []


def assert_contained(old, new):
    """An object may gain keys, at any depth. Nothing else may change."""
    assert type(new) is type(old)
    if isinstance(old, dict):
        assert_in_order(old, new)
        for key, value in old.items():
            assert_contained(value, new[key])
    elif isinstance(old, list):
        for before, after in zip(old, new, strict=True):
            assert_contained(before, after)
    else:
        assert new == old


@pytest.mark.parametrize("case", DIGESTS)
def test_the_output_is_the_releases_byte_for_byte(as_released, case):
    code, out, err = as_released(case["command"])
    assert code == int(case["code"]), err
    if case["command"].startswith("seed"):  # it has no --classes to leave the newer key out
        out = out.replace('"tier": "papers", ', "")
    out = without_later_keys(case["command"], out)
    assert hashlib.sha256(out.encode()).hexdigest() == case["sha256"]
    assert "No such option" not in err  # which would pass for a recorded refusal


@pytest.mark.parametrize("case", marked(cases("output-digests-374503b.tsv")))
def test_the_output_is_the_second_releases_byte_for_byte(cli, monkeypatch, case):
    monkeypatch.chdir(RELEASE)
    code, out, err = cli(*shlex.split(case["command"]))
    assert code == int(case["code"]), err
    if case["command"].startswith("classify"):
        out = LATER_ADDITIONS.sub("", out)
    out = without_later_keys(case["command"], out)
    assert hashlib.sha256(out.encode()).hexdigest() == case["sha256"]


@pytest.mark.parametrize("case", SUMMARIES)
def test_a_summary_only_gains_lines_and_keys(as_released, case):
    code, out, err = as_released(case["command"])
    old = (RELEASE / case["file"]).read_text(encoding="utf-8")
    assert code == 0 and old, err
    if case["file"].endswith(".json"):
        assert_contained(json.loads(old), json.loads(out))
    else:
        assert_in_order(old.splitlines(), out.splitlines())
