#!/usr/bin/env python3
"""Builds cases for a Cortex-M4F, runs them under QEMU and prints their instruction counts.

    tests/bench/count.py NAME... [--profile [ROUNDS]] [--skip ROUNDS] [--robot ROBOT.ini]

NAME is that of cases/case_NAME.c, and cases/counter.h says how to write one.
"""
import argparse
import collections
import contextlib
import itertools
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterable, Iterator, NamedTuple

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
NUCLEO = ROOT / "tests" / "release" / "robots" / "nucleo.ini"
QEMU = ["qemu-system-arm", "-machine", "mps2-an386", "-display", "none", "-monitor", "none",
        "-serial", "none", "-semihosting", "-icount", "shift=7"]
CLOSED_LOOP_CASE = "tick"
PATIENCE_S = 600


class Count(NamedTuple):
    mean: int
    worst: int


class Origin(NamedTuple):
    path: str
    function: str


def run(*command: object, folder: Path = ROOT, stdin: str | None = None) -> str:
    """The command's output. If it fails, so does this program."""
    words = [str(word) for word in command]
    try:
        return subprocess.run(words, cwd=folder, stdout=subprocess.PIPE, text=True, check=True,
                              input=stdin, timeout=PATIENCE_S).stdout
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


def elf_of(name: str) -> Path:
    return BUILD / "bench" / f"case_{name}.elf"


def command_of(name: str) -> list[str]:
    return [*QEMU, "-kernel", str(elf_of(name))]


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


def origins(elf: Path, addresses: Iterable[int]) -> dict[int, Origin]:
    """The source of each instruction, which symbols no longer tell once functions are inlined.

    A header's code counts for the function that it was inlined in.
    """
    listing = run("arm-none-eabi-addr2line", "-aife", elf, stdin="\n".join(map(hex, addresses)))
    found = {}
    for address, chain in re.findall(r"^0x(\w+)\n((?:(?!0x).*\n)*)", listing, re.MULTILINE):
        frames = [Origin(path, name) for name, path in re.findall(r"(.*)\n(.*):.*\n", chain)]
        found[int(address, 16)] = next((each for each in frames if each.path.endswith(".c")),
                                       frames[-1])
    return found


def counted_rounds(trace: Iterable[bytes]) -> Iterator[collections.Counter[int]]:
    """For each count in QEMU's trace of blocks, how often each address was executed."""
    blocks: dict[bytes, list[int]] = {}
    translated: list[int] = []
    executed: list[int] | None = None
    for line in trace:
        if line.startswith(b"0x"):
            translated.append(int(line[:10], 16))
        elif line.startswith(b"Trace"):
            block = line.split()[2]
            if translated:
                blocks[block], translated = translated, []
            if line.endswith(b" counter_start\n"):
                executed = []
            elif executed is not None and line.endswith(b" counter_stop\n"):
                yield collections.Counter(executed)
                executed = None
            elif executed is not None:
                executed += blocks[block]


def print_shares(elf: Path, rounds: list[collections.Counter[int]]) -> None:
    sources = origins(elf, set().union(*rounds))
    longest = max(rounds, key=lambda each: each.total())
    in_all, in_longest = collections.Counter[str](), collections.Counter[str]()
    for address, origin in sources.items():
        name = f"{Path(origin.path).name} {origin.function}"
        in_all[name] += sum(each[address] for each in rounds)
        in_longest[name] += longest[address]
    print(f"\n{'mean':>10} {'longest':>8}  of {len(rounds)} counts")
    for name, total in in_all.most_common():
        print(f"{total / len(rounds):10.1f} {in_longest[name]:8}  {name}")


def profile(name: str, robot: Path, skipped: int, most_rounds: int) -> None:
    """Prints a table for each place at which the case counts."""
    command = [*command_of(name), "-d", "in_asm,exec,nochain"]
    by_place = collections.defaultdict(list)
    with folder_for(name, robot) as folder, subprocess.Popen(
            command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as qemu:
        counted = counted_rounds(qemu.stderr or [])
        for addresses in itertools.islice(counted, skipped, skipped + most_rounds):
            by_place[next(iter(addresses))].append(addresses)
        qemu.kill()
    for rounds in by_place.values():
        print_shares(elf_of(name), rounds)


def main() -> None:
    parser = argparse.ArgumentParser(description="Counts Cortex-M4F instructions under QEMU.")
    parser.add_argument("names", nargs="+", metavar="NAME", help="of cases/case_NAME.c")
    parser.add_argument("--profile", nargs="?", type=int, const=2000, metavar="ROUNDS",
                        help="also print each function's share of the first ROUNDS counts (2000)")
    parser.add_argument("--skip", type=int, default=0, metavar="ROUNDS",
                        help="leave the first ROUNDS counts out of the profile")
    parser.add_argument("--robot", type=Path, default=NUCLEO, help="for the case `tick`")
    options = parser.parse_args()
    build_cases(options.names)
    for name in options.names:
        for label, (mean, worst) in count(name, options.robot).items():
            print(f"{label:24} mean {mean:8}  worst {worst:8}")
        if options.profile:
            profile(name, options.robot, options.skip, options.profile)


if __name__ == "__main__":
    main()
