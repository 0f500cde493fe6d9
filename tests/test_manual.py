"""Every command and Python example in the manual and in the help runs, and prints what is shown."""

import doctest
import re
import shlex

import pytest
from manual import COMMANDS, PAGES, ROOT, help_of, shell, true_page

import facetcli
from facetcli import limits


def by_name(path):
    return str(path.relative_to(ROOT))


@pytest.mark.parametrize("page", PAGES, ids=by_name)
def test_a_page_shows_true_output(page):
    assert page.read_text() == true_page(page), "run `make docs`, and read what it changes"


@pytest.mark.parametrize("page", [p for p in PAGES if "```pycon" in p.read_text()], ids=by_name)
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tables").symlink_to(ROOT / "tables")
    text = "\n".join(re.findall(r"(?ms)^```pycon\n(.*?)^```$", page.read_text()))
    test = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    result = doctest.DocTestRunner().run(test)
    assert result.attempted and not result.failed


@pytest.mark.parametrize("name", [None, *COMMANDS])
def test_the_examples_in_the_help_work(name, tmp_path):
    examples = re.findall(r"(?m)^    (facetcli .*)$", help_of(name))
    assert examples
    for example in examples:
        code, out = shell(f"set -o pipefail; {example}", tmp_path)
        assert code == 0, (example, out)


def test_each_example_of_the_catalogue_gives_a_facet(cli):
    for entry in facetcli.catalogue():
        made = cli(*shlex.split(entry["example"])[1:])
        assert made.rows and cli("verify", "-i", "-", stdin=made.out).code == 0, entry["name"]


def test_links_lead_somewhere():
    links = [(page, to) for page in PAGES for to in re.findall(r"\]\(([^)#]+)", page.read_text())]
    assert links and [link for link in links if not (link[0].parent / link[1]).exists()] == []


def test_the_api_page_has_every_public_name():
    text = (ROOT / "docs/api.md").read_text()
    assert [name for name in facetcli.__all__ if not re.search(rf"`{name}\b", text)] == []


def test_the_limits_page_has_every_limit():
    text = (ROOT / "docs/limits.md").read_text()
    values = [value for name, value in vars(limits).items() if name.isupper()]
    for problem in facetcli.expand("C2,1", "K3", "G3", "K3,1", "B1:1"):
        values += [problem.most_listed, problem.most_sampled]
    assert [value for value in values if f"{value:,}" not in text] == []
