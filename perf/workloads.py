#!/usr/bin/env python3
"""Write the cell spaces that are measured: workloads.py FOLDER NAME-SIDE...

Each goes to FOLDER/NAME-SIDE/NAME.ma, with its initial values beside it.
"""

import itertools
import random
import shutil
import sys
from pathlib import Path

MOORE = list(itertools.product((-1, 0, 1), repeat=2))
VON_NEUMANN = [offset for offset in MOORE if 0 in offset]
# How long fire takes to come from each neighbour, in a wind from the west. The primes keep ties rare.
ARRIVAL_MS = {(0, -1): 40009, (-1, -1): 70001, (1, -1): 70003, (-1, 0): 90007,
              (1, 0): 90011, (0, 1): 110017, (-1, 1): 150001, (1, 1): 150011}


def position(coordinates):
    return "({},{})".format(*coordinates)


def cell_space(shape, neighbors, rules, **keys):
    keys = {"type": "cell", "dim": position(shape), "delay": "transport", "defaultDelayTime": 100, "border": "wrapped",
            "neighbors": " ".join("space" + position(offset) for offset in neighbors),
            "initialValue": 0, **keys, "localTransition": "behaviour"}
    lines = ["[top]", "components : space", "", "[space]", *(f"{key} : {value}" for key, value in keys.items()),
             "", "[behaviour]", *(f"rule : {rule}" for rule in rules)]
    return "\n".join(lines) + "\n"


def draws(side, plane):
    """One uniform number a cell. The planes follow each other in one seeded stream."""
    return itertools.islice(iter(random.Random(1).random, None), plane * side**2, (plane + 1) * side**2)


def life(side):
    """Dense and synchronous, with two values."""
    rules = ["1 100 { (0,0) = 1 and (trueCount = 3 or trueCount = 4) }", "1 100 { (0,0) = 0 and trueCount = 3 }",
             "0 100 { t }"]
    return (cell_space((side, side), MOORE, rules, initialMapValue="life.map"),
            {"life.map": ("1" if draw < 0.35 else "0" for draw in draws(side, 0))})


def heat(side):
    """Dense and synchronous, in floating point."""
    mean = "(" + " + ".join(map(position, VON_NEUMANN)) + ") / 5"
    return (cell_space((side, side), VON_NEUMANN, ["{ %s } 100 { t }" % mean], initialMapValue="heat.map"),
            {"heat.map": (int(100 * draw) for draw in draws(side, 1))})


def fire_from(ignition, side):
    rules = ["{ %s + %d } %d { (0,0) = 0 and %s > 0 }" % (position(source), ms, ms, position(source))
             for source, ms in ARRIVAL_MS.items()]
    return (cell_space((side, side), MOORE, [*rules, "{ (0,0) } 0 { t }"], delay="inertial", border="nowrapped",
                       initialCellsValue="ignition.val"),
            {"ignition.val": [position(ignition) + " = 1"]})


def fire(side):
    """Sparse and asynchronous: a cell's value is the time at which it caught fire."""
    return fire_from((side // 2, side // 2), side)


def corner(side):
    """The same fire, lit where a partition into halves would leave one rank idle."""
    return fire_from((0, 0), side)


def epidemic(side):
    """State variables, a neighbour port and random draws. 0 is susceptible, 1 infectious and 2 immune."""
    exposure = " + ".join(position(offset) + "~shedding" for offset in VON_NEUMANN if any(offset))
    rules = [
        "{ ~out := 1; ~shedding := uniform(0.2, 0.5); } { $bouts := $bouts + 1; } 100 "
        "{ (0,0) = 0 and random * $bouts < %s }" % exposure,
        "{ ~out := 1; ~shedding := (0,0)~shedding * 0.7; } 100 { (0,0) = 1 and (0,0)~shedding > 0.1 }",
        "{ ~out := 2; ~shedding := 0; } 100 { (0,0) = 1 }",
        "{ ~out := 0; } { $bouts := min($bouts, 1.25); } 100 { (0,0) = 2 }",
        "{ } 100 { t }"]
    return (cell_space((side, side), VON_NEUMANN, rules, neighborPorts="shedding", stateVariables="bouts",
                       stateValues=1, initialMapValue="epidemic.map"),
            {"epidemic.map": ("1" if draw < 0.05 else "0" for draw in draws(side, 0))})


def diffusion(length):
    """A quantised rod with a hot middle: a cell moves a tenth toward its neighbours' mean, sooner the further it is."""
    gap = "((0,-1) + (0,1)) / 2 - (0,0)"
    rules = ["{ (0,0) + sign(%s) / 10 } { 1000 / abs(%s) } { abs(%s) > 0.11 }" % (gap, gap, gap), "{ (0,0) } 0 { t }"]
    hot = range(length * 9 // 20, length * 11 // 20)
    return (cell_space((1, length), [(0, -1), (0, 0), (0, 1)], rules, delay="inertial", initialMapValue="rod.map"),
            {"rod.map": (100 * (cell in hot) for cell in range(length))})


WORKLOADS = {each.__name__: each for each in (life, heat, fire, corner, epidemic, diffusion)}


def write(parent, name, side):
    """Return the path of the model, writing it unless it is already there."""
    text, data = WORKLOADS[name](side)
    model = Path(parent, f"{name}-{side}", f"{name}.ma")
    if model.exists() and model.read_text() == text:
        return model
    shutil.rmtree(model.parent, ignore_errors=True)
    model.parent.mkdir(parents=True)
    for file_name, values in data.items():
        with open(model.parent / file_name, "w") as file:
            file.writelines(f"{value}\n" for value in values)
    model.write_text(text)  # last, so that an interrupted folder is written again
    return model


def main(words):
    wanted = [word.partition("-")[::2] for word in words[1:]]
    if not wanted or not all(name in WORKLOADS and side.isdigit() for name, side in wanted):
        sys.exit(__doc__ + "Names: " + ", ".join(WORKLOADS))
    for name, side in wanted:
        write(words[0], name, int(side))


if __name__ == "__main__":
    main(sys.argv[1:])
