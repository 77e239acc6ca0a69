"""--netcdf, read back with xarray and GDAL."""

import json
import resource
import subprocess
import sys
import unittest
from pathlib import Path

from maps import BUILT_WITH_NETCDF, MapTest, needs_gdal
from program import command
from small_spaces import STACK, model, wave

FIND_XARRAY = "import importlib.util as u, sys; sys.exit(not (u.find_spec('xarray') and u.find_spec('netCDF4')))"
# Debian installs its packages for its own Python, which need not be the one that runs the tests.
PYTHON = next((each for each in (sys.executable, "/usr/bin/python3")
               if Path(each).exists() and subprocess.run([each, "-c", FIND_XARRAY]).returncode == 0), None)
READ = """
import json, sys, xarray
def describe(data):
    data["time"] = (data.time - data.time[0]).astype("timedelta64[ns]").astype("int64") / 1e9
    return {"attrs": data.attrs, **{name: {
        "dims": each.dims, "values": each.values.tolist(), "zlib": each.encoding.get("zlib"),
        **{key: getattr(value, "tolist", lambda: value)() for key, value in each.attrs.items()}}
        for name, each in data.variables.items()}}
print(json.dumps([describe(xarray.open_dataset(name)) for name in sys.argv[1:]]).replace("NaN", "null"))
"""
LOOKS = "valueName : 0 dry land\nvalueName : 1 wet\nvalueUnit : ~x m3/s\nneighborPorts : x 2<b"


@unittest.skipUnless(BUILT_WITH_NETCDF, "needs libnetcdf")
class NetcdfTest(MapTest):
    def run_model(self, text, path, *words, **options):
        self.write("m.ma", text)
        return self.cellwarp("run", "m.ma", "--netcdf", path, *words, **options)

    @unittest.skipUnless(PYTHON, "needs xarray")
    def test_xarray_reads_times_cells_and_names(self):
        self.run_model(wave(2, 3), "wave.nc", "--interval", "125ms", "-t", "500ms", ranks=2)
        self.run_model(STACK, "stack.nc", "--interval", "1s")
        self.run_model(model("line", (1, 3), ["{ ~x := if(cellPos(1) = 1, ?, 0.5); } 100 { t }"], LOOKS), "line.nc")
        waves, stack, line = json.loads(self.gdal(PYTHON, "-W", "ignore", "-c", READ, "wave.nc", "stack.nc", "line.nc"))
        self.assertEqual(waves["attrs"]["Conventions"], "CF-1.8")
        self.assertEqual(waves["time"]["values"], [0, 0.125, 0.25, 0.375, 0.5])
        self.assertEqual(waves["out"]["values"],
                         [[row] * 2 for row in ([0, 0, 0], [1, 0, 0], [1, 2, 0], [1, 2, 3], [1, 2, 3])])
        self.assertTrue(waves["out"]["zlib"])
        self.assertEqual(stack["wet"]["dims"], ["time", "z", "y", "x"])
        self.assertEqual(stack["wet"]["values"][-1],
                         [[[100 * p + 10 * r + c for c in range(3)] for r in range(2)] for p in range(2)])
        self.assertEqual((line["out"]["flag_values"], line["out"]["flag_meanings"]), ([0, 1], "dry_land wet"))
        self.assertEqual([line["x_2"][key] for key in ("long_name", "units")], ["x", "m3/s"])
        self.assertEqual(line["x_2"]["values"][-1], [[0.5, None, 0.5]])
        self.assertEqual(line["port_2_b"]["long_name"], "2<b")

    @needs_gdal
    def test_gdal_finds_the_cells_where_the_raster_had_them(self):
        self.grid("ground.asc", [[1, 2, 3], [4, None, 6]], cell=0.5, corner=(10, 40))
        text = model("land", (2, 3), ["{ (0,0) + 10 } 100 { t }"], "initialRaster : ground.tif")
        for system in "EPSG:5070", "EPSG:4326", "EPSG:2227":
            with self.subTest(system):
                self.gdal("gdal_translate", "-q", "-a_srs", system, "ground.asc", "ground.tif")
                self.run_model(text, "land.nc", "-t", "200ms", "--interval", "100ms")
                info = self.info("land.nc")
                self.assertEqual((info["geoTransform"], len(info["bands"])), ([10, 0.5, 0, 41, 0, -0.5], 3))
                self.assertIn(f'ID["EPSG",{system[5:]}]]', info["coordinateSystem"]["wkt"])
        self.assertEqual(self.gdal("gdallocationinfo", "-valonly", "land.nc", 2, 0).split(), ["3", "13", "23"])

    def test_a_resumed_run_on_other_ranks_writes_the_same_bytes(self):
        text = model("noise", (600, 500), ["{ if(cellPos(0) = 599, random, 0) } 100 { t }"])
        self.run_model(text, "whole.nc", "--interval", "200ms", "-t", "600ms")
        self.run_model(text, "parts.nc", "--interval", "200ms", "-t", "300ms", "--checkpoint", "kept", ranks=2)
        words = ["--interval", "200ms", "-t", "600ms", "--resume", "kept"]
        self.run_model(text, "parts.nc", *words)
        whole = (self.folder / "whole.nc").read_bytes()
        self.assertTrue((self.folder / "parts.nc").read_bytes() == whole)
        self.write("kept/netcdf-cells", "cut short")
        self.assertIn("missing or damaged", self.run_model(text, "parts.nc", *words, status=1).stderr)
        self.assertTrue((self.folder / "parts.nc").read_bytes() == whole)

    def test_a_full_disk_is_named_and_the_old_file_stays(self):
        self.write("m.ma", wave(2, 3))
        self.write("a.nc", "old")
        # HDF5 then fails as it closes the file. With no environment, MPI does not start and needs no file.
        done = subprocess.run(command("run", "m.ma", "--netcdf", "a.nc", "--interval", "1s"), cwd=self.folder,
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),
                              env={}, capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (1, "cellwarp: cannot write a.nc: File too large\n"))
        self.assertEqual((self.read("a.nc"), len(list(self.folder.iterdir()))), ("old", 2))

    def test_bad_names_are_refused(self):
        for path, complaint in ("a.tif", "should end in .nc"), ("/dev/null", "plain file"), ("no/a.nc", "folder"):
            self.assertIn(complaint, self.run_model(wave(1, 2), path, status=1).stderr)


if __name__ == "__main__":
    unittest.main()
