"""Why it rolled back, the critical path, and what a study makes of them."""

import csv
import unittest

from browser import Browser
from program import ProgramTest
from stand_in import stand_in

# Two fronts that start in opposite corners, and meet in the middle.
FRONTS = """[top]
components : land
[land]
type : cell
dim : (24,40)
delay : inertial
defaultDelayTime : 10
border : nowrapped
neighbors : land(-1,0) land(0,-1) land(0,0) land(0,1) land(1,0)
initialValue : 0
initialCellsValue : sparks.val
localTransition : spread
[spread]
rule : 1 { 1000 + randInt(5000) } { (0,0) = 0 and trueCount > 0 }
rule : { (0,0) } 0 { t }
"""
PHOLD = ("phold", "--objects", 32, "--end", 10)
OVERFLOWING = """[...document.querySelectorAll('svg text')].filter(text => {
    const box = text.getBoundingClientRect(), frame = text.ownerSVGElement.getBoundingClientRect();
    return box.left < frame.left || box.right > frame.right || box.bottom > frame.bottom;
}).map(text => text.textContent)"""


class Reports(ProgramTest):
    def fronts(self, sparks="(0,0) = 1\n(23,39) = 1\n"):
        self.write("sparks.val", sparks)
        return "run", self.write("fronts.ma", FRONTS), "--rules", "interpreted"

    def rows(self, name):
        return list(csv.DictReader(self.read(name).splitlines()))

    def test_all_undone_work_is_laid_to_neighbouring_blocks(self):
        stats = self.stats(*self.fronts(), "--block", 8, "--partition", "round-robin", "--window", "1h",
                           "--rollback-report", "why.csv", ranks=2)
        rows = self.rows("why.csv")
        self.assertGreater(stats["work_rolled_back"], 0)
        for rank in stats["per_rank"]:
            self.assertEqual(sum(int(row["work_undone"]) for row in rows if int(row["victim_lp"]) == rank["rank"]),
                             rank["work_rolled_back"])
        for row in (row for row in rows if row["culprit"] != "the kernel"):
            victim, culprit = (map(int, row[name][len("land("):-1].split(",")) for name in ("victim", "culprit"))
            self.assertLessEqual(sum(abs(a - b) for a, b in zip(victim, culprit)), 8, row)

    def test_the_critical_path_is_the_same_however_the_nodes_are_run(self):
        words = (*self.fronts(), "--block", 8, "--critical-path")
        paths = [self.stats(*words, *more, ranks=ranks)["critical_path"]
                 for ranks, more in ((1, ()), (2, ()), (1, ("--emulate", 5, "--balance-period", 3)))]
        self.assertEqual(len({(path["work"], path["length"]) for path in paths}), 1)
        self.assertGreater(paths[0]["parallelism"], 4)
        for path, lps in zip(paths, (1, 2, 5)):
            self.assertTrue(0 < path["speedup_reached"] <= path["speedup_bound"] <= lps, path)

    def test_a_front_along_a_line_has_no_parallelism(self):
        line = (*self.fronts("(0,0) = 1\n"), "--set", "dim=(1,500)", "--block", "1x50", "--critical-path")
        self.assertLess(self.stats(*line, "--emulate", 4)["critical_path"]["speedup_bound"], 1.1)

    def test_both_pages_load_in_a_browser(self):
        model = self.fronts()[1:]
        stats = self.stats("run", *model, "--block", 8, "--emulate", 3, "--critical-path",
                           "--rollback-report", "why.html")
        self.cellwarp("study", *PHOLD, "--lookahead", "--sync", "optimistic,null-message,conservative", "--routing",
                      "direct,master", "--emulate", "2,4", "--repeat", 1)
        with Browser() as browser:
            browser.open(self.folder / "why.html")
            self.assertIn(f"{stats['work_rolled_back']} were undone", browser.text("#totals"))
            self.assertIn("critical path", browser.text("#bound"))
            for figure in ".victims", "#matrix":
                titles = browser.evaluate(
                    f"[...document.querySelectorAll('{figure} .tiles title')].map(title => title.textContent)")
                self.assertEqual(sum(int(title.rpartition(" ")[2]) for title in titles), stats["work_rolled_back"])
            self.assertEqual(browser.evaluate(OVERFLOWING), [])
            browser.open(self.folder / "study.html")
            self.assertEqual(browser.evaluate("document.querySelectorAll('#curves_emulated > svg circle').length"), 8)
            self.assertEqual(browser.evaluate("document.querySelectorAll('#curves_emulated > svg .bound').length"), 1)
            self.assertEqual((browser.errors, browser.evaluate(OVERFLOWING)), ([], []))
        for row in self.rows("study.csv")[1:]:
            reached, bound, lps = (float(row[name]) for name in ("speedup_projected", "speedup_bound", "emulate"))
            self.assertTrue(0 < reached <= bound <= lps, row)

    def test_a_study_marks_what_is_within_the_noise(self):
        stand_in(self, "launcher", """ranks, name = int(words[1]), words[words.index("--scheduler") + 1]
with open(f"{name}{ranks}.count", "a") as count:
    scatter = 1 + count.tell() % 2 / 20
    count.write(".")
report(ranks=ranks, seconds_run=scatter * {"calendar": 1, "heap": 1.01, "scan": 5}[name])""")
        said = self.cellwarp("study", *PHOLD, "--scheduler", "calendar,heap,scan", "--repeat", 4,
                             "--launcher", "./launcher")
        self.assertRegex(said.stdout, r"heap, 1 rank.* ~0\.99x")
        self.assertRegex(said.stdout, r"scan, 1 rank.* 0\.20x")
        self.cellwarp("study", *PHOLD, "--emulate", 2, "--scheduler", "calendar,heap", "--gvt", "mattern,barrier",
                      "--repeat", 1, "--csv", "exact.csv")
        ties = {row["combination"]: row["within_noise_of"] for row in self.rows("exact.csv") if row["within_noise_of"]}
        self.assertEqual(ties, {"optimistic, gvt mattern, heap, emulate 2":
                                "optimistic, gvt mattern, calendar, emulate 2"})


if __name__ == "__main__":
    unittest.main()
