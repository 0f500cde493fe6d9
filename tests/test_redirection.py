"""Where output goes: descriptors, files with owners and links, and streams that are closed."""

import errno
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from support import COMMAND, facets

import facetcli
from facetcli.cli import enumerate as enumerate_command

LIST = "# C3,2\n1 2 2  # mic\n"


@pytest.fixture
def shell(tmp_path):
    def run(line):
        script = f'set -o pipefail; facetcli() {{ {shlex.join(COMMAND)} "$@"; }}; {line}'
        done = subprocess.run(
            ["bash", "-c", script], cwd=tmp_path, capture_output=True, text=True, check=False
        )
        return done.returncode, done.stdout, done.stderr

    return run


@pytest.mark.parametrize(
    "output",
    [
        "/dev/stdout >>",
        "/dev/stderr 2>>",
        "/dev/fd/5 5>>",
        "/proc/self/fd/1 >>",
        "/dev/../dev/stdout >>",
        "link >>",
    ],
)
def test_a_descriptor_is_written_to_and_its_file_is_kept(shell, tmp_path, output):
    (tmp_path / "log").write_text("earlier\n")
    (tmp_path / "link").symlink_to("/dev/stdout")
    assert shell(f"facetcli enumerate C3 -o {output} log")[0] == 0
    assert (tmp_path / "log").read_text() == "earlier\n" + LIST


@pytest.mark.parametrize("old", ["", "old", "old\n" * 100])
def test_a_hard_link_stays_one(cli, tmp_path, old):
    first, second = tmp_path / "first.txt", tmp_path / "second.txt"
    first.write_text(old)
    second.hardlink_to(first)
    assert cli("enumerate", "C3", "K20", "--max-memory", "1M", "-o", first).code == 3
    assert second.read_text() == old
    assert cli("enumerate", "C3", "-o", first).code == 0
    assert second.read_text() == LIST and first.samefile(second) and len(os.listdir(tmp_path)) == 2


def test_a_full_disk_leaves_a_linked_file_as_it_was(cli, tmp_path, monkeypatch):
    def write_one_byte_past_the_end(descriptor, data, offset, real=os.pwrite):
        if offset > 3:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return real(descriptor, data[:1], offset)

    (tmp_path / "first.txt").write_text("old")
    (tmp_path / "second.txt").hardlink_to(tmp_path / "first.txt")
    monkeypatch.setattr(os, "pwrite", write_one_byte_past_the_end)
    result = cli("enumerate", "C3", "-o", tmp_path / "first.txt")
    assert result.code == 2 and "No space" in result.err
    assert (tmp_path / "first.txt").read_text() == "old"


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
@pytest.mark.parametrize("may_give_away", [True, False])
def test_a_file_keeps_its_owner(cli, tmp_path, monkeypatch, may_give_away):
    def refuse(*arguments):
        raise PermissionError

    target = tmp_path / "list.txt"
    target.write_text("old")
    os.chown(target, 1234, 5678)
    os.utime(target, (0, 0))
    if not may_give_away:
        monkeypatch.setattr(os, "chown", refuse)
    assert cli("enumerate", "C3", "-o", target).code == 0 and target.read_text() == LIST
    found = target.stat()
    assert (found.st_uid, found.st_gid) == (1234, 5678) and found.st_mtime > 0


def test_output_that_tore_a_file_is_kept(cli, tmp_path, monkeypatch):
    def fail(*arguments):
        raise OSError(errno.EIO, os.strerror(errno.EIO))

    (tmp_path / "first.txt").write_text("old\n" * 100)
    (tmp_path / "second.txt").hardlink_to(tmp_path / "first.txt")
    monkeypatch.setattr(os, "pwrite", fail)
    result = cli("enumerate", "C3", "-o", tmp_path / "first.txt")
    assert result.code == 2 and Path(result.err.split()[-1]).read_text() == LIST


def test_the_folder_is_synced_after_the_rename(cli, tmp_path, monkeypatch):
    target, synced = tmp_path / "list.txt", []
    monkeypatch.setattr(
        os, "fsync", lambda file: synced.append((os.fstat(file).st_ino, target.exists()))
    )
    assert cli("enumerate", "C3", "-o", target).code == 0
    assert synced == [(target.stat().st_ino, False), (tmp_path.stat().st_ino, True)]


USER, OTHER = 54321, 54322
# It first runs as root, to load all that it needs: the user may be unable to read the installation.
AS_A_USER = f"""
import os, shutil, sys, tempfile
from facetcli.cli.main import run

def write(name):
    return run(["enumerate", "C3", "-o", name])

def fail(name):
    return run(["enumerate", "C3", "K20", "--max-memory", "1M", "-o", name])

write(os.devnull), fail(os.devnull)
os.setgroups([]), os.setgid({USER}), os.setuid({USER})
for name in sys.argv[2:]:
    print(globals()[sys.argv[1]](name))
"""
# A folder of root's with this mode, and in it a file with this owner, group and mode, or none.
PLACES = [
    (folder, file)
    for folder in (0o777, 0o755, 0o733, 0o1777, 0o700)
    for file in (
        None,
        *((USER, USER, mode) for mode in (0o640, 0o444, 0o200)),
        *((OTHER, OTHER, mode) for mode in (0o666, 0o644, 0o622)),
        (OTHER, USER, 0o660),
        (USER, OTHER, 0o640),
    )
]


