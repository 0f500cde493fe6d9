"""The default limits on memory and cores, on mock control groups."""

import os
import subprocess
import sys

import pytest

from facetcli import Run
from facetcli.engines import cgroups, memory, options

MIB = 1 << 20
V2 = "30 24 0:26 / {}/v2 rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate"
V1 = (
    "31 24 0:27 {root} {{0}}/memory rw shared:9 - cgroup cgroup rw,memory\n"
    "32 24 0:28 {root} {{0}}/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
    "33 24 0:29 {root} {{0}}/cpuset rw - cgroup cgroup rw,cpuset"
)
MACHINES = {
    "Slurm, with the limit two levels up": (
        "0::/slurm/job_7/step_0/task_0",
        V2,
        {
            "v2/slurm/job_7/memory.max": 400 * MIB,
            "v2/slurm/job_7/cpu.max": "250000 100000",
            "v2/slurm/job_7/step_0/memory.max": 800 * MIB,
            "v2/slurm/job_7/step_0/task_0/memory.max": "max",
            "v2/slurm/job_7/step_0/task_0/cpu.max": "max 100000",
            "v2/slurm/job_8/memory.max": MIB,
        },
        (400, 3),
    ),
    "systemd": (
        "0::/user.slice/run:1.scope",
        V2,
        {
            "v2/user.slice/run:1.scope/memory.high": 200 * MIB,
            "v2/user.slice/run:1.scope/cpu.max": "20000 100000",
        },
        (200, 1),
    ),
    "a container": ("0::/", V2, {"v2/memory.max": 100 * MIB}, (100, None)),
    "version 1": (
        "5:cpuset:/other\n4:memory:/slurm/job\n2:cpu,cpuacct:/slurm/job\n0::/",
        V1.format(root="/"),
        {
            "memory/memory.limit_in_bytes": 9223372036854771712,
            "memory/slurm/job/memory.limit_in_bytes": 300 * MIB,
            "cpu,cpuacct/cpu.cfs_quota_us": -1,
            "cpu,cpuacct/cpu.cfs_period_us": 100000,
            "cpu,cpuacct/slurm/cpu.cfs_quota_us": 200000,
            "cpu,cpuacct/slurm/cpu.cfs_period_us": 100000,
        },
        (300, 2),
    ),
    "version 1 in a container, which sees only its own group": (
        "4:memory:/docker/abc\n2:cpu,cpuacct:/docker/abc",
        V1.format(root="/docker/abc"),
        {"memory/memory.limit_in_bytes": 120 * MIB},
        (120, None),
    ),
    "version 1 in a container, with the limit on a group that it cannot see": (
        "4:memory:/pods/7/abc",
        V1.format(root="/pods/7/abc"),
        {
            "memory/memory.limit_in_bytes": 9223372036854771712,
            "memory/memory.stat": (
                f"rss 4096\nhierarchical_memory_limit {150 * MIB}\n"
                f"hierarchical_memsw_limit {900 * MIB}\ntotal_rss 4096"
            ),
        },
        (150, None),
    ),
    "no limit": ("0::/a", V2, {"v2/a/memory.max": "max", "v2/a/cpu.max": ""}, (None, None)),
    "no control groups": ("", "", {}, (None, None)),
}


@pytest.mark.parametrize("machine", MACHINES)
def test_the_defaults_follow_the_tightest_group(tmp_path, monkeypatch, machine):
    groups, mounts, files, (mebibytes, cores) = MACHINES[machine]
    for name, text in {"cgroup": groups, "mountinfo": mounts.format(tmp_path), **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n" if text else "")
    monkeypatch.setattr(cgroups, "_PROCESS", str(tmp_path))
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(options, "_quota", options._quota.__wrapped__)
    installed = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    expected = mebibytes * MIB if mebibytes else installed
    assert memory.default_limit.__wrapped__() == expected * 3 // 4
    assert (Run().threads, Run(jobs=5).threads) == (cores or 64, 5)


def test_a_childs_memory_is_known_without_proc(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "_PROCESSES", str(tmp_path))
    code = "held = b'x' * (200 << 20); print(flush=True); input()"
    pipes = dict.fromkeys(("stdin", "stdout"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", code], **pipes) as child:
        child.stdout.readline()
        assert 200 * MIB < memory.resident(child.pid) < 250 * MIB
        child.communicate(b"\n")
    assert memory.resident(child.pid) == 0
