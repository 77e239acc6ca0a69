"""A set of named rows of measurements, which can be taken a few at a time and add up to one table."""

import argparse
import hashlib
import json
import os
import platform
import re
import subprocess
import sys
import time
from dataclasses import asdict, dataclass
from pathlib import Path

from stopwatch import Failure, Stopwatch

SOURCE = Path(__file__).resolve().parent.parent
FORMAT_VERSION = 1


@dataclass
class Figure:
    what: str
    value: float = None  # None if it was skipped
    unit: str = ""
    detail: str = ""
    at_most: float = None
    at_least: float = None
    paper: str = ""
    plot: dict = None

    def shown(self, value):
        return f"{value:,.0f}{self.unit}" if abs(value) >= 100 else f"{value:.3g}{self.unit}"

    def target(self):
        bounds = ("at most", self.at_most), ("at least", self.at_least)
        return "".join(f"{words} {self.shown(bound)}" for words, bound in bounds if bound is not None)

    def verdict(self):
        if self.value is None:
            return "skipped"
        if not self.target():
            return ""
        met = self.value <= self.at_most if self.at_least is None else self.value >= self.at_least
        return "met" if met else "**missed**"


def time_ratio(what, numerator, denominator, **settings):
    """The ratio of two median times, or a skipped figure if either was not run."""
    if not (numerator and denominator):
        return Figure(what, unit="x", **settings)
    return Figure(what, numerator.seconds / denominator.seconds, "x",
                  f"{numerator.seconds:.3g} s / {denominator.seconds:.3g} s", **settings)


def existing_path(text):
    if not Path(text).exists():
        raise argparse.ArgumentTypeError(f"{text} does not exist")
    return Path(text).absolute()


def argument_parser(description):
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--cellwarp", type=existing_path, default=str(SOURCE / "build/cellwarp"), metavar="PROGRAM")
    parser.add_argument("--folder", type=lambda text: Path(text).absolute(), default=SOURCE / "build/perf",
                        help="for generated models and results (default build/perf)")
    return parser


def processor():
    listing = Path("/proc/cpuinfo")
    name = re.search(r"model name\s*: (.*)", listing.read_text()) if listing.exists() else None
    return name[1] if name else platform.machine()


def commit():
    if not (SOURCE / ".git").exists():
        return "unknown"
    return subprocess.run(["git", "-C", SOURCE, "describe", "--always", "--dirty"], capture_output=True,
                          text=True).stdout.strip()


def markdown(headings, rows):
    return "".join("| " + " | ".join(row) + " |\n" for row in [headings, ["---"] * len(headings), *rows])


class Campaign:
    """`rows` maps names to functions that take a Stopwatch and yield Figures. `draw` turns Figures into SVG."""

    def __init__(self, name, rows, draw, parser):
        parser.add_argument("rows", nargs="*", metavar="ROW", help="measure these again, of: " + ", ".join(rows) +
                            ". By default: those that this program has not completed with these options")
        parser.add_argument("--repeat", type=int, default=5, help="runs of each command (default 5)")
        parser.add_argument("--launcher", default="mpiexec", help="-n and the number of ranks are added")
        parser.add_argument("--timeout", type=float, default=60, help="seconds for an ordinary run (default 60)")
        parser.add_argument("--show", action="store_true", help="measure nothing; report what is stored")
        parser.add_argument("--publish", action="store_true", help=f"put the table and the plot in doc/{name}.md")
        self.name, self.rows, self.draw, self.options = name, rows, draw, parser.parse_args()
        if unknown := [row for row in self.options.rows if row not in rows]:
            parser.error(f"unknown row {unknown[0]}; choose from {', '.join(rows)}")
        if self.options.repeat < 1:
            parser.error("--repeat must be at least 1")
        self.store = self.options.folder / f"{name}.json"
        self.stored = {"version": FORMAT_VERSION, "rows": {}}
        if self.store.exists():
            self.stored = json.loads(self.store.read_text())
        if self.stored.get("version") != FORMAT_VERSION:
            sys.exit(f"{self.store} is not of version {FORMAT_VERSION}; move it away")
        self.program = hashlib.sha256(self.options.cellwarp.read_bytes()).hexdigest()[:16]

    def is_complete(self, name):
        row = self.stored["rows"].get(name, {})
        return (row.get("program") == self.program and not row["error"] and row["repeat"] >= self.options.repeat and
                all(figure["value"] is not None for figure in row["figures"]))

    def measure(self, name):
        watch, began = Stopwatch(self.options), time.monotonic()
        figures, error = [], None
        try:
            for figure in self.rows[name](watch):
                figures.append(asdict(figure))
        except (Failure, OSError) as failure:
            error = str(failure)
        print(f"{name}: {time.monotonic() - began:.0f} s", error or "", file=sys.stderr, flush=True)
        self.stored["rows"][name] = {
            "program": self.program, "commit": commit(), "date": time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime()),
            "machine": {"processor": processor(), "cores": os.cpu_count()}, "build": watch.build,
            "repeat": self.options.repeat, "figures": figures, "error": error, "samples": watch.samples}
        draft = self.store.with_suffix(".part")
        draft.write_text(json.dumps(self.stored, indent=1) + "\n")
        draft.replace(self.store)

    def measured_rows(self):
        return {name: self.stored["rows"][name] for name in self.rows if name in self.stored["rows"]}

    def table(self):
        lines, settings = [], {}
        for name, row in self.measured_rows().items():
            for figure in (Figure(**stored) for stored in row["figures"]):
                value = "" if figure.value is None else figure.shown(figure.value)
                lines.append([figure.what, value, figure.detail, figure.paper, figure.target(), figure.verdict()])
            if row["error"]:
                lines.append([name, "", "", "", "", "**failed**"])
            if row["build"]:
                setting = "{processor}, {cores} cores; compiler {compiler}; {mpi}; commit {commit}; --repeat {repeat}"
                settings.setdefault(setting.format(**row["machine"], **row["build"], **row), []).append(name)
        headings = ["What", "Measured", "From", "The paper", "Target", "Result"]
        used = [column for column in range(len(headings)) if any(line[column] for line in lines)]
        table = markdown([headings[column] for column in used], [[line[column] for column in used] for line in lines])
        return table + "".join(f"\n{setting}{' (' + ', '.join(names) + ')' if len(settings) > 1 else ''}.\n"
                               for setting, names in settings.items())

    def publish(self, table, picture):
        page = SOURCE / "doc" / f"{self.name}.md"
        page.with_suffix(".svg").write_text(picture)
        section = f"<!-- measured -->\n![]({self.name}.svg)\n\n{table}<!-- end -->"
        page.write_text(re.sub("<!-- measured -->.*<!-- end -->", lambda _: section, page.read_text(), flags=re.DOTALL))

    def main(self):
        """The status is 1 if a run failed or gave a wrong answer; a missed target only shows in the table."""
        for name in [] if self.options.show else self.options.rows or self.rows:
            if self.options.rows or not self.is_complete(name):
                self.measure(name)
        rows = self.measured_rows().values()
        if not rows:
            return f"nothing is stored in {self.store}"
        figures = [Figure(**stored) for row in rows for stored in row["figures"]]
        table, picture = self.table(), self.draw([each for each in figures if each.plot and each.value is not None])
        self.store.with_suffix(".md").write_text(table)
        self.store.with_suffix(".svg").write_text(picture)
        if self.options.publish:
            self.publish(table, picture)
        print(table, end="")
        return int(any(row["error"] for row in rows))
