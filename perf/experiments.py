#!/usr/bin/env python3
"""Repeat the experiments of the papers that cellwarp follows, and check the emulator's projections."""

import sys

import plots
from campaign import Campaign, Figure, argument_parser, time_ratio
from stopwatch import expect_equal

# A message's one-way latency and its cost at each end, with MPICH 4.0.2 on the machine of doc/performance.md.
SHARED_MEMORY = ["--latency", "650ns", "--jitter", "0s", "--packet-cost", "125ns"]
TCP = ["--latency", "9us", "--jitter", "0s", "--packet-cost", "3us"]
MEASURED_COSTS = ["--event-cost", "measured"]


def observe_one_digest(watch, *jobs, **settings):
    results = watch.observe(*jobs, **settings)
    for runs in results:
        expect_equal("the digest", runs.reports[-1]["digest"], results[0].reports[0]["digest"])
    return results


def reduction(what, mtss, copy, *statistic, **settings):
    ours, theirs = mtss.median(*statistic), copy.median(*statistic)
    detail = f"{ours:,.0f} / {theirs:,.0f}" if theirs >= 1000 else f"{ours:.3g} / {theirs:.3g}"
    return Figure(what, 100 * (1 - ours / theirs), "%", detail, **settings)


def state_saving(watch):
    """The paper's layout: one node on each LP, in horizontal strips."""
    words = ["run", watch.model("fire", 30), "--sync", "optimistic", "--profile", "--partition", "strips"]
    settings = [("1 LP", ["--block", "30x30"], ["49%", "25%", "26%", "30%", "18%"]),
                ("4 emulated LPs", ["--block", "8x30", "--emulate", 4, *TCP], ["48%", "27%", "26%", "38%", "8%"])]
    for where, placement, (states, peak, mean, saving, running) in settings:
        both = observe_one_digest(watch, *(watch.cellwarp(*words, *placement, "--state-saving", strategy)
                                           for strategy in ("mtss", "copy")))
        what = f"MTSS against copy, {where}: "
        yield reduction(what + "fewer states", *both, "states_saved", paper=states, at_least=49)
        yield reduction(what + "less peak history", *both, "history_peak_bytes", paper=peak, at_least=25)
        yield reduction(what + "less mean history", *both, "history_mean_bytes", paper=mean)
        yield reduction(what + "less time saving", *both, "seconds_in", "saving", paper=saving)
        yield reduction(what + "less running time", *both, "seconds_run", paper=running)


def synchronization(watch):
    """Lock step takes minutes, so each run is made once."""
    model = watch.model("fire", 2048)
    for network, tcp in ("shared memory", False), ("TCP", True):
        optimistic, conservative = observe_one_digest(
            watch, *(watch.cellwarp("run", model, "--sync", mode, ranks=2, tcp=tcp, patience=15)
                     for mode in ("optimistic", "conservative")), repeats=1)
        yield time_ratio(f"fire 2048 on 2 ranks, {network}: conservative / optimistic", conservative, optimistic,
                         paper="optimistic always won", at_least=1.5 if tcp else None)


def schedulers(watch):
    """A scheduler orders nodes, so each cell is made a node."""
    for name, side, paper in ("diffusion", 1000, "64x"), ("fire", 40, "19x"), ("fire", 100, ""):
        workload = f"{name} {side}"
        words = ["run", watch.model(name, side), "--block", 1, "--rules", "compiled"]
        calendar, tree, heap, scan = (runs.median("seconds_run") for runs in observe_one_digest(
            watch, *(watch.cellwarp(*words, "--scheduler", kind) for kind in ("calendar", "tree", "heap", "scan"))))
        yield Figure(f"{workload}: scan / tree", scan / tree, "x", f"{scan:.3g} s / {tree:.3g} s", paper=paper)
        yield Figure(f"{workload}: heap / tree", heap / tree, "x", f"{heap:.3g} s / {tree:.3g} s")
        yield Figure(f"{workload}: calendar / tree", calendar / tree, "x", f"{calendar:.3g} s / {tree:.3g} s")


def emulated_workloads(watch):
    return {"life 1024": ["run", watch.model("life", 1024), "-t", "10s"],
            "fire 1024": ["run", watch.model("fire", 1024)],
            "PHOLD 16,384": ["phold", "--objects", 16384, "--end", 4]}


def projection(watch):
    for workload, words in emulated_workloads(watch).items():
        for name, network in ("shared memory", SHARED_MEMORY), ("TCP", TCP):
            real, emulated = watch.observe(watch.cellwarp(*words, ranks=2, tcp=network is TCP),
                                           watch.cellwarp(*words, "--emulate", 2, *network, *MEASURED_COSTS))
            taken, projected = real.median("seconds_run"), emulated.median("projection", "seconds")
            yield Figure(f"{workload} on 2 ranks, {name}: error of the projection", 100 * (projected / taken - 1), "%",
                         f"{projected:.3g} s projected, {taken:.3g} s taken")


def scaling(watch):
    """Costs are fixed at the sequential mean: were they measured, one interruption would stall every LP."""
    counts = [4, 16, 64, 256]
    for workload, words in emulated_workloads(watch).items():
        sequential, = watch.observe(watch.cellwarp(*words))
        counted, = watch.observe(watch.cellwarp(*words, "--emulate", 1, "--event-cost", "1s"), repeats=1)
        units = counted.median("projection", "seconds")
        cost_ns = max(1, round(1e9 * sequential.median("seconds_run") / units))
        emulated = observe_one_digest(
            watch, *(watch.cellwarp(*words, "--emulate", count, *TCP, "--event-cost", f"{cost_ns}ns")
                     for count in counts), repeats=1)
        gains = [units * cost_ns * 1e-9 / runs.median("projection", "seconds") for runs in emulated]
        yield Figure(f"{workload}: projected speed-up on {counts[-1]} LPs", gains[-1], "x",
                     ", ".join(f"{gain:.3g}x on {count}" for count, gain in zip(counts[:-1], gains)),
                     plot={"workload": workload, "points": [(1, 1), *zip(counts, gains)]})


ROWS = {"state-saving": state_saving, "synchronization": synchronization, "schedulers": schedulers,
        "projection": projection, "scaling": scaling}

if __name__ == "__main__":
    sys.exit(Campaign("experiments", ROWS, plots.projected_scaling, argument_parser(__doc__)).main())
