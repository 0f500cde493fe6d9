"""What a guard in CI relies on: `diff --strict` and `--orbits`, and rows that stay readable."""

import re

import pytest

import facetcli


@pytest.fixture
def table(cli, tmp_path):
    def written(*arguments, change=lambda text: text, name="table.txt"):
        (tmp_path / name).write_text(change(cli("enumerate", *arguments).out))
        return tmp_path / name

    return written


@pytest.mark.parametrize(
    ("change", "summary"),
    [
        (lambda text: text.replace("# mic", "# 3slope"), "1 wrong label, 0 repeated"),
        (lambda text: text + "2 4 6 8 10 12 12\n", "0 wrong labels, 1 repeated"),
    ],
)
def test_strict_fails_on_what_is_otherwise_only_reported(cli, table, change, summary):
    flawed = table("C7,6", change=change)
    for other in ([], [table("C7,6", name="right.txt")]):
        assert cli("diff", flawed, *other).code == 0
        code, out, _ = cli("diff", flawed, *other, "--strict")
        assert code == 1 and summary in out and "No difference" not in out
    assert not facetcli.diff(flawed, strict=True)


@pytest.mark.parametrize("classes", ["all", "papers"])
def test_strict_passes_another_true_derivation(cli, table, classes):
    assert cli("diff", table("C9", "--classes", "aegj"), "--strict", "--classes", classes).code == 0


@pytest.mark.parametrize("problem", ["C12,0", "C12,4", "C3x3,0x1", "K6,0", "B2,2,3,3,5:8"])
def test_orbits_are_compared_up_to_symmetry(cli, table, problem):
    least, whole = table(problem, "--orbits"), table(problem, name="whole.txt")
    assert cli("diff", least).code == 1
    for files in ([least], [whole], [least, whole], [whole, least]):
        assert cli("diff", *files, "--orbits", "--strict").code == 0
    short = table(problem, "--orbits", change=lambda text: text[: text.rindex("\n", 0, -1) + 1])
    code, out, _ = cli("diff", short, "--orbits")
    assert code == 1 and "1 missing, 0 extra" in out


def test_a_label_filter_takes_the_name_in_the_first_paper_too(cli):
    named = cli("enumerate", "C12,5", "--label", "2slope", "--classes", "aegj").rows
    assert set(named) <= set(cli("enumerate", "C12,5", "--label", "2slope").rows)
    assert cli("enumerate", "C6,5", "--label", "homo").out.count("# gj2slope") == 2


def test_the_note_on_a_partial_list_comes_before_it():
    lists, said = facetcli.enumerate_each("C12,5", limit=2), []
    lists.when_partial = said.append
    assert next(iter(lists)).problem == said[0]


@pytest.mark.parametrize("is_terminal", [False, True])
def test_no_line_ends_between_a_sense_and_its_right_hand_side(is_terminal):
    results = [
        facetcli.enumerate_facets("C20,19", limit=3),
        facetcli.classify("C20,19", [*range(1, 20)]),
        facetcli.census("C14,13", classes="aegj"),
        facetcli.enumerate_facets("11alpha+12beta+13gamma+14delta+15epsilon<=40"),
    ]
    for result in results:
        for width in range(30, 100):
            screen = facetcli.Screen(width, is_terminal=is_terminal)
            text = "".join(facetcli.render(result, "table", screen=screen).pieces)
            assert not re.search(r"(?m)[<>]=[ \\]*$", text), (width, text)
