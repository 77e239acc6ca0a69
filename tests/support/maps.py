"""Writes rasters for the tests, and reads back the maps that a run leaves."""

import array
import json
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from program import PROGRAM, SOURCE, ProgramTest

MODELS = SOURCE / "models"
CONFIG = (Path(PROGRAM).parent / "config.h").read_text()
BUILT_WITH_GDAL = "#define GDAL_LIBRARY" in CONFIG
BUILT_WITH_NETCDF = "#define NETCDF_LIBRARY" in CONFIG
needs_gdal = unittest.skipUnless(BUILT_WITH_GDAL and shutil.which("gdalinfo"), "needs GDAL and its programs")


class MapTest(ProgramTest):
    def grid(self, name, rows, cell=30, corner=(500000, 4000000)):
        """An ASCII grid, in which None is no data."""
        header = (f"ncols {len(rows[0])}\nnrows {len(rows)}\nxllcorner {corner[0]}\nyllcorner {corner[1]}\n"
                  f"cellsize {cell}\nNODATA_value -9999\n")
        return self.write(name, header + "".join(
            " ".join("-9999" if value is None else repr(value) for value in row) + "\n" for row in rows))

    def gdal(self, *words):
        return subprocess.check_output([*map(str, words)], cwd=self.folder, text=True)

    def info(self, name):
        return json.loads(self.gdal("gdalinfo", "-json", name))

    def bands(self, name):
        """Each band of a GeoTIFF by its name, as a list of rows."""
        info = self.info(name)
        self.gdal("gdal_translate", "-q", "-of", "ENVI", "-co", "INTERLEAVE=BSQ", name, "bands.raw")
        values = iter(array.array("d", (self.folder / "bands.raw").read_bytes()))
        columns, rows = info["size"]
        return {band["description"]: [[next(values) for _ in range(columns)] for _ in range(rows)]
                for band in info["bands"]}

    def final(self, *words, **options):
        """Run a model, and return the last value of each cell by its position."""
        self.cellwarp("run", *words, "--final", "final.val", **options)
        return {tuple(map(int, position.split(","))): float(value.replace("?", "nan"))
                for position, value in re.findall(r"\((.*)\) *= *(\S+)", self.read("final.val"))}

    def refused(self, *words, saying, ranks=1):
        """Assert that a run fails with one message, which holds all the given phrases."""
        message = self.cellwarp("run", *words, ranks=ranks, status=1).stderr
        for phrase in saying:
            self.assertIn(phrase, message)
        self.assertEqual(message.count(saying[0]), 1, message)

    def assert_one_answer(self, *words):
        digests = {self.stats("run", *words, "--digest", ranks=ranks)["digest"] for ranks in (1, 2, 4)}
        self.assertEqual(len(digests), 1)
