"""What is said of a facet that the default search leaves open, and what a bare `assert` means."""

import json

import pytest

import facetcli
from facetcli.explain import second_look

KNOWN = ("K13", "--facet", "10 20 8 7 6 5 15 14 13 12 0 10 20 20")


def test_classify_shows_what_the_deep_search_finds_beside_the_label(cli):
    out = cli("classify", *KNOWN).out
    assert "10 20 8 7 6 5 15 14 13 12 0 10 20 20  # round 1/k\n" in out
    assert "published classes give this facet: --deep finds untilt auto gj2slope" in out
    record = json.loads(cli("classify", *KNOWN, "-f", "jsonl").out)
    assert (record["label"], record["deep"]["op"]) == ("round 1/k", "untilt")


@pytest.mark.parametrize("form", ["plain", "table", "csv", "json", "jsonl", "latex"])
def test_that_output_reads_back_without_a_note(cli, tmp_path, form):
    path = tmp_path / "classified"
    path.write_text(cli("classify", *KNOWN, "-f", form).out, encoding="utf-8")
    table = facetcli.read(path)
    assert (len(table.entries), list(table.notes)) == (1, [])


@pytest.mark.parametrize(("problem", "known"), [("K15", 9), ("K19", 77)])
def test_classify_finds_all_that_the_deep_search_does(problem, known):
    deep = {r.row: r for r in facetcli.enumerate_facets(problem, classes="literature", deep=True)}
    records = facetcli.classify_table(list(facetcli.enumerate_facets(problem, labels=False)))
    rounded = [record for record in records if record.tier == "rounding"]
    assert sum(record.deep is not None for record in rounded) == known
    for record in rounded:
        expected = deep[record.row]
        assert record.deep == (expected.derivation if expected.status == "explained" else None)
        assert record.second_look.depth == "deep"


@pytest.mark.parametrize("classes", ["all", "literature", "aegj"])
def test_a_note_says_what_was_searched_and_never_that_nothing_is_published(cli, classes):
    row = "1 2 2 2 1 2 1 1 1 2 3 3"
    for words in (("C12,11", "--facet", row), ("C12,11",)):
        out = cli("classify", *words, "--classes", classes).out
        assert ("that were chosen" if classes == "aegj" else "classes in the catalogue") in out
        assert "The catalogue lacks some published families" in out
        assert "no known class" not in out and "no published class gives" not in out


def test_a_deep_search_that_is_cut_short_says_so(cli, monkeypatch):
    monkeypatch.setattr(second_look, "SECOND_LOOK_WORK", 100)
    out = cli("classify", *KNOWN).out
    assert "was cut short" in out and "finds no derivation" not in out


def test_only_a_yes_is_true():
    rows = {"1 2 3 3": True, "2 2 3 3": False, "1 1 1 3": False}
    for row, is_facet in rows.items():
        assert bool(facetcli.verify("C4,3", row)) == is_facet
        assert bool(facetcli.classify("C4,3", row)) == is_facet
        assert bool(facetcli.verification([row], problem="C4,3")) == is_facet
    whole = list(facetcli.enumerate_facets("C7,6"))
    assert all(whole)
    assert facetcli.diff(whole)
    assert not facetcli.diff(whole[1:])


def test_a_violated_inequality_is_true_even_if_it_is_no_facet():
    found = facetcli.separate("B3,4,5,6:11", "1 1 1 0", among="cover")
    assert not found.is_facet
    assert found
