"""`cellwarp compile`, on folders as people publish them."""

import unittest

from program import SOURCE, ProgramTest

PARALLEL = (SOURCE / "tests/cdpp/parallel/register.cpp").read_text()
FOLDER = "my models; $(false)"
SUM = "[top] components : s@Sum in : in out : out link : in in@s link : out@s out\n"


class Compile(ProgramTest):
    def test_an_untidy_folder_in_the_parallel_spelling(self):
        self.write(f"{FOLDER}/register.cpp", PARALLEL.replace("\n", "\r\n"))
        self.write(f"{FOLDER}/register_old.cpp", PARALLEL)
        self.write(f"{FOLDER}/main.cpp", "int main() {}\n")
        self.write(f"{FOLDER}/draft.cpp", "\nnot C++;\n")
        self.write(f"{FOLDER}/parsimu.h", '#ifndef COPY\n#define COPY\n#include "absent.h"\n'
                                          "class ParallelMainSimulator {};\n#endif\n")
        self.write(f"{FOLDER}/old.cpp", "#include <string>\nstring without_namespace;\n")
        self.write(f"{FOLDER}/atomic.h", "#ifndef A\n#define A\nclass Atomic {\n"
                                         "enum State {\nactive,\npassive,\ndozing\n};};\n#endif\n")
        (self.folder / "scratch").mkdir()
        said = self.cellwarp("compile", FOLDER, "-o", "sum.so", "--flag=-DSTART=50*dozing",
                             env={"TMPDIR": str(self.folder / "scratch")}).stderr
        for name in ("register_old", "main", "draft"):
            self.assertIn(f"{name}.cpp is left out", said)
        self.assertIn("draft.cpp:2", said)
        self.assertNotIn("/old.cpp", said)
        self.assertFalse(list((self.folder / "scratch").iterdir()))
        run = ("run", self.write("sum.ma", SUM), "-e", self.write("sum.ev", "0:0:0:5 in 1\n0:0:1:0 in 20\n"),
               "--plugin", "sum.so", "-o", "out")
        for words, total in (((), 101), (("--order", "classic"), 121)):
            self.cellwarp(*run, *words)
            self.assertEqual(float(self.read("out").split()[2]), total)

    def test_an_error_in_a_needed_file_is_shown_at_its_line(self):
        self.write("register.cpp", '#include "mainsimu.h"\nvoid help();\n'
                                   "void MainSimulator::registerNewAtomics() { help(); }\n")
        self.write("help.cpp", '#include "HELP.H"\n')
        self.write("help.h", "void help()\n{\n    return undeclared;\n}\n")
        self.write("models.so", b"\x7fELF, from before")
        said = self.cellwarp("compile", ".", status=1).stderr
        self.assertRegex(said, r"help.h:3:\d+: error: .*undeclared")
        self.assertIn("help.cpp does not compile", said)
        self.assertEqual(self.read("models.so"), "\x7fELF, from before")

    def test_wrong_calls(self):
        self.write("empty/queue.cpp", "// registerNewAtomics() {\n")
        self.write("one/register.cpp", PARALLEL)
        self.write("two/register.cpp", PARALLEL)
        self.write("notes.so", "not a plug-in")
        for words, message in ((["absent"], "cannot read absent"), (["empty"], "no source defines registerNewAtomics"),
                               (["one", "two"], "both one/register.cpp and two/register.cpp"),
                               (["one", "-o", "one/register.cpp"], "one/register.cpp"),
                               (["one", "-o", "notes.so"], "notes.so exists"), (["one", "-o", "no/m.so"], "no/m.so")):
            self.assertIn(message, self.cellwarp("compile", *words, status=1).stderr)
        self.assertEqual(self.read("one/register.cpp"), PARALLEL)
        self.assertIn("name the folder", self.cellwarp("compile", status=2).stderr)
        self.assertIn("install g++", self.cellwarp("compile", "one", status=1, env={"CELLWARP_CXX": "./none"}).stderr)

    def test_an_unknown_type_is_told_the_command(self):
        self.write("shop/sum.ma", SUM)
        self.assertNotIn("compile shop", self.cellwarp("run", "shop/sum.ma", status=1).stderr)
        self.write("shop/Register.cpp", PARALLEL)
        self.assertIn("cellwarp compile shop -o models.so", self.cellwarp("run", "shop/sum.ma", status=1).stderr)
        (self.folder / "shop").rename(self.folder / "the shop's")
        self.assertIn("compile 'the shop'\\''s' -o", self.cellwarp("run", "the shop's/sum.ma", status=1).stderr)


if __name__ == "__main__":
    unittest.main()
