#!/usr/bin/env python3
"""Measures what a sweep and a series cost: sweeps.py CELLWARP [REPEATS]

Each figure is the median of ratios between runs that follow one another.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import workloads

EPIDEMIC = Path(__file__).resolve().parent.parent / "models/epidemic/epidemic.ma"
MEMBERS = 100


def timed(folder: Path, *words: object) -> float:
    began = time.perf_counter()
    subprocess.run([*map(str, words), "--quiet"], cwd=folder, check=True, stdin=subprocess.DEVNULL)
    return time.perf_counter() - began


def seconds_run(folder: Path, program: Path, seed: int) -> float:
    timed(folder, program, "run", EPIDEMIC, "--seed", seed, "--rules", "compiled", "--stats", "stats.json")
    return float(json.loads((folder / "stats.json").read_text())["seconds_run"])


def measure_sweeps(folder: Path, program: Path, repeats: int) -> None:
    # --stats takes the digest, so the sweep does too.
    sweep = [program, "sweep", EPIDEMIC, "--seeds", f"1..{MEMBERS}", "--digest", "--csv", "members.csv"]
    overheads, speed_ups = [], []
    for _ in range(repeats):
        alone = sum(seconds_run(folder, program, seed + 1) for seed in range(MEMBERS))
        one = timed(folder, *sweep)
        overheads.append(one / alone)
        speed_ups.append(one / timed(folder, "mpiexec", "-n", 2, *sweep))
    print(f"{MEMBERS} members on 1 rank / their seconds_run: {statistics.median(overheads):.2f} ({one:.1f} s)")
    print(f"speed-up on 2 ranks: {statistics.median(speed_ups):.2f}")


def measure_series(folder: Path, program: Path, repeats: int) -> None:
    workloads.write(folder, "life", 1024)
    life = [program, "run", "life-1024/life.ma", "-t", "400s"]
    timed(folder, *life[:-1], "1s")
    ratios = [timed(folder, *life, "--series", "life.csv", "--interval", "4s") / timed(folder, *life)
              for _ in range(repeats)]
    print(f"Life with 100 samples / without: {statistics.median(ratios):.2f}")


def main(words: list[str]) -> None:
    if len(words) not in (1, 2):
        sys.exit(__doc__)
    program, repeats = Path(words[0]).resolve(), int(words[1]) if words[1:] else 3
    with tempfile.TemporaryDirectory() as folder:
        measure_sweeps(Path(folder), program, repeats)
        measure_series(Path(folder), program, repeats)


if __name__ == "__main__":
    main(sys.argv[1:])
