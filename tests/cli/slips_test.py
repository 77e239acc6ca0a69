"""Ordinary slips are refused or warned of, at the place where they were made."""

import csv
import unittest

from maps import MapTest, needs_gdal
from program import ProgramTest
from small_spaces import STACK, model, still, wave

HEAT = model("g", (4, 4), ["{ ~heat := cellPos(0) + time; } 100 { t }"], "neighborPorts : cold heat")


class Slips(ProgramTest):
    def run_model(self, text, *words, **options):
        self.write("m.ma", text)
        return self.cellwarp("run", "m.ma", "-t", "300ms", "--quiet", *words, **options).stderr

    def warnings(self, text, *words):
        self.write("m.ma", text)
        return [line for line in self.cellwarp("check", "m.ma", *words).stderr.splitlines() if "warning" in line]


class ModelFiles(Slips):
    def assert_only_warning(self, text, line, said):
        number = text.splitlines().index(line) + 1
        self.assertEqual([each.split(": warning: ") for each in self.warnings(text)], [[f"m.ma:{number}:1", said]])

    def test_a_key_without_its_colon(self):
        for line in "rule 1 1 { t }", "RULE{ 1 } 1 { t }", "rule = 1 1 { t }":
            self.assert_only_warning(wave(2, 2).replace("[wave-rules]\n", f"[wave-rules]\n{line}\n"), line,
                                     "'rule' needs a colon; this rule is ignored")
        self.assertIn("m.ma:5:1: warning: 'stateValues' needs a colon; this key is ignored",
                      self.warnings(still("g", (2, 2)).replace("dim :", "stateValues 1\ndim :")))

    def test_a_comment_of_another_language(self):
        for mark in "#", "//", ";":
            line = f"{mark} rule : 1 1 {{ t }}"
            self.assert_only_warning(wave(2, 2).replace("[wave-rules]\n", f"[wave-rules]\n{line}\n"), line,
                                     f"'{mark}' does not start a comment; use %")

    def test_text_before_the_first_key(self):
        self.assert_only_warning(wave(2, 2).replace("[wave-rules]\n", "[wave-rules]\nthe front\n"), "the front",
                                 "this text is ignored: it comes before the first key of [wave-rules]")

    def test_a_commented_line_of_a_data_file(self):
        for key in "initialCellsValue", "initialVariablesValue":
            for mark, count in ("# ", 1), ("//", 1), ("REM ", 1), ("g", 0):
                self.write("a.val", f"(0,0) = 1\n{mark}(0,1) = 2\n")
                said = self.warnings(still("g", (1, 2), f"stateVariables : v\nstateValues : 0\n{key} : a.val"))
                self.assertEqual([each.startswith("a.val:2:1: warning: this line still sets") for each in said],
                                 [True] * count)
        self.write("a.ev", "# time of rain\n1s rain 2\n")
        self.assertIn("a.ev:1:1: '#' does not start a comment", self.run_model(wave(1, 1), "-ea.ev", status=1))


@needs_gdal
class Rasters(MapTest):
    def test_check_finds_a_value_that_the_cells_would_refuse(self):
        self.write("m.ma", "[top]\ncomponents : land\n[land]\ntype : cell\nlocalTransition : @Wildfire\n")
        for code, status in (1, 0), (77, 1):
            self.grid("fuel.asc", [[1, 1, 1, 1, 1]] * 4 + [[1, 1, 1, 1, code]])
            said = self.cellwarp("check", "m.ma", "--layer", "fuel=fuel.asc", status=status).stderr
            self.assertEqual("unknown fuel code 77" in said, status == 1)


class CommandLine(Slips):
    def test_a_value_that_is_dropped(self):
        self.assertIn("the earlier setting 'initialValue=1' is dropped",
                      self.run_model(wave(1, 1), "--set", "initialValue=1", "--set", "wave.INITIALVALUE=2"))
        self.assertIn("'1' is ignored and '2' is used", self.run_model(wave(1, 1), "--seed=1", "--seed=2"))
        self.assertIn("'b.log' is ignored and 'a.log' is used", self.run_model(wave(1, 1), "-la.log", "-lb.log"))
        self.assertEqual(self.run_model(wave(1, 1), "--set", "initialValue=1", "--set", "border=wrapped"), "")

    def test_an_extension_that_cannot_be_honoured(self):
        for option, name in (("--log", "a.csv"), ("--log", "a.CSV.gz"), ("--log", "a.zip"), ("--output", "a.xlsx"),
                             ("--final", "a.tif"), ("--final", "a.val.gz"), ("--geotiff", "a.asc"),
                             ("--first-change", "a.dat"), ("--stats", "a.csv"), ("--trace", "a.html"),
                             ("--view", "a.png"), ("--placement", "a.json")):
            self.assertIn(f"{option} writes", self.run_model(wave(1, 1), option, name, status=1))
            self.assertFalse((self.folder / name).exists())
        self.assertIn("--csv writes CSV", self.cellwarp("study", "m.ma", "--csv", "a.xlsx", status=2).stderr)
        self.assertEqual(self.run_model(wave(1, 1), "-la.log01.gz", "-oa.txt", "--final=a.state", "--stats=a"), "")

    def test_the_final_state_as_csv(self):
        expected = [["time", "row", "column", "coordinate3", "port", "value"]]
        expected += [["0.1", str(r), str(c), str(p), port, str(p + 1 if port == "out" else 100 * p + 10 * r + c)]
                     for port in ("out", "wet") for r in range(2) for c in range(3) for p in range(2)]
        for ranks in 1, 2:
            self.run_model(STACK, "--final", "end.CSV", ranks=ranks)
            self.assertEqual(list(csv.reader(self.read("end.CSV").splitlines())), expected)
        self.assertEqual([path.name for path in self.folder.glob("end*")], ["end.CSV"])

    def test_pictures_of_a_port_that_never_changes(self):
        for words, ranks in (("--picture", "a.png"), 2), (("--view", "a.html"), 1), (("--frames", "frames"), 1):
            self.assertEqual(self.run_model(HEAT, *words, ranks=ranks).count("so the pictures show the port heat;"), 1)
        self.assertEqual(self.run_model(HEAT, "--picture", "a.png", "--port", "heat"), "")
        self.assertEqual(self.run_model(STACK, "--picture", "a.png"), "")

    def test_the_rollback_check_says_what_it_did(self):
        said = self.cellwarp("phold", "--objects", 4, "--end", 9, "--check-rollback").stderr
        stats = self.stats("phold", "--objects", 4, "--end", 9, "--check-rollback")
        self.assertIn(f"undid and repeated {stats['slices_checked']} slices; none differed", said)
        self.assertEqual(stats["slices_checked"], stats["events_committed"])

    def test_no_output_replaces_part_of_a_checkpoint(self):
        self.run_model(wave(2, 9), "--checkpoint", "kept", "--frames", "frames")
        (self.folder / "link").symlink_to("kept/checkpoint-000001/part-0")
        before = {path: path.read_bytes() for path in self.folder.glob("kept/**/*") if path.is_file()}
        for words in (("--final", "kept/checkpoint-000001/manifest"), ("-l", "link"),
                      ("--resume", "kept", "--stats", "kept/film-0")):
            self.assertIn("choose another name", self.run_model(wave(2, 9), *words, status=1))
        self.assertEqual({path: path.read_bytes() for path in before}, before)
        self.run_model(wave(2, 9), "--resume", "kept", "--final", "kept/end.val")


if __name__ == "__main__":
    unittest.main()
