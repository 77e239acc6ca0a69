"""Sweeps and narrow planes in whole runs: any way of running random rules commits one answer."""

import random
import unittest

from program import ProgramTest

SPACE = """[top]
components : field
[field]
type : cell
dim : ({rows},{columns})
delay : {delay}
defaultDelayTime : 100
border : {border}
neighbors : {neighbors}
initialValue : {background}
initialMapValue : field.map
localTransition : rules
{more}
[rules]
"""
NEIGHBORS = "(0,0) (0,1) (0,-1) (1,0) (-1,0) (-1,-1) (2,1)".split()
ANSWER = ("digest", "transitions_internal", "transitions_external", "cell_changes", "end_time")
# It is never reached, but a space that has it keeps numbers.
COMPUTING_RULE = "rule : { time } 100 { t }\n"
APART = ("--emulate", 3, "--latency", "20us", "--event-cost", "20ns", "--window", "2s", "--block", "9x70")
FIRST_LEG = ("run", "field.ma", "-t", "420ms", "--digest", "--rules", "compiled")


def draw_rules(draw, values, copies):
    def condition():
        return draw.choice([
            f"{draw.choice(NEIGHBORS)} {draw.choice(['=', '!=', '>'])} {draw.choice(values)}",
            f"stateCount({draw.choice(values)}) {draw.choice(['=', '>', '<'])} {draw.randrange(1, 4)}"])

    def result():
        return draw.choice(values + (["(0,1)", "if(random < 0.5, (1,0), 1)"] if copies else []))

    rules = [f"rule : {{ {result()} }} {draw.choice([100, 100, 150])} "
             f"{{ (0,0) = {own} and ({condition()} or {condition()}) }}\n" for own in values * 2]
    return "".join(rules) + f"rule : {values[0]} 100 {{ (0,0) != {values[0]} }}\nrule : {values[1]} 50 {{ t }}\n"


