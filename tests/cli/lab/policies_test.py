"""The laboratory's protocols, strategies and plug-ins: each does what its name says, and none changes the answer."""

import os
import subprocess
import unittest
from pathlib import Path

from program import PROGRAM, SOURCE, ProgramTest

PHOLD = ("phold", "--objects", 32, "--end", 10)
EMULATED = (*PHOLD, "--emulate", 4, "--latency", "20us")
LOCK_STEP = (*PHOLD, "--lookahead", "--sync", "conservative")
TWO_CUTS = SOURCE / "doc/plugins/two_cuts.c"
GENERATORS = """[top]
components : slow@Generator relay@CPU quick@Generator huge@Generator
out : out
link : out@slow in@relay
link : out@relay stop@quick
link : out@relay stop@huge
link : out@quick out
link : out@huge out
[slow]
distribution : constant
value : 100
[relay]
distribution : constant
value : 3
[quick]
distribution : exponential
mean : 0.01
increment : 3
[huge]
distribution : constant
value : 0.02
initial : 9007199254740900
"""


class Policies(ProgramTest):
    def plugin(self, source, *changes):
        text = source.read_text()
        for old, new in changes:
            self.assertIn(old, text)
            text = text.replace(old, new)
        subprocess.run([*os.environ["CC"].split(), "-shared", "-fPIC", "-I", Path(PROGRAM).parent / "include",
                        self.write("mine.c", text), "-o", self.folder / "mine.so"], check=True)
        return "--plugin", "mine.so"

    def agreeing(self, alone, *variants, ranks=1):
        runs = [self.stats(*words, ranks=ranks) for words in variants]
        self.assertEqual({run["digest"] for run in runs}, {self.stats(*alone)["digest"]})
        return runs

    def test_reverse_saves_nothing_and_delta_little(self):
        large = ("--extra-state", "4K")
        copy, delta, reverse = self.agreeing(
            (*PHOLD, *large), *((*EMULATED, *large, "--state-saving", name) for name in ("copy", "delta", "reverse")))
        self.assertGreater(min(run["rollbacks"] for run in (copy, delta, reverse)), 0)
        self.assertLess(delta["state_bytes_saved"] / delta["states_saved"], 40)
        self.assertLess(5 * delta["history_peak_bytes"], copy["history_peak_bytes"])
        self.assertEqual((reverse["states_saved"], reverse["state_bytes_saved"]), (0, 0))
        self.assertGreaterEqual(reverse["slices_reversed"], reverse["rollbacks"])

    def test_the_reverse_functions_that_ship_are_exact(self):
        model = ("run", self.write("three.ma", GENERATORS), "-t", "8s")
        reverse, unbounded = ("--state-saving", "reverse"), ("--throttle", "none")
        for words in PHOLD, model:
            checked, racing = self.agreeing(words, (*words, *reverse, "--check-rollback"),
                                            (*words, *reverse, "--emulate", 3, "--latency", "1ms", *unbounded))
            self.assertGreater(min(checked["slices_reversed"], racing["slices_reversed"]), 100)

    def test_null_messages_take_the_place_of_gvt_rounds(self):
        null, lock_step = self.agreeing(PHOLD, (*PHOLD, "--lookahead", "--sync", "null-message", "--emulate", 4),
                                        (*LOCK_STEP, "--emulate", 4))
        self.assertEqual((null["rollbacks"], null["states_saved"], lock_step["null_messages"]), (0, 0, 0))
        self.assertGreater(null["null_messages"], 0)
        self.assertLess(5 * null["gvt_rounds"], lock_step["gvt_rounds"])

    def test_null_messages_cross_an_idle_stretch_and_find_the_end(self):
        sparse = ("phold", "--objects", 3, "--population", 1, "--least-delay", 1e-6, "--mean-delay", 1e5, "--end", 1e6)
        for ranks, more in (1, ("--emulate", 5)), (3, ()):
            self.agreeing(sparse, (*sparse, "--lookahead", "--sync", "null-message", *more), ranks=ranks)

    def test_null_messages_are_refused_without_a_lookahead(self):
        for words, status, cause in [(PHOLD, 2, "add --lookahead"),
                                     ((*PHOLD, "--lookahead", "--least-delay", 0), 2, "above 0"),
                                     (("run", SOURCE / "models/diffusion/diffusion.ma"), 1, "space rod has none"),
                                     (("run", self.write("three.ma", GENERATORS)), 1, "slow has none")]:
            said = self.cellwarp(*words, "--sync", "null-message", ranks=2, status=status).stderr
            self.assertEqual(said.count("need a lookahead"), 1)
            self.assertIn(cause, said)

    def test_routing_schemes_on_real_ranks(self):
        names = "direct", "master", "broadcast", "sorted", "presorted"
        runs = dict(zip(names, self.agreeing(PHOLD, *((*LOCK_STEP, "--routing", name) for name in names), ranks=3)))
        self.assertEqual([run["routing"] for run in runs.values()], list(names))
        lookups = [runs[name]["routing_lookups"] for name in ("direct", "presorted", "sorted", "broadcast")]
        self.assertEqual(lookups, sorted(set(lookups)))

    def test_gvt_algorithms_and_throttles(self):
        far = (*PHOLD, "--emulate", 4, "--latency", "20us", "--event-cost", "1us")
        plugin = self.plugin(SOURCE / "doc/plugins/thrifty.c")
        thrifty, none = self.agreeing(PHOLD, *((*far, *plugin, "--throttle", name) for name in ("thrifty", "none")))
        self.assertEqual((thrifty["throttle"], none["throttle"]), ("thrifty", "none"))
        self.assertLess(thrifty["events_rolled_back"], none["events_rolled_back"])
        plugin = self.plugin(TWO_CUTS)
        for ranks, words in (1, far), (2, (*PHOLD, "--window", "5s")):
            variants = ((*words, *plugin, "--gvt", name) for name in ("barrier", "two-cuts"))
            for run in self.agreeing(PHOLD, *variants, ranks=ranks):
                self.assertGreater(run["rollbacks"], 0)

    def test_no_throttle_waits_only_when_the_network_does_not_drain(self):
        words = ("phold", "--objects", 32, "--end", 5)
        pure = (*words, "--emulate", 4, "--throttle", "none", "--cancellation", "aggressive")
        free, choked = self.agreeing(words, pure, (*pure, "--bandwidth", "1M"))
        self.assertGreater(min(free["antimessages"], choked["flood_waits"]), 0)
        self.assertEqual(free["flood_waits"], 0)

    def test_one_emulated_lp_projects_the_sequential_time(self):
        run = self.stats(*PHOLD, "--emulate", 1, "--sync", "sequential", "--event-cost", "1ms")
        self.assertAlmostEqual(run["projection"]["seconds"] / (run["work_committed"] * 1e-3), 1, delta=0.01)

    def test_a_plugin_that_breaks_gvt_is_named(self):
        for change in [("*bound = total->least[0];", ""), ("total->sums[0] == 0", "false"),
                       ("*bound = total->least[0];", "*bound = (cw_time){0};"),
                       ("least[0];\n    return", "least[0]; bound->ns += bound->ns < CW_NEVER ? 4e9 : 0; return")]:
            words = (*self.plugin(TWO_CUTS, change), "--gvt", "two-cuts")
            said = self.cellwarp(*EMULATED, "--jitter", "100us", *words, status=1).stderr
            self.assertIn("the GVT algorithm 'two-cuts' is wrong", said, change)
        words = (*self.plugin(TWO_CUTS, ("total->sums[0] == 0", "false")), "--gvt", "two-cuts")
        self.assertEqual(self.cellwarp(*PHOLD, *words, ranks=3, status=1).stderr.count("'two-cuts' is wrong"), 1)
        words = (*self.plugin(TWO_CUTS, (".sent = sent,", "")), "--gvt", "two-cuts")
        self.assertIn("'two-cuts' needs `sent`", self.cellwarp(*EMULATED, *words, status=1).stderr)

    def test_the_standard_coordinator_asks_quiet_cells_too(self):
        self.write("blinker.val", "(2,1) = 1\n(2,2) = 1\n(2,3) = 1\n")
        life = ("run", SOURCE / "models/life/life.ma", "--set", "dim=(20,20)", "--set", "initialCellsValue=blinker.val",
                "-t", "1s")
        asking = (*life, "--scheduler", "standard")
        standard, coarse = self.agreeing(life, asking, (*asking, "--block", 10))
        self.assertEqual(coarse["objects"], 5)
        self.assertIn("--block 1 makes each", self.cellwarp(*asking, "--set", "dim=(150,150)").stderr)
        self.assertEqual(standard["objects"], 401)
        cycles = 12  # time zero, ten generations, and the one that finds the next
        self.assertAlmostEqual(standard["scheduler_requests"] / (4 * 401), cycles, delta=1)

    def test_wrong_calls(self):
        for words, cause in [(("--gvt", "x"), "mattern, barrier"), (("--throttle", "x"), "adaptive, none"),
                             (("--sync", "conservative", "--routing", "x"), "master, broadcast, sorted, presorted"),
                             (("--sync", "x"), "null-message"), (("--scheduler", "x"), "standard"),
                             (("--state-saving", "delta:2"), "delta, reverse"),
                             (("--emulate", 2, "--routing", "master"), "use --sync conservative"),
                             (("--sync", "conservative", "--throttle", "none"), "never rolls back"),
                             (("--sync", "sequential", "--gvt", "barrier"), "means nothing"),
                             (("--sync", "null-message", "--gvt", "barrier"), "means nothing"),
                             (("--throttle", "none", "--window", "1s"), "--window means nothing"),
                             (("--rollback-report", "a.html"), "never rolls back")]:
            self.assertIn(cause, self.cellwarp(*PHOLD, *words, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
