"""Base class for tests that drive the built program as a user does."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.environ["CELLWARP"]
SOURCE = Path(os.environ["CELLWARP_SOURCE"])


def command(*words, ranks=1):
    launcher = ["mpiexec", "-n", str(ranks)] if ranks > 1 else []
    return [*launcher, PROGRAM, *map(str, words)]


class ProgramTest(unittest.TestCase):
    """Each test runs in a scratch folder of its own."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def read(self, name):
        return (self.folder / name).read_text()

    def cellwarp(self, *words, ranks=1, status=0, env=None):
        """Run the program, assert its exit status, and return the finished process."""
        done = subprocess.run(
            command(*words, ranks=ranks), cwd=self.folder, env={**os.environ, **(env or {})},
            stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace", timeout=300)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def stats(self, *words, **options):
        self.cellwarp(*words, "--stats", "stats.json", **options)
        return json.loads(self.read("stats.json"))
