"""cellwarp sweep."""

import csv
import math
import shutil
import signal
import statistics
import unittest

from browser import Browser
from jobs import Job
from maps import BUILT_WITH_NETCDF, MODELS, MapTest, needs_gdal
from program import SOURCE
from small_spaces import model

# Each cell that is still 0 becomes 1 with the chance p at each of the first four seconds.
DECAY = model("g", (10, 20), [
    "{ ~out := if((0,0) = 1 or random < p, 1, 0); ~tick := time + 1; } 1000 { time < 4000 }", "{ } 0 { t }"],
    "neighborPorts : tick\nvalueName : 1 <i>gone") + "[constants]\np : 0.25\n"
# The delay is negative for one seed in four.
FRAIL = model("g", (1, 1), ["1 { if(random < 0.25, -1, 100) } { (0,0) = 0 }", "{ } 0 { t }"])
BUSY = model("g", (60, 60), ["{ random } 1 { t }"])
STUDENT = {1: 12.7062047362, 5: 2.5705818356, 39: 2.0226909200, 399: 1.9659272959}


class SweepTest(MapTest):
    def sweep(self, text, words, **options):
        self.write("m.ma", text)
        return self.cellwarp("sweep", "m.ma", "--csv", "m.csv", "--rules=interpreted", *words.split(), **options)

    def rows(self, name="m.csv"):
        return list(csv.DictReader(self.read(name).splitlines()))

    def files(self, *names):
        return [(self.folder / name).read_bytes() for name in names]


