"""A fire that spreads from one cell: blocks that come into being late, and blocks that move."""

import unittest

from program import ProgramTest

FIRE = """[top]
components : fire

[fire]
type : cell
dim : ({side},{side})
delay : inertial
defaultDelayTime : 100
border : nowrapped
neighbors : (-1,0) (0,-1) (0,0) (0,1) (1,0)
initialValue : 0
initialCellsValue : lit.val
localTransition : spread

[spread]
rule : {{ (0,-1) + 1 }} 401 {{ (0,0) = 0 and (0,-1) > 0 }}
rule : {{ (-1,0) + 2 }} 709 {{ (0,0) = 0 and (-1,0) > 0 }}
rule : {{ (1,0) + 3 }} 907 {{ (0,0) = 0 and (1,0) > 0 }}
rule : {{ (0,1) + 4 }} 1103 {{ (0,0) = 0 and (0,1) > 0 }}
{more}rule : {{ (0,0) }} 0 {{ t }}
"""
ANSWER = ("digest", "transitions_internal", "transitions_external", "cell_changes")


class FrontsTest(ProgramTest):
    def fire(self, side, lit, more=""):
        self.write("lit.val", f"({lit},{lit}) = 1\n")
        return "run", self.write("fire.ma", FIRE.format(side=side, more=more)), "--rules", "interpreted"

    def assert_same_answer(self, stats, expected):
        self.assertEqual([stats[key] for key in ANSWER], [expected[key] for key in ANSWER])

    def test_blocks_that_are_not_reached_do_not_exist(self):
        run = (*self.fire(100, 50), "-t", "10s", "--block", 8)
        # A log has a line for every cell at time zero, so all blocks exist.
        whole = self.stats(*run, "-l", "all.log", "--final", "whole.val")
        self.assertEqual((whole["objects"], whole["objects_created_late"]), (1 + 13 * 13, 0))
        for ranks in (1, 3):
            stats = self.stats(*run, "--final", "part.val", ranks=ranks)
            self.assert_same_answer(stats, whole)
            self.assertEqual(self.read("part.val"), self.read("whole.val"))
            self.assertLess(stats["objects"], whole["objects"] / 3)
            self.assertGreater(stats["objects_created_late"], 5)

    def test_a_background_that_is_not_quiet_everywhere_runs_everywhere(self):
        for condition in ("cellPos(0) = 3 and cellPos(1) = 90", "random < 0.001", "isUndefined((0,1))"):
            run = (*self.fire(100, 50, f"rule : 7 5 {{ (0,0) = 0 and time = 0 and {condition} }}\n"), "-t", "2s")
            stats = self.stats(*run, "--block", 8)
            self.assert_same_answer(stats, self.stats(*run, "-l", "all.log"))
            self.assertEqual(stats["objects_created_late"], 0)

    def test_ten_billion_cells_fit_a_small_limit(self):
        def changes(side):
            said = self.cellwarp(*self.fire(side, side // 2), "-t", "30s", "--memory-limit", "1G", ranks=2).stderr
            self.assertIn(" cell changes", said)
            return said.split(" cell changes")[0].split()[-1]

        self.assertEqual(changes(100000), changes(200))

    def test_blocks_move_unless_a_partition_is_named(self):
        run = (*self.fire(400, 0), "--block", 16)
        alone = self.stats(*run)
        strips = (*run, "--emulate", 4, "--latency", "1us", "--jitter", "0", "--event-cost", "200ns",
                  "--partition", "strips")
        fixed, moving = self.stats(*strips), self.stats(*strips, "--balance", "on")
        self.assertEqual(fixed["migrations"], 0)
        self.assertGreater(moving["migrations"], 0)
        self.assertGreater(moving["rollbacks"], 0)
        self.assertLess(moving["projection"]["seconds"], 0.9 * fixed["projection"]["seconds"])
        real = self.stats(*run, "--balance-period", 20, ranks=3)
        self.assertGreater(real["migrations"], 0)
        for stats in (fixed, moving, real):
            self.assert_same_answer(stats, alone)

    def test_a_straggler_undoes_only_what_it_can_reach(self):
        run = (*self.fire(90, 20), "--block", 16)
        apart = ("--emulate", 4, "--latency", "30us", "--event-cost", "50ns")
        alone = self.stats(*run, "-l", "alone.log")
        by_site, by_block = self.stats(*run, *apart), self.stats(*run, *apart, "--state-saving", "periodic:2")
        logged = self.stats(*run, *apart, "-l", "apart.log")
        self.assertEqual(self.read("apart.log"), self.read("alone.log"))
        self.assertEqual(by_block["overtakes"], 0)
        for stats in (by_site, logged):
            self.assert_same_answer(stats, alone)
            self.assertEqual(stats["end_time"], alone["end_time"])
            self.assertGreater(stats["rollbacks"], 100)
            self.assertGreater(stats["overtakes"], 100)

    def test_a_period_without_balancing_is_refused(self):
        said = self.cellwarp(*self.fire(9, 4), "--balance", "off", "--balance-period", 2, status=2).stderr
        self.assertIn("--balance-period means nothing with --balance off", said)


if __name__ == "__main__":
    unittest.main()
