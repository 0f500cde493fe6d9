"""A Dask scheduler and its workers, as processes on the loopback address; and a slow link."""

import json
import socket
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, suppress
from pathlib import Path


class LoopbackCluster(ExitStack):
    def __init__(self, folder, workers=2, prelude="", scheduler_prelude="", protocol="tcp"):
        super().__init__()
        self.folder = Path(folder)
        file = self.folder / "scheduler.json"
        options = ("--port=0", f"--scheduler-file={file}", f"--protocol={protocol}")
        self.scheduler = self._start("scheduler", scheduler_prelude, *options)
        self.address = None
        deadline = time.monotonic() + 120
        while not self.address and time.monotonic() < deadline:
            with suppress(OSError, ValueError):
                self.address = json.loads(file.read_text())["address"]
            assert self.scheduler.poll() is None, "the scheduler did not start"
            time.sleep(0.05)
        self.workers = [self.add_worker(prelude) for _ in range(workers)]
        if workers and protocol == "tcp":
            self.wait_for(workers)

    def add_worker(self, prelude="", *options):
        options += ("--nthreads=1", "--no-nanny", f"--local-directory={self.folder}")
        return self._start("worker", prelude, self.address, *options)

    def wait_for(self, workers):
        import distributed

        with distributed.Client(self.address, timeout=60) as client:
            client.wait_for_workers(workers, timeout=120)

    def _start(self, role, prelude, *arguments):
        code = f"{prelude}\nfrom distributed.cli.dask_{role} import main\nmain()"
        local = ("--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0")
        process = subprocess.Popen(
            [sys.executable, "-c", code, *arguments, *local], stderr=subprocess.DEVNULL
        )
        self.callback(process.wait)
        self.callback(process.kill)
        return process


class SlowLink(ExitStack):
    """A tunnel to a scheduler. Its connections share `rate` bytes a second towards the client."""

    def __init__(self, scheduler, rate):
        super().__init__()
        self._port, self._rate, self._wire = int(scheduler.split(":")[-1]), rate, threading.Lock()
        self._listener = self.enter_context(socket.create_server(("127.0.0.1", 0)))
        self.callback(self._hang_up, self._listener)
        self.address = f"tcp://127.0.0.1:{self._listener.getsockname()[1]}"
        self.carried = 0
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with suppress(OSError):
            while True:
                near = self.enter_context(self._listener.accept()[0])
                far = self.enter_context(socket.create_connection(("127.0.0.1", self._port)))
                self.callback(self._hang_up, near, far)
                for way in ((near, far, False), (far, near, True)):
                    threading.Thread(target=self._carry, args=way, daemon=True).start()

    def _carry(self, source, sink, is_slow):
        with suppress(OSError):
            while data := source.recv(4096):
                if is_slow:
                    with self._wire:
                        time.sleep(len(data) / self._rate)
                        self.carried += len(data)
                sink.sendall(data)
        self._hang_up(source, sink)

    def _hang_up(self, *ends):
        for end in ends:
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
