"""What a person sees on a terminal."""

import fcntl
import os
import pty
import re
import select
import shlex
import signal
import struct
import subprocess
import sys
import termios
from collections import Counter
from contextlib import contextmanager, suppress

import pytest
from support import COMMAND, PUBLISHED, python

import facetcli

PLAIN = {"NO_COLOR": "1", "PYTHONIOENCODING": "utf-8"}


@contextmanager
def terminal(command, columns=80, environment=(), **options):
    """A process on a terminal of its own, and that terminal's other side."""
    main, side = pty.openpty()
    fcntl.ioctl(side, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
    quiet = {key: value for key, value in os.environ.items() if key not in ("NO_COLOR", "COLUMNS")}
    options = dict.fromkeys(("stdin", "stdout", "stderr"), side) | options
    process = subprocess.Popen(
        command, env=quiet | {"TERM": "xterm", **dict(environment)}, **options
    )
    os.close(side)
    try:
        yield process, main
    finally:
        process.kill()
        process.wait()
        os.close(main)


def read(main, until=None):
    data = b""
    with suppress(OSError):
        while (until is None or until not in data) and (chunk := os.read(main, 4096)):
            data += chunk
    return data


def on_a_terminal(line, until=None, columns=80, **environment):
    with terminal([*COMMAND, *shlex.split(line)], columns, environment) as (_, main):
        return read(main, until)


def lines_left(data):
    """Once each carriage return has had its effect."""
    lines = []
    for written in data.decode().split("\n"):
        shown = ""
        for part in written.split("\r"):
            shown = part + shown[len(part) :]
        lines.append(shown.rstrip())
    return lines


def screen(line, columns=80):
    *lines, last = lines_left(on_a_terminal(line, columns=columns, **PLAIN))
    assert max(map(len, lines)) <= columns and not last
    return lines


def program(code):
    """The command of a script that has `run`, the command line's entry, at hand."""
    return [sys.executable, "-c", f"from facetcli.cli.main import run\n{code}"]


@pytest.mark.smoke
def test_colour_and_encodings():
    assert b"\x1b[1mC7,6: 4 facets" in on_a_terminal("enumerate C7,6")
    assert b"\x1b" not in on_a_terminal("enumerate C7,6", NO_COLOR="1")
    plain = on_a_terminal("classify C5,4 4,3,2,6", PYTHONIOENCODING="ascii", NO_COLOR="1")
    assert plain.isascii() and b"`-- mic  [Araoz" in plain


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("enumerate C37,36", b"still to expand"),
        ("seed gj2slope C38,37", b"working"),  # which reports nothing of its own
        ("shoot C1000,7", b"0:00:0"),
    ],
)
def test_long_work_shows_that_it_goes_on(line, words):
    assert words in on_a_terminal(line, until=words)


def test_progress_leaves_nothing_behind(cli):
    line = "enumerate C21,20 --label 3slope --count"
    assert screen(line) == cli(*line.split()).out.splitlines()


def test_progress_moves_while_the_interpreter_is_held():
    code = (
        "import ctypes; from facetcli.cli import enumerate\n"
        "enumerate.enumerate_each = lambda *_, **__: ctypes.PyDLL(None).sleep(100)\n"
        "run(['enumerate', 'C3'])"
    )
    with terminal(program(code), environment=PLAIN) as (_, main):
        times = set()
        while len(times) < 2:
            shown, *_ = re.findall(rb"(\d\d) working", read(main, until=b"working"))
            times.add(shown)


def test_progress_on_a_narrow_terminal_cuts_no_number():
    shown = on_a_terminal("enumerate C37,36", until=b" ...", columns=38, **PLAIN).decode()
    lines = [line.rstrip() for line in shown.split("\r") if " ..." in line]
    whole = r". 0:00:\d\d C37,36:( \d{1,3}(,\d{3})*| found,| still| to)+ \.\.\."
    assert lines and all(re.fullmatch(whole, line) and len(line) < 38 for line in lines)