def make_places(top):
    """The names of their files, of links to them, and some odd names."""
    names = []
    for number, (folder, file) in enumerate(PLACES * 2):
        path = top / str(number) / "list.txt"
        path.parent.mkdir(parents=True)
        if file:
            path.write_text("old\n" * (number % 9))
            os.chown(path, *file[:2])
            path.chmod(file[2])
        path.parent.chmod(folder)
        (top / f"{number}.txt").symlink_to(f"{number}/list.txt")
        names.append(f"{number}/list.txt" if number < len(PLACES) else f"{number}.txt")
    (top / "loop").symlink_to("loop")
    top.chmod(0o755)
    return [*names, "loop", "absent/../0/new.txt", "1/list.txt/new.txt", "0/" + "n" * 300]


def files_in(top):
    found = {path: path.stat() for path in top.glob("*/*")}
    return {
        str(path.relative_to(top)): (path.read_text(), own.st_uid, own.st_gid, own.st_mode)
        for path, own in found.items()
    }


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can become another user")
def test_a_user_may_write_just_what_the_shell_may(tmp_path):
    ours, shells = tmp_path / "ours", tmp_path / "shells"
    names = make_places(ours)
    make_places(shells)
    before, inode = files_in(ours), (ours / "1/list.txt").stat().st_ino

    def codes(*command, **options):
        done = subprocess.run([*command, *names], capture_output=True, check=True, **options)
        return list(map(int, done.stdout.split()))

    script = 'for name; do printf %s "$0" > "$name" && echo 0 || echo 2; done'
    expected = codes("bash", "-c", script, LIST, cwd=shells, user=USER, group=USER, extra_groups=[])
    assert min(expected.count(0), expected.count(2)) > 30
    with tempfile.TemporaryDirectory() as spare:
        os.chmod(spare, 0o777)
        there = {"cwd": ours, "env": os.environ | {"TMPDIR": spare}}
        assert 0 not in codes(sys.executable, "-c", AS_A_USER, "fail", **there)
        assert files_in(ours) == before
        assert codes(sys.executable, "-c", AS_A_USER, "write", **there) == expected
        assert files_in(ours) == files_in(shells) and not os.listdir(spare)
    assert (ours / "1/list.txt").stat().st_ino != inode  # a rename, where one is possible


@pytest.mark.parametrize("name", ["new/", "new/.", "."])
def test_a_folder_is_no_file(cli, tmp_path, name):
    result = cli("enumerate", "C3", "-o", f"{tmp_path}/{name}")
    assert result.code == 2 and "folder" in result.err and not os.listdir(tmp_path)


def test_closed_streams(shell, tmp_path):
    code, _, err = shell("facetcli enumerate C3 >&-")
    assert (code, err) == (2, "error: standard output is closed; name a file with -o\n")
    assert shell("facetcli enumerate C3 -o list.txt <&- >&- 2>&-")[0] == 0
    assert (tmp_path / "list.txt").read_text() == LIST
    assert shell("facetcli enumerate C3 --limit 1 2>&-")[:2] == (0, LIST)
    assert shell("facetcli enumerate X3 2>&-")[:2] == (2, "")
    assert shell("facetcli verify -i - <&-")[0] == 2


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_a_full_device(shell):
    assert shell("facetcli enumerate C3 >/dev/full") == (2, "", "error: No space left on device\n")
    assert shell("facetcli enumerate X3 2>/dev/full")[0] == 2


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("verify -i bad.txt", 1),
        ("verify -i bad.txt -o /dev/stdout", 1),
        ("verify -i bad.txt -f csv", 1),
        ("classify -i bad.txt", 1),
        ("diff bad.txt", 1),
        ("separate C5,4 --point x4=1", 1),
        ("verify -i good.txt", 0),
        ("enumerate C15,14", 0),
        ("enumerate --help", 0),
        ("--help", 0),
        ("enumerate X7", 2),
    ],
)
def test_a_closed_pipe_leaves_the_answer_as_it_is(tmp_path, line, code):
    good = "# C17,16\n" + "".join(" ".join(map(str, row)) + "\n" for row in facets("C17,16"))
    (tmp_path / "good.txt").write_text(good)
    (tmp_path / "bad.txt").write_text(good + "1 " * 16 + "2\n")
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run(
        [*COMMAND, *line.split()], cwd=tmp_path, stdout=writing, stderr=writing, check=False
    )
    os.close(writing)
    assert done.returncode == code


def test_an_unexpected_exception_is_no_answer(cli, monkeypatch):
    monkeypatch.setattr(enumerate_command, "enumerate_each", lambda *_, **__: {}["lost\nkey"])
    code, out, err = cli("enumerate", "C3")
    assert (code, out, err.count("\n")) == (70, "", 1) and "KeyError" in err
    monkeypatch.setenv("FACETCLI_TRACEBACK", "1")
    assert "Traceback" in cli("enumerate", "C3").err


def test_a_broken_installation_is_no_answer(shell, tmp_path):
    (tmp_path / "click.py").write_text("raise ImportError('half installed')")
    code, _, err = shell("PYTHONPATH=. facetcli enumerate C3")
    assert code == 70 and "half installed" in err and err.count("\n") == 1


def test_no_option_has_the_form_that_some_releases_of_click_misread():
    from facetcli.cli.main import COMMANDS, cli

    options = [option for name in COMMANDS for option in cli.get_command(None, name).params]
    flags = [option for option in options if getattr(option, "is_flag", False)]
    assert len(flags) > 20 and not [flag for flag in flags if flag.default is True]


def test_the_library_writes_to_a_descriptor_too(tmp_path):
    with open(tmp_path / "log", "w") as log:
        print("earlier", file=log, flush=True)
        facetcli.write(facetcli.enumerate_facets("C3,2"), f"/dev/fd/{log.fileno()}")
        print("later", file=log)
    assert (tmp_path / "log").read_text() == f"earlier\n{LIST}later\n"
