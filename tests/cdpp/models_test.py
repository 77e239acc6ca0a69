"""Atomic models in C++, in the classic spelling, from one plug-in."""

import csv
import resource
import unittest

from cdpp_plugin import PluginTest

PAIR = """[top]
components : a@Ticker b@Ticker
in : in
out : a b
link : in in@b
link : out@a in@b
link : out@b in@a
link : out@a a
link : out@b b
[a]
period : 0:0:1:0
last : 1
[b]
period : 0:0:1:0
last : 1
"""

POND = """[top]
components : drip@Ticker pond ear@Ticker
link : out@drip in@pond
link : out@pond in@ear
[drip]
period : 0:0:0:170
last : 12
[ear]
period : 0:0:0:900
last : 3
[pond]
type : cell
dim : (12,12)
delay : transport
defaultDelayTime : 10
border : nowrapped
neighbors : (0,0) (0,-1) (-1,0)
initialValue : 0
in : in
out : out
link : in in@pond(0,0)
link : out@pond(11,11) out
localTransition : ripple
[ripple]
rule : { (-1,0) } { 7 + cellPos(1) } { (-1,0) > (0,0) }
rule : { (0,-1) } { 3 + cellPos(0) } { (0,-1) > (0,0) }
rule : { (0,0) } 5 { t }
"""


def alone(kind, keys="", port="out"):
    return f"[top] components : it@{kind} in : in out : out link : in in@it link : {port}@it out\n[it]\n{keys}\n"


