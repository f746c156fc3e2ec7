#!/usr/bin/env python3
"""Builds cases for a Cortex-M4F, runs them under QEMU and prints their instruction counts.

    tests/bench/count.py NAME... [--profile [ROUNDS]] [--robot ROBOT.ini]

NAME is that of cases/case_NAME.c, and cases/counter.h says how to write one.
"""
import argparse
import collections
import contextlib
import itertools
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterable, Iterator, NamedTuple

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
NUCLEO = ROOT / "examples" / "robots" / "nucleo.ini"
QEMU = ["qemu-system-arm", "-machine", "mps2-an386", "-display", "none", "-monitor", "none",
        "-serial", "none", "-semihosting", "-icount", "shift=7"]
CLOSED_LOOP_CASE = "tick"
PATIENCE_S = 600


class Count(NamedTuple):
    mean: int
    worst: int


def run(*command: object, folder: Path = ROOT) -> str:
    """The command's output. If it fails, so does this program."""
    words = [str(word) for word in command]
    try:
        return subprocess.run(words, cwd=folder, stdout=subprocess.PIPE, text=True, check=True,
                              timeout=PATIENCE_S).stdout
    except subprocess.CalledProcessError as failure:
        sys.exit(f"{failure.stdout}failed: {' '.join(words)}")
    except (OSError, subprocess.TimeoutExpired) as failure:
        sys.exit(str(failure))


def build_preset(preset: str, *targets: str) -> None:
    run("cmake", "--preset", preset)
    run("cmake", "--build", "--preset", preset, "-j2", "--target", *targets)


def build_cases(names: Iterable[str]) -> None:
    targets = [f"case_{name}" for name in names]
    run("cmake", "-S", "tests/bench/cases", "-B", BUILD / "bench", "-DCMAKE_BUILD_TYPE=Release",
        "--toolchain", ROOT / "hal/stm32f4/toolchain.cmake")
    run("cmake", "--build", BUILD / "bench", "-j2", "--target", *targets)
    if f"case_{CLOSED_LOOP_CASE}" in targets:
        build_preset("host", "bench_world")


@contextlib.contextmanager
def folder_for(name: str, robot: Path) -> Iterator[Path]:
    """A working folder. For the closed loop, the simulated robot waits at two pipes in it."""
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as stack:
        if name == CLOSED_LOOP_CASE:
            for pipe in ("inputs", "outputs"):
                os.mkfifo(Path(folder, pipe))
            command = [BUILD / "host/tests/bench/bench_world", robot.resolve()]
            stack.callback(stack.enter_context(subprocess.Popen(command, cwd=folder)).kill)
        yield Path(folder)


def command_of(name: str) -> list[str]:
    return [*QEMU, "-kernel", str(BUILD / "bench" / f"case_{name}.elf")]


def count(name: str, robot: Path = NUCLEO) -> dict[str, Count]:
    """Runs a built case. What it prints besides its counts goes to stderr."""
    with folder_for(name, robot) as folder:
        output = run(*command_of(name), folder=folder)
    counts = {}
    for line in output.splitlines():
        words = line.split()
        if len(words) == 3 and words[1].isdigit() and words[2].isdigit():
            counts[words[0]] = Count(int(words[1]), int(words[2]))
        else:
            print(line, file=sys.stderr)
    return counts


def counted_rounds(trace: Iterable[bytes]) -> Iterator[collections.Counter[bytes]]:
    """For each count in QEMU's trace of every instruction, those of each function."""
    functions: list[bytes] = []
    for line in trace:
        function = line.rpartition(b"] ")[2]
        if function == b"counter_start\n":
            functions = [function]
        elif functions and function == b"counter_stop\n":
            yield collections.Counter(functions[1:])
            functions = []
        elif functions and line.startswith(b"Trace"):
            functions.append(function)


def print_shares(rounds: list[collections.Counter[bytes]]) -> None:
    longest = max(rounds, key=lambda each: each.total())
    print(f"\n{'mean':>10} {'longest':>8}  of {len(rounds)} counts")
    for function, total in sum(rounds, collections.Counter[bytes]()).most_common():
        print(f"{total / len(rounds):10.1f} {longest[function]:8}  {function.decode().strip()}")


def profile(name: str, robot: Path, most_rounds: int) -> None:
    """Prints a table for each function that the case counts."""
    command = [*command_of(name), "-singlestep", "-d", "exec,nochain"]
    by_callee = collections.defaultdict(list)
    with folder_for(name, robot) as folder, subprocess.Popen(
            command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as qemu:
        for functions in itertools.islice(counted_rounds(qemu.stderr or []), most_rounds):
            by_callee[tuple(functions)[1:2]].append(functions)  # the caller comes first
        qemu.kill()
    for rounds in by_callee.values():
        print_shares(rounds)


def main() -> None:
    parser = argparse.ArgumentParser(description="Counts Cortex-M4F instructions under QEMU.")
    parser.add_argument("names", nargs="+", metavar="NAME", help="of cases/case_NAME.c")
    parser.add_argument("--profile", nargs="?", type=int, const=2000, metavar="ROUNDS",
                        help="also print each function's share of the first ROUNDS counts (2000)")
    parser.add_argument("--robot", type=Path, default=NUCLEO, help="for the case `tick`")
    options = parser.parse_args()
    build_cases(options.names)
    for name in options.names:
        for label, (mean, worst) in count(name, options.robot).items():
            print(f"{label:24} mean {mean:8}  worst {worst:8}")
        if options.profile:
            profile(name, options.robot, options.profile)


if __name__ == "__main__":
    main()
