"""The command line: spellings, exit codes, and pipes."""

import json
import os
import re
import shlex

import pytest
from support import PUBLISHED, facets, finish, python, start

import facetcli
from facetcli.cli.main import COMMANDS
from facetcli.explain.claims import is_supported


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("C(7,6)", "C7,6"),
        ("c_{7, 6}", "C7,6"),
        ("K(6, 4)", "K6,4"),
        ("g8", "G8"),
        ("C12", "C12,2 C12,3 C12,4 C12,6 C12,11"),
        ("C2..4", "C2,1 C3,2 C4,2 C4,3"),
        ("C3..4,0", "C3,0 C4,0"),
        ("K2..3,3", "K2,3 K3,3"),
        ("b(4, 1, 4 : 6)", "B4,1,4:6"),
    ],
)
def test_spellings_of_problems(text, names):
    assert [problem.name for problem in facetcli.expand(text)] == names.split()


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("enumerate X7", 2, "is not a problem"),
        ("enumerate C7,7", 2, "did you mean C7,0"),
        ("enumerate C1", 2, "at least 2"),
        ("enumerate K0", 2, "at least 1"),
        ("enumerate G8,2", 2, "did you mean G8"),
        ("enumerate K9..3", 2, "is empty"),
        ("enumerate C7,6 --format jsno", 2, "Did you mean json"),
        ("enumerate C7,6 --jobs 0", 2, "jobs"),
        ("enumerate C7,6 --limit 0", 2, "at least 1"),
        ("enumerate C7,6 --form superadditive", 2, "K(n) only"),
        ("enumerate C7,6 -o list.xlsx", 2, "names no format"),
        ("enumerate C7,6 -o /no/such/folder/a.csv", 2, "cannot write"),
        ("enumerate C7,6 K5 -f ine", 2, "one polyhedron"),
        ("enumerate C7,6 --max-memory much", 2, "500M"),
        ("enumerate C7,6 --cuont", 2, "--count"),
        ("enumerate C500,499", 3, "limit of 42"),
        ("enumerate C2..999999999", 3, "limit of 42"),
        ("enumerate K2..999999999 --force", 3, "limit of 10,000"),
        ("enumerate K99999999999999999999999", 3, "limit of 20,000"),
        ("enumerate C33,32 --max-memory 1M", 3, "memory limit"),
        ("enumrate", 2, "Did you mean enumerate"),
        ("seed 2slop C12,5", 2, "Did you mean 2slope"),
        ("seed homo", 2, "is a mapping"),
        ("seed 2slope K8", 2, "on C(n,r)"),
        ("seed 2slope C12,5 d=6", 2, "<= d <="),
        ("seed 2slope C12,5 d=3", 2, "here d is 7 or 8"),
        ("seed 2lin K40 k=30", 2, "here k is from 1 to 9"),
        ("seed 1/k K13 k=4 a=2,3", 2, "with k=4, a is 3,6 or 4,5"),
        ("seed 3slope C7,6 d=3", 2, "no member on C7,6"),
        ("seed gj2slope C60,59", 3, "give the parameters"),
        ("completion", 2, "Choose from: bash, zsh, fish. See"),
        ("help nothing", 2, "unknown command"),
        ("verify absent.csv", 2, "absent.csv: cannot be read"),
        ("verify X7 --facet 1,2", 2, "is not a problem"),
        ("verify C7,6,5 --facet 1,2", 2, "problem"),
        ("enumerate C7,6 --label 2slop", 2, "Did you mean 2slope"),
        ("enumerate C7,6 --label mic --no-labels", 2, "needs labels"),
        ("enumerate K7 C7,6 --k 3", 2, "only facets of K(n)"),
        ("enumerate C7,6 --slopes 0", 2, "at least 1"),
        ("shoot K10..12 --checkpoint never", 2, "one problem"),
        ("shoot K5 K2", 2, "no nontrivial facet"),
        ("plot K40 --kind relations -o a.svg", 2, "one facet"),
        ("plot K40 --kind shares -o a.gif", 2, ".svg"),
        ("plot C40,3 --form superadditive -o a.svg", 2, "K(n) only"),
        ("plot C7,6 --size big -o a.svg", 2, "6x4"),
        ("plot C7,6 --size 0.1x900 -o a.svg", 2, "from 1 to 50"),
        ("plot C7,6 --kind census --overlay -o a.svg", 2, "overlay is for"),
        ("plot C7,6 --kind census --shots 5 -o a.svg", 2, "--shots is for"),
        ("seed 2slope C12,5 k=6", 2, "it takes d"),
        ("seed 2slope C12,5 d=1/2", 2, "integer"),
        ("map homo C3,2 --to C9,7", 2, "s = r mod d"),
        ("seed 1/k K20 k=5", 2, "k in 1, 3, 4, 6, 8"),
        ("map homo C3,2", 2, "--to"),
        ("map 0lifting C2,0 C3,1 --to C6,2", 2, "for even d"),
        ("map 0lifting C3,0 C3,1 --to C9,3 --facet 1,2,3", 2, "once for each"),
        ("map homo C3,2 --to C9,8 --facet 1,1,2", 1, "no facet"),
        ("tilt K6 --to C9,8", 2, "K(r) for C(n,r)"),
        ("tilt C7,6 --to K6 --facet 1,2,3,4,5,6", 2, "head is a facet"),
        ("verify C7,6", 2, "--facet"),
        ("verify C7,6 --facet 1,2,3", 2, "7 entries"),
        ("verify C9 --facet 1,2,3", 2, "one problem"),
        ("verify -i /no/such/file", 2, "cannot be read"),
        ("shoot B1,2:2", 2, "subadditive cone"),
        ("shoot K2", 2, "no nontrivial facet"),
        ("shoot C5000,1", 3, "limit of 1,000"),
        ("separate C7,6 --point x6=1 --class 1/k", 2, "for K(n)"),
        ("cut x+y", 2, "a relation"),
        ("cut x+0.5y=2.5 --continuous z", 2, "does not have it"),
        ("cut x+0.5y=2.5 --point x=1", 2, "does not satisfy"),
        ("plot C7,6 -o a.gif", 2, ".svg"),
        ("cone K3,5", 2, "no subadditive cone"),
    ],
)
@pytest.mark.smoke
def test_an_error_is_one_line_that_names_the_cause(cli, line, code, words):
    result = cli(*line.split())
    assert result.code == code and words in result.err and result.err.count("\n") == 1


