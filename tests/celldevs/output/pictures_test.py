"""Pictures, frames and animations straight from a run."""

import shutil
import unittest

from png_reader import read_animation, read_picture, size_of
from program import SOURCE, ProgramTest
from small_spaces import STACK, model, space, still, wave

BACKGROUND = (246, 244, 238)
RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)


def lightness(colour):
    """CIE L*, which the ramps were not built from."""
    linear = [part / 255 / 12.92 if part <= 10 else ((part / 255 + 0.055) / 1.055) ** 2.4 for part in colour]
    return 116 * (0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]) ** (1 / 3) - 16


def bare(side):
    return "--no-legend", "--picture-size", side


class PictureTest(ProgramTest):
    def run_model(self, text, *options, **how):
        self.write("m.ma", text)
        return self.cellwarp("run", "m.ma", "--rules=interpreted", *options, **how)

    def picture(self, text, *options):
        self.run_model(text, "--picture", "p.png", *options)
        return read_picture(self.folder / "p.png")

    def colours(self, values, *options):
        text = still("g", (1, len(values)), "initialRow : 0 " + " ".join(map(str, values)))
        return self.picture(text, *bare(len(values)), *options)[0]

    def frames(self, folder="f"):
        return [read_picture(path) for path in sorted((self.folder / folder).iterdir())]

    def fronts(self):
        """How far the wave has come in each frame."""
        return [len(rows[0]) - rows[0].count(BACKGROUND) for rows in self.frames()]


class ColourTest(PictureTest):
    def test_ramps_darken_evenly(self):
        for ramp in ("heat", "water", "grey"):
            shades = [lightness(colour) for colour in self.colours(range(1, 21), "--palette", ramp)]
            mean = (shades[0] - shades[-1]) / 19
            self.assertGreater(mean, 3)
            for lighter, darker in zip(shades, shades[1:]):
                self.assertAlmostEqual((lighter - darker) / mean, 1, delta=0.35, msg=ramp)

    def test_zero_and_undefined_stand_apart(self):
        for values in (range(1, 30), [1], [-1, 1e6]):
            zero, undefined, *others = self.colours([0, "?", *values])
            self.assertEqual(zero, BACKGROUND)
            self.assertEqual(len({zero, undefined, *others}), 2 + len(values))

    def test_a_long_tail_gets_a_logarithmic_scale(self):
        powers = [1.5 ** k for k in range(20)]
        self.assertEqual(self.colours(powers), self.colours(range(1, 21)))
        self.assertLess(len(set(self.colours(powers, "--scale", "linear"))), 15)

    def test_a_range_clamps(self):
        low, also_low, middle, high, also_high = self.colours([1, 10, 15, 20, 99], "--range", "10,20")
        self.assertEqual((low, high), (also_low, also_high))
        self.assertGreater(lightness(low), lightness(middle))
        self.assertGreater(lightness(middle), lightness(high))

    def test_a_palette(self):
        self.write("my.pal", "[0;1] 255 0 0\n[1;2] 0 255 0\n[5;6] 150 160 170\n")
        *covered, undefined = self.colours([0, 0.5, 1, 3, 5, "?"], "--palette", "my.pal")
        self.assertEqual(covered, [RED, RED, GREEN, BACKGROUND, (150, 160, 170)])
        self.assertNotIn(undefined, covered)

    def test_extreme_values_get_a_legend(self):
        for values in (["?"], ["-inf", "inf", *range(20)], [k * 1e307 for k in range(-9, 9)],
                       [k * 5e-324 for k in range(20)], [1 + k * 2 ** -52 for k in range(20)]):
            self.write("start.val", "".join(f"(0,{column}) = {value}\n" for column, value in enumerate(values)))
            for scale in ("auto", "log"):
                self.run_model(still("g", (1, len(values)), "initialCellsValue : start.val"), "--picture", "p.png",
                               "--scale", scale)
                self.assertLess(size_of(self.folder / "p.png")[0], 1200)

    def test_relief_lights_the_slope_that_faces_left(self):
        ridge = model("g", (1, 9), ["{ ~height := 4 - abs(cellPos(1) - 4); } 1 { t }"], "neighborPorts : height")
        row = self.picture(ridge, *bare(9), "--relief", "height", "--port", "out")[0]
        self.assertTrue(row[2] > row[4] > row[6], row)


