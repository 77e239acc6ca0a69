"""Checkpoints: resuming anywhere, and refusing what cannot be trusted."""

import gzip
import shutil
import struct
import unittest
import zlib

from program import SOURCE, ProgramTest

FIXTURES = SOURCE / "tests/cli/fixtures"
RUN = ("run", FIXTURES / "village.ma")
ANSWER = ("digest", "cell_changes", "transitions_internal", "transitions_external")


def answer(stats):
    return [stats[key] for key in ANSWER]


class CheckpointTest(ProgramTest):
    def two_checkpoints(self):
        self.cellwarp(*RUN, "-t", "2s", "--checkpoint", "kept", "--checkpoint-every-virtual", "500ms", "--block", 4)
        older, newer = sorted((self.folder / "kept").iterdir())
        return older, newer

    def test_each_leg_may_run_another_way(self):
        whole = self.stats(*RUN, "-t", "5s", "-l", "whole.log", "-o", "whole.out")
        files = ("-l", "legs.log.gz", "-o", "legs.out", "--checkpoint", "kept")
        self.cellwarp(*RUN, "-t", "1s", *files, "--partition", "strips", ranks=3)
        for stop, ranks, more in (("2s", 1, ("--rules", "compiled")), ("3s", 2, ("--sync", "conservative")),
                                  ("4s", 1, ("--emulate", 7, "--cancellation", "lazy")),
                                  ("5s", 4, ("--state-saving", "periodic:3"))):
            legs = self.stats(*RUN, "-t", stop, *files, "--resume", "kept", *more, ranks=ranks)
        self.assertEqual(answer(legs), answer(whole))
        self.assertEqual(gzip.decompress((self.folder / "legs.log.gz").read_bytes()).decode(), self.read("whole.log"))
        self.assertEqual(self.read("legs.out"), self.read("whole.out"))
        self.assertIn("served", self.read("whole.out"))

    def test_compressed_csv_goes_on_under_one_heading(self):
        self.cellwarp(*RUN, "-t", "5s", "-o", "whole.csv")
        self.cellwarp(*RUN, "-t", "2s", "-o", "legs.csv.gz", "--checkpoint", "kept")
        self.cellwarp(*RUN, "-t", "5s", "-o", "legs.csv.gz", "--resume", "kept")
        self.assertEqual(gzip.decompress((self.folder / "legs.csv.gz").read_bytes()).decode(), self.read("whole.csv"))

    def test_a_bare_kernel_resumes(self):
        phold = ("phold", "--objects", 50)
        self.cellwarp(*phold, "--end", 5, "--checkpoint", "kept", ranks=2)
        resumed, whole = self.stats(*phold, "--end", 10, "--resume", "kept", ranks=3), self.stats(*phold, "--end", 10)
        self.assertEqual(resumed["digest"], whole["digest"])
        self.assertLess(resumed["events_committed"], whole["events_committed"])

    def test_damage_is_named_and_the_checkpoint_before_is_used(self):
        def flip(data):
            return data[:len(data) // 2] + bytes([data[len(data) // 2] ^ 4]) + data[len(data) // 2 + 1:]

        def next_version(data):
            body = data[:20] + struct.pack("<I", 5) + data[24:-4]
            return body + struct.pack("<I", zlib.crc32(body))

        whole = self.stats(*RUN, "-t", "3s")
        older, newer = self.two_checkpoints()
        for name, damage, cause in (("part-0", flip, "fails its checksum"), ("part-0", lambda data: data[:-9], "is truncated"),
                                    ("manifest", flip, "is damaged"), ("manifest", lambda data: b"", "is damaged"),
                                    ("manifest", next_version, "has format version 5")):
            intact = {path: path.read_bytes() for path in (older / name, newer / name)}
            (newer / name).write_bytes(damage(intact[newer / name]))
            done = self.cellwarp(*RUN, "-t", "3s", "--resume", "kept", "--digest", ranks=2)
            self.assertRegex(done.stderr, f"{newer.name}.*{cause}.*falling back")
            self.assertIn(whole["digest"], done.stdout)
            (older / name).write_bytes(damage(intact[older / name]))
            self.assertRegex(self.cellwarp(*RUN, "-t", "3s", "--resume", "kept", status=1).stderr, f"{older.name}.*{cause}")
            for path, data in intact.items():
                path.write_bytes(data)

    def test_another_model_neither_resumes_nor_overwrites(self):
        _, newer = self.two_checkpoints()
        other = self.write("other.ma", (FIXTURES / "village.ma").read_text().replace("randInt(3)", "randInt(4)"))
        for words in (("run", other, "-t", "3s"), (*RUN, "-t", "3s", "--seed", 1), ("phold",), ("devstone",)):
            self.assertIn(f"{newer.name} is from another model", self.cellwarp(*words, "--resume", "kept", status=1).stderr)
            self.assertIn("holds checkpoints of another model", self.cellwarp(*words, "--checkpoint", "kept", status=1).stderr)
        self.assertEqual(max((self.folder / "kept").iterdir()), newer)

    def test_a_log_that_the_checkpoint_does_not_know_is_left_alone(self):
        self.two_checkpoints()
        self.write("old.log", "precious")
        self.assertIn("cannot continue old.log", self.cellwarp(*RUN, "--resume", "kept", "-l", "old.log", status=1).stderr)
        self.assertEqual(self.read("old.log"), "precious")

    def test_leaving_out_a_log_gets_a_warning(self):
        self.cellwarp(*RUN, "-t", "1s", "-l", "a.log", "-o", "a.out", "--checkpoint", "kept")
        again = (*RUN, "-t", "2s", "--resume", "kept", "-l", "a.log")
        self.assertNotIn("checkpointed run had", self.cellwarp(*again, "-o", "a.out").stderr)
        self.assertIn("checkpointed run had --output", self.cellwarp(*again).stderr)

    def test_slips_of_the_hand_cost_nothing(self):
        self.cellwarp(*RUN, "-t", "2s", "-l", "run.log", "--checkpoint", "kept")
        self.cellwarp(*RUN, "-t", "3s", "-l", "run.log", "--resume", "kept")
        self.cellwarp("phold", "--end", 2, "--checkpoint", "theirs")
        self.write("other.log", "precious\n" * 200000)
        before = {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}
        for words, part in ((("-t", "3s", "-l", "run.log", "--checkpoint", "kept"), "checkpoints of an earlier run"),
                            (("-t", "1s", "-l", "run.log", "--resume", "kept"), "past the stop time"),
                            (("-t", "3s", "-l", "other.log", "--resume", "kept"), "cannot continue other.log"),
                            (("-t", "3s", "-l", "run.log", "-o", "other.log", "--resume", "kept"), "continue other.log"),
                            (("-t", "3s", "-l", "run.log", "-LXY", "--resume", "kept"), "cannot continue run.log"),
                            (("-t", "3s", "--resume", "kept", "--checkpoint", "theirs"), "another model")):
            self.assertIn(part, self.cellwarp(*RUN, *words, status=1).stderr)
        self.assertIn("past the stop time", self.cellwarp("phold", "--end", 1, "--resume", "theirs", status=1).stderr)
        self.assertTrue(before == {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()})

    def test_an_empty_folder_is_an_error(self):
        self.assertIn("no checkpoint in nowhere", self.cellwarp(*RUN, "--resume", "nowhere", ranks=2, status=1).stderr)

    def test_a_checkpoint_of_every_format_resumes(self):
        whole = answer(self.stats(*RUN, "-t", "3s"))
        for number, ranks in ((1, 1), (1, 3), (2, 1), (2, 2), (3, 2)):
            kept = shutil.copytree(FIXTURES / f"format-{number}", self.folder / f"kept-{number}-{ranks}")
            self.cellwarp(*RUN, "-t", "2s", "--resume", kept, "--checkpoint", kept, ranks=ranks)
            self.assertEqual(answer(self.stats(*RUN, "-t", "3s", "--resume", kept, ranks=ranks)), whole)

    def test_events_for_many_cells_resume(self):
        run = ("run", FIXTURES / "masks.ma", "-t", "3s")
        whole = answer(self.stats(*run))
        for ranks in (1, 2):
            kept = shutil.copytree(FIXTURES / "format-4", self.folder / f"kept-{ranks}")
            self.assertEqual(answer(self.stats(*run, "--resume", kept, ranks=ranks)), whole)


if __name__ == "__main__":
    unittest.main()