def test_force_lifts_the_limit_on_order(cli):
    assert cli("enumerate", "K101", "--limit", "1", "--no-labels").code == 3
    result = cli("enumerate", "K101", "--limit", "1", "--no-labels", "--force")
    assert len(result.rows) == 1 and "partial" in result.out and "partial" in result.err


@pytest.mark.smoke
def test_labels_are_on_unless_they_are_turned_off(cli):
    for engine in ("walk", "cdd"):
        assert cli("enumerate", "C3", "--engine", engine).out == "# C3,2\n1 2 2  # mic\n"
    assert cli("enumerate", "C3", "--no-labels").out == "# C3,2\n1 2 2\n"


def test_counts(cli):
    assert cli("enumerate", "K12", "--count").out == "15\n"
    assert cli("enumerate", "K2..3", "--count").out == "K2 0\nK3 1\n"
    assert cli("enumerate", "K12", "--count", "--trivial").out == "26\n"
    assert cli("enumerate", "C7", "--count", "-f", "csv").out == 'problem,facets\n"C7,6",4\n'


@pytest.mark.parametrize("format", ["plain", "csv", "json", "jsonl", "table"])
def test_commands_read_what_others_write(cli, format):
    seeds = cli("seed", "2lin", "K12", "-f", format).out
    tilted = cli("tilt", "--input", "-", "--to", "C15,12", "-f", format, stdin=seeds).out
    assert "alpha" in tilted
    known = cli("classify", "-i", "-", "-f", format, stdin=tilted).out
    checked = cli("verify", "--input", "-", "-f", format, "--certificate", stdin=known)
    back = cli("tilt", "--input", "-", "--to", "K12", stdin=checked.out)
    assert checked.code == 0 and back.rows == facetcli.seed("2lin", "K12").rows