class SubjectTest(PictureTest):
    def test_small_spaces_grow_and_large_ones_are_sampled(self):
        self.write("my.pal", "[1;2] 255 0 0\n[2;4] 0 255 0\n[4;9] 0 0 255\n")
        self.assertEqual(self.picture(wave(1, 2), *bare(5), "--palette=my.pal"), [[RED, RED, GREEN, GREEN]] * 2)
        self.assertEqual(self.picture(wave(4, 8), *bare(3), "--palette=my.pal"), [[RED, BLUE, BLUE]] * 2)

    def test_space_port_and_plane(self):
        self.write("my.pal", "[0;100] 255 0 0\n[100;111] 0 255 0\n[111;200] 0 0 255\n")
        text = STACK.replace("components : stack", "components : pond stack") + space("pond", (1, 1), ["7 1 { t }"])
        self.assertEqual(self.picture(text, *bare(3), "--palette=my.pal", "--space=Stack", "--port=wet", "--plane=1"),
                         [[GREEN] * 3, [GREEN, BLUE, BLUE]])

    def test_time_of_first_change(self):
        self.write("my.pal", "[0.1;0.15] 255 0 0\n[0.15;0.25] 0 255 0\n")
        self.assertEqual(self.picture(wave(1, 2), *bare(2), "--palette=my.pal", "--port=first-change"), [[RED, GREEN]])

    def test_the_legend_shows_the_colours_in_use(self):
        self.write("my.pal", "[1;2] 255 0 0\n[2;3] 0 255 0\n[3;4] 0 0 255\n")
        rows = self.picture(wave(2, 2), "--picture-size", 40, "--palette=my.pal")
        beside_map = {colour for row in rows for colour in row[60:]}
        self.assertEqual(beside_map & {RED, GREEN, BLUE}, {RED, GREEN})

    def test_named_values_have_their_colours(self):
        text = wave(1, 3).replace("initialValue", "valueName : 1 low (255,0,0)\nvalueName : 2..4 high (0,0,255)\n"
                                  "initialValue")
        self.assertEqual(self.picture(text, *bare(3)), [[RED, BLUE, BLUE]])

    def test_a_map_has_its_marker_and_a_true_scale_bar(self):
        rows = self.picture(still("g", (10, 20), "cellSize : 30\nmarker : (4,12) well"), "--picture-size", 400)
        top = next(y for y, row in enumerate(rows) if row.count(BACKGROUND) >= 400)
        left = rows[top].index(BACKGROUND)
        ring = [(x - left, y - top) for y, row in enumerate(rows) for x in range(left + 400) if row[x] == (0, 0, 0)]
        self.assertEqual([sum(each) / len(ring) for each in zip(*ring)], [12.5 * 20, 4.5 * 20])
        bar = max(row[:left + 70].count((40, 44, 52)) for row in rows[top + 200:])
        self.assertEqual(bar, round(100 / 30 * 20))

    def test_without_a_port_the_first_that_changes_is_drawn(self):
        text = model("g", (1, 4), ["{ ~fixed := cellPos(1); ~front := 0; } 0 { time = 0 and (0,0)~fixed = 7 }",
                                   "{ ~front := 1; } { 100 * cellPos(1) + 100 } { cellPos(1) < 3 }", "{ } 0 { t }"],
                     "neighborPorts : fixed front", initial="7")
        files = []
        for more in ["--port=front"], [], ["-t", "150ms", "--checkpoint=kept"], ["--resume=kept"]:
            self.run_model(text, "--picture=p.png", "--animation=a.png", "--view=v.html", "--picture-size=8", *more)
            files.append([(self.folder / name).read_bytes() for name in ("p.png", "a.png", "v.html")])
        self.assertTrue(files[0] == files[1] == files[3] != files[2])
        self.assertEqual(len(read_animation(self.folder / "a.png")), 4)


