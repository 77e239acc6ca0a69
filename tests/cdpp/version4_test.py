"""Atomic models in C++ that were written for CD++ 4: tuples, and fractions of a millisecond."""

import unittest

from cdpp_plugin import PluginTest

HALVER = """[top] components : it@Halver in : in out : tuple number draw
link : in in@it link : tuple@it tuple link : number@it number link : draw@it draw
"""


class Version4(PluginTest):
    models = "version4"

    def run_model(self, model, value, *words, **options):
        self.write("model.ev", f"0:0:0:1 in {value}\n")
        return self.cellwarp("run", self.write("model.ma", model), "-e", "model.ev", "--plugin", self.plugin,
                             "-o", "out", "-w", "1-2", *words, **options)

    def test_tuples_and_fractions_arrive_in_the_order_sent(self):
        done = self.run_model(HALVER, "[90.0005,7]")
        self.assertEqual(done.stdout, "00:00:00:001:0 [90.0005, 7]\n")
        lines = self.read("out").splitlines()
        self.assertEqual(lines[:2], ["00:01:30:001:0.5 tuple [90.0005, 3.5, ?]", "00:01:30:001:0.5 number 7.25"])
        self.assertIn(" draw ", lines[2])

    def test_a_random_device_follows_the_seed(self):
        def output(seed, ranks):
            self.run_model(HALVER, "[1,1]", "--seed", seed, ranks=ranks)
            return self.read("out")

        self.assertEqual(output(1, 1), output(1, 3))
        self.assertNotEqual(output(1, 1), output(2, 1))

    def test_a_wrong_value_is_named(self):
        deaf = "[top] components : it@Deaf in : in link : in in@it\n"
        for model, value, cause in ((HALVER, "3", "the value 3 is a plain number, and not a tuple"),
                                    (HALVER, "[3]", "the tuple [3] has no element 1"),
                                    (HALVER, "[3,0.000000001]", "nothing to halve"),
                                    (deaf, "3", "it got an input, but has no externalFunction")):
            said = self.run_model(model, value, status=1).stderr
            self.assertIn("it at 00:00:00:001: in ", said)
            self.assertIn(cause, said)


if __name__ == "__main__":
    unittest.main()