def test_ctrl_c_erases_the_line_and_the_cursor_was_never_hidden():
    command = [*COMMAND, "enumerate", "C37,36"]
    with terminal(command, start_new_session=True) as (process, main):
        shown = read(main, until=b"to expand")
        os.killpg(process.pid, signal.SIGINT)
        shown += read(main)
        assert process.wait() == 130 and b"\x1b[?25l" not in shown
    assert lines_left(re.sub(rb"\x1b\[[0-9;]*m", b"", shown)) == ["", "interrupted", ""]


def test_the_terminal_is_left_to_a_typist_a_pager_and_the_foreground():
    in_the_background = (
        "import fcntl, os, termios, time; from facetcli import kernel\n"
        "from facetcli.cli import enumerate\n"
        "enumerate.enumerate_each = lambda *_, **__: time.sleep(100)\n"
        "fcntl.ioctl(0, termios.TIOCSCTTY); leader = os.getpid()\n"
        "if os.fork(): os.wait()\n"
        "os.setpgid(0, 0); kernel.end_with_parent(leader); run(['enumerate', 'C3'])"
    )
    long_list = [*COMMAND, "enumerate", "C23,22", "--no-labels"]
    with (
        terminal([*COMMAND, "verify", "C3,2", "-"]) as (_, typed),
        terminal(long_list, stdout=subprocess.PIPE) as (listing, paged),
        terminal(program(in_the_background), start_new_session=True) as (_, behind),
        listing.stdout,
    ):
        listing.stdout.read(1)
        while select.select([paged], [], [], 0.3)[0]:  # drawn before the pipe was full
            os.read(paged, 4096)
        assert select.select([typed, paged, behind], [], [], 1.5)[0] == []


def test_an_inherited_alarm_survives():
    command = [*COMMAND, "enumerate", "C37,36"]
    with terminal(command, preexec_fn=lambda: signal.alarm(1)) as (process, _):
        assert process.wait(60) == -signal.SIGALRM


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere no child is forked")
def test_workers_are_forked_beside_the_progress_line(tmp_path):
    code = (
        "import os; from facetcli.engines import processes\n"
        "os.posix_spawn, forked, fork = None, [], processes.Child._forked\n"
        "processes.Child._forked = lambda *given: forked.append(1) or fork(*given)\n"
        "print(run('enumerate C25,24 -j2 --classes papers -o a.txt'.split()), len(forked))"
    )
    one_thread = PLAIN | {"OPENBLAS_NUM_THREADS": "1"}
    with terminal(program(code), environment=one_thread, cwd=tmp_path) as (_, main):
        assert lines_left(read(main)) == ["0 2", ""]


def test_rich_is_only_for_a_terminal():
    lines = ["enumerate C7,6", "classify C5,4 4,3,2,6", "seed", "shoot K9 --shots 9"]
    done = python(
        "import sys; from facetcli.cli.main import run\n"
        f"codes = [run([*line.split(), '-f', f]) for line in {lines} for f in ('table', 'plain')]\n"
        "print(set(codes), 'rich' in sys.modules)"
    )
    assert done.stdout.endswith("{0} False\n")
    code = "import sys; run(['enumerate', 'C7,6', '-f', '{}']); print('rich.table' in sys.modules)"
    for format, is_drawn in (("plain", "False"), ("table", "True")):
        with terminal(program(code.format(format))) as (_, main):
            assert lines_left(read(main))[-2] == is_drawn


@pytest.mark.smoke
@pytest.mark.parametrize("width", [20, 31, 40, 57, 80, None])
def test_no_number_is_lost_at_any_width(width):
    def numbers(text):
        return Counter(re.findall(r"\d+", text))

    big = 10**45
    for result in (
        facetcli.enumerate_facets("K9"),
        facetcli.enumerate_facets("C15,14"),
        facetcli.verify("C3,2", [big + 1, big, big]),
        facetcli.verify_table([[1, 2, 2], [2, 1, 2], [5, 2, 2]], problem="C3,2", certificate=True),
        facetcli.classify_table(facetcli.enumerate_facets("C9,3"), all=True),
    ):
        drawn = facetcli.render(result, "table", screen=facetcli.Screen(width, False, "  ", True))
        shown, piped = numbers("".join(drawn.pieces)), numbers(facetcli.to_text(result, "table"))
        assert shown == piped


