"""Time whole processes side by side, and print the tables of docs/performance.md.

Run it with `make bench`. Words given as arguments choose the rows that contain them.
"""

import json
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
BSERIES = str(Path(sys.executable).with_name("bseries"))
BASELINE = (sys.executable, "-c", "import click, yaml, flint, rich.console, rich.table")
ROUNDS = 9
PATIENCE = 12  # seconds after which a command is not run again


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def run(command):
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1, 3):
            sys.exit(f"exit {process.returncode}: {' '.join(command)}")
        # A child's peak memory starts from this process's, so large outputs stay on the disk.
        output.seek(0)
        unit = 1e6 if sys.platform == "darwin" else 1e3
        return Run(seconds, usage.ru_maxrss / unit, output.read(20_000))


def side_by_side(commands):
    """The median of each, taking turns so that a change in the machine's load hits all alike."""
    runs = [[] for _ in commands]
    for _ in range(ROUNDS):
        for command, done in zip(commands, runs, strict=True):
            if sum(one.seconds for one in done) < PATIENCE:
                done.append(run(command))
    return [done[0]._replace(seconds=statistics.median(r.seconds for r in done)) for done in runs]


@cache
def method(name):
    return str(next((HERE.parent / "methods").rglob(f"{name}.yaml")))


def peer(mode, name, tolerance="1e-12"):
    return mode, (sys.executable, str(HERE / "peer.py"), mode, method(name), tolerance)


class Race(NamedTuple):
    """`answer` must be in our output, and be the last word of a peer's."""

    work: str
    arguments: tuple
    rivals: list
    limit: Fraction
    answer: str


def races():
    for name, order, limit in (
        ("rk4", 4, 5),
        ("dop853", 8, 5),
        ("feagin10", 10, 5),
        ("feagin12", 12, 3),
    ):
        rivals = [peer("kauri", name), peer("nodepy", name)]
        yield Race(f"order {name}", ("order", method(name)), rivals, Fraction(1, limit), str(order))
    rivals = [peer("nodepy-high", "feagin14")]
    yield Race("order feagin14", ("order", method("feagin14")), rivals, Fraction(1, 2), "14")
    arguments = ("order", method("feagin10"), "--tol", "1e-60")
    rivals = [peer("nodepy-exact", "feagin10", "1e-60")]
    yield Race("order feagin10 --tol 1e-60", arguments, rivals, Fraction(1, 50), "10")
    for command, name, flags, limit, answer in (
        ("check", "exponential-midpoint", "--order 1.5", "1.7", "strong order 1 (exactly)"),
        ("check", "exponential-midpoint", "--order 4.5 --format json", "30", '"unexamined": 0'),
        ("order", "pl1wm", "--weak --noise 3", "10", "2"),
    ):
        arguments = (command, method(name), *flags.split())
        rivals = [("baseline", BASELINE)]
        yield Race(f"{command} {name} {flags}", arguments, rivals, Fraction(limit), answer)


def repair_races(folder):
    """Mending one planted slip, against checking the file as it should be."""
    for name, right, wrong in (
        ("dopri5", "92097/339200", "92079/339200"),
        ("dop853", "4.45031289", "4.45013289"),
        ("feagin14", "1.388888888888", "1.388888988888"),
        ("etdrk4", "3*p2", "2*p2"),
        ("pl1wm", "h/2*(F", "h/3*(F"),
    ):
        slipped = Path(folder, f"{name}.yaml")
        slipped.write_text(Path(method(name)).read_text("utf-8").replace(right, wrong, 1), "utf-8")
        rivals = [("check", (BSERIES, "check", "--quiet", method(name)))]
        yield Race(f"repair {name}", ("repair", str(slipped)), rivals, Fraction(10), f"{slipped}:")


def ratio_text(ratio):
    return f"1/{1 / ratio:.3g}" if ratio < 0.7 else f"{ratio:.3g}"


def race_row(race):
    """The row, and whether its limit is met."""
    commands = [(BSERIES, *race.arguments), *(command for _, command in race.rivals)]
    ours, *theirs = side_by_side(commands)
    printed = [result.output.split()[-1] for result in theirs if result.output]
    if race.answer not in ours.output or any(word != race.answer for word in printed):
        sys.exit(f"{race.work}: expected {race.answer}, got {ours.output[:80]!r} and {printed}")
    ratio = ours.seconds / min(result.seconds for result in theirs)
    others = ", ".join(
        f"{name} {result.seconds:.2f} s"
        for (name, _), result in zip(race.rivals, theirs, strict=True)
    )
    is_met = ratio <= race.limit and ours.megabytes < 1000
    cells = (
        f"`{race.work}`",
        f"{ours.seconds:.2f} s, {ours.megabytes:.0f} MB",
        others,
        ratio_text(ratio),
        ratio_text(float(race.limit)) + ("" if is_met else " **missed**"),
    )
    return cells, is_met


def growth_rows():
    """Per tree, above what the same command takes for the smallest order."""
    for command, name, flags, orders in (
        ("check", "exponential-midpoint", ("--all", "--format", "json"), (0.5, 3.5, 4.5, 5.5)),
        ("order", "feagin14", (), (1, 9, 12, 14)),
    ):
        option = "--order" if command == "check" else "--max-order"
        lines = [(BSERIES, command, method(name), *flags, option, str(order)) for order in orders]
        least, *results = side_by_side(lines)
        for order, result in zip(orders[1:], results, strict=True):
            counting = (BSERIES, "trees", method(name), "--count", "--order", str(order + 0.5))
            trees = json.loads(run(counting).output)
            yield (
                f"`{' '.join((command, name, *flags, option, str(order)))}`",
                str(trees),
                f"{result.seconds:.2f} s, {result.megabytes:.0f} MB",
                f"{(result.seconds - least.seconds) / trees * 1e6:.0f} µs",
                f"{(result.megabytes - least.megabytes) / trees * 1e3:.1f} kB",
            )


def print_row(cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def print_heading(*cells):
    print()
    print_row(cells)
    print_row(["---"] * len(cells))


def main(words):
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    print_heading("work", "bseries", "against", "ratio", "at most")
    all_met = True
    with tempfile.TemporaryDirectory() as folder:
        for race in (*races(), *repair_races(folder)):
            if all(word in race.work for word in words):
                cells, is_met = race_row(race)
                print_row(cells)
                all_met &= is_met
    if not words or words == ["growth"]:
        print_heading("work", "trees", "whole process", "time a tree", "memory a tree")
        for cells in growth_rows():
            print_row(cells)
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