class FastPathsTest(ProgramTest):
    def model(self, seed, delay, initial_values=()):
        draw = random.Random(seed)
        values = draw.sample(["0", "1", "2.5", "-3", "7"], draw.randrange(2, 6)) + ["?"] * (seed % 2)
        rows, columns = draw.randrange(20, 40), draw.randrange(70, 200)
        cells = [draw.choice(values) for _ in range(rows * columns)]
        # At the end, where only the last rank meets them.
        cells[len(cells) - len(initial_values):] = initial_values
        self.write("field.map", "".join(f"{cell}\n" for cell in cells))
        return SPACE.format(rows=rows, columns=columns, delay=delay, border=draw.choice(["wrapped", "nowrapped"]),
                            neighbors=" ".join(NEIGHBORS), background=values[-1], more="") + draw_rules(
            draw, values, copies=seed > 1)

    def run_model(self, text, *options, **how):
        self.write("field.ma", text)
        stats = self.stats("run", "field.ma", "-t", "2s", "--digest", "--final", "final.val", *options, **how)
        return stats, ([stats[key] for key in ANSWER], self.read("final.val"))

    def test_narrow_planes_give_what_numbers_give(self):
        for seed, strategy in enumerate(["mtss", "periodic:3", "copy"]):
            with self.subTest(seed=seed):
                text, apart = self.model(seed, "transport"), (*APART, "--state-saving", strategy, "--balance-period", 5)
                stats, expected = self.run_model(text + COMPUTING_RULE, "--rules", "interpreted")
                self.assertGreater(stats["cell_changes"], 10000)
                saved = {}
                for name, rules, model in (("interpreted", "interpreted", text), ("narrow", "compiled", text),
                                           ("wide", "compiled", text + COMPUTING_RULE)):
                    self.assertEqual(self.run_model(model, "--rules", rules)[1], expected, name)
                    stats, answer = self.run_model(model, "--rules", rules, *apart)
                    self.assertEqual(answer, expected, name)
                    self.assertGreater(stats["rollbacks"], 0)
                    saved[name] = stats["state_bytes_saved"] / stats["states_saved"]
                if strategy != "copy":
                    self.assertLess(saved["narrow"], saved["wide"] / 2)
                self.cellwarp("run", "field.ma", "-t", "1s", "--rules", "compiled", "--check-rollback")

    def test_without_a_digest_the_counts_and_the_cells_are_the_same(self):
        text = self.model(0, "transport")
        expected, (_, final) = self.run_model(text + COMPUTING_RULE, "--rules", "interpreted")
        self.write("field.ma", text)
        said = self.cellwarp("run", "field.ma", "-t", "2s", "--rules", "compiled", "--final", "plain.val").stderr
        self.assertEqual(self.read("plain.val"), final)
        self.assertIn("{transitions_internal} internal and {transitions_external} external transitions, "
                      "{cell_changes} cell changes".format(**expected), said)

    def test_too_many_initial_values_widen_the_space(self):
        text = self.model(2, "transport", [str(100 + i) for i in range(20)])
        expected = self.run_model(text + COMPUTING_RULE, "--rules", "interpreted")[1]
        self.assertEqual(self.run_model(text, "--rules", "compiled", ranks=3)[1], expected)
        stats, answer = self.run_model(text, "--rules", "compiled", *APART)
        self.assertEqual(answer, expected)
        self.assertGreater(stats["rollbacks"], 0)

    def test_ranks_learn_each_others_values_and_a_checkpoint_holds_numbers(self):
        text = self.model(2, "transport", ["100", "101"])
        expected = self.run_model(text + COMPUTING_RULE, "--rules", "interpreted", "-l", "wide.log")[1]
        self.assertEqual(self.run_model(text, "--rules", "compiled", "-l", "narrow.log", ranks=3)[1], expected)
        self.assertEqual(self.read("narrow.log"), self.read("wide.log"))
        self.cellwarp(*FIRST_LEG, "--checkpoint", "kept", ranks=2)
        self.assertEqual(self.run_model(text, "--rules", "interpreted", "--resume", "kept")[1], expected)

    def test_inertial_timers_by_words(self):
        for seed in (1, 2):
            with self.subTest(seed=seed):
                text = self.model(seed, "inertial")
                expected = self.run_model(text, "--rules", "interpreted")[1]
                self.assertEqual(self.run_model(text, "--rules", "compiled", "--check-rollback")[1], expected)
                stats, answer = self.run_model(text, "--rules", "compiled", *APART)
                self.assertEqual(answer, expected)
                self.assertGreater(stats["rollbacks"], 0)
                self.cellwarp(*FIRST_LEG, "--checkpoint", f"c{seed}")
                self.assertEqual(self.run_model(text, "--resume", f"c{seed}", ranks=2)[1], expected)

    def test_a_step_that_swaps_planes(self):
        """Most cells change at once. In the second model, some that the sweep leaves publish in between."""
        mean = "rule : { ((0,1) + (0,-1) + (1,0) + (0,0) + cellPos(1)) / 4 } 100 { t }\n"
        late = ("rule : { ~out := 1; ~out := 2; } { if(time < 500, 200, 30) } "
                "{ cellPos(0) = 3 and cellPos(1) = 5 and (0,0) != 2 }\n")
        head = self.model(0, "transport").split("rule :")[0]
        for number, text in enumerate((head + mean, head + late + mean)):
            expected = self.run_model(text, "--rules", "interpreted")[1]
            for options in ((), ("--check-rollback",), ("--emulate", 2, "--event-cost", "20ns", "--balance-period", 3)):
                self.assertEqual(self.run_model(text, "--rules", "compiled", *options)[1], expected, options)
            stats, answer = self.run_model(text, "--rules", "compiled", *APART)
            self.assertEqual(answer, expected)
            self.assertGreater(stats["rollbacks"], 0)
            self.cellwarp(*FIRST_LEG, "--checkpoint", f"c{number}")
            self.assertEqual(self.run_model(text, "--resume", f"c{number}", ranks=2)[1], expected)

    def test_check_names_the_rules_that_are_slow(self):
        def said(rules, more=""):
            self.write("field.map", "0\n" * 4)
            self.write("field.ma", SPACE.format(rows=2, columns=2, delay="transport", border="nowrapped",
                                                neighbors="(0,0)", background=0, more=more) + rules)
            return self.cellwarp("check", "field.ma").stdout

        plain = said("rule : 1 1 { t }\n")
        self.assertIn("speed: every rule can run on many cells at once", plain)
        self.assertIn("a cell can be kept in 4 bits", plain)
        slow = said("rule : { ~out := 1; ~out := 2; } 1 { (0,0) = 0 }\nrule : { time } 1 { cellPos((0,0)) = 1 }\n"
                    "rule : { ~out := 1; ~out := 3; } 1 { t }\n")
        self.assertRegex(slow, "meet the condition of the rule at field.ma:15 .* one port two values")
        self.assertRegex(slow, "get as far as the rule at field.ma:16 .* gives cellPos something")
        self.assertIn("not 4 bits, because the rule at field.ma:16", slow)
        self.assertNotIn("field.ma:17", slow)
        self.assertIn("values may be tuples", said("rule : { [1,2] } 1 { t }\n"))


if __name__ == "__main__":
    unittest.main()
