"""A layer that takes the values of another during the run."""

import csv
import unittest

from fires import FireTest
from maps import MODELS, needs_gdal

ROWS, COLUMNS = 9, 14
# Each cell adds up the layer at its south-eastern neighbour, once a second. The space lies inside a coupled model.
MODEL = """[top]
components : region
[region]
components : land
[land]
type : cell
delay : transport
defaultDelayTime : 100
border : wrapped
neighbors : (0,0) (1,1)
initialValue : 0
layer : gain first.asc
layer : second second.asc
layer : third third.asc
reload : gain third 7s
reload : gain second 00:00:03:000
localTransition : add
[add]
rule : { (0,0) + (1,1)~gain } 1000 { t }
"""


def pattern(scale):
    return [[scale * (1 + (3 * row + column) % 7) for column in range(COLUMNS)] for row in range(ROWS)]


@needs_gdal
class Reloads(FireTest):
    def setUp(self):
        super().setUp()
        self.write("model.ma", MODEL)
        for name, scale in ("first", 1), ("second", 100), ("third", 10000):
            self.grid(f"{name}.asc", pattern(scale))

    def test_rules_read_each_layer_from_its_time_on(self):
        last = self.final("model.ma", "-t", "10s", "--block", 4)
        gain = pattern(3 * 1 + 4 * 100 + 3 * 10000)
        self.assertEqual(last, {(row, column): gain[(row + 1) % ROWS][(column + 1) % COLUMNS]
                                for row in range(ROWS) for column in range(COLUMNS)})

    def test_a_reload_is_undone_moved_and_resumed(self):
        """The space is inertial, so blocks run past a reload before their neighbours' outputs have come."""
        words = "run", "model.ma", "--set", "land.delay=inertial", "--block", 3, "--digest"
        racing = self.stats(*words, "-t", "5s", "--checkpoint", "saved", "--emulate", 5, "--throttle", "none",
                            "--partition", "strips", "--balance", "on", "--balance-period", 1, "--event-cost", "1ms")
        self.assertGreater(min(racing["rollbacks"], racing["migrations"]), 0)
        self.assertEqual(self.stats(*words, "-t", "10s", "--resume", "saved")["digest"],
                         self.stats(*words, "-t", "10s", "--check-rollback")["digest"])

    def test_a_layer_of_wind_acts_on_a_fire_as_an_input_does(self):
        for name, speed in ("calm", 0), ("gale", 20):
            self.grid(f"{name}.asc", [[speed] * 15] * 15)
        self.write("gust.ev", "00:20:00:000 windSpeed 20\n")
        words = "--layer", "windSpeed=calm.asc", "-t", "1h"
        reloaded = self.burn(*words, "--layer", "gale=gale.asc", fuelModel=1, reload="windSpeed gale 20min")
        self.assertEqual(reloaded, self.burn(*words, "-e", "gust.ev", fuelModel=1))
        self.assertNotEqual(reloaded, self.burn(*words, fuelModel=1))

    def test_soil_that_seals_lets_the_rain_run_off(self):
        self.grid("porous.asc", pattern(50))
        self.grid("sealed.asc", pattern(0))
        words = ["run", MODELS / "watershed/watershed.ma", "-e", MODELS / "watershed/storm.ev", "-t", "3h",
                 "--layer", "elevation=first.asc", "--layer", "infiltration=porous.asc", "--layer", "crust=sealed.asc",
                 "-o", "flow.csv"]
        self.cellwarp(*words, "--set", "reload=infiltration crust 2h")
        flows = csv.DictReader(self.read("flow.csv").splitlines())
        self.assertAlmostEqual(min(float(row["seconds"]) for row in flows if float(row["value"])), 7500, delta=300)
        self.refused(*words[1:], "--set", "reload=elevation crust 2h", saying=["choose from infiltration"])
        self.grid("sealed.asc", pattern(-1))
        self.refused(*words[1:], "--set", "reload=infiltration crust 2h", saying=["impossible infiltration"])

    def test_wrong_reloads_are_refused(self):
        for key, saying in [("gain secnd 1s", "no layer 'secnd'"), ("gain second", "LAYER SOURCE TIME"),
                            ("gain second 0s", "after time zero"), ("gain second 60s gain third 1min", "twice"),
                            ("gain second 1s second third 2s", "cannot also be the source")]:
            self.refused("model.ma", "--set", f"land.reload={key}", saying=[saying])


if __name__ == "__main__":
    unittest.main()