class Members(SweepTest):
    def test_each_member_equals_the_single_run(self):
        self.sweep(DECAY, "--seeds 7,2..3 --vary p=0.1,0.5 --vary dim=(2,9),(3,4) --digest --series s.csv -t 6s "
                          "--interval 1s", ranks=2)
        rows = self.rows()
        self.assertEqual([(row["p"], row["dim"], row["seed"]) for row in rows],
                         [(p, dim, seed) for p in ("0.1", "0.5") for dim in ("(2,9)", "(3,4)") for seed in "723"])
        sums = []
        for row in rows[:1] + rows[-3:]:
            stats = self.stats("run", "m.ma", "--seed", row["seed"], "--set", "p=" + row["p"], "--set",
                               "dim=" + row["dim"], "-t", "6s", "--interval", "1s", "--series", "one.csv")
            self.assertEqual((row["digest"], int(row["cell_changes"])), (stats["digest"], stats["cell_changes"]))
            single = self.rows("one.csv")
            for key in "count", "sum", "mean", "min", "max":
                self.assertEqual((row[key], row["tick." + key]), (single[-2][key], single[-1][key]))
            sums.append([float(each["sum"]) for each in single])
        self.assertEqual([float(row["sum"]) for row in self.rows("s.csv")[-14:]],
                         [sum(each) / 3 for each in zip(*sums[1:])])

    def test_the_mean_series_has_the_closed_form_and_students_interval(self):
        for seeds in 2, 6, 40, 400:
            self.sweep(DECAY, f"--seeds 1..{seeds} --series s.csv --interval 1s")
            means = [row for row in self.rows("s.csv") if row["port"] == "out"]
            last = [float(row["sum"]) for row in self.rows()]
            margin = STUDENT[seeds - 1] * statistics.stdev(last) / math.sqrt(seeds)
            for key, side in ("sum_low", -1), ("sum", 0), ("count_1_high", 1):
                self.assertAlmostEqual(float(means[-1][key]), statistics.mean(last) + side * margin, places=7)
        self.assertEqual([(row["seconds"], row["members"]) for row in means], [(str(t), "400") for t in range(5)])
        for time, row in enumerate(means[1:], 1):
            share = 1 - 0.75 ** time
            error = math.sqrt(share * (1 - share) / 200 / 400)
            self.assertAlmostEqual(float(row["mean"]), share, delta=4 * error)
            self.assertAlmostEqual((float(row["mean_high"]) - float(row["mean"])) / error, 1.966, delta=0.25)

    def test_a_member_that_has_ended_counts_with_its_last_state(self):
        self.sweep(model("g", (1, 1), ["1 { 1000 * (1 + randInt(3)) } { t }"]), "--seeds 1..20 --series s.csv")
        ends = [float(row["seconds"]) for row in self.rows()]
        self.assertEqual(set(ends), {1, 2, 3, 4})
        for row in self.rows("s.csv"):
            self.assertAlmostEqual(float(row["mean"]), sum(end <= float(row["seconds"]) for end in ends) / 20)

    def test_a_model_without_cells_gives_its_last_outputs(self):
        self.sweep("[top]\ncomponents : jobs@Generator\nout : out\nlink : out@jobs out\n"
                   "[jobs]\ndistribution : constant\nvalue : 1\n", "--vary value=1,2,5 -t 10s --report r.html")
        self.assertEqual([row["output.out"] for row in self.rows()], ["10", "5", "2"])

    def test_failures_are_reported_and_the_rest_kept(self):
        said = self.sweep(FRAIL, "--seeds 1..12 --vary initialValue==cmd,0 --series s.csv", ranks=2, status=1).stderr
        rows = self.rows()
        self.assertEqual({(row["initialValue"], row["status"], row["sum"]) for row in rows[:12]},
                         {("'=cmd", "failed", "")})
        failed = [row for row in rows[12:] if row["status"] == "failed"]
        self.assertTrue(0 < len(failed) < 12 and all(row["error"] for row in failed))
        self.assertIn(f"{12 + len(failed)} of 24 members failed", said)
        self.assertIn(failed[0]["error"], self.cellwarp("run", "m.ma", "--seed", failed[0]["seed"], status=1).stderr)
        self.assertEqual({row["members"] for row in self.rows("s.csv")}, {str(12 - len(failed))})

    def test_rules_are_compiled_once_for_each_combination(self):
        compiler = self.write("cc", f'#!/bin/sh\necho >> {self.folder}/calls\nexec gcc "$@" -O0\n')
        compiler.chmod(0o755)
        self.write("m.ma", model("g", (2, 2), ["{ k } 1 { t }"]) + "[constants]\nk : 0\n")
        self.cellwarp(*"sweep m.ma --csv m.csv --seeds 1..4 --vary k=1..2 --rules compiled".split(), ranks=3,
                      env={"CELLWARP_CC": str(compiler), "CELLWARP_CACHE": str(self.folder / "cache")})
        self.assertEqual((self.read("calls"), [row["max"] for row in self.rows()]), ("\n\n", list("11112222")))

    def test_bad_calls_are_refused_before_any_run(self):
        for words, status, complaint in [
                ("--seeds 5..1", 2, "runs backward"), ("--seeds 1..", 2, "not a whole number"),
                ("--seeds 1,,2", 2, "empty value"), ("--seeds 1..5,5", 2, "repeats"), ("", 2, "needs --seeds"),
                ("--seeds 0..18446744073709551615", 2, "over 1000000"), ("--vary p=", 2, "empty value"),
                ("--seeds 1..1000 --vary p=0..1000", 2, "over 1000000"), ("--vary p=0.1..0.5", 2, "whole numbers"),
                ("--vary p=1,2 --set constants.p=3", 2, "both --set and --vary"), ("--vary q=1,2", 1, "no use for"),
                ("--vary constants.q=1,2", 1, "no rule reads"), ("--seeds 1 --report m.ma", 1, "would overwrite"),
                ("--seeds 1 --series m.csv", 1, "both name"), ("--seeds 1 --resume none", 1, "no sweep to resume"),
                ("--seeds 1 --group-size 2", 2, "from 1 to 1"), ("--seeds 1 --report r.html --port x", 1, "no port")]:
            with self.subTest(words):
                self.assertIn(complaint, self.sweep(DECAY, words, status=status).stderr)
                self.assertEqual([path.name for path in self.folder.iterdir()], ["m.ma"])

    def test_a_stopped_sweep_goes_on_without_repeating_members(self):
        words = "--seeds 1..40 -t 40ms --digest --series s.csv --report r.html"
        self.sweep(BUSY, words)
        whole = self.files("m.csv", "s.csv", "r.html")
        journal = self.folder / "m.csv.progress/members"
        for how in signal.SIGTERM, signal.SIGKILL:
            with Job(self.folder, "sweep", "m.ma", "--csv", "m.csv", "--rules=interpreted", *words.split()) as job:
                job.wait_until(lambda: (self.folder / "m.csv.progress/map-2").exists())
                job.process.send_signal(how)
                self.assertEqual(job.finish()[0], 3 if how == signal.SIGTERM else -how)
            self.assertIn("other options or other files", self.sweep(BUSY, words + " --set dim=(9,9)", status=1).stderr)
            with journal.open("ab") as file:
                file.write(b"a record cut short")
            said = self.sweep(BUSY, words, ranks=2).stderr
            done = int(said.split("where ")[1].split()[0])
            self.assertTrue(2 <= done < 40, said)
            self.assertIn(f"ran {40 - done} of 40", said)
            self.assertTrue(self.files("m.csv", "s.csv", "r.html") == whole)
            self.assertFalse(journal.parent.exists())

    def test_a_full_disk_costs_no_member(self):
        said = self.sweep(DECAY, "--seeds 1..3 --series /dev/full --report r.html", status=1).stderr
        self.assertRegex(said, "No space left.*\n.*keeps the 3 finished members")
        self.assertIn("ran 0 of 3", self.sweep(DECAY, "--seeds 1..3 --series s.csv --report r.html").stderr)

    def test_the_report_draws_bands_and_keeps_names_as_text(self):
        self.sweep(DECAY, "--seeds 1..5 --vary p=0.2,0.6,<b> --report r.html", status=1)
        with Browser() as browser:
            browser.open(self.folder / "r.html")
            self.assertEqual(browser.evaluate("document.querySelectorAll('b b, figcaption i, td b').length"), 0)
            self.assertIn("cells that are <i>gone (1)", browser.text("#curves"))
            self.assertIn("seed 1 p=<b>", browser.text("#failures"))
            self.assertGreater(browser.evaluate("document.querySelector('.band').getBBox().height"), 50)
            self.assertEqual(browser.evaluate("[...document.images].map((each) => each.naturalWidth > 0)"), [True] * 3)
            self.assertEqual((browser.errors, len([url for url in browser.requests if url[:5] != "data:"])), ([], 1))


