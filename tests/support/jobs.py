"""Runs of the program in the background, whose ranks a test can signal and watch."""

import contextlib
import glob
import os
import signal
import subprocess
import time
from pathlib import Path

from program import PROGRAM, command


def descendants(pid):
    children = []
    for listing in glob.glob(f"/proc/{pid}/task/*/children"):
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):  # threads and processes end at any moment
            children += map(int, Path(listing).read_text().split())
    return [each for child in children for each in (child, *descendants(child))]


def runs_the_program(pid):
    with contextlib.suppress(FileNotFoundError, ProcessLookupError):
        return os.path.samefile(f"/proc/{pid}/exe", PROGRAM)
    return False


def resident_bytes(pid):
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


class Job:
    def __init__(self, folder, *words, ranks=1):
        self.rank_count = ranks
        self.process = subprocess.Popen(command(*words, ranks=ranks), cwd=folder, stdin=subprocess.DEVNULL,
                                        stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.poll() is None:
            for pid in [*descendants(self.process.pid), self.process.pid]:
                with contextlib.suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)
        self.process.wait()
        self.process.stderr.close()

    def ranks(self):
        """The ranks' process ids, once the run has begun."""
        if self.rank_count == 1:
            return [self.process.pid]
        return [pid for pid in descendants(self.process.pid) if runs_the_program(pid)]

    def wait_until(self, condition, seconds=120):
        deadline = time.monotonic() + seconds
        while not condition():
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise AssertionError("the run ended or stalled first: " + self.finish(1)[1])
            time.sleep(0.0002)

    def finish(self, seconds=300):
        """The exit status and standard error."""
        errors = self.process.communicate(timeout=seconds)[1]
        return self.process.returncode, errors