class FilmTest(PictureTest):
    def test_a_frame_for_each_interval_and_the_end(self):
        self.run_model(wave(1, 4), *bare(4), "--frames", "f", "--interval", "70ms")
        self.assertEqual(self.fronts(), [0, 0, 1, 2, 2, 3, 4])

    def test_by_default_a_frame_for_each_change(self):
        self.run_model(wave(1, 4, delay=3600000), *bare(4), "--frames", "f", "-t", "1000h")
        self.assertEqual(self.fronts(), [0, 1, 2, 3, 4])

    def test_a_long_run_is_thinned_evenly(self):
        self.run_model(wave(1, 1500), *bare(1500), "--frames", "f")
        self.assertEqual(self.fronts(), list(range(0, 1501, 10)))

    def test_the_animation_shows_the_frames(self):
        self.run_model(wave(2, 3), "--picture-size=30", "--frames=f", "--animation=a.png", "--frame-rate=5")
        frames, seconds = zip(*read_animation(self.folder / "a.png"))
        self.assertTrue(list(frames) == self.frames())
        self.assertEqual(seconds, (0.2, 0.2, 0.2, 2))
        self.assertTrue(read_picture(self.folder / "a.png") == [[(*pixel, 255) for pixel in row] for row in frames[-1]])

    def test_the_last_frame_is_the_picture(self):
        rules = ["{ if(random < 0.2, ?, randInt(3)) } 100 { random < 0.5 }", "{ (0,0) } 100 { t }"]
        self.run_model(model("g", (7, 9), rules, neighbors=[(0, 1), (1, 0)]), "-t", "1s", *bare(18), "--range=0,3",
                       "--animation=a.png", "--picture=p.png")
        frames = [rows for rows, _ in read_animation(self.folder / "a.png")]
        self.assertGreater(len(frames), 5)
        self.assertTrue(frames[-1] == read_picture(self.folder / "p.png"))

    def test_frames_without_a_change_are_valid(self):
        self.run_model(wave(1, 1), *bare(2), "--animation=a.png", "--interval=50ms")
        self.assertEqual([rows[0][0] == BACKGROUND for rows, _ in read_animation(self.folder / "a.png")],
                         [True, True, False])

    def test_the_same_on_any_number_of_ranks(self):
        rules = ["{ time + 1 } { 1 + 300 * random } { (0,0) = 0 and (cellPos(1) = 0 or (0,-1) > 0 or (1,0) > 0) }",
                 "{ } 0 { t }"]
        text = model("g", (20, 30), rules, neighbors=[(0, -1), (1, 0)]).replace("transport", "inertial")
        results = []
        for ranks, more in ((1, []), (3, []), (1, ["--emulate=5"])):
            self.run_model(text, "--picture=p.png", "--animation=a.png", "--view=v.html", "--picture-size=15", *more,
                           ranks=ranks)
            results.append([(self.folder / name).read_bytes() for name in ("p.png", "a.png", "v.html")])
        self.assertTrue(results[0] == results[1] == results[2])

    def test_frames_left_from_a_longer_run_are_pointed_out(self):
        self.run_model(wave(1, 3), *bare(3), "--frames=f")
        self.assertIn("frame-00003.png and the frames after", self.run_model(wave(1, 2), *bare(2), "--frames=f").stderr)


