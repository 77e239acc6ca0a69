"""Named constants, and the keys that say how a space is shown."""

import unittest

from program import ProgramTest

SPACE = """[top]
components : s
[s]
type : cell
dim : (6,6)
delay : transport
defaultDelayTime : 100
border : wrapped
neighbors : (0,0) (0,1)
initialValue : 0
localTransition : r
{keys}
[r]
rule : {{ (0,0) + {step} - {shift} }} {delay} {{ random < {chance} and beta(2, 2) < 2 }}
rule : {{ (0,0) }} 100 {{ t }}
"""
NAMED = SPACE.format(keys="", step="Step", shift="shift", delay="pause", chance="beta")
CONSTANTS = "[constants]\nstep : 0.1\nshift : -2\npause : 300\nbeta : 0.7\n"


class Constants(ProgramTest):
    def digest(self, text, *words, **options):
        self.write("m.ma", text)
        return self.stats("run", "m.ma", "-t", "2s", *words, **options)["digest"]

    def refusal(self, text, *words):
        self.write("m.ma", text)
        return self.cellwarp("run", "m.ma", "-t", "1s", *words, status=1).stderr

    def test_a_constant_acts_as_its_number_written_in_the_rule(self):
        digests = set()
        for chance, words in ("0.7", []), ("0.9", ["--set", "beta=0.9"]), ("1", ["--set", "constants.BETA=1"]):
            plain = self.digest(SPACE.format(keys="", step="0.1", shift="(-2)", delay="300", chance=chance))
            self.assertEqual(self.digest(NAMED + CONSTANTS, *words), plain)
            digests.add(plain)
        self.assertEqual(len(digests), 3)
        self.assertEqual(self.digest(CONSTANTS + NAMED, *words, "--rules", "compiled", ranks=2), plain)

    def test_rules_may_still_be_named_constants(self):
        text = SPACE.format(keys="", step="1", shift="0", delay="100", chance="1")
        self.assertEqual(self.digest(text.replace("[r]", "[constants]").replace(": r\n", ": constants\n")),
                         self.digest(text))

    def test_mistakes(self):
        for more, words, message in [
                ("time : 1\n", [], "m.ma:21:1: 'time' has a meaning in rules"),
                ("random : 1\n", [], "'random' has a meaning in rules"),
                ("a-b : 1\n", [], "only letters, digits"),
                ("step : 2\n", [], "takes one number, and already has 0.1"),
                ("", ["--set", "beta=1/3"], "must be a plain number"),
                ("", ["--set", "beta="], "has no value"),
                ("", ["--set", "bata=1"], "did you mean 'beta'?"),
                ("idle : 1\n", ["--set", "idle=2"], "no rule reads the constant 'idle'")]:
            with self.subTest(message):
                self.assertIn(message, self.refusal(NAMED + CONSTANTS + more, *words))
        self.assertIn("did you mean 'pause'?", self.refusal(NAMED.replace("shift", "pauze") + CONSTANTS))

    def test_an_unread_constant_is_a_warning(self):
        self.write("m.ma", NAMED + CONSTANTS + "idle : 1\n")
        self.assertIn("no rule reads the constant 'idle'", self.cellwarp("run", "m.ma", "-t", "1s").stderr)

    def test_mistakes_in_looks(self):
        for key, message in [("valueName : 2..1 odd", "a rising range"), ("valueName : 1", "a name for the value"),
                             ("valueName : 1 red (300,0,0)", "from 0 to 255"), ("valueUnit : ~x m", "no port 'x'"),
                             ("marker : (6,0) well", "outside the space"), ("cellSize : 0", "above 0")]:
            with self.subTest(key):
                text = self.refusal(SPACE.format(keys=key, step="1", shift="0", delay="100", chance="1"))
                self.assertIn(message, text)
                self.assertIn("m.ma:12:", text)


if __name__ == "__main__":
    unittest.main()
