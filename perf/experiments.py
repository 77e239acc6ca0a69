#!/usr/bin/env python3
"""Repeat the experiments of the papers that cellwarp follows."""

import re
import sys
from collections.abc import Iterator

from campaign import SOURCE, Campaign, Figure, argument_parser
from stopwatch import EMULATED_TCP, Failure, Stopwatch

EVENT_NS = 50
# In a message log: a `*` that a cell receives, and a `D` that a flat coordinator sends.
SAVED_BY_TYPE = re.compile(r"/ \* / .* / space\(\d+,\d+\)\(\d+\)$|/ D / \S+ / fc\d+\(", re.MULTILINE)


def reduction(what, ours, theirs, **settings):
    detail = f"{ours:,.0f} / {theirs:,.0f}" if theirs >= 1000 else f"{ours:.3g} s / {theirs:.3g} s"
    return Figure(what, 100 * (1 - ours / theirs), "%", detail, **settings)


def states_by_message_type(watch, words):
    """What MTSS would save without the cells' veto, which no option turns off."""
    log = watch.work / "messages.log"
    log.unlink(missing_ok=True)
    watch.run(watch.cellwarp(*words, "--log", log, "--log-kinds", "*D"))
    count = len(SAVED_BY_TYPE.findall(log.read_text()))
    if not count:
        raise Failure(f"{log} holds no message that would cause a save")
    return count


def state_saving(watch):
    """The paper's layout: one node on each LP, in horizontal strips."""
    words = ["run", watch.model("fire", 30), "--sync", "optimistic", "--profile", "--partition", "strips"]
    statistics = {"fewer states": ["states_saved"], "less peak history": ["history_peak_bytes"],
                  "less mean history": ["history_mean_bytes"], "less time saving": ["seconds_in", "saving"],
                  "less running time": ["seconds_run"]}
    settings = [("1 LP", ["--block", "30x30"], ["49%", "25%", "26%", "30%", "18%"]),
                ("4 emulated LPs", ["--block", "8x30", "--emulate", 4, *EMULATED_TCP], ["48%", "27%", "26%", "38%", "8%"])]
    for where, placement, papers in settings:
        mtss, copy = watch.observe_one_digest(*(watch.cellwarp(*words, *placement, "--state-saving", strategy)
                                                for strategy in ("mtss", "copy")))
        if "--emulate" not in placement:
            by_type = states_by_message_type(watch, [*words, *placement])
            yield reduction(f"MTSS alone against copy, {where}: fewer states", by_type, copy.median("states_saved"),
                            paper=papers[0])
            yield reduction(f"the veto against MTSS alone, {where}: fewer states", mtss.median("states_saved"), by_type)
        for (gain, path), paper in zip(statistics.items(), papers):
            yield reduction(f"MTSS and the veto against copy, {where}: {gain}", mtss.median(*path), copy.median(*path),
                            paper=f"{paper}, for MTSS alone")


def synchronization(watch):
    """Lock step is slow, so it runs once."""
    side = watch.size(1024)
    words = ["run", watch.model("fire", side)]
    for network, tcp in ("shared memory", False), ("TCP", True):
        sequential, optimistic, conservative = (runs.median("seconds_run") for runs in watch.observe_one_digest(
            watch.cellwarp(*words), watch.cellwarp(*words, "--sync", "optimistic", ranks=2, tcp=tcp),
            watch.cellwarp(*words, "--sync", "conservative", ranks=2, tcp=tcp, patience=5, most_repeats=1)))
        for mode, seconds, paper in ("optimistic", optimistic, "always the faster mode"), ("conservative", conservative, ""):
            yield Figure(f"fire {side}, {mode} on 2 ranks over {network}: speed-up over the sequential run",
                         sequential / seconds, "x", f"{sequential:.3g} s / {seconds:.3g} s", paper=paper)


def schedulers(watch):
    """A scheduler orders nodes, so each cell is made a node."""
    for name, side, paper in ("diffusion", 1000, "64x"), ("fire", 40, "19x"), ("fire", 100, ""):
        side = watch.size(side)
        workload = f"{name} {side}"
        words = ["run", watch.model(name, side), "--block", 1, "--rules", "compiled"]
        kinds = "standard", "scan", "heap", "calendar"
        tree, *others, usual = (runs.median("seconds_run") for runs in watch.observe_one_digest(
            *(watch.cellwarp(*words, "--scheduler", kind) for kind in ("tree:6", *kinds)),
            watch.cellwarp(*words[:2], "--rules", "compiled")))
        for kind, seconds in [*zip(kinds, others), ("the default sequential run", usual)]:
            yield Figure(f"{workload}: {kind} / minSelTree", seconds / tree, "x", f"{seconds:.3g} s / {tree:.3g} s",
                         paper=paper if kind == "standard" else "", section="schedulers")