class ResumeTest(PictureTest):
    def film(self, name, *options, **how):
        done = self.run_model(wave(2, 6), "--picture-size=12", f"--frames={name}", f"--animation={name}.png",
                              f"--view={name}.html", *options, **how)
        self.complaints = done.stderr
        paths = (self.folder / f"{name}.png", self.folder / f"{name}.html", *sorted((self.folder / name).iterdir()))
        return [path.read_bytes() for path in paths]

    def test_legs_draw_what_an_unbroken_run_does(self):
        for name, options in (("auto", []), ("fine", ["--interval=30ms"]), ("coarse", ["--interval=250ms"])):
            whole = self.film(f"whole-{name}", *options)
            legs = (name, *options, "--checkpoint", f"kept-{name}")
            self.film(*legs, "-t", "130ms", ranks=2)
            for stop in (["-t", "170ms"], ["-t", "400ms"], []):
                resumed = self.film(*legs, "--resume", f"kept-{name}", *stop)
            self.assertTrue(resumed == whole, name)
            self.assertTrue(self.film(*legs, "--resume", f"kept-{name}", ranks=2) == whole, f"{name}, once finished")

    def test_the_checkpoint_before_has_its_frames_too(self):
        # As after SIGKILL, the first leg's own pictures are not there to help.
        self.film("lost", "-t", "400ms", "--checkpoint=kept", "--checkpoint-every-virtual=200ms")
        (self.folder / "kept/checkpoint-000002/manifest").unlink()
        self.assertTrue(self.film("resumed", "--resume=kept") == self.film("whole"))

    def test_a_checkpoint_appends_its_frames(self):
        for ranks in (1, 3):
            kept = {}
            for stop in ("200ms", "500ms"):
                folder = self.folder / f"kept-{ranks}-{stop}"
                self.film(f"f-{ranks}-{stop}", "-t", stop, "--checkpoint", folder, "--checkpoint-every-virtual=100ms", ranks=ranks)
                self.assertEqual(sorted(path.name for path in folder.glob("*film*")), ["film-1", "page-film-1"])
                kept[stop] = (folder / "film-1").read_bytes()
            self.assertGreater(len(kept["500ms"]), len(kept["200ms"]))
            self.assertTrue(kept["500ms"].startswith(kept["200ms"]))

    def test_frames_that_were_thinned_between_checkpoints_resume(self):
        def animate(name, *options):
            self.run_model(wave(1, 3000), "--picture-size=3000", "--no-legend", f"--animation={name}", *options)
            return (self.folder / name).read_bytes()
        animate("first.png", "-t", "250s", "--checkpoint=kept", "--checkpoint-every-virtual=50s")
        self.assertTrue((self.folder / "kept/film-0").exists())
        self.assertTrue(animate("resumed.png", "--resume=kept") == animate("whole.png"))

    def test_frames_stored_by_the_first_release_resume(self):
        whole = self.film("whole")
        for ranks in (1, 3):
            for slot in (0, 1):
                name = f"resumed-{ranks}-{slot}"
                shutil.copytree(SOURCE / "tests/celldevs/output/fixtures/frames-0.1", self.folder / f"{name}.kept")
                if slot:
                    shutil.rmtree(self.folder / f"{name}.kept/checkpoint-000002")
                again = (name, f"--resume={name}.kept", f"--checkpoint={name}.kept")
                self.film(*again, "-t", "500ms", ranks=ranks)
                self.assertNotIn("warning", self.complaints)
                self.assertTrue(self.film(*again, ranks=ranks) == whole)

    def test_pictures_that_cannot_be_continued_are_left_alone(self):
        first = self.film("f", "-t", "200ms", "--checkpoint=kept")
        self.assertTrue(self.film("f", "--resume=kept", "--interval=1s", status=1) == first)
        self.assertIn("cannot continue f.png: the checkpointed run had another --interval", self.complaints)
        self.write("kept/film-1", (self.folder / "kept/film-1").read_bytes()[:-1] + b"!")
        self.assertTrue(self.film("f", "--resume=kept", ranks=2, status=1) == first)
        self.assertIn("kept/film-1 is missing or damaged", self.complaints)

    def test_without_earlier_frames_a_run_draws_its_own_part(self):
        self.run_model(wave(1, 6), *bare(6), "-t", "200ms", "--frames=f", "--checkpoint=kept")
        options = (*bare(6), "--frames=f", "--interval=200ms", "--resume=kept", "--checkpoint=kept")
        self.assertIn("the frames start at 00:00:00:200", self.run_model(wave(1, 6), *options, "-t", "400ms").stderr)
        self.run_model(wave(1, 6), *options)
        self.assertEqual(self.fronts(), [0, 1, 2, 2, 4, 6])


class MistakeTest(PictureTest):
    def test_mistakes(self):
        self.write("bad.pal", "[0;1] red\n")
        for options, status, complaint in (
                ("--picture p.jpg", 2, "should end in .png"), ("--palette grey", 2, "means nothing without"),
                ("--picture p.png --interval 1s", 2, "means nothing without"),
                ("--frames f --interval 0", 2, "more than 0"),
                ("--picture p.png --range 0,5,1,5", 2, "--range takes"),
                ("--picture p.png --plane -1", 2, "--plane takes"),
                ("--picture p.png --range 0,1 --scale log", 2, "start above 0"),
                ("--picture p.png --range 0,1 --palette bad.pal", 2, "its own ranges"),
                ("--picture p.png --plane 2", 1, "runs from 0 to 1"), ("--picture p.png --plane 0,0", 1, "too many"),
                ("--picture p.png --port dry", 1, "it has out, wet"),
                ("--picture p.png --relief hills", 1, "named hills"),
                ("--picture p.png --palette bad.pal", 1, "bad.pal:1"), ("--frames m.ma", 1, "would overwrite"),
                ("--frames bad.pal", 1, "Not a directory"), ("--frames p.png/ --picture p.png", 1, "both name"),
                ("--frames . --picture frame-00007.png", 1, "both name"),
                ("--picture /dev/full", 1, "No space left"), ("--animation /dev/full", 1, "No space left"),
                ("--view /dev/full", 1, "No space left")):
            with self.subTest(options):
                self.assertIn(complaint, self.run_model(STACK, *options.split(), status=status).stderr)
        self.assertFalse((self.folder / "p.png").exists())

    def test_trouble_on_the_writing_rank_stops_all(self):
        done = self.run_model(STACK, "--picture=p.png", "--palette=none.pal", ranks=2, status=1)
        self.assertEqual(done.stderr.count("cellwarp:"), 1)
        self.assertIn("none.pal", done.stderr)


if __name__ == "__main__":
    unittest.main()