def test_two_sources(cli):
    arguments = ("map", "0lifting", "C3,0", "C3,1", "--to", "C9,3")
    assert cli(*arguments).rows == [(2, 4, 6, 2, 4, 3, 2, 4, 6), (4, 2, 6, 4, 2, 3, 4, 2, 6)]
    assert cli(*arguments, "--facet", "2 1 3", "--facet", "2 1").rows == cli(*arguments).rows[1:]
    both = cli("enumerate", "C3,0", "C3,1").out
    assert cli(*arguments, "-i", "-", stdin=both).rows == cli(*arguments).rows


@pytest.mark.parametrize("path", PUBLISHED, ids=lambda path: path.stem)
def test_diff_passes_a_published_table_and_fails_a_changed_one(cli, path):
    omit = ["--omit", "homo"] * (path.stem == "table-b2")
    assert cli("diff", path, *omit).code == 0
    *lines, last = path.read_text().splitlines()
    changed = "\n".join([*lines, last + "1"])
    result = cli("diff", "-", *omit, "-f", "json", stdin=changed)
    assert result.code == 1
    assert [record["change"] for record in json.loads(result.out)["facets"]] == ["missing", "extra"]
    assert cli("diff", path, "-", stdin=changed).code == 1
    assert cli("diff", path, path).code == 0


def test_table_b2_leaves_out_nine_homomorphic_liftings(cli):
    result = cli("diff", PUBLISHED[0])
    assert result.code == 1 and len(result.rows) == 9 and all(0 in row for row in result.rows)
    assert "Label differs on C7,6 at C14" in result.out
    lacking = cli("verify", "-i", PUBLISHED[0], "--complete")
    assert lacking.code == 1 and lacking.rows[40:] == result.rows


def test_diff_with_a_range_notices_an_absent_problem(cli):
    assert cli("diff", "K3..9", PUBLISHED[2]).code == 0
    assert cli("diff", "K3..10", PUBLISHED[2]).rows == facets("K10")


@pytest.mark.smoke
def test_classify(cli):
    assert cli("classify", "C7,6", "--facet", "1 2 3 4 5 7 6").code == 1
    found = cli("classify", "C15,14", "--unexplained", "--classes", "papers")
    census = json.loads(cli("classify", "C15,14", "-f", "json", "--classes", "papers").out)
    unexplained = [tuple(r["row"]) for r in census["facets"] if r["status"] == "unexplained"]
    assert sorted(found.rows) == unexplained and census["census"][0]["explained"] == 55


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.smoke
def test_every_help_has_examples(cli, command):
    result = cli(command, "--help")
    assert result.code == 0 and re.search(rf"Examples:\n.*facetcli {command}", result.out)


@pytest.mark.parametrize(
    ("typed", "offered"), [("en", "enumerate"), ("seed 2s", "2slope"), ("map ho", "homo")]
)
@pytest.mark.smoke
def test_shell_completion(typed, offered):
    words = {"COMP_WORDS": f"facetcli {typed}", "COMP_CWORD": str(len(typed.split()))}
    code, out, _ = finish(env=os.environ | words | {"_FACETCLI_COMPLETE": "bash_complete"})
    assert (code, out) == (0, f"plain,{offered}\n")


def test_the_main_job_imports_nothing_heavy():
    done = python(
        "import sys; from facetcli.cli.main import run; run(['enumerate', 'C7,6']);"
        "heavy = {'numpy', 'dask', 'distributed', 'matplotlib', 'highspy', 'flint', 'cdd'};"
        "print(sorted(heavy & set(sys.modules)))"
    )
    assert done.stdout.endswith("auto mic\n[]\n")