class Models(PluginTest):
    models = "classic"

    def run_model(self, model, events, *words, **options):
        self.write("model.ma", model)
        self.write("model.ev", events)
        return self.cellwarp("run", "model.ma", "--plugin", self.plugin, "-o", "out", "-w", "1-3",
                             *(["-e", "model.ev"] if events else []), *words, **options)

    def outputs(self):
        return [(time[:12], port, float(value)) for time, port, value in map(str.split, self.read("out").splitlines())]

    def test_the_classic_order_is_the_default_on_any_number_of_ranks(self):
        for ranks in (1, 3):
            done = self.run_model(PAIR, "0:0:0:250 in 7\n0:0:1:0 in 8\n", ranks=ranks)
            self.assertEqual(done.stdout.splitlines(), ["made a", "made b", "1 b got 7", "2 b got 8", "3 a sends",
                                                        "4 b got 1", "5 b sends", "6 a got 1"])
            self.assertEqual(self.read("b.diary").splitlines(), ["00:00:00:250 got 7 after 00:00:00:250 with 750 to go",
                                                                 "00:00:01:000 got 8 after 00:00:00:750 with 0 to go",
                                                                 "00:00:01:000 got 1 after 00:00:00:000 with 0 to go"])
            self.assertIn("classic CD++'s order", done.stderr)
            self.assertNotIn("warning", done.stderr)

    def test_select_counts_only_in_the_classic_order(self):
        model = PAIR.replace("in : in", "select : b nobody a\nin : in")
        done = self.run_model(model, "")
        self.assertEqual(done.stdout.splitlines()[2:], ["1 b sends", "2 a got 1", "3 a sends", "4 b got 1"])
        self.assertEqual(self.outputs(), [("00:00:01:000", "b", 1), ("00:00:01:000", "a", 1)])
        self.assertRegex(done.stderr, "model.ma:3:.*'nobody' is ignored")
        for ranks in (1, 3):
            done = self.run_model(model, "", "--order", "parallel", ranks=ranks)
            self.assertEqual(done.stdout.splitlines()[2:], ["1 a sends", "2 b sends", "3 a got 1", "4 b got 1"])

    def test_a_cell_space_rolls_back_between_models_that_do_not(self):
        for order in ("classic", "parallel"):
            self.write("model.ma", POND)
            run = ("run", "model.ma", "--plugin", self.plugin, "--order", order, "--digest", "--block", "3")
            sequential = self.stats(*run)
            diary = self.read("ear.diary")
            self.assertEqual({int(line.split()[2]) for line in diary.splitlines()}, set(range(13)))
            emulated = self.stats(*run, "--emulate", "4", "--window", "1s", "--event-cost", "1us", "--latency", "50us")
            self.assertGreater(emulated["rollbacks"], 0)
            self.assertEqual((emulated["digest"], self.read("ear.diary")), (sequential["digest"], diary))
            self.assertEqual(self.stats(*run, ranks=3)["digest"], sequential["digest"])
            self.assertEqual(self.read("ear.diary"), diary)

    def test_draws_follow_the_seed_and_not_the_rank(self):
        def draws(*words, **options):
            self.run_model(alone("Dice", "distribution : normal mean : 100 deviation : 1"), "0:0:0:1 in 0\n" * 2,
                           *words, **options)
            return [value for _, _, value in self.outputs()]

        first = draws("--seed", "1")
        self.assertEqual(len(set(first)), 5)
        self.assertAlmostEqual(first[2], 100, delta=6)
        self.assertEqual(draws("--seed", "1", "-P", self.write("parts", "1 : it\n"), ranks=2), first)
        self.assertFalse(set(draws("--seed", "2")) & set(first))

    def test_each_member_of_a_sweep_is_the_run_of_its_seed(self):
        model = PAIR.replace("b@Ticker", "b@Ticker it@Dice\nlink : out@a in@it")
        self.write("model.ma", model + "[it]\ndistribution : constant value : 1\n")
        words = ("model.ma", "--plugin", self.plugin, "--digest")
        printed = self.cellwarp("sweep", *words, "--seeds", "1..2", "--csv", "members.csv").stdout
        self.assertEqual(printed.splitlines().count("1 a sends"), 2)
        digests = [row["digest"] for row in csv.DictReader(self.read("members.csv").splitlines())]
        self.assertEqual(digests, [self.stats("run", *words, "--seed", seed)["digest"] for seed in (1, 2)])

    def test_times_and_ports_are_read_as_classic_cdpp_read_them(self):
        model = alone("Sleeper", port="awake").replace("in : in out : out", "components : it@Sleeper out : in out")
        done = self.run_model(model, "0:0:0:0 in 0.01\n0:1:0:0 in 90\n1:0:0:0 in -5\n")
        self.assertEqual(self.outputs(),
                         [(time, "out", 2) for time in ("00:00:00:009", "00:03:30:000", "01:00:00:000")])
        for warning in ("'awake' is an input of it", "'in' is an output of top", "listed twice", "holds for -5000 ms"):
            self.assertIn(warning, done.stderr)

    def test_stock_models_keep_whole_milliseconds(self):
        self.run_model("[top] components : g@Generator q@Queue out : out link : out@g in@q link : out@q out "
                       "link : out@q done@q [g] distribution : constant value : 0.01 initial : 5 "
                       "[q] preparation : 0:0:0:1", "", "-t", "20ms")
        self.assertEqual(self.outputs(), [("00:00:00:001", "out", 5), ("00:00:00:010", "out", 6),
                                          ("00:00:00:019", "out", 7)])

    def test_a_fault_names_the_model_and_the_time(self):
        causes = [r"out of stock \(.*Register.cpp:\d+\)", "assertion 'fault != 2' failed",
                  "assertion 'fault != 3' failed", "uncaught exception: no way", r"called exit\(0\)",
                  "not from its addOutputPort", "needs the key Key07", "crashed: Segmentation", "crashed: Abort"]
        resource.setrlimit(resource.RLIMIT_STACK, (8 << 20, resource.getrlimit(resource.RLIMIT_STACK)[1]))
        for fault, cause in enumerate(causes, 1):
            done = self.run_model(alone("Faulty"), f"0:0:2:0 in {fault}\n", status=1, ranks=3 if fault == 3 else 1)
            self.assertRegex(done.stderr, f"it at 00:00:02:000: in Faulty::externalFunction: .*{cause}")

    def test_a_global_variable_that_throws_or_draws_is_reported(self):
        said = self.run_model(PAIR, "", status=1, env={"GLOBAL": "throws"}).stderr
        self.assertIn("in a plug-in, outside its models: too early", said)
        self.assertIn("the same for every --seed", self.run_model(PAIR, "", env={"GLOBAL": "draws"}).stderr)

    def test_a_missing_key_is_reported_at_its_section(self):
        done = self.run_model(alone("Dice", "distribution : poisson"), "", status=1, ranks=2)
        self.assertRegex(done.stderr, r"model.ma:2:.*constructor of Dice: \[it\] needs the key mean")

    def test_checkpoints_are_refused_before_the_run(self):
        done = self.run_model(PAIR, "", "--checkpoint", "saved", status=1)
        self.assertIn("a checkpoint cannot hold a: like every model written in C++, it never speculates", done.stderr)
        self.assertNotIn("sends", done.stdout)
        self.assertFalse((self.folder / "saved").exists())


if __name__ == "__main__":
    unittest.main()
