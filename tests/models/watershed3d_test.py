"""The watershed in three dimensions: its water balance, its steady flows, and layers that are loaded again."""

import csv
import math
import re
import unittest

from maps import MODELS, MapTest

SHIPPED, STORM = (MODELS / "watershed3d" / name for name in ("watershed3d.ma", "storm.ev"))
SIDE = 8
SMALL = [SHIPPED, "--set", f"dim=({SIDE},{SIDE})"]
M3_A_MILLIMETRE = SIDE * SIDE * 60 * 60 / 1000
TERMS = "rain", "ran off", "left under", "evaporated", "surface", "soil", "bedrock"


class Watershed3D(MapTest):
    def balance(self, *words):
        line = self.cellwarp("run", *SMALL, *words, "-o", "outlet.csv").stderr.partition("water balance at ")[2]
        numbers = re.findall(r" (\d[\d.e+-]*) (?:m3|ran|left|evap|is|in)", line.splitlines()[0])
        terms = dict(zip(TERMS, map(float, numbers), strict=True))
        self.assertAlmostEqual(math.fsum(terms[name] for name in TERMS[1:]) / terms["rain"], 1, delta=1e-9)
        return terms

    def hydrograph(self):
        rows = csv.DictReader(self.read("outlet.csv").splitlines())
        return [(float(row["seconds"]), float(row["value"])) for row in rows]

    def uniform(self, name, value):
        return ["--layer", f"{name}={self.grid(f'{name}.asc', [[value] * SIDE] * SIDE, cell=60)}"]

    def test_water_balances_and_takes_every_path(self):
        for hours in 5, 40:
            terms = self.balance("-e", STORM, "-t", f"{hours}h", "--set", "edges=closed", "--set", "soilDepth=0.1")
            self.assertAlmostEqual(terms["rain"] / (100 * M3_A_MILLIMETRE), 1, delta=1e-9)
            self.assertGreater(min(terms[name] for name in TERMS if name != "surface"), 1e-6 * terms["rain"])
            flows = [*self.hydrograph(), (hours * 3600, 0)]
            ran_off = math.fsum(flow * (then - now) for (now, flow), (then, _) in zip(flows, flows[1:]))
            self.assertAlmostEqual(ran_off / terms["rain"], terms["ran off"] / terms["rain"], delta=1e-9)

    def test_a_drizzle_leaves_under_the_ground_and_then_all_cells_sleep(self):
        words = ["--set", "rain=0.01", "--set", "evaporation=0", "--set", "edges=closed"]
        outlet = tuple(map(int, re.search(r"row (\d+), column (\d+)", self.cellwarp("check", *SMALL).stderr).groups()))
        flows = self.final(*SMALL, *words, "--stats", "stats.json")
        self.assertIn("nothing left to do", self.read("stats.json"))
        column = [flows[*outlet, depth] for depth in range(4)]
        self.assertAlmostEqual(sum(column) * 3600 / (0.01 * M3_A_MILLIMETRE), 1, delta=0.01)
        self.assertGreater(sum(column[1:]), 10 * column[0])

    def test_a_layer_is_loaded_again_at_its_time(self):
        showers = [*self.uniform("rain", 8), *self.uniform("later", 2), "--set", "reload=rain later 90min"]
        self.assertAlmostEqual(self.balance(*showers, "-t", "4h")["rain"] / M3_A_MILLIMETRE, 17, delta=1e-8)
        words = ["-e", STORM, "-t", "4h"]
        before, porous = self.balance(*words), self.hydrograph()
        after = self.balance(*words, *self.uniform("crust", 0), "--set", "reload=infiltration crust 2h")
        self.assertEqual(*([row for row in flows if row[0] < 7200] for flows in (porous, self.hydrograph())))
        self.assertAlmostEqual(after["soil"] / before["soil"], 0.5, delta=0.1)

    def test_rollback_changes_nothing(self):
        words = ["run", *SMALL, "-e", STORM, "-t", "8h"]
        parallel = self.stats(*words, "--emulate", 3, "--block", 3)
        self.assertEqual(parallel["digest"], self.stats(*words)["digest"])
        self.assertGreater(parallel["rollbacks"], 0)

    def test_wrong_keys_are_refused(self):
        for key, saying in [("reload=rain storm 2h", "no layer 'storm'"), ("reload=elevation later 2h", "choose from"),
                            ("reload=rain later", "QUANTITY LAYER TIME"), ("reload=rain later soon", "not a time"),
                            ("reload=rain later 1h rain later 60min", "twice"), ("soilDepth=1", "not 'later'")]:
            self.refused(*SMALL, *self.uniform("later", 1), "--set", key, saying=[saying])
        self.refused(SHIPPED, "--set", "dim=(4,4,3)", saying=["soilLayers sets the depth"])
        self.refused(SHIPPED, "--set", "soilLayers=1.5", saying=["must be whole"])


if __name__ == "__main__":
    unittest.main()
