"""Signals, child processes, and callers with threads."""

import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import finish, python, start, wait_until

import facetcli
from facetcli.optimize import one_over_k

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it looks into /proc")


def children(process):
    found = subprocess.run(["pgrep", "-P", str(process.pid)], capture_output=True, check=False)
    return list(map(int, found.stdout.split()))


def is_busy(process):
    """Whether it has started a thread or a child."""
    return len(os.listdir(f"/proc/{process.pid}/task")) > 1 or children(process)


def has_ended(pid):
    try:
        return ") Z " in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return True


@pytest.mark.parametrize("arguments", ["C37,36", "C31,30 --engine cdd", "C27,26 --deep"])
def test_ctrl_c_ends_any_engine_and_leaves_no_file(tmp_path, arguments):
    process = start(
        "enumerate", *arguments.split(), "-o", tmp_path / "a.csv", start_new_session=True
    )
    wait_until(lambda: is_busy(process))
    time.sleep(1)
    os.killpg(process.pid, signal.SIGINT)
    _, err = process.communicate(timeout=60)
    assert (process.returncode, err.strip(), os.listdir(tmp_path)) == (130, "interrupted", [])
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


def saving_run(tmp_path, **options):
    """A run that has found rays, has a partial file, and is not yet due to save."""
    saving = ("--checkpoint", tmp_path / "saved", "--checkpoint-every", "1000")
    process = start("enumerate", "C37,36", "-o", tmp_path / "a.txt", "-j2", *saving, **options)
    wait_until(lambda: is_busy(process))
    time.sleep(0.5)
    assert any(tmp_path.glob(".*.part"))
    return process


def test_a_dropped_connection_saves_the_checkpoint_and_leaves_no_file(tmp_path):
    process = saving_run(tmp_path, preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL))
    before = (tmp_path / "saved/journal").stat().st_size
    process.stderr.close()
    for _ in range(20):  # from the terminal, and again from the shell
        process.send_signal(signal.SIGHUP)
        time.sleep(0.0005)
    assert process.wait(60) in (130, -signal.SIGHUP) and os.listdir(tmp_path) == ["saved"]
    assert (tmp_path / "saved/journal").stat().st_size > before
    process.stdout.close()


def test_nohup_is_respected(tmp_path):
    process = saving_run(tmp_path, preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
    process.send_signal(signal.SIGHUP)
    time.sleep(0.5)
    assert process.poll() is None
    process.terminate()
    assert process.communicate(timeout=60) == ("", "interrupted\n")


def dense_point(n, nonzeros):
    generator = random.Random(1)
    weights = {i: generator.randint(1, 1000) for i in generator.sample(range(1, n), nonzeros)}
    total = sum(i * weight for i, weight in weights.items())
    return " ".join(f"x{i}={weight * n}/{total}" for i, weight in weights.items())


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_highs(number):
    process = start("separate", "K4000", "--class", "1/8", "--point", dense_point(4000, 1200))
    wait_until(lambda: children(process))
    (child,) = children(process)
    time.sleep(0.5)
    process.send_signal(number)
    _, err = process.communicate(timeout=60)
    assert (process.returncode, err.strip()) == (130, "interrupted") and has_ended(child)


@pytest.mark.smoke
def test_highs_gives_the_same_in_a_child(monkeypatch):
    point = dense_point(60, 5)
    here = facetcli.separate("K60", point, among="1/4")
    monkeypatch.setattr(one_over_k, "_SECONDS_HERE", 0.0)
    assert here.violation > 0 and facetcli.separate("K60", point, among="1/4") == here


@pytest.mark.parametrize("calls", ["ours(); theirs(); ours()", "theirs(); ours(); theirs()"])
@pytest.mark.smoke
def test_the_caller_chooses_the_threads_of_its_own_highs(calls):
    script = f"""
import facetcli, highspy

def ours():
    assert facetcli.separate("K60", "{dense_point(60, 5)}", among="1/k").violation > 0

def theirs():
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("threads", {os.cpu_count() + 2})  # more than HiGHS takes unasked
    model.maximize(model.addIntegral(ub=3))
    assert model.getObjectiveValue() == 3

{calls}
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=60)


def test_a_child_ends_with_a_parent_that_is_killed():
    process = start("enumerate", "C31,30", "--engine", "cdd")
    wait_until(lambda: children(process))
    (child,) = children(process)
    time.sleep(0.3)
    process.kill()
    process.communicate(timeout=60)
    wait_until(lambda: has_ended(child))


def test_a_child_outlives_the_thread_that_started_it():
    done = python(
        "import threading, time; from facetcli.engines.processes import Child\n"
        "made = []\n"
        "def begin():\n"
        "    made.append(Child()); made[0].ask(abs, -1); made[0].answer(lambda: None)\n"
        "thread = threading.Thread(target=begin); thread.start(); thread.join(); time.sleep(0.3)\n"
        "made[0].ask(abs, -7); print(made[0].answer(lambda: None)); made[0].close()"
    )
    assert (done.stdout, done.stderr) == ("7\n", "")


def test_a_list_may_be_begun_in_one_thread_and_finished_in_another():
    done = python(
        "import facetcli, os, threading\n"
        "os.fork = None  # beside a thread it is unsafe, and Python 3.12 warns\n"
        "run = facetcli.Run(jobs=2)\n"
        "records = iter(facetcli.enumerate_facets('C23,22', classes='papers', run=run))\n"
        "thread = threading.Thread(target=next, args=[records]); thread.start(); thread.join()\n"
        "print(sum(1 for _ in records))",
        "-Werror",
    )
    assert (done.stdout, done.stderr) == ("7187\n", "")


def test_sigchld_may_be_ignored(tmp_path):
    def ignore():
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)

    for line in ("C23,22 -j2 --classes papers", "C15,14 --engine cdd"):
        arguments = ("enumerate", *line.split())
        assert finish(*arguments, "-o", tmp_path / "a.txt", preexec_fn=ignore) == (0, "", "")
        assert (tmp_path / "a.txt").read_text() == finish(*arguments)[1]


def test_the_library_works_inside_a_process_pool():
    done = python(
        "import facetcli, multiprocessing\n"
        "def explained(name): return facetcli.census(name).tiers['papers']\n"
        "print(multiprocessing.get_context('fork').Pool(1).map(explained, ['C19,18']))"
    )
    assert done.stdout == "[358]\n"
