"""The options of simulating commands: each does what it says, and none changes the answer."""

import csv
import json
import os
import random
import subprocess
import unittest
from pathlib import Path

from program import PROGRAM, SOURCE, ProgramTest

VILLAGE = SOURCE / "tests/cli/fixtures/village.ma"
RUN = ("run", VILLAGE, "-t", "3s")
RACING = ("--emulate", 4, "--latency", "50us", "--window", "300ms")
CALLS_ABSENT = "void absent(void);\nvoid call(void) { absent(); }\n"


class OptionsTest(ProgramTest):
    def build_plugin(self, name, source):
        subprocess.run([*os.environ["CC"].split(), "-shared", "-fPIC", "-I", Path(PROGRAM).parent / "include", source,
                        "-o", self.folder / name], check=True)
        return name

    def test_a_plugin_that_draws_while_it_loads_gets_each_members_seed(self):
        source = (SOURCE / "doc/tutorial/tally.c").read_text().replace(
            'return cw_parameter_number(keys, "limit", true, &self->limit, error) &&',
            "cw_random draws = cw_parameter_draws(keys); self->limit = 1 + 50 * cw_random_uniform(&draws); return")
        plugin = self.build_plugin("tally.so", self.write("tally.c", source))
        self.write("tally.ma", (SOURCE / "doc/tutorial/tally.ma").read_text().split("[till]")[0])
        words = ("tally.ma", "-t", "100s", "--plugin", plugin, "--digest")
        self.cellwarp("sweep", *words, "--seeds", "1..3", "--csv", "members.csv")
        swept = [row["digest"] for row in csv.DictReader(self.read("members.csv").splitlines())]
        self.assertEqual(swept, [self.stats("run", *words, "--seed", seed)["digest"] for seed in (1, 2, 3)])
        self.assertEqual(len(set(swept)), 3)

    def test_strategies_differ_in_cost_and_agree_in_answer(self):
        digest = self.stats(*RUN)["digest"]
        plugin = self.build_plugin("backoff.so", SOURCE / "doc/plugins/backoff.c")
        runs = {name: self.stats(*RUN, *RACING, "--state-saving", name, "--plugin", plugin)
                for name in ("copy", "mtss", "mtss:4", "periodic:4", "adaptive", "backoff")}
        for name, stats in runs.items():
            self.assertEqual((stats["digest"], stats["state_saving"]), (digest, name))
            self.assertGreater(stats["rollbacks"], 0)
            self.assertEqual(stats["coast_forward_events"] > 0, name not in ("copy", "mtss"), name)
        self.assertGreater(runs["copy"]["states_saved"], 2 * runs["mtss"]["states_saved"])
        self.assertGreater(runs["mtss"]["states_saved"], runs["periodic:4"]["states_saved"])

    def test_compiled_rules_and_lookahead_hold_under_every_mode(self):
        draw = random.Random(3)
        self.write("soup.map", "".join(f"{draw.randint(0, 1)}\n" for _ in range(60 * 150)))
        life = ("run", SOURCE / "models/life/life.ma", "-t", "3s", "--block", "20x75", "--set", "dim=(60,150)",
                "--set", "initialMapValue=soup.map")
        digest = self.stats(*life, "--rules", "interpreted")["digest"]
        for more in (("--cancellation", "lazy"), ("--state-saving", "periodic:3"), ("--sync", "horizon"),
                     ("--sync", "conservative"), ("--scheduler", "scan"), ("--scheduler", "heap"), ("--scheduler", "tree:5", "--gvt-period", 7)):
            window = () if "conservative" in more else ("--window", "1s")
            stats = self.stats(*life, "--rules", "compiled", "--emulate", 5, "--jitter", "3ms", *window, *more)
            self.assertEqual(stats["digest"], digest, more)
            self.assertEqual(stats["rollbacks"] > 0, "conservative" not in more, more)

    def test_logs_are_the_same_for_any_partition(self):
        self.cellwarp(*RUN, "-l", "one.log", "-o", "one.csv")
        for partition in ("strips", "blocks", "round-robin"):
            self.cellwarp(*RUN, "-l", "many.log", "-o", "many.csv", "--partition", partition, ranks=4)
            self.assertTrue(self.read("many.log") == self.read("one.log"), partition)
            self.assertEqual(self.read("many.csv"), self.read("one.csv"))
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["many.csv", "many.log", "one.csv", "one.log"])

    def test_strips_go_to_lps_in_order(self):
        self.cellwarp(*RUN, "--emulate", 2, "--partition", "strips", "-D", "placed")
        self.assertRegex(self.read("placed"), r"market\(4,11\) on LP 0\n\d+ market\(5,0\) on LP 1")

    def test_all_six_messages_can_be_logged(self):
        lines = [line.split(" / ") for line in self.cellwarp("-m", VILLAGE, "-t0:0:0:200", "-LI@*XYD").stdout.splitlines()]
        self.assertEqual(lines.pop(), ["Simulation ended!"])
        self.assertEqual({line[2] for line in lines}, set("I@*XYD"))
        self.assertTrue(any(line[4].startswith("nc") and line[5].startswith("fc") for line in lines))
        self.assertEqual([line[3][:12] for line in lines], sorted(line[3][:12] for line in lines))

    def test_an_emulated_run_repeats_exactly_and_is_labelled(self):
        first, second, other = (self.stats(*RUN, *RACING, "--network-seed", seed) for seed in (1, 1, 2))
        for key in ("rollbacks", "antimessages", "states_saved", "gvt_rounds", "projection"):
            self.assertEqual(first[key], second[key])
        self.assertNotEqual(first["projection"], other["projection"])
        self.assertLess(self.stats(*RUN, "--emulate", 4, "--latency", "1us")["projection"]["seconds"], first["projection"]["seconds"])
        self.assertIn("projection, not a measurement", self.cellwarp(*RUN, *RACING).stderr)

    def test_instruments_add_up(self):
        stats = self.stats(*RUN, *RACING, "--state-saving", "periodic:4", "--profile", "--trace", "trace.json")
        self.assertEqual(sum(stats["rollback_lengths"]), stats["rollbacks"])
        self.assertEqual(sum(lp["rollbacks"] for lp in stats["per_rank"]), stats["rollbacks"])
        self.assertTrue(0 < stats["secondary_rollbacks"] < stats["rollbacks"])
        self.assertTrue(0 < stats["history_mean_bytes"] < stats["history_peak_bytes"])
        self.assertTrue(all(seconds > 0 for seconds in stats["seconds_in"].values()), stats["seconds_in"])
        events = json.loads(self.read("trace.json"))["traceEvents"]
        self.assertEqual(sum(event["name"] == "rollback" for event in events), stats["rollbacks"])
        gvt = [event["args"]["seconds"] for event in events if event["name"] == "GVT" and event["pid"] == 3]
        self.assertEqual(gvt, sorted(gvt))
        self.assertGreater(gvt[-1], 2)

    def test_the_rollback_check_passes_a_sound_model(self):
        self.assertEqual(self.stats(*RUN, "--check-rollback")["digest"], self.stats(*RUN)["digest"])

    def test_wrong_calls_say_why(self):
        for words, part in ((("--state-saving", "best"), "choose from mtss[:N], copy, periodic[:N], adaptive[:N]"),
                            (("--sync", "conservative", "--state-saving", "copy"), "means nothing under --sync conservative"),
                            (("--sync", "horizon", "--cancellation", "lazy"), "means nothing under --sync horizon"),
                            (("--latency", "1us"), "without --emulate"), (("--emulate", 2), "without mpiexec"),
                            (("--sync", "sequential"), "takes one rank"), (("--sceduler", "heap"), "did you mean --scheduler"),
                            (("--block", "4x"), "not a size"), (("--memory-limit", "lots"), "not a size"),
                            (("-LQ",), "not a kind of message"), (("--stats",), "needs a value")):
            errors = self.cellwarp(*RUN, *words, ranks=2, status=2).stderr
            self.assertEqual(errors.count(part), 1, errors)

    def test_a_plugin_of_another_version_is_refused(self):
        plugin = self.build_plugin("old.so", self.write("old.c", f"const unsigned cw_plugin_abi = 99;\n{CALLS_ABSENT}"))
        self.assertIn("old.so was built for ABI version 99", self.cellwarp(*RUN, "--plugin", plugin, status=1).stderr)

    def test_a_cell_model_of_abi_1_has_no_report(self):
        source = """#include <cellwarp/celldevs.h>
            static void stay(cw_cell *cell, const void *own) { (void)cell, (void)own; }
            static bool configure(cw_space_type *type, void *own, cw_landscape *land, cw_parameters *keys, cw_error *e)
            { (void)own, (void)land, (void)keys, (void)e; type->transition = stay; return true; }
            static void report(cw_space *space, const void *own, const cw_run_report *run)
            { (void)own; cw_report_note(run, space, "all is still"); }
            static const cw_cell_binding still = {"Still", 1, configure, NULL, report};
            CW_PLUGIN_CELLS(&still);
            CW_API const uint32_t cw_plugin_abi = """
        self.write("still.ma", "[top] components : pond [pond] type : cell dim : (2,2) neighbors : (0,0) "
                               "localTransition : @Still\n")
        for abi in (1, 2):
            plugin = self.build_plugin(f"still{abi}.so", self.write("still.c", f"{source}{abi};\n"))
            said = self.cellwarp("run", "still.ma", "--plugin", plugin, ranks=2).stderr
            self.assertEqual(said.count("pond: all is still"), abi - 1, said)

    def test_a_plugin_of_abi_version_1_has_no_lookahead_to_read(self):
        source = self.write("old.c", """#include <cellwarp/celldevs.h>
            static int64_t second(const void *state) { return CW_SECOND; }
            static int64_t beyond_the_end(const void *state) { return 2 * CW_SECOND; }
            static const cw_atomic_type type = {"Old", .time_advance = second, .lookahead = beyond_the_end};
            const uint32_t cw_plugin_abi = ABI;
            CW_PLUGIN_ATOMICS(&(const cw_atomic_binding){&type});""").read_text()
        model = self.write("old.ma", "[top]\ncomponents : a@Old\n")
        for abi, status in ((1, 0), (2, 1)):
            plugin = self.build_plugin(f"abi{abi}.so", self.write("old.c", source.replace("ABI", str(abi))))
            errors = self.cellwarp("run", model, "-t", "3s", "--plugin", plugin, status=status).stderr
            self.assertEqual("lookahead" in errors, abi == 2, errors)

    def test_a_plugin_that_lacks_a_function_is_refused_before_the_run(self):
        source = self.write("needy.c", (SOURCE / "doc/plugins/backoff.c").read_text() + CALLS_ABSENT)
        errors = self.cellwarp(*RUN, "--plugin", self.build_plugin("needy.so", source), ranks=2, status=1).stderr
        self.assertRegex(errors, "cannot load the plug-in needy.so: .*absent")

    def test_outputs_that_would_fail_or_destroy_are_refused_first(self):
        model = self.write("model.ma", VILLAGE.read_bytes())
        self.write("earlier.log", "kept")
        for words, part in ((("--final", "./model.ma"), "would overwrite"), (("-o", "earlier.log"), "both name"),
                            (("--stats", "absent/stats.json"), "cannot write"), (("--trace", "."), "cannot write")):
            self.assertIn(part, self.cellwarp("run", model, "-l", "earlier.log", *words, ranks=2, status=1).stderr)
        self.assertEqual((self.read("earlier.log"), model.read_bytes()), ("kept", VILLAGE.read_bytes()))

    def test_without_a_compiler_it_says_so_and_interprets(self):
        done = self.cellwarp(*RUN, "--rules", "compiled", "--digest", ranks=2,
                             env={"CELLWARP_CC": "no-such-compiler", "CELLWARP_CACHE": str(self.folder / "cache")})
        self.assertEqual(done.stderr.count("interpreted instead"), 1, done.stderr)
        self.assertIn(self.stats(*RUN)["digest"], done.stdout)


if __name__ == "__main__":
    unittest.main()
