#!/usr/bin/env python3
"""Measure cellwarp's speed and memory. doc/performance.md gives the method, and says how other simulators are called."""

import shutil
import sys

import plots
from campaign import SOURCE, Campaign, Figure, argument_parser, existing_path, time_ratio
from stopwatch import Failure, expect_equal

DEVSTONE_TRANSITIONS = [("LI", 200, 199 * 199 + 1), ("HI", 200, 199 * 200 * 199 // 2 + 1),
                        ("HO", 200, 199 * 200 * 199 // 2 + 1), ("HOmod", 20, 689872)]


def to_yardstick(workload, simulator, runs, plain, **settings):
    return time_ratio(f"{workload}: {simulator} / plain C", runs, plain,
                      plot={"workload": workload, "simulator": simulator}, **settings)


def to_peer(workload, peer, theirs, ours):
    return time_ratio(f"{workload}: {peer} / cellwarp", theirs, ours, section="peers")


def expect_one_count(key, ours, others=()):
    """All of our runs must agree with each other, and with the count that the other programs print."""
    expected = ours[0].reports[0][key]
    for runs in ours:
        for report in runs.reports:
            expect_equal(key, report[key], expected)
    for runs in filter(None, others):
        expect_equal(key, expected, int(runs.output))


def cell_space(watch, name, title, side, steps=None):
    side = watch.size(side)
    model, workload = watch.model(name, side), f"{name} {side}"
    words = ["run", model, *(["-t", f"{100 * steps}ms"] if steps else [])]
    plain, one, two, tcp = watch.race(
        watch.plain(name, side, *([steps] if steps else []), folder=model.parent), watch.cellwarp(*words),
        watch.cellwarp(*words, ranks=2), watch.cellwarp(*words, ranks=2, tcp=True))
    expect_one_count("cell_changes", [one, two, tcp], [plain])
    row = f"{title}, {side}x{side}, " + (f"{steps:,} steps" if steps else "to the end")
    yield to_yardstick(workload, "cellwarp, 1 rank", one, plain, headline=[row, "1 rank / plain C"])
    yield to_yardstick(workload, "cellwarp, 2 ranks", two, plain)
    yield time_ratio(f"{workload}: speed-up on 2 ranks", one, two, headline=[row, "Speed-up on 2 ranks"])
    yield time_ratio(f"{workload}: speed-up on 2 ranks over TCP", one, tcp, headline=[row, "The same over TCP"])
    share = two.reports[0].get("speculative_share")  # older builds lack it
    yield Figure(f"{workload}: work that ran speculatively on 2 ranks", None if share is None else round(100 * share), "%",
                 headline=[row, "Speculative work"])


def speed_up(watch, what, *words, **settings):
    one, two = watch.race(*(watch.cellwarp("run", *words, ranks=ranks, **settings) for ranks in (1, 2)))
    expect_one_count("cell_changes", [one, two])
    yield time_ratio(f"{what}: speed-up on 2 ranks", one, two)


def generated(watch, what, name, side, *words):
    side = watch.size(side)
    yield from speed_up(watch, what.format(side), watch.model(name, side), *words)


def watershed(watch):
    folder, minutes = SOURCE / "models/watershed", watch.size(1200)
    yield from speed_up(watch, f"watershed 512, {minutes / 60:g} hours", folder / "hills.ma", "-e", folder / "storm.ev",
                        "-t", f"{60 * minutes}s")


def raster_fire(watch):
    what, rasters = "wildfire on LANDFIRE rasters", watch.options.rasters
    if not rasters:
        yield Figure(what + ": speed-up on 2 ranks")
        return
    yield from speed_up(watch, what, SOURCE / "models/wildfire/wildfire.ma",
                        "--layer", f"fuel={rasters / 'landfire_fbfm13.tif'}",
                        "--layer", f"elevation={rasters / 'landfire_elev.tif'}",
                        "--set", "windSpeed=12", "--set", "ignition=200,100 150,400 306,274 450,180 450,420")


def phold(watch, objects, end, peers):
    objects = watch.size(objects)
    workload = f"PHOLD {objects:,}"
    plain, ours, *others = watch.race(
        watch.plain("phold", objects, end), watch.cellwarp("phold", "--objects", objects, "--end", end, ranks=2),
        *(watch.other(option, objects, end, ranks=2) for option in peers))
    yield to_yardstick(workload, "cellwarp, 2 ranks", ours, plain)
    resident = max(sum(rank["peak_rss_bytes"] for rank in report["per_rank"]) for report in ours.reports)
    yield Figure(f"{workload}: memory of both ranks", resident / 1e6, " MB")
    for peer, theirs in zip(peers.values(), others):
        yield to_peer(f"{workload} on 2 ranks", peer, theirs, ours)


def devstone(watch):
    def job(kind, size):
        return watch.cellwarp("devstone", "--type", kind, "--width", size, "--depth", size)

    for kind, size, count in DEVSTONE_TRANSITIONS:
        runs, = watch.observe(job(kind, size), repeats=1)
        for key in "transitions_internal", "transitions_external":
            expect_equal(f"{key} of {kind}", runs.median(key), count)
    ours, adevs = watch.race(job("HI", 200), watch.other("adevs", "devstone", 200, 200))
    expect_one_count("transitions_internal", [ours], [adevs])
    yield Figure("DEVStone HI 200x200 on 1 rank", ours.seconds, " s",
                 f"{ours.median('transitions_internal'):,} internal transitions, and as many external")
    yield to_peer("DEVStone HI 200x200", "adevs", adevs, ours)


def life_peers(watch):
    for peer, side, steps in ("adevs", 256, 100), ("CD++", 128, 20):
        model = watch.model("life", side)
        call = ["adevs", "life", side, steps] if peer == "adevs" else ["cdpp", "-mlife.ma", f"-t0:0:{steps // 10}:0"]
        ours, theirs = watch.race(watch.cellwarp("run", model, "-t", f"{100 * steps}ms"),
                                  watch.other(*call, folder=model.parent, most_repeats=1 if peer == "CD++" else None))
        expect_one_count("cell_changes", [ours], [peer == "adevs" and theirs])
        yield to_peer(f"life {side}, {steps} steps", peer, theirs, ours)


def memory(watch):
    side = watch.size(4096)
    model = watch.model("life", side)
    for ranks in 1, 4:
        runs, = watch.observe(watch.cellwarp("run", model, "-t", "2s", ranks=ranks), repeats=1)
        resident = runs.median("peak_rss_bytes")
        yield Figure(f"life {side} on {ranks} rank{'s' * (ranks > 1)}: memory for each cell", resident * ranks / side**2, " B",
                     f"{resident / 1e6:.0f} MB a rank")


def running_time_ratio(what, numerator, denominator):
    above, below = numerator.median("seconds_run"), denominator.median("seconds_run")
    return Figure(what, above / below, "x", f"{above:.3g} s / {below:.3g} s")


def growth(watch):
    """Heat keeps every cell busy at every step, while Life dies down."""
    def run(name, side, *words, **settings):
        return watch.cellwarp("run", watch.model(name, watch.size(side)), *words, **settings)

    base, wider, longer = watch.observe(run("heat", 512, "-t", "10s"), run("heat", 1619, "-t", "10s"),
                                        run("heat", 512, "-t", "100s"))
    yield running_time_ratio("heat: running time for 10 times the cells", wider, base)
    yield running_time_ratio("heat: running time for 10 times the steps", longer, base)
    yield running_time_ratio("fire: running time for 10 times the cells", *watch.observe(run("fire", 2048), run("fire", 648)))
    short, long = (runs.median("peak_rss_bytes") / 1e6 for runs in watch.observe(
        *(run("heat", 512, "-t", stop, ranks=2) for stop in ("10s", "100s")), repeats=1))
    yield Figure("heat on 2 ranks: memory for 10 times the steps", long / short, "x", f"{long:.0f} MB / {short:.0f} MB")


def quiet_space(watch):
    """At 40 s a cell downwind, the fire stays inside the smaller space."""
    side = watch.size(600)
    large, small = watch.observe(*(watch.cellwarp("run", watch.model("fire", each), "-t", f"{20 * side - 100}s")
                                   for each in (10 * side, side)))
    expect_one_count("cell_changes", [large, small])
    yield running_time_ratio("one fire in 100 times the space: running time", large, small)


def vast_space(watch):
    """In 6 hours the fire travels 540 cells, so a small space gives the count to expect."""
    side = max(1200, watch.size(100000))
    small, = watch.observe(watch.cellwarp("run", watch.model("fire", 1200), "-t", "6h"), repeats=1)
    vast, = watch.race(watch.cellwarp("run", watch.model("fire", side), "-t", "6h", ranks=2))
    expect_one_count("cell_changes", [small, vast])
    what = f"fire for 6 hours in {side:,} x {side:,} cells on 2 ranks"
    yield Figure(f"{what}: time", vast.seconds, " s")
    yield Figure(f"{what}: memory of a rank", vast.median("peak_rss_bytes") / 1e6, " MB")


def crowded(watch):
    side = watch.size(2048)
    two, eight = watch.race(*(watch.cellwarp("run", watch.model("fire", side), ranks=ranks) for ranks in (2, 8)))
    expect_one_count("cell_changes", [two, eight])
    yield time_ratio(f"fire {side}: 8 ranks / 2 ranks", eight, two)


def launch(watch):
    ways = {"1 rank": {}, "2 ranks": {"ranks": 2}, "2 ranks over TCP": {"ranks": 2, "tcp": True}, "8 ranks": {"ranks": 8}}
    all_runs = watch.race(*(watch.cellwarp("devstone", "--width", 1, "--depth", 1, **way) for way in ways.values()))
    for name, runs in zip(ways, all_runs):
        yield Figure(f"a run of one event, {name}", runs.seconds, " s")


def cold_start(watch):
    """So small a model is interpreted unless compiling is asked for."""
    cache, words = watch.work / "cold-cache", ["run", watch.model("fire", 30), "--rules", "compiled"]
    cold, warm = watch.race(watch.cellwarp(*words, environment={"CELLWARP_CACHE": str(cache)},
                                           before=lambda: shutil.rmtree(cache, ignore_errors=True)),
                            watch.cellwarp(*words))
    if not any(cache.glob("*")):
        raise Failure("the run with a cold cache compiled nothing")
    yield Figure("fire 30, compiling its rules into a cold cache", cold.seconds, " s", f"{warm.seconds:.3g} s with a warm cache")


def logging(watch):
    side, log = watch.size(1024), watch.work / "life.log"
    one, two = watch.race(*(watch.cellwarp("run", watch.model("life", side), "-t", "5s", "--log", log, ranks=ranks,
                                           before=lambda: log.unlink(missing_ok=True)) for ranks in (1, 2)))
    expect_one_count("digest", [one, two])
    with open(log, "rb") as file:
        lines = sum(piece.count(b"\n") for piece in iter(lambda: file.read(1 << 20), b""))
    log.unlink()
    what = f"life {side} for 50 steps with a log"
    yield Figure(f"{what}: lines a second on 1 rank", lines / one.seconds / 1e6, " million", f"{lines:,} in {one.seconds:.3g} s")
    yield time_ratio(f"{what}: speed-up on 2 ranks", one, two)


ROWS = {
    "life": lambda watch: cell_space(watch, "life", "Life", 1024, 4000),
    "heat": lambda watch: cell_space(watch, "heat", "heat", 1024, 2000),
    "fire": lambda watch: cell_space(watch, "fire", "benchmark fire", 4096),
    "corner": lambda watch: generated(watch, "fire {}, lit in a corner", "corner", 2048),
    "epidemic": lambda watch: generated(watch, "epidemic {}", "epidemic", 512, "-t", "10s"),
    "watershed": watershed, "raster-fire": raster_fire,
    "phold-small": lambda watch: phold(watch, 1024, 400, {"rootsim": "ROOT-Sim", "ross": "ROSS"}),
    "phold-large": lambda watch: phold(watch, 131072, 2, {"rootsim": "ROOT-Sim"}),
    "devstone": devstone, "life-peers": life_peers,
    "memory": memory, "growth": growth, "quiet-space": quiet_space, "vast-space": vast_space, "crowded": crowded,
    "launch": launch, "cold-start": cold_start, "logging": logging,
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
