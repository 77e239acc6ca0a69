"""cellwarp view, and its page in a real browser."""

import unittest

from browser import Browser
from program import ProgramTest
from small_spaces import STACK, model, still, wave


class CommandTest(ProgramTest):
    def test_a_run_and_its_logs_give_one_page(self):
        self.write("m.ma", STACK)
        self.cellwarp("run", "m.ma", "-lrun.log.gz", "--view", "direct.html")
        self.cellwarp("run", "m.ma", "-lold.log", "--log-format=classic")
        for words, page, ranks in (("m.ma", "m.html", 2), ("-mm.ma -o a.html", "a.html", 1),
                                   ("run.log.gz", "run.html", 2), ("old.log m.ma", "old.html", 1),
                                   ("m.ma -l old.log --view b.html", "b.html", 1)):
            with self.subTest(words):
                self.cellwarp("view", *words.split(), ranks=ranks)
                self.assertTrue(self.read(page) == self.read("direct.html"))

    def test_the_stop_time_holds_for_a_log_too(self):
        self.write("m.ma", wave(2, 9))
        self.cellwarp("run", "m.ma", "-lrun.log")
        for source in ("m.ma", "run.log"):
            self.cellwarp("view", source, "-t", "450ms", "--interval", "200ms")
        self.assertTrue(self.read("m.html") == self.read("run.html"))
        self.assertIn('"times":["00:00:00:000","00:00:00:200","00:00:00:400","00:00:00:450"]', self.read("m.html"))

    def test_nothing_else_is_overwritten(self):
        self.write("m.ma", wave(1, 2))
        self.cellwarp("view", "m.ma")
        self.cellwarp("view", "m.ma")
        self.cellwarp("run", "m.ma", "-lrun.log")
        self.write("m.html", "my notes")
        before = {name: self.read(name) for name in ("m.ma", "m.html", "run.log")}
        for words in ("m.ma", "m.ma -o m.ma", "run.log -o run.log", "run.log m.ma -o m.ma"):
            self.cellwarp("view", *words.split(), status=1)
        self.assertEqual({name: self.read(name) for name in before}, before)

    def test_wrong_calls(self):
        for words, complaint in (("", "name a model"), ("a.log b.log", "both a.log and b.log"),
                                 ("a.log --seed 1", "seed")):
            self.assertIn(complaint, self.cellwarp("view", *words.split(), status=2).stderr)


class PageTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def show(self, text, *options, name="m.ma"):
        self.write(name, text)
        self.cellwarp("view", name, "-o", "page.html", *options)
        self.browser.open(self.folder / "page.html")
        self.browser.wait_until("!document.getElementById('readout').textContent.startsWith('Loading')")

    def tearDown(self):
        self.assertEqual(self.browser.errors, [])
        self.assertEqual([url for url in self.browser.requests if not url.startswith("data:")],
                         [(self.folder / "page.html").resolve().as_uri()])

    def point(self, across, down):
        self.browser.hover("#map", across, down)
        return self.browser.text("#readout")

    def pixel(self, x, y):
        return self.browser.evaluate(
            f"[...document.getElementById('map').getContext('2d').getImageData({x}, {y}, 1, 1).data]")

    def test_scrub_hover_and_colours(self):
        self.write("my.pal", "[0;1] 1 2 3\n[1;9] 200 100 50\n")
        self.show(wave(2, 4), "--palette", "my.pal")
        self.browser.choose("#frame", 0)
        self.assertEqual((self.point(0.6, 0.9), self.pixel(2, 1)), ("wave(1,2) = 0", [1, 2, 3, 255]))
        self.browser.choose("#frame", 3)
        self.assertEqual(self.browser.text("#time"), "00:00:00:300")
        self.assertEqual((self.browser.text("#readout"), self.pixel(2, 1)), ("wave(1,2) = 3", [200, 100, 50, 255]))
        self.assertEqual(self.browser.text("#legend"), "0 to 11 to 9")
        self.browser.call("Input.dispatchKeyEvent", type="keyDown", key="ArrowLeft")
        self.assertEqual(self.browser.text("#readout"), "wave(1,2) = 0")

    def test_play_runs_to_the_end(self):
        self.show(wave(2, 4))
        self.browser.click("#play")
        self.browser.wait_until("document.getElementById('play').textContent === 'Play'")
        self.assertEqual(self.browser.text("#time"), "00:00:00:400")

    def test_ports_and_planes(self):
        self.show(STACK, "--plane", 1)
        self.browser.choose("#frame", 1)
        self.assertEqual(self.point(0.9, 0.9), "stack(1,2,1) = 2")
        self.browser.choose("#port", "wet")
        self.assertEqual(self.point(0.9, 0.9), "stack(1,2,1) = 112")
        self.browser.choose("#plane", 0)
        self.assertEqual(self.point(0.5, 0.9), "stack(1,1,0) = 11")

    def test_values_are_exact(self):
        self.write("start.val", "(0,0) = 0.30000000000000004\n(0,1) = ?\n")
        self.show(still("g", (1, 2), "initialCellsValue : start.val"))
        self.assertEqual([self.point(0.1, 0.5), self.point(0.9, 0.5)], ["g(0,0) = 0.30000000000000004", "g(0,1) = ?"])

    def test_the_legend_tells_close_values_apart(self):
        self.write("start.val", "(0,0) = 0.9913931\n(0,1) = 0.9913932\n")
        self.show(still("g", (1, 2), "initialCellsValue : start.val"))
        self.assertEqual(self.browser.text("#legend"), "0.9913931" "0.9913932")

    def test_a_large_run_is_sampled_and_rounded_and_says_so(self):
        text = model("g", (400, 400), ["{ (0,0) + 1 / 3 } 1 { cellPos(0) = 398 }", "{ } 0 { t }"])
        self.show(text, "-t", "110ms", "--picture-size", 200)
        self.browser.choose("#frame", 110)
        self.assertEqual(self.point(0.502, 0.998), "g(398,200) = 36.666667")
        self.assertEqual(self.browser.text("#about"),
                         "400 \u00d7 400 cells, 111 frames, one row and column in 2 shown, values to 8 digits")

    def test_it_opens_on_a_frame_that_shows_something(self):
        self.show(wave(2, 4))
        self.assertEqual(self.browser.text("#time"), "00:00:00:400")
        self.show(model("g", (1, 4), ["{ 1 - (0,0) } 100 { cellPos(1) = 0 and time < 150 }", "{ } 0 { t }"]))
        self.assertEqual((self.browser.text("#time"), self.point(0.1, 0.5)), ("00:00:00:100", "g(0,0) = 1"))
        # At the end every cell has a shade of its own, but the eye cannot tell them apart.
        self.show(model("g", (1, 16), ["{ if(cellPos(1) < 5, 250, 1) } 100 { time = 0 }",
                                       "{ 1 + cellPos(1) } 100 { t }"]), "--scale=linear")
        self.assertEqual(self.browser.text("#time"), "00:00:00:100")

    def test_zooming_reaches_every_cell_of_the_last_frame(self):
        self.show(model("g", (600, 600), ["{ ~x := 1000 * cellPos(0) + cellPos(1); } 100 { t }"], "neighborPorts : x"))
        self.assertIn("one row and column in 2 of other ports, all in the last frame", self.browser.text("#about"))
        for _ in range(6):
            self.browser.click("#zoom-in")
        cells = []
        for across in 0.55, 0.65:
            self.browser.hover(".window", across, 0.65)
            cells.append(self.browser.text("#readout"))
        self.assertEqual(cells, ["g(301,300) = 301300", "g(301,301) = 301301"])

    def test_a_front_keeps_every_cell_in_every_frame_across_a_checkpoint(self):
        # The frames of every second row and column hold nothing of row 1.
        self.show(model("g", (2, 514), ["{ (0,0) + 1 + cellPos(0) / 3 } 3600000 { cellPos(1) < 2 }",
                                        "{ } 0 { t }"]), "-t", "3h")
        self.assertEqual(self.browser.text("#about"), "2 \u00d7 514 cells, 4 frames, every cell shown")
        for frame in 3, 1, 0, 2:
            self.browser.choose("#frame", frame)
            self.assertEqual(self.browser.text("#elapsed"), f"{frame}.00 h")
            place, value = self.point(1.5 / 514, 0.9).split(" = ")
            self.assertEqual(place, "g(1,1)")
            self.assertAlmostEqual(float(value), frame * 4 / 3)
            self.assertEqual(self.pixel(1, 1) == self.pixel(2, 1), frame == 0)
        self.cellwarp("run", "m.ma", "-t", "1h", "--view", "parts.html", "--checkpoint", "kept")
        self.cellwarp("run", "m.ma", "-t", "3h", "--view", "parts.html", "--resume", "kept", ranks=2)
        self.assertTrue(self.read("parts.html") == self.read("page.html"))

    def test_planes_stand_side_by_side_above_their_series(self):
        self.show(STACK, "--port", "wet")
        first, second = self.browser.evaluate(
            "[...document.querySelectorAll('canvas')].map((each) => each.getBoundingClientRect().toJSON())")
        self.assertEqual(first["top"], second["top"])
        self.assertLess(first["right"], second["left"])
        self.browser.hover("section:nth-child(2) canvas", 0.9, 0.9)
        self.assertEqual(self.browser.text("#readout"), "stack(1,2,1) = 112")
        self.assertGreater(self.browser.evaluate("document.querySelector('.plot').getBoundingClientRect().top"),
                           first["bottom"])

    def test_the_series_counts_named_values(self):
        keys = "valueName : 0 <b>Dry\nvalueName : 1..9 wet\ncellSize : 500\nmarker : (0,1) Old well"
        self.show(wave(2, 4).replace("initialValue", keys + "\ninitialValue"))
        curves = self.browser.evaluate("[...knownSeries.values()][0].curves.map((each) => [each.label, each.values])")
        self.assertEqual(curves, [["<b>Dry", [8, 6, 4, 2, 0]], ["wet", [0, 2, 4, 6, 8]]])
        self.assertEqual(self.browser.evaluate("document.querySelectorAll('.curve').length"), 2)
        self.assertEqual([self.point(0.1, 0.1), self.browser.text(".marker"), self.browser.text(".scale")],
                         ["wave(0,0) = 1 (wet)", "Old well", "500 m"])

    def test_names_stay_text(self):
        name = "</script><b>&amp;\"'\\\u00e9<!--"
        self.show(f"0 / L / Y / 0:0:0:0 / {name}(0,0)(02) / out_{name} / 1 / g(01)\n", name="odd.log")
        self.browser.choose("#port", name)
        self.assertEqual(self.point(0.5, 0.5), name + "(0,0) = 1")
        self.assertEqual(self.browser.text("#name"), name)


if __name__ == "__main__":
    unittest.main()