@needs_gdal
class Maps(SweepTest):
    def test_maps_have_the_closed_form_and_all_files_are_the_same_on_any_ranks(self):
        text = model("g", (2, 5), ["{ 0.1 + random } 100 { time = 0 and random < p * cellPos(1) / 4 }", "{ } 0 { t }"])
        words = "--seeds 1..200 --vary p=0.5,1 --mean a.tif --probability p.tif --series s.csv --report r.html"
        results = []
        for ranks, more in (1, ""), (3, ""), (2, " --group-size 2"):
            self.sweep(text + "[constants]\np : 0\n", words + more, ranks=ranks)
            results.append(self.files("m.csv", "s.csv", "a.tif", "p.tif", "r.html"))
        self.assertTrue(results[0] == results[1] == results[2])
        chances, means = self.bands("p.tif"), self.bands("a.tif")
        for p in 0.5, 1:
            for column in range(5):
                share = p * column / 4
                error = math.sqrt(share * (1 - share) / 200)
                self.assertAlmostEqual(chances[f"p={p}"][1][column], share, delta=4 * error)
                self.assertAlmostEqual(means[f"p={p}"][1][column], 0.6 * share, delta=0.1)

    def fire(self, fuel, words, **options):
        self.grid("fuel.asc", fuel)
        return self.sweep("[top]\ncomponents : land\n[land]\ntype : cell\nlocalTransition : @Wildfire\n"
                          "layer : fuel fuel.asc\nignition : random\n", words, **options)

    def test_a_drawn_ignition_burns_each_patch_in_proportion_to_its_size(self):
        self.fire([[1, 1, 1, 98, 1, 99, None]] * 2, "--seeds 1..200 --probability p.tif --digest")
        chances = self.bands("p.tif")["probability of change"][0]
        self.assertAlmostEqual(chances[0], 0.75, delta=4 * math.sqrt(0.75 * 0.25 / 200))
        self.assertEqual(chances[:6], [chances[0]] * 3 + [0, (200 - round(200 * chances[0])) / 200, 0])
        self.assertTrue(math.isnan(chances[6]))
        self.assertEqual(self.info("p.tif")["geoTransform"], [500000, 30, 0, 4000060, 0, -30])
        self.assertEqual(self.rows()[8]["digest"], self.stats("run", "m.ma", "--seed", 9, ranks=2)["digest"])

    def test_a_raster_is_opened_and_read_once_and_a_varied_one_is_told_apart(self):
        for name, first in ("a", 1), ("b", 5):
            self.grid(name + ".asc", [[first, 2]])
        self.gdal("gdal_translate", "-q", "a.asc", "a.tif")
        text = model("g", (1, 2), ["{ k * (0,0)~h } 1 { t }"], "layer : h a.tif") + "[constants]\nk : 1\n"
        self.sweep(text, "--seeds 1..2 --vary k=1,10 --vary initialRaster=a.tif,b.asc -t 0s")
        self.assertEqual([row["sum"] for row in self.rows()], list("33773377"))
        # The compiler is called once the first member has its cells.
        compiler = self.write("cc", f"#!/bin/sh\n: > {self.folder}/a.tif\nexit 1\n")
        compiler.chmod(0o755)
        self.cellwarp(*"sweep m.ma --csv m.csv --seeds 1..2 --vary k=1,10 --rules compiled".split(),
                      env={"CELLWARP_CC": str(compiler), "CELLWARP_CACHE": str(self.folder / "cache")})
        self.assertEqual((self.read("a.tif"), [row["sum"] for row in self.rows()]), ("", ["3", "3", "30", "30"]))

    def test_rare_fuel_is_found_and_none_is_refused(self):
        fuel = [[99] * 100 for _ in range(50)]
        self.fire(fuel, "--seeds 1", status=1)
        self.assertIn("no ignition can be drawn", self.rows()[0]["error"])
        fuel[40][70] = 1
        self.fire(fuel, "--seeds 1..3")
        self.assertTrue(all("row 40, column 70" in row["notes"] for row in self.rows()))

    def test_the_wind_follows_its_distribution(self):
        kinds = {"uniform(2,8)": (5, math.sqrt(3)), "normal(20,3)": (20, 3),
                 "weibull(2,10)": (10 * math.gamma(1.5), 10 * math.sqrt(1 - math.gamma(1.5) ** 2))}
        self.fire([[1]], f"--seeds 1..200 -t 0s --set windFrom=normal(0,20) --vary windSpeed={','.join(kinds)}")
        for kind, (mean, deviation) in kinds.items():
            notes = [row["notes"] for row in self.rows() if row["windSpeed"] == kind]
            speeds, bearings = ([float(text.split(f"{key} is drawn as ")[1].split(";")[0]) for text in notes]
                                for key in ("windSpeed", "windFrom"))
            self.assertAlmostEqual(statistics.mean(speeds), mean, delta=4 * deviation / math.sqrt(200))
            self.assertAlmostEqual(statistics.stdev(speeds) / deviation, 1, delta=0.2)
            self.assertTrue(all(0 <= each < 90 or 270 < each < 360 for each in bearings) and max(bearings) > 270)
        for kind in "uniform(9,2)", "normal(5)", "gamma(1,2)":
            self.assertIn("windSpeed", self.fire([[1]], f"--seeds 1 --set windSpeed={kind}", status=1).stderr)


