"""Tests that share one plug-in, compiled from a folder of C++ models."""

import subprocess
import tempfile

from program import SOURCE, ProgramTest, command


class PluginTest(ProgramTest):
    models = None  # the folder, in tests/cdpp

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.plugin = f"{folder.name}/models.so"
        subprocess.run(command("compile", SOURCE / "tests/cdpp" / cls.models, "-o", cls.plugin), check=True,
                       timeout=300)
