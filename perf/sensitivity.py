#!/usr/bin/env python3
"""Show that `cellwarp bench` catches a planted 20% slowdown, and stays quiet over five unchanged runs."""

import json
import subprocess
import sys

import workloads
from campaign import argument_parser, markdown

PLANTED = 0.2
UNCHANGED_RUNS = 5
BASELINE_RUNS = 30
SUITE = "life 1 run life-256/life.ma -t 60s\nphold 2 phold --objects 1024 --end 12\n"
# Runs the real program, and then keeps the processor busy for a share of the time that has passed.
WRAPPER = """#!{python} -IS
import time
began = time.monotonic() - time.process_time()
import posix, sys
_, status = posix.waitpid(posix.posix_spawn({program!r}, [{program!r}, *sys.argv[1:]], posix.environ), 0)
end = began + (time.monotonic() - began) * {factor}
while time.monotonic() < end:
    pass
posix._exit(status != 0)
"""


def stretched(program, factor, path):
    path.write_text(WRAPPER.format(python=sys.executable, program=str(program), factor=factor))
    path.chmod(0o755)
    return path


def main():
    parser = argument_parser(__doc__)
    parser.add_argument("--mode", choices=["against", "compare"], action="append", help="default both")
    options = parser.parse_args()
    work = options.folder / "work"
    workloads.write(work, "life", 256)
    suite = work / "sensitivity.suite"
    suite.write_text(SUITE)
    unchanged = stretched(options.cellwarp, 1, work / "unchanged")
    slowed = stretched(options.cellwarp, 1 + PLANTED, work / "slowed")

    def bench(program, output, *words):
        output.unlink(missing_ok=True)
        status = subprocess.run([options.cellwarp, "bench", suite, "--program", program, "--output", output, *words],
                                stdout=sys.stderr).returncode
        return status, json.loads(output.read_text())["cases"]

    lines, sound = [], True
    for mode in options.mode or ["against", "compare"]:
        reference = unchanged if mode == "against" else work / "sensitivity-baseline.json"
        if mode == "compare":
            bench(unchanged, reference, "--repeat", str(BASELINE_RUNS))
        for program in [slowed] + UNCHANGED_RUNS * [unchanged]:
            status, cases = bench(program, work / "sensitivity.json", "--" + mode, reference)
            judged = [case.get("comparison", {"verdict": "failed", "ratio": 0}) for case in cases]
            expected = program == slowed
            right = status == expected and all((each["verdict"] == "slower") == expected for each in judged)
            sound = sound and right
            lines.append([f"`--{mode}`", program.name,
                          *(f"{each['verdict']}, {each['ratio'] - 1:+.0%} in {len(case.get('seconds', []))} runs"
                            for each, case in zip(judged, cases)), "right" if right else "**wrong**"])
    print(markdown(["Mode", "Program", "life, 1 rank", "PHOLD, 2 ranks", "Outcome"], lines), end="")
    return int(not sound)


if __name__ == "__main__":
    sys.exit(main())