def speed_up(what: str, sequential: float, seconds: float, section: str, note: str = "", paper: str = "") -> Figure:
    return Figure(what, sequential / seconds, "x", f"{sequential:.3g} s / {seconds:.3g} s{note}", paper=paper,
                  section=section)


def projections(watch: Stopwatch, words: list, lps: int, variants: dict[str, list]) -> tuple[float, dict[str, dict]]:
    """The time of the sequential run at the emulator's cost, and each variant's statistics, which repeat exactly."""
    alone, *others = (runs.reports[0] for runs in watch.observe_one_digest(
        watch.cellwarp(*words),
        *(watch.cellwarp(*words, "--emulate", lps, "--event-cost", f"{EVENT_NS}ns", *EMULATED_TCP, *more)
          for more in variants.values()), repeats=1))
    return alone["work_committed"] * EVENT_NS * 1e-9, dict(zip(variants, others))


def watershed(side: int) -> list:
    folder = SOURCE / "models/watershed"
    return ["run", folder / "hills.ma", "--set", f"dim=({side},{side})", "-e", folder / "storm.ev", "-t", "5h"]


def mail(watch: Stopwatch) -> Iterator[Figure]:
    side, schemes = watch.size(180), ("broadcast", "sorted", "presorted", "direct")
    for lps in 16, 64:
        lps = max(4, lps // watch.options.shrink)
        sequential, reports = projections(watch, [*watershed(side), "--balance", "off"], lps, {
            scheme: ["--sync", "conservative", "--routing", scheme] for scheme in schemes})
        for scheme, report in reports.items():
            yield speed_up(f"watershed {side} on {lps} emulated LPs, {scheme}", sequential, report["projection"]["seconds"],
                           "mail", f"; {report['packet_bytes'] / 1e6:,.0f} MB in {report['packets']:,} packets",
                           "clearly the fastest" if scheme == "direct" else "")


def master_and_slave(watch: Stopwatch) -> Iterator[Figure]:
    """The paper's layout, in horizontal strips."""
    variants = {"master and slave": ["--sync", "conservative", "--routing", "master"], "optimistic": ["--sync", "optimistic"]}
    small, large, basin = watch.size(35), watch.size(256), watch.size(180)
    for name, words, paper in [(f"fire {small}", ["run", watch.model("fire", small)], "2.07x, and always the faster mode"),
                               (f"fire {large}", ["run", watch.model("fire", large)], ""),
                               (f"watershed {basin}", watershed(basin), "2.94x at best, on 5 nodes and 15x15x2 cells")]:
        sequential, reports = projections(watch, [*words, "--partition", "strips"], 4, variants)
        for mode, report in reports.items():
            yield speed_up(f"{name} on 4 emulated LPs, {mode}", sequential, report["projection"]["seconds"], "master",
                           paper=paper if mode == "optimistic" else "")


def reversal(watch: Stopwatch) -> Iterator[Figure]:
    strategies = "copy", "periodic:8", "delta", "reverse"
    for extra in [], ["--extra-state", "4K"]:
        words = ["phold", "--objects", watch.size(1024), "--end", 100 / watch.options.shrink, *extra]
        alone, *others = watch.observe_one_digest(
            watch.cellwarp(*words), *(watch.cellwarp(*words, "--state-saving", name, ranks=2) for name in strategies))
        for name, runs in zip(strategies, others):
            yield speed_up(f"PHOLD with {'4 KiB' if extra else '16 bytes'} of state on 2 ranks, {name}",
                           alone.median("seconds_run"), runs.median("seconds_run"), "reversal",
                           f"; {runs.median('history_peak_bytes') / 1e6:.2g} MB of history")


def null_messages(watch: Stopwatch) -> Iterator[Figure]:
    """PHOLD's mean delay is 1 throughout."""
    def phold(lookahead: float) -> tuple[str, list]:
        return f"PHOLD, lookahead {lookahead}", ["phold", "--objects", watch.size(4096), "--end", 5, "--lookahead",
                                                 "--least-delay", lookahead, "--mean-delay", 1 - lookahead]

    side = watch.size(512)
    life = f"Life {side}", ["run", watch.model("life", side), "-t", "5s"]
    modes = {mode: ["--sync", mode] for mode in ("null-message", "optimistic", "conservative")}
    for (name, words), lps in (phold(0.5), 4), (phold(0.005), 4), (phold(0.1), 32), (life, 16):
        sequential, reports = projections(watch, words, lps, modes)
        for mode, report in reports.items():
            yield speed_up(f"{name}, on {lps} emulated LPs, {mode}", sequential, report["projection"]["seconds"], "null",
                           f"; {report['null_messages']:,} null messages" if mode == "null-message" else "")


ROWS = {"state-saving": state_saving, "synchronization": synchronization, "schedulers": schedulers, "mail": mail,
        "master": master_and_slave, "reversal": reversal, "null-messages": null_messages}

if __name__ == "__main__":
    sys.exit(Campaign("experiments", ROWS, None, argument_parser(__doc__)).main())