@pytest.mark.parametrize(
    ("module", "arguments", "extra"),
    [
        ("matplotlib", ["plot", "C7,6", "-o", "a.svg"], "plot"),
        ("distributed", ["enumerate", "C7,6", "--scheduler", "tcp://127.0.0.1:1"], "cluster"),
    ],
)
def test_a_missing_extra_gives_the_install_command(module, arguments, extra):
    done = python(
        f"import sys; sys.modules[{module!r}] = None; from facetcli.cli.main import run;"
        f"print(run({arguments}), run(['--help']), run(['enumerate', 'K3']))"
    )
    assert done.stdout.endswith("2 0 0\n") and f'pip install ".[{extra}]"' in done.stderr


def test_the_public_names():
    assert all(hasattr(facetcli, name) for name in facetcli.__all__)
    assert not hasattr(facetcli, "enumerate_facet")


def test_a_closed_pipe_ends_quietly():
    process = start("enumerate", "C25,24", "--no-labels")
    assert process.stdout.readline() == "# C25,24\n"
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == ("", 0)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (f"verify {PUBLISHED[1]}", f"verify --input {PUBLISHED[1]}"),
        ("classify C5,4 '4 3 2 6 6'", "classify C5,4 --facet '4 3 2 6 6'"),
        ("classify C5,4 4 3 2 6 6", "classify C5,4 --facet '4 3 2 6 6'"),
        ("verify 1/4,1/2,3/4,1 C5,4 'x1 >= 1'", "verify C5,4 --facet 1,2,3,4 --facet 'x1 >= 1'"),
        ("neighbours C5,4 1,2,3,4", "neighbours C5,4 --facet 1,2,3,4"),
        ("help", "--help"),
        ("help cut", "cut --help"),
        ("seed GMI C7,3", "seed mic C7,3"),
        ("enumerate C7,6 --classes gmi,auto", "enumerate C7,6 --classes mic,auto"),
    ],
)
def test_what_people_type(cli, typed, meant):
    found = cli(*shlex.split(typed))
    assert found.out and found == cli(*shlex.split(meant))


def test_shooting_at_a_range(cli):
    together = json.loads(cli("shoot", "K10..12", "--shots", "50", "-f", "json").out)
    apart = [
        json.loads(cli("shoot", f"K{n}", "--shots", "50", "-f", "json").out) for n in (10, 11, 12)
    ]
    assert together["shootings"] == [one["shooting"] for one in apart]
    assert together["facets"] == [record for one in apart for record in one["facets"]]


def test_diff_reports_only_labels_that_no_derivation_supports(cli):
    def reported(path, *options):
        return re.findall(r"Label differs on \S+ at (\w+)", cli("diff", path, *options).out)

    assert reported(PUBLISHED[0]) == ["C10", "C14", "C21", "C26", "C31", "C38"]  # they need `auto`
    assert reported(PUBLISHED[2]) == [] and len(reported(PUBLISHED[0], "--classes", "papers")) == 10
    labels = json.loads(cli("diff", PUBLISHED[0], "-f", "json").out)["diff"]["labels"]
    assert [one["id"] for one in labels if one["supported"]] == ["C30", "C33", "C34", "C39"]


@pytest.mark.parametrize("name", ["C9,3", "C12,4", "C12,0", "K12", "G9", "K5,3", "B2,3,4,5,7:11"])
def test_a_label_is_supported_just_by_a_derivation(name):
    catalogue = facetcli.select_classes("literature")
    records = facetcli.classify_table(facets(name), problem=name, all=True, classes=catalogue)
    for record in (record for record in records if record.status == "explained"):
        found = [record.derivation, *record.extra["alternatives"]]
        assert all(is_supported(one.label, record.inequality, catalogue) for one in found)
        for seed in catalogue.seeds_on(record.problem):
            is_member = seed.name in [one.label for one in found]
            assert is_supported(seed.name, record.inequality, catalogue) == is_member
        for wrong in ("", "(", "my own", f"{record.label} mic", f"{record.label})", "unexplained"):
            assert not is_supported(wrong, record.inequality, catalogue)