class StoredFormats(SweepTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(SOURCE / "tests/cli/fixtures/findings-1", self.folder, dirs_exist_ok=True)

    def test_a_stored_sweep_needs_no_more_runs(self):
        words = "sweep drip.ma -t 300ms --seeds 1..3 --csv m.csv --report r.html".split()
        self.assertIn("ran 0 of 3", self.cellwarp(*words, "--resume", "swept").stderr)
        resumed = self.files("m.csv", "r.html")
        self.cellwarp(*words)
        self.assertTrue(resumed == self.files("m.csv", "r.html"))

    def test_a_stored_checkpoint_continues_its_tables(self):
        names = ["s.csv", "outputs.csv", "p.png"] + ["s.nc"] * BUILT_WITH_NETCDF
        words = ("run drip.ma -t 500ms --interval 100ms --series s.csv -o outputs.csv --output-interval 100ms "
                 "--picture p.png").split() + ["--netcdf", "s.nc"] * BUILT_WITH_NETCDF
        self.cellwarp(*words, "--resume", "kept")
        resumed = self.files(*names)
        self.cellwarp(*words)
        self.assertTrue(resumed == self.files(*names))


class Example(SweepTest):
    def test_the_epidemic_keeps_its_people_and_grows_with_beta(self):
        self.cellwarp("sweep", MODELS / "epidemic/epidemic.ma", "--set", "dim=(30,30)", "--set", "seeded=0.01",
                      "--seeds", "1..3", "--vary", "beta=0.01,0.2", "--csv", "m.csv")
        self.assertEqual({int(row["count_0"]) + int(row["count_2"])
                          for row in self.rows()}, {900})
        self.assertEqual([int(row["count_2"]) > 450 for row in self.rows()], [False] * 3 + [True] * 3)


if __name__ == "__main__":
    unittest.main()