def test_a_users_text_is_no_markup(tmp_path):
    id = "[red]a[/b]:smile:\\"
    (tmp_path / "a.csv").write_text(f'id,problem,x1,x2,rhs\n{id},"C3,2",1,2,2\n')
    assert screen(f"verify {tmp_path / 'a.csv'}")[3].endswith(f"id {id}")


def test_a_derivation_is_a_tree_that_wraps_within_its_branches():
    lines = screen("classify C9,8 11,4,6,8,10,12,5,16,16", columns=40)
    start = next(k for k, line in enumerate(lines) if "└── 2slope d=6" in line)
    branch = lines[start + 1 : lines.index("", start)]
    assert all(line.startswith(" " * 6) for line in branch)
    assert branch[-1].strip() == "C9,4: 4 8 12 16 11 6 10 5 >= 16"


def test_the_catalogue_has_a_line_a_class(cli):
    for command, kind in (("seed", "seed"), ("map", "mapping")):
        names = [entry["name"] for entry in facetcli.catalogue() if entry["kind"] == kind]
        *classes, _, hint = screen(command)
        assert [line.split()[0] for line in classes] == names and f"{command} NAME" in hint
    assert "    π(i) = i/r  for i <= r" in screen("seed 2slope")
    assert cli("seed", "-f", "table").out.count("conditions:") > 30


def test_shooting_shows_the_top_facets_and_how_to_see_all(cli):
    line = "shoot K20 --shots 300 --no-labels"
    count = len(cli(*line.split()).rows)
    lines = screen(line)
    assert lines[0] == f"K20: 10 of {count} facets" and "--all" in lines[-1]
    assert sum(" >= " in text and "k >=" not in text for text in lines) == 10
    assert screen(f"{line} --all")[0] == f"K20: {count} facets"
    assert cli(*line.split(), "-f", "table").out.startswith(f"K20: {count} facets")


def test_a_wide_sparse_row_is_a_sum(cli):
    row = " + ".join(f"{i} x{i}" for i in range(100, 130))
    lines = screen(f"verify C300,7 'x5 >= 0' '{row} >= 1'")
    assert lines[1].startswith("  x5 >= 0  bound") and row in " ".join(" ".join(lines).split())
    assert "x299" in cli("verify", "C300,7", "x5 >= 0", "-f", "table").out


def test_gj2slope_comes_with_the_first_papers_name(cli):
    assert screen("enumerate C6,5")[3].endswith("gj2slope  also homo mic")
    shown = cli("enumerate", "C12,5", "-f", "table").out.splitlines()[3:-1]
    first = facetcli.enumerate_facets("C12,5", classes="aegj")
    for line, record, old in zip(shown, facetcli.enumerate_facets("C12,5"), first, strict=True):
        has_other = record.label == "gj2slope" and old.status == "explained"
        assert line.partition("also ")[2] == (old.label if has_other else "")
    assert "also" not in cli("enumerate", "C12,5").out


def test_headings_and_the_two_ks():
    assert screen("verify C5,4 1,2,2,4,4")[1].endswith("rhs  verdict")
    assert screen("verify C5,4 1,2,3,4,4")[1].endswith("rhs  label and verdict")
    assert screen("classify C5,4 1,2,3,4,4")[1].endswith("rhs  label")
    text = " ".join(screen("seed 3lin1slp K7 k=2"))
    assert text.count("k=") == 1 and "k=2" in text and "a 1/1-facet" in text


@pytest.mark.parametrize("line", ["seed 2slop", "enumerate C500,499", f"diff {PUBLISHED[0]} a b"])
def test_an_error_breaks_between_words(cli, line):
    assert " ".join(screen(line)).split() == cli(*line.split()).err.split()
