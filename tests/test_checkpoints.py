import errno
import fcntl
import os
import random
import shutil
import signal
import time
from contextlib import closing

import pytest
from support import DATA, DIGESTS, digest, finish, python, slow, start, wait_until

from facetcli import InputError
from facetcli.engines.journal import Journal
from facetcli.optimize import shooting


def size(folder):
    return (folder / "journal").stat().st_size if (folder / "journal").exists() else 0


def records(folder):
    with closing(Journal(folder)) as journal:
        return [(kind, journal.read(*place)) for kind, *place in journal.records]


@pytest.mark.parametrize(
    "arguments",
    ["enumerate C29,28", *slow("shoot K100 --shots 12000")],
)
def test_a_killed_run_resumes_and_prints_the_same(tmp_path, arguments):
    arguments = (*arguments.split(), "--no-labels")
    saving = (*arguments, "--checkpoint", tmp_path, "--checkpoint-every", "0.02")
    generator, kept = random.Random(1), []
    for jobs in (1, 2, 1):
        before = size(tmp_path)
        process = start(*saving, "--jobs", jobs)
        wait_until(lambda before=before: size(tmp_path) > before + 30_000)
        time.sleep(generator.random() / 10)
        process.kill()
        assert process.wait() == -signal.SIGKILL
        now = records(tmp_path)
        assert now[: len(kept)] == kept and len(now) > len(kept)
        kept = now
    assert finish(*saving) == finish(*arguments)
    whole = size(tmp_path)
    assert finish(*saving)[0] == 0 and size(tmp_path) == whole  # nothing was left to do


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize(
    ("arguments", "kind"), [("enumerate C37,36", b"W"), ("shoot K50 --shots 9999999", b"N")]
)
def test_a_signal_saves_before_the_exit(tmp_path, number, arguments, kind):
    process = start(*arguments.split(), "--checkpoint", tmp_path, "--checkpoint-every", "9999")
    wait_until(lambda: size(tmp_path) > 0)
    time.sleep(1.5)
    process.send_signal(number)
    assert process.wait(60) == 130 and records(tmp_path)[-1][0] == kind


@pytest.fixture
def stored(tmp_path):
    """Copies of the checkpoints that release 0.1.0 wrote, each stopped part of the way."""
    shutil.copytree(DATA / "checkpoints", tmp_path / "stored")
    return tmp_path / "stored"


def resumed(cli, folder):
    result = cli("enumerate", "C20,0", "--no-labels", "--checkpoint", folder)
    return result.code, digest(result.out)


WHOLE = (0, DIGESTS["C20,0"]["sha256"])


def test_a_stored_walk_still_resumes(cli, stored):
    before = records(stored / "walk")
    assert resumed(cli, stored / "walk") == WHOLE
    after = records(stored / "walk")
    assert after[: len(before)] == before and [kind for kind, _ in after[len(before) :]] == [b"W"]
    cli("enumerate", "C20,0", "--count", "--checkpoint", stored / "fresh")

    def walked(folder):
        return sum(len(payload) - 12 for kind, payload in records(folder) if kind == b"W")

    assert walked(stored / "walk") < 1.05 * walked(stored / "fresh")


def test_stored_shots_still_resume(cli, stored, monkeypatch):
    arguments = ("shoot", "K20", "--random-seed", "3", "--shots")
    expected = [cli(*arguments, shots) for shots in (300, 50)]
    fired, real = [], shooting.direction
    monkeypatch.setattr(
        shooting, "direction", lambda *given: fired.append(given[1]) or real(*given)
    )
    assert [cli(*arguments, n, "--checkpoint", stored / "shots") for n in (300, 50)] == expected
    assert sorted(fired) == list(range(100, 300))


