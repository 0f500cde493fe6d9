import os
import re
import signal
import socket
import subprocess
from contextlib import suppress

import pytest
from loopback import LoopbackCluster, SlowLink
from support import DIGESTS, PATH, ROOT, digest, finish, needs, reference, start, wait_until


@pytest.fixture
def cluster(tmp_path):
    with LoopbackCluster(tmp_path) as started:
        yield started


def test_a_cluster_gives_the_same_bytes(cluster):
    there = ("--scheduler", cluster.address)
    known = DIGESTS | reference("groups.tsv")
    for name in ("C25,24", "C24,0", "K14,5", "C2x2x6,0x0x3"):
        code, out, err = finish("enumerate", name, "--no-labels", *there)
        assert (code, digest(out), err) == (0, known[name]["sha256"], "")
    for arguments in (
        ("enumerate", "C17,16", "K2..5", "-f", "jsonl"),
        ("enumerate", "K21", "C18,0", "--classes", "-gj2slope"),
        ("shoot", "K20", "--shots", "5000"),
    ):
        assert finish(*arguments, *there) == finish(*arguments)


def busy_run(cluster, *arguments):
    """A run that has merged some work from the cluster."""
    journal = cluster.folder / "saved/journal"
    saving = ("--checkpoint", journal.parent, "--checkpoint-every", "0.01")
    process = start("enumerate", *arguments, "--scheduler", cluster.address, *saving)
    wait_until(lambda: journal.exists() and journal.stat().st_size > 100_000)
    assert process.poll() is None
    return process


def test_workers_may_die_and_join(cluster):
    process = busy_run(cluster, "C27,26", "--no-labels")
    cluster.workers[0].kill()
    cluster.add_worker()
    out, err = process.communicate(timeout=300)
    assert (process.returncode, digest(out), err) == (0, DIGESTS["C27,26"]["sha256"], "")


def test_a_lost_scheduler_is_an_error_and_the_run_resumes_locally(cluster):
    process = busy_run(cluster, "C29,28", "--count")
    cluster.scheduler.kill()
    _, err = process.communicate(timeout=300)
    assert process.returncode == 2 and err.startswith("error: lost the Dask scheduler")
    assert (
        finish("enumerate", "C29,28", "--count", "--checkpoint", cluster.folder / "saved")[1]
        == "317145\n"
    )


def listed(name, address):
    """Whether a run ends with the right list, and says nothing."""
    process = start("enumerate", name, "--no-labels", "--scheduler", address)
    out, err = process.communicate(timeout=120)
    assert (process.returncode, err) == (0, "")
    return digest(out) == DIGESTS[name]["sha256"]


# A small problem gets one reply as long as those of a large one: its rays, many times over.
WORDY = """
from facetcli.engines import worker
class Wordy(worker.kernel.RemoteWalker):
    def expand(self, rays, confirmed):
        found, self.calls = super().expand(rays, confirmed), getattr(self, "calls", 0) + 1
        return found * (2_000_000 // len(found)) if self.calls == 1 else found
worker.kernel.RemoteWalker = Wordy
"""


@pytest.mark.smoke
def test_a_reply_may_take_seconds_to_download(tmp_path):
    with LoopbackCluster(tmp_path, 1, WORDY) as started, SlowLink(started.address, 1e6) as link:
        assert listed("C21,20", link.address)


@pytest.mark.slow
def test_a_signal_ends_a_run_in_the_middle_of_a_download(tmp_path):
    with LoopbackCluster(tmp_path, 1, WORDY) as started, SlowLink(started.address, 1e4) as link:
        process = start("enumerate", "C21,20", "--count", "--scheduler", link.address)
        wait_until(lambda: link.carried > 15_000)
        process.terminate()
        assert (*process.communicate(timeout=60), process.returncode) == ("", "interrupted\n", 130)
        assert listed("C15,14", started.address)


