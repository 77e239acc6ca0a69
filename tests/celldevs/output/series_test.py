"""--series, --output-interval, and the queries of the C interface."""

import csv
import math
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from program import PROGRAM, ProgramTest
from small_spaces import STACK, model, space, wave

NOISE = model("noise", (30, 41), ["{ normal(0, 1) * power(10, randInt(30) - 15) } 100 { t }"])
QUEUE = """[top]
components : jobs@Generator
out : out
link : out@jobs out
[jobs]
distribution : constant
value : 3
"""


class SeriesTest(ProgramTest):
    def rows(self, name="s.csv"):
        return list(csv.DictReader(self.read(name).splitlines()))

    def series(self, text, *words, **options):
        self.write("m.ma", text)
        self.cellwarp("run", "m.ma", "--series", "s.csv", *words, **options)
        return self.rows()

    def test_a_wave_has_the_sums_of_its_closed_form(self):
        rows = self.series(wave(3, 12), "--interval", "250ms")
        self.assertEqual([float(row["seconds"]) for row in rows], [0, 0.25, 0.5, 0.75, 1, 1.2])
        for row, done in zip(rows, (0, 2, 5, 7, 10, 12)):
            total = 3 * done * (done + 1) // 2
            self.assertEqual([row[key] for key in ("space", "port", "count", "sum", "min", "max")],
                             ["wave", "out", "36", str(total), str(done // 12), str(done)])
            self.assertEqual(float(row["mean"]), total / 36)
            self.assertEqual([int(row[f"count_{value}"]) for value in range(13)],
                             [3 * (12 - done)] + [3] * done + [0] * (12 - done))

    def test_rows_go_on_to_the_stop_time(self):
        rows = self.series(wave(1, 3), "--interval", "1s", "-t", "3500ms", "--animation", "a.png")
        self.assertEqual([(row["seconds"], row["sum"]) for row in rows],
                         [("0", "0"), ("1", "6"), ("2", "6"), ("3", "6"), ("3.5", "6")])

    def test_the_default_interval_grows_with_the_run(self):
        rows = self.series(wave(1, 3000, delay=7))
        self.assertEqual([(float(row["seconds"]), int(row["max"])) for row in rows],
                         [(step / 2, step * 500 // 7) for step in range(43)])
        self.assertEqual(len(rows[0]), 8)

    def test_sums_are_exact_on_any_partition(self):
        last = self.series(NOISE, "-t", "300ms", "--interval", "100ms", "--final", "end.val")[-1]
        values = [float(text) for text in re.findall(r"= *(\S+)", self.read("end.val"))]
        self.assertNotEqual(sum(values), math.fsum(values))
        self.assertEqual([float(last[key]) for key in ("sum", "min", "max")],
                         [math.fsum(values), min(values), max(values)])
        alone = self.read("s.csv")
        for ranks, more in (3, "--partition round-robin --block 3"), (1, "--emulate 5 --block 7"):
            self.series(NOISE, "-t", "300ms", "--interval", "100ms", *more.split(), ranks=ranks)
            self.assertEqual(self.read("s.csv"), alone)

    def test_cells_that_are_kept_as_codes_are_counted(self):
        rules = ["3 100 { (0,-1) = 7 and random < 0.7 }", "? 100 { (0,0) = 3 }", "7 100 { (0,0) = 5 }", "{ } 0 { t }"]
        self.write("g.val", "".join(f"({r},{c}) = 5\n" for r in range(45) for c in range(r % 3, 131, 4)))
        text = model("g", (45, 131), rules, "initialCellsValue : g.val", neighbors=[(0, -1)], initial="2")
        for ranks, more in (1, "--rules compiled"), (2, "--rules compiled --block 8x50"):
            last = self.series(text, "-t", "300ms", "--final", "end.val", *more.split(), ranks=ranks)[-1]
            values = re.findall(r"= *(\S+)", self.read("end.val"))
            self.assertEqual([int(last[key]) for key in ("count_2", "count_3", "count_7", "count")],
                             [*map(values.count, "237"), 45 * 131 - values.count("?")])
            self.assertGreater(values.count("?"), 50)
        self.assertIn("can be kept in 4 bits", self.cellwarp("check", "m.ma").stdout)

    def test_every_space_and_port_has_rows_and_names_stay_text(self):
        odd = space('=a"b', (2, 20), ["? 100 { cellPos(1) = 3 }", "{ (0,0) } 100 { t }"], initial="2")
        void = space("void", (1, 1), ["{ } 0 { t }"], initial="?")
        rows = self.series(STACK.replace("components : stack", 'components : stack =a"b void') + odd + void,
                           "--interval", "1s", ranks=2)[-4:]
        self.assertEqual([[row[key] for key in ("space", "port", "count", "sum", "mean", "count_2")] for row in rows],
                         [["stack", "out", "12", "18", "1.5", "6"], ["stack", "wet", "12", "672", "56", "1"],
                          ["'=a\"b", "out", "38", "76", "2", "38"], ["void", "out", "0", "0", "", "0"]])

    def test_a_resumed_run_writes_the_same_file(self):
        self.series(wave(2, 30), "--view", "whole.html")
        whole = self.read("s.csv")
        self.series(wave(2, 30), "-t", "1234ms", "--checkpoint", "kept", "--view", "v.html", ranks=2)
        self.series(wave(2, 30), "--resume", "kept", "--view", "v.html")
        self.assertEqual(self.read("s.csv"), whole)
        self.assertTrue(self.read("v.html") == self.read("whole.html"))
        words = "run m.ma --resume kept --interval 1s --series".split()
        self.assertIn("another --interval", self.cellwarp(*words, "s.csv", status=1).stderr)
        self.assertEqual(self.read("s.csv"), whole)
        self.assertIn("rest.csv starts at", self.cellwarp(*words, "rest.csv").stderr)
        self.assertEqual([row["max"] for row in self.rows("rest.csv")], ["12", "20", "30"])

    def test_wrong_calls(self):
        self.write("m.ma", wave(1, 2))
        self.write("q.ma", QUEUE)
        for words, status, complaint in [
                ("m.ma --series m.ma", 1, "would overwrite"), ("m.ma --series s.json", 1, "should end in .csv"),
                ("m.ma --series s.csv --interval 0s", 2, "more than 0"), ("q.ma --series s.csv", 1, "no cell space"),
                ("q.ma -o o.out --output-interval 1s", 2, "without -o FILE.csv"),
                ("q.ma -o o.csv --interval 1s", 2, "--output-interval")]:
            self.assertIn(complaint, self.cellwarp("run", *words.split(), status=status).stderr)

    def test_sampled_outputs_hold_the_last_event(self):
        self.write("q.ma", QUEUE)
        self.cellwarp(*"run q.ma -t 21s -o events.csv".split())
        events = [(float(row["seconds"]), row["value"]) for row in self.rows("events.csv")]
        self.assertGreater(len(events), 5)
        words = "run q.ma -o o.csv --output-interval 2s -t".split()
        self.cellwarp(*words, "9s", "--checkpoint", "kept", ranks=2)
        self.cellwarp(*words, "21s", "--resume", "kept")
        self.assertEqual([(float(row["seconds"]), row["value"]) for row in self.rows("o.csv")],
                         [(now, [value for time, value in events if time <= now][-1])
                          for now in [*range(0, 21, 2), 21] if now >= events[0][0]])
        self.write("o.csv", "mine")
        self.assertIn("cannot continue", self.cellwarp(*words, "21s", "--resume", "kept", status=1).stderr)
        self.assertEqual(self.read("o.csv"), "mine")

    def test_queries_from_c(self):
        user = Path(PROGRAM).parent / "tests/celldevs/output/query_user"
        path = self.write("m.ma", wave(3, 6))
        expected = [1, 0, sum(cell * (cell % 6 + 1) for cell in range(18)), 4, 5, 10, 11, 16, 17]
        for launcher in [], [shutil.which("mpiexec"), "-n", "3"]:
            said = subprocess.check_output([*launcher, user, path], text=True, stdin=subprocess.DEVNULL, timeout=300)
            self.assertEqual(list(map(int, said.split())), expected)


if __name__ == "__main__":
    unittest.main()
