#!/usr/bin/env python3
"""Builds cases for a Cortex-M4F, runs them under QEMU and prints their instruction counts.

    tests/bench/count.py NAME... [--profile]      runs cases/case_NAME.c

cases/counter.h says how to write a case.
"""
import argparse
import collections
import subprocess
import sys
from pathlib import Path
from typing import Iterable, NamedTuple

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build" / "bench"
QEMU = ["qemu-system-arm", "-machine", "mps2-an386", "-display", "none", "-monitor", "none",
        "-serial", "none", "-semihosting", "-icount", "shift=7"]


class Count(NamedTuple):
    mean: int
    worst: int


def run(*command: object) -> str:
    """The command's output. If it fails, so does this program."""
    words = [str(word) for word in command]
    try:
        result = subprocess.run(words, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=False)
    except FileNotFoundError:
        sys.exit(f"{words[0]} is not installed")
    if result.returncode != 0:
        sys.exit(f"{result.stdout}failed: {' '.join(words)}")
    return result.stdout


def build(names: Iterable[str]) -> None:
    run("cmake", "-S", "tests/bench/cases", "-B", BUILD, "-DCMAKE_BUILD_TYPE=Release",
        "--toolchain", ROOT / "hal/stm32f4/toolchain.cmake")
    run("cmake", "--build", BUILD, "-j2", "--target", *(f"case_{name}" for name in names))


def command_of(name: str) -> list[str]:
    return [*QEMU, "-kernel", str(BUILD / f"case_{name}.elf")]


def count(name: str) -> dict[str, Count]:
    """Runs a built case. What it prints besides its counts goes to stderr."""
    counts = {}
    for line in run(*command_of(name)).splitlines():
        words = line.split()
        if len(words) == 3 and words[1].isdigit() and words[2].isdigit():
            counts[words[0]] = Count(int(words[1]), int(words[2]))
        else:
            print(line, file=sys.stderr)
    return counts


def profile(name: str, most_rounds: int) -> None:
    """Prints each function's mean instructions in a COUNT, from QEMU's trace of every one."""
    functions: collections.Counter[bytes] = collections.Counter()
    rounds, counting = 0, False
    command = [*command_of(name), "-singlestep", "-d", "exec,nochain"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as qemu:
        for line in qemu.stderr or []:
            function = line.rpartition(b"] ")[2]
            if function == b"counter_start\n":
                counting = True
            elif counting and function == b"counter_stop\n":
                rounds, counting = rounds + 1, False
                if rounds == most_rounds:
                    qemu.terminate()
                    break
            elif counting and line.startswith(b"Trace"):
                functions[function] += 1
    for function, total in functions.most_common():
        print(f"{total / rounds:10.1f}  {function.decode().strip()}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Counts Cortex-M4F instructions under QEMU.")
    parser.add_argument("names", nargs="+", metavar="NAME", help="of cases/case_NAME.c")
    parser.add_argument("--profile", nargs="?", type=int, const=500, metavar="ROUNDS",
                        help="also print each function's share of the first ROUNDS counts (500)")
    options = parser.parse_args()
    build(options.names)
    for name in options.names:
        for label, (mean, worst) in count(name).items():
            print(f"{label:24} mean {mean:8}  worst {worst:8}")
        if options.profile:
            profile(name, options.profile)


if __name__ == "__main__":
    main()