# The first walker takes a worker past 80% of LIMIT. That memory goes with it, unless it is leaked.
LIMIT = "--memory-limit=300MB"
GREEDY = """
import time
from facetcli.engines import worker
worker._is_short_of_memory = lambda: False
real, leaked = worker.kernel.RemoteWalker, []
class Greedy(real):
    def expand(self, *given):
        if worker.kernel.RemoteWalker is Greedy:
            worker.kernel.RemoteWalker = real
            self.ballast = b"x" * 240_000_000
            {}
            time.sleep(0.5)  # for Dask to notice
        return super().expand(*given)
worker.kernel.RemoteWalker = Greedy
"""
LEAK = "leaked.append(self.ballast)"


@pytest.mark.smoke
def test_a_paused_worker_is_made_to_free_its_rays(tmp_path):
    with LoopbackCluster(tmp_path, 0) as started:
        started.add_worker(GREEDY.format(""), LIMIT)
        assert listed("C21,20", started.address) and listed("C15,14", started.address)


def test_a_cluster_that_stays_paused_is_an_error_until_a_worker_joins(tmp_path):
    with LoopbackCluster(tmp_path, 0) as started:
        started.add_worker(GREEDY.format(LEAK), LIMIT)
        code, out, err = finish("enumerate", "C21,20", "--count", "--scheduler", started.address)
        assert (code, out, err.count("\n")) == (3, "", 1)
        assert "paused every worker" in err and "--memory-limit" in err
        started.add_worker()
        started.wait_for(1)  # that is not paused
        assert listed("C21,20", started.address)


@pytest.mark.slow
def test_the_tasks_of_a_paused_worker_go_to_another(tmp_path):
    no_stealing = "import dask; dask.config.set({'distributed.scheduler.work-stealing': False})"
    leaky = (
        "import time; from facetcli.engines import worker; leaked = []\n"
        "worker._is_short_of_memory = lambda: leaked.append(b'x' * 240_000_000) or time.sleep(0.5)"
    )
    with LoopbackCluster(tmp_path, 1, scheduler_prelude=no_stealing) as started:
        started.add_worker(leaky, LIMIT)
        started.wait_for(2)
        shots = ("shoot", "K20", "--shots", "5000", "--no-labels")
        assert finish(*shots, "--scheduler", started.address) == finish(*shots)


@pytest.mark.slow
def test_a_worker_with_little_memory_is_enough(tmp_path):
    with LoopbackCluster(tmp_path, 0) as started:
        started.add_worker("", "--memory-limit=130MB")
        counted = finish("enumerate", "C31,30", "--count", "--scheduler", started.address)
        assert counted == (0, "1216944\n", "")


def test_a_worker_with_another_version_is_refused(cluster):
    cluster.add_worker("import facetcli.version; facetcli.version.__version__ = '0.0.1'")
    cluster.wait_for(3)
    code, out, err = finish("enumerate", "C7,6", "--scheduler", cluster.address)
    assert (code, out) == (2, "") and "another version of facetcli (0.0.1" in err


def test_an_unreachable_scheduler():
    with socket.socket() as unused:  # bound, so that nothing else can be listening there
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        code, _, err = finish("enumerate", "C7,6", "--scheduler", address)
    assert code == 2 and err.startswith("error: cannot reach") and err.count("\n") == 1


def refusal(address, **environment):
    code, out, err = finish(
        "enumerate", "C7,6", "--scheduler", address, env=os.environ | environment
    )
    assert (code, out, err.count("\n")) == (2, "", 1)
    return err


WITHOUT_FACETCLI = "import sys; sys.modules['facetcli'] = None"
# As Dask 2024.8 does, whose scheduler lacks an argument that later clients send.
OLD_DASK = """
import distributed
def begin(self, *given, real=distributed.Scheduler.__init__, **named):
    real(self, *given, **named)
    self.handlers["identity"] = lambda needed: None
    self.handlers["versions"] = lambda: {"packages": {"distributed": "2020.1.0"}}
distributed.Scheduler.__init__ = begin
"""


