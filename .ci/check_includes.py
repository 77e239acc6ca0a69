#!/usr/bin/env python3
"""Check that the #include lines of a source tree keep to its layers: check_includes.py [TREE]"""

import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

LAYERS = ["statesave", "kernel", "devs", "celldevs", "models", "cdpp", "cli"]
CLIENTS = {"models", "cdpp", "cli"}
DECLARED_HEADERS = {"statesave/layer.h", "kernel/layer.h", "devs/layer.h"}
# A folder of kernel/ includes only from itself and from lower levels. The driver's files lie in kernel/ itself.
KERNEL_LEVELS = {"base": 0, "queue": 1, "transport": 2, "lp": 3, "commit": 4, "checkpoint": 5, "sync": 6, "": 7}
TRANSPORT = "kernel/transport/"
COMMUNICATOR_HEADER = "cellwarp/mpi.h"
ALLOWED_CIRCLE = {"kernel/lp/rollback", "kernel/lp/cancellation"}

INCLUDE = re.compile(r'\s*#\s*include\s*[<"]([^>"]+)[>"]')
INSTALLED_NAME = re.compile(r"include/(cellwarp/\w+\.h):([\w/]+\.h)")


@dataclass(frozen=True)
class Include:
    source: str
    line: int
    written: str
    target: str  # the file of the tree that is meant, or "" for one of the system's


def layer_of(path: str) -> str:
    return path.partition("/")[0]


def kernel_folder_of(path: str) -> str:
    return path.split("/")[1] if path.count("/") > 1 else ""


class Tree:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.installed: dict[str, str] = dict(INSTALLED_NAME.findall((root / "configure.ac").read_text()))
        self.public = set(self.installed.values())
        self.files = sorted(path.relative_to(root).as_posix() for layer in LAYERS
                            for pattern in ("*.[ch]", "*.[ch]pp") for path in (root / layer).rglob(pattern))
        self.includes = [Include(source, number, match[1], self.resolve(source, match[1])) for source in self.files
                         for number, line in enumerate((root / source).read_text().splitlines(), 1)
                         if (match := INCLUDE.match(line))]

    def resolve(self, source: str, written: str) -> str:
        if written in self.installed:
            return self.installed[written]
        for path in os.path.normpath(Path(source).parent / written), os.path.normpath(written):
            if "/" in path and path != source and (self.root / path).is_file():
                return path
        return ""

    def unit_of(self, path: str) -> str:
        """x.c and x.h are one unit. A public header is its own, since a whole layer implements it."""
        return path if path in self.public else os.path.splitext(path)[0]


def layer_breach(tree: Tree, include: Include) -> str:
    own, other = layer_of(include.source), layer_of(include.target)
    if include.target and include.source in tree.public and include.target not in tree.public:
        return "a public header includes only public headers"
    if not include.target or own == other:
        return ""
    if other not in LAYERS[:LAYERS.index(own)]:
        return f"{other}/ does not come before {own}/"
    if include.target in tree.public:
        return ""
    if own in CLIENTS:
        return f"{own}/ includes only public headers"
    return "" if include.target in DECLARED_HEADERS else f"it is private to {other}/"


def kernel_breach(tree: Tree, include: Include) -> str:
    if {layer_of(include.source), layer_of(include.target)} != {"kernel"} or include.target in tree.public:
        return ""
    own, other = kernel_folder_of(include.source), kernel_folder_of(include.target)
    if unknown := {own, other} - KERNEL_LEVELS.keys():
        return f"kernel/{min(unknown)} has no level in {Path(__file__).name}"
    if own == other or KERNEL_LEVELS[other] < KERNEL_LEVELS[own]:
        return ""
    return f"{'kernel/' + other if other else 'the driver'} is not below kernel/{own}"


def mpi_breach(tree: Tree, include: Include) -> str:
    header = tree.installed.get(COMMUNICATOR_HEADER)
    brings_mpi = include.written == "mpi.h" or include.target == header
    allowed = include.source.startswith(TRANSPORT) or include.source == header
    return f"only {TRANSPORT} and <{COMMUNICATOR_HEADER}> see MPI" if brings_mpi and not allowed else ""


def reachable(uses: dict[str, set[str]], start: str) -> set[str]:
    found: set[str] = set()
    frontier = [start]
    while frontier:
        fresh = uses.get(frontier.pop(), set()) - found
        found |= fresh
        frontier += fresh
    return found


def circles(tree: Tree) -> set[frozenset[str]]:
    """The largest groups of units in which each leads to every other."""
    uses: dict[str, set[str]] = {}
    for include in tree.includes:
        if include.target:
            uses.setdefault(tree.unit_of(include.source), set()).add(tree.unit_of(include.target))
    reach = {unit: reachable(uses, unit) for unit in uses}
    groups = {frozenset(other for other in reach[unit] if unit in reach.get(other, ())) for unit in uses}
    return {group for group in groups if len(group) > 1 and group != ALLOWED_CIRCLE}


def breaches(tree: Tree) -> Iterator[str]:
    for include in tree.includes:
        for rule in layer_breach, kernel_breach, mpi_breach:
            if reason := rule(tree, include):
                yield f"{include.source}:{include.line}: includes {include.written}, but {reason}"
    yield from sorted("a circle of includes: " + ", ".join(sorted(group)) for group in circles(tree))


def main(words: list[str]) -> int:
    found = list(breaches(Tree(Path(words[0]) if words else Path(__file__).resolve().parent.parent)))
    for breach in found:
        print(breach)
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
