#!/usr/bin/env python3
"""Measure cellwarp against its speed and memory targets. doc/performance.md says how the other programs are called."""

import shutil
import sys

import plots
from campaign import SOURCE, Campaign, Figure, argument_parser, existing_path, time_ratio
from stopwatch import expect_equal

DEVSTONE_TRANSITIONS = [("LI", 200, 199 * 199 + 1), ("HI", 200, 199 * 200 * 199 // 2 + 1),
                        ("HO", 200, 199 * 200 * 199 // 2 + 1), ("HOmod", 20, 689872)]


def to_yardstick(workload, simulator, runs, plain, **target):
    return time_ratio(f"{workload}: {simulator} / plain C", runs, plain,
                      plot={"workload": workload, "simulator": simulator}, **target)


def expect_one_count(key, ours, others=()):
    """All of our runs must agree with each other, and with the count that the other programs print."""
    expected = ours[0].reports[0][key]
    for runs in ours:
        for report in runs.reports:
            expect_equal(key, report[key], expected)
    for runs in filter(None, others):
        expect_equal(key, expected, int(runs.output))


def cell_space(watch, name, side, steps=None):
    model, workload = watch.model(name, side), f"{name} {side}"
    words = ["run", model, *(["-t", f"{100 * steps}ms"] if steps else [])]
    plain, one, two, tcp = watch.race(
        watch.other("plain", name, side, *([steps] if steps else []), folder=model.parent), watch.cellwarp(*words),
        watch.cellwarp(*words, ranks=2), watch.cellwarp(*words, ranks=2, tcp=True))
    expect_one_count("cell_changes", [one, two, tcp], [plain])
    yield to_yardstick(workload, "cellwarp, 1 rank", one, plain, at_most=3)
    yield to_yardstick(workload, "cellwarp, 2 ranks", two, plain)
    yield time_ratio(f"{workload}: speed-up on 2 ranks", one, two, at_least=1.5)
    yield time_ratio(f"{workload}: speed-up on 2 ranks over TCP", one, tcp, at_least=1.25)


def speed_up(watch, what, *words, **settings):
    one, two = watch.race(*(watch.cellwarp("run", *words, ranks=ranks, **settings) for ranks in (1, 2)))
    expect_one_count("cell_changes", [one, two])
    yield time_ratio(f"{what}: speed-up on 2 ranks", one, two, at_least=1.3)


def watershed(watch):
    folder = SOURCE / "models/watershed"
    yield from speed_up(watch, "watershed 512, 20 hours", folder / "hills.ma", "-e", folder / "storm.ev", "-t", "20h",
                        most_repeats=3)


def raster_fire(watch):
    what, rasters = "wildfire on LANDFIRE rasters", watch.options.rasters
    if not rasters:
        yield Figure(what + ": speed-up on 2 ranks")
        return
    yield from speed_up(watch, what, SOURCE / "models/wildfire/wildfire.ma",
                        "--layer", f"fuel={rasters / 'landfire_fbfm13.tif'}",
                        "--layer", f"elevation={rasters / 'landfire_elev.tif'}",
                        "--set", "windSpeed=12", "--set", "ignition=200,100 150,400 306,274 450,180 450,420")


def phold_race(watch, objects, end, *peers, **peer_settings):
    return watch.race(watch.other("plain", "phold", objects, end),
                      watch.cellwarp("phold", "--objects", objects, "--end", end, ranks=2),
                      *(watch.other(peer, objects, end, ranks=2, **peer_settings) for peer in peers))


def phold_small(watch):
    plain, ours, rootsim, ross = phold_race(watch, 1024, 400, "rootsim", "ross")
    yield to_yardstick("small PHOLD", "cellwarp, 2 ranks", ours, plain, at_most=1.6)
    yield to_yardstick("small PHOLD", "ROOT-Sim, 2 ranks", rootsim, plain)
    yield to_yardstick("small PHOLD", "ROSS, 2 ranks", ross, plain)
    yield time_ratio("small PHOLD: ROOT-Sim / cellwarp", rootsim, ours, at_least=2)
    yield time_ratio("small PHOLD: ROSS / cellwarp", ross, ours)


def phold_large(watch):
    plain, ours, rootsim = phold_race(watch, 131072, 2, "rootsim", most_repeats=3)
    yield to_yardstick("large PHOLD", "cellwarp, 2 ranks", ours, plain, at_most=0.55)
    yield to_yardstick("large PHOLD", "ROOT-Sim, 2 ranks", rootsim, plain)
    yield time_ratio("large PHOLD: ROOT-Sim / cellwarp", rootsim, ours, at_least=5)
    resident = max(sum(rank["peak_rss_bytes"] for rank in report["per_rank"]) for report in ours.reports)
    yield Figure("large PHOLD: memory of both ranks", resident / 1e6, " MB", at_most=400)


def devstone(watch):
    def job(kind, size):
        return watch.cellwarp("devstone", "--type", kind, "--width", size, "--depth", size)

    for kind, size, count in DEVSTONE_TRANSITIONS:
        runs, = watch.observe(job(kind, size), repeats=1)
        for key in "transitions_internal", "transitions_external":
            expect_equal(f"{key} of {kind}", runs.median(key), count)
        yield Figure(f"DEVStone {kind} {size}x{size}: internal and external transitions", count, detail="as expected")
    ours, adevs = watch.race(job("HI", 200), watch.other("adevs", "devstone", 200, 200))
    expect_one_count("transitions_internal", [ours], [adevs])
    yield time_ratio("DEVStone HI 200x200: adevs / cellwarp", adevs, ours, at_least=4)


def life_peers(watch):
    for peer, side, steps in ("adevs", 256, 100), ("CD++", 128, 20):
        model, workload = watch.model("life", side), f"life {side}"
        call = ["adevs", "life", side, steps] if peer == "adevs" else ["cdpp", "-mlife.ma", f"-t0:0:{steps // 10}:0"]
        plain, ours, theirs = watch.race(
            watch.other("plain", "life", side, steps, folder=model.parent),
            watch.cellwarp("run", model, "-t", f"{100 * steps}ms"),
            watch.other(*call, folder=model.parent, most_repeats=1 if peer == "CD++" else None))
        expect_one_count("cell_changes", [ours], [plain, peer == "adevs" and theirs])
        yield to_yardstick(workload, "cellwarp, 1 rank", ours, plain)
        yield to_yardstick(workload, peer, theirs, plain)
        yield time_ratio(f"{workload}, {steps} steps: {peer} / cellwarp", theirs, ours)


def memory(watch):
    model = watch.model("life", 4096)
    for ranks, bound in (1, 48), (4, 80):
        runs, = watch.observe(watch.cellwarp("run", model, "-t", "2s", ranks=ranks), repeats=1)
        resident = runs.median("peak_rss_bytes")
        yield Figure(f"life 4096 on {ranks}: memory for each of a rank's cells", resident * ranks / 4096**2, " B",
                     f"{resident / 1e6:.0f} MB", at_most=bound)


def growth(watch):
    def life(side, seconds, **settings):
        return watch.cellwarp("run", watch.model("life", side), "-t", f"{seconds}s", **settings)

    base, wider, longer = watch.race(life(512, 30), life(1619, 30), life(512, 300))
    yield time_ratio("life: time for 10 times the cells", wider, base, at_most=13)
    yield time_ratio("life: time for 10 times the steps", longer, base, at_most=13)
    small, large = watch.race(*(watch.cellwarp("run", watch.model("fire", side)) for side in (324, 1024)))
    yield time_ratio("fire: time for 10 times the cells", large, small, at_most=13)
    short, long = (runs.median("peak_rss_bytes") / 1e6
                   for runs in watch.observe(life(512, 30, ranks=2), life(512, 300, ranks=2), repeats=1))
    yield Figure("life on 2 ranks: memory for 10 times the steps", long / short, "x",
                 f"{long:.0f} MB / {short:.0f} MB", at_most=1.1)


def quiet_space(watch):
    """At 40 s a cell downwind, the fire stays inside the smaller space."""
    models = [watch.model("fire", side) for side in (600, 6000)]
    all_runs = watch.observe(*(watch.cellwarp("run", model, "-t", "11900s") for model in models))
    expect_one_count("cell_changes", all_runs)
    small, large = (runs.median("seconds_run") for runs in all_runs)
    yield Figure("one fire in 100 times the space: time after time zero", large / small, "x",
                 f"{large:.3g} s / {small:.3g} s", at_most=1.5)


def huge_fire(watch):
    side = 10000
    runs, = watch.observe(watch.cellwarp("run", watch.model("fire", side), ranks=2, patience=15), repeats=1)
    expect_equal("cell_changes", runs.median("cell_changes"), side**2 - 1)
    yield Figure("fire 10,000 on 2 ranks, to the end", runs.seconds, " s",
                 f"{runs.median('peak_rss_bytes') / 1e6:.0f} MB a rank")


def crowded(watch):
    commands = {"life 1024": ["run", watch.model("life", 1024), "-t", "100s"],
                "fire 2048": ["run", watch.model("fire", 2048)],
                "small PHOLD": ["phold", "--objects", 1024, "--end", 400]}
    for workload, words in commands.items():
        two, eight = watch.race(*(watch.cellwarp(*words, ranks=ranks, most_repeats=3) for ranks in (2, 8)))
        expect_one_count("cell_changes", [two, eight])
        yield time_ratio(f"{workload}: 8 ranks / 2 ranks", eight, two, at_most=3)


def launch(watch):
    ways = {"1 rank": {}, "2 ranks": {"ranks": 2}, "2 ranks over TCP": {"ranks": 2, "tcp": True}, "8 ranks": {"ranks": 8}}
    all_runs = watch.race(*(watch.cellwarp("devstone", "--width", 1, "--depth", 1, **way) for way in ways.values()))
    for name, runs in zip(ways, all_runs):
        yield Figure(f"a run of one event, {name}", runs.seconds, " s")


def cold_start(watch):
    cache = watch.work / "cold-cache"
    runs, = watch.race(watch.cellwarp("run", watch.model("fire", 30), environment={"CELLWARP_CACHE": str(cache)},
                                      before=lambda: shutil.rmtree(cache, ignore_errors=True)))
    yield Figure("fire 30 with a cold cache", runs.seconds, " s", at_most=0.2)


def logging(watch):
    log = watch.work / "life.log"
    runs, = watch.race(watch.cellwarp("run", watch.model("life", 512), "-t", "10s", "--log", log,
                                      before=lambda: log.unlink(missing_ok=True)))
    with open(log, "rb") as file:
        lines = sum(piece.count(b"\n") for piece in iter(lambda: file.read(1 << 20), b""))
    log.unlink()
    yield Figure("life 512 with a `Y` log: lines a second", lines / runs.seconds / 1e6, " million",
                 f"{lines:,} in {runs.seconds:.3g} s", at_least=5)


ROWS = {
    "life": lambda watch: cell_space(watch, "life", 1024, 1000),
    "heat": lambda watch: cell_space(watch, "heat", 1024, 1000),
    "fire": lambda watch: cell_space(watch, "fire", 2048),
    "corner": lambda watch: speed_up(watch, "fire 2048, lit in a corner", watch.model("corner", 2048)),
    "epidemic": lambda watch: speed_up(watch, "epidemic 512 (variables, ports, random draws)",
                                       watch.model("epidemic", 512), "-t", "10s"),
    "watershed": watershed, "raster-fire": raster_fire,
    "phold-small": phold_small, "phold-large": phold_large, "devstone": devstone, "life-peers": life_peers,
    "memory": memory, "growth": growth, "quiet-space": quiet_space, "crowded": crowded, "launch": launch,
    "cold-start": cold_start, "logging": logging, "huge-fire": huge_fire,
}


def main():
    parser = argument_parser(__doc__)
    for name in "plain", "rootsim", "ross", "adevs", "cdpp":
        parser.add_argument("--" + name, type=existing_path, metavar="PROGRAM")
    parser.add_argument("--rasters", type=existing_path, metavar="FOLDER",
                        help="holds landfire_fbfm13.tif and landfire_elev.tif")
    return Campaign("performance", ROWS, plots.times_to_yardstick, parser).main()


if __name__ == "__main__":
    sys.exit(main())