@pytest.mark.parametrize(
    ("setup", "words"),
    [
        ({"scheduler_prelude": OLD_DASK}, "scheduler has another version of Dask (2020.1.0"),
        (
            {"scheduler_prelude": WITHOUT_FACETCLI},
            "scheduler has another version of facetcli (miss",
        ),
        (
            {"workers": 1, "prelude": WITHOUT_FACETCLI},
            "worker has another version of facetcli (miss",
        ),
    ],
)
def test_a_cluster_that_does_not_match_is_refused_in_a_line(tmp_path, setup, words):
    with LoopbackCluster(tmp_path, **{"workers": 0} | setup) as started:
        assert words in refusal(started.address)


@pytest.mark.smoke
def test_a_worker_may_die_while_its_version_is_checked(tmp_path):
    with LoopbackCluster(tmp_path, 1) as started:
        dying = started.add_worker(
            "import os; from facetcli.engines import worker\n"
            "worker.installed_version = lambda: os._exit(9)"
        )
        started.wait_for(2)
        counted = finish("enumerate", "C15,14", "--count", "--scheduler", started.address)
        assert counted == (0, "68\n", "") and dying.poll() == 9


@pytest.mark.parametrize("where", ["On one machine", "On several"])
def test_the_commands_of_the_manual_start_a_cluster(where, tmp_path):
    """All on the loopback address, at free ports, and with a smaller problem."""
    page = (ROOT / "docs/long-runs.md").read_text()
    commands = re.search(rf"(?ms)^{where}.*?^```sh\n(.*?)^```", page)[1]
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    for shown, run in (
        (r" +# on .*", " &"),
        (r"\bhead\b", "127.0.0.1"),
        (r"8786", str(port)),
        (r"dask scheduler", f"dask scheduler --port {port}"),
        (r" &", " --dashboard-address 127.0.0.1:0 &"),
        (r"\$\(nproc\)", "1"),
        (r"C3\d,3\d", "C15,14"),
    ):
        commands = re.sub(shown, run, commands)
    settings = {"PATH": PATH, "DASK_TEMPORARY_DIRECTORY": str(tmp_path)}
    with open(tmp_path / "out", "w") as out:
        shell = subprocess.Popen(
            ["bash", "-c", commands],
            cwd=tmp_path,
            env=os.environ | settings,
            stdout=out,
            start_new_session=True,
        )
    try:
        assert (shell.wait(120), (tmp_path / "out").read_text()) == (0, "68\n")
    finally:
        with suppress(ProcessLookupError):
            os.killpg(shell.pid, signal.SIGKILL)


def certificate(folder, name):
    """The settings that the manual's commands make."""
    (folder / name).mkdir()
    (commands,) = re.findall(r"(?ms)^openssl .*?^done$", (ROOT / "docs/long-runs.md").read_text())
    done = subprocess.run(
        ["bash", "-ec", f"{commands}\nenv"],
        cwd=folder / name,
        check=True,
        capture_output=True,
        text=True,
    )
    return dict(re.findall(r"(?m)^(DASK_\w+)=(.*)$", done.stdout))


@needs("openssl")
def test_tls(tmp_path):
    ours = certificate(tmp_path, "ours")
    prelude = f"import os; os.environ.update({ours})"
    with LoopbackCluster(tmp_path, 1, prelude, prelude, "tls") as started:
        there = started.address
        counted = finish("enumerate", "K12", "--count", "--scheduler", there, env=os.environ | ours)
        assert counted == (0, "15\n", "")
        assert "needs certificates" in refusal(there)
        assert "cannot load" in refusal(there, **dict.fromkeys(ours, str(tmp_path / "absent")))
        assert "no TLS connection" in refusal(there, **certificate(tmp_path, "theirs"))