def test_a_torn_write_falls_back(cli, stored):
    data = (stored / "walk/journal").read_bytes()
    for cut in (0, 5, 22, 30, 60, len(data) // 2, len(data) - 200, len(data) - 1):
        (stored / "walk/journal").write_bytes(data[:cut])
        assert resumed(cli, stored / "walk") == WHOLE
    assert os.listdir(stored / "walk") == ["journal"]


def test_what_follows_damage_is_set_aside(cli, stored):
    data = bytearray((stored / "walk/journal").read_bytes())
    data[500] ^= 1
    (stored / "walk/journal").write_bytes(data)
    assert resumed(cli, stored / "walk") == WHOLE
    (aside,) = (stored / "walk").glob("damaged-*")
    assert aside.read_bytes().endswith(data[500:])


def refused(cli, folder, *arguments):
    before = (folder / "journal").read_bytes()
    result = cli(*arguments, "--checkpoint", folder)
    assert (result.code, result.out, (folder / "journal").read_bytes()) == (2, "", before)
    return result.err


def test_the_wrong_checkpoint_is_refused_and_kept(cli, stored):
    assert "is for `enumerate C20,0`" in refused(cli, stored / "walk", "enumerate", "C20,19")
    assert "--random-seed 3" in refused(cli, stored / "shots", "shoot", "K20")
    with closing(Journal(stored / "walk")):
        assert "another run" in refused(cli, stored / "walk", "enumerate", "C20,0")
    path = stored / "walk/journal"
    path.write_bytes(path.read_bytes().replace(b"checkpoint 1", b"checkpoint 2"))
    assert "newer" in refused(cli, stored / "walk", "enumerate", "C20,0")
    path.write_text("Dear diary\n")
    assert "not a facetcli checkpoint" in refused(cli, stored / "walk", "enumerate", "C20,0")


def test_a_full_disk_loses_nothing(cli, stored, monkeypatch):
    real = os.pwrite

    def full(file, data, offset):
        real(file, data[:20], offset)
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    before = (stored / "walk/journal").read_bytes()
    with monkeypatch.context() as patched:
        patched.setattr(os, "pwrite", full)
        result = cli("enumerate", "C20,0", "--checkpoint", stored / "walk")
    assert result.code == 2 and "No space left" in result.err
    assert (stored / "walk/journal").read_bytes() == before
    assert resumed(cli, stored / "walk") == WHOLE


@pytest.mark.parametrize("cause", ["ENOLCK", "ENOSYS", "EOPNOTSUPP", "EIO"])
def test_a_file_system_without_locks_gets_a_note(stored, cause):
    arguments = ["enumerate", "C20,0", "--no-labels", "--checkpoint", str(stored / "walk")]
    done = python(
        "import errno, fcntl; from facetcli.cli.main import run\n"
        f"def refuse(*_): raise OSError(errno.{cause}, 'refused')\n"
        f"fcntl.flock = refuse; raise SystemExit(run({arguments}))"
    )
    if cause == "EIO":
        assert done.returncode == 2 and "refused" in done.stderr
    else:
        assert (done.returncode, digest(done.stdout)) == WHOLE and done.stderr.count("\n") == 1
        assert done.stderr.startswith("note: the file system cannot lock")


def test_without_locks_two_runs_do_not_mix_their_records(tmp_path, monkeypatch):
    monkeypatch.setattr(fcntl, "flock", lambda *_: None)
    with closing(Journal(tmp_path)) as first, closing(Journal(tmp_path)) as second:
        first.append(b"N", b"1")
        with pytest.raises(InputError, match="another run"):
            second.append(b"N", b"2")
        first.append(b"N", b"3")
    assert records(tmp_path) == [(b"N", b"1"), (b"N", b"3")]


def test_the_names_of_a_new_journal_and_its_folders_are_synced(tmp_path, monkeypatch):
    synced = set()
    monkeypatch.setattr(os, "fsync", lambda file: synced.add(os.fstat(file).st_ino))
    Journal(tmp_path / "a/b").close()
    assert synced == {(tmp_path / name).stat().st_ino for name in (".", "a", "a/b")}


def test_a_range_and_the_other_families_resume_too(cli, tmp_path):
    arguments = ("enumerate", "K1..12", "K4,20", "B2,3,4,5,6,7:14", "--no-labels")
    first = cli(*arguments, "--checkpoint", tmp_path)
    whole = size(tmp_path)
    assert first == cli(*arguments, "--checkpoint", tmp_path) == cli(*arguments)
    assert size(tmp_path) == whole


@pytest.mark.parametrize("name", ["G24", "K28", "C25,24"])
def test_a_walk_leaves_a_face_unexpanded_and_loses_nothing(cli, tmp_path, name):
    # On several threads, the order in which they finish decides which face is left.
    result = cli("enumerate", name, "--no-labels", "--jobs", 1, "--checkpoint", tmp_path)
    assert digest(result.out) == DIGESTS[name]["sha256"]
    assert cli("enumerate", name, "--no-labels", "--jobs", 4).out == result.out
    walked = [payload for kind, payload in records(tmp_path) if kind == b"W"]
    expanded = sum((len(own) - 12 - int.from_bytes(own[4:12], "little")) // 4 for own in walked)
    assert 0 < expanded < 0.9 * (result.out.count("\n") - 1)
