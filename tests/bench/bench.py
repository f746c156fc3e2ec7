#!/usr/bin/env python3
"""Measures speed and size, prints the table and writes build/bench.json. See docs/speed.md.

It fails on a missed target, and on a count or size more than 5% above baseline.json.
"""
import argparse
import configparser
import json
import math
import resource
import sys
import textwrap
from pathlib import Path

import verdict
from count import BUILD, NUCLEO, Count, build_cases, build_preset, count, run
from image import Image
from verdict import Figures

BASELINE = Path(__file__).with_name("baseline.json")
FIRMWARE = BUILD / "bench-firmware" / "balance.elf"
SIMPLE_CASES = ["known_loop", "tilt", "rls", "fusion"]
SIMULATED_S = 300


def nucleo_with(layout: str = "axes", critic: str = "transition", imus: int = 2) -> Path:
    """A copy of the robot's file. Further IMUs are like the second, on a spiral above the axle."""
    robot = configparser.ConfigParser()
    robot.read(NUCLEO)
    robot["robot"]["layout"] = layout
    robot["robot"]["critic"] = critic
    for number in range(3, imus + 1):
        position = (0.05 * math.cos(2 * number), 0.05 * math.sin(2 * number), 0.015 * number)
        robot[f"imu{number}"] = {**robot["imu2"],
                                 "position_m": ", ".join(f"{each:.3f}" for each in position)}
    path = BUILD / "bench" / f"nucleo_{layout}_{critic}_{imus}.ini"
    with path.open("w") as file:
        robot.write(file)
    return path


def tick_of(counts: dict[str, Count]) -> Count:
    """The mean while both axes probe, or over all armed ticks if that is more; the worst of all."""
    return Count(max(counts["tick_learning"].mean, counts["tick_armed"].mean),
                 max(counts["tick_armed"].worst, counts["tick_disarmed"].worst))


def instructions() -> Figures:
    build_cases([*SIMPLE_CASES, "tick"])
    figures: Figures = {name: counted.mean for case in SIMPLE_CASES
                        for name, counted in count(case).items()}
    closed_loop = count("tick")
    if not {"tick_reverting", "tick_relearning"} <= closed_loop.keys():
        sys.exit("the worst tick is unknown: the run had no revert, or no fresh lesson")
    figures["telemetry"] = closed_loop["telemetry"].mean
    figures["tick_standing"] = closed_loop["tick_standing"].mean
    figures["tick_run_mean"] = closed_loop["tick_armed"].mean
    figures["tick_mean"], figures["tick_worst"] = tick_of(closed_loop)
    figures["published_tick_mean"], figures["published_tick_worst"] = tick_of(
        count("tick", nucleo_with(layout="published")))
    figures["model_free_tick_mean"], figures["model_free_tick_worst"] = tick_of(
        count("tick", nucleo_with(critic="temporal_difference")))
    for imus in (4, 8):
        figures[f"tick_imus{imus}"] = tick_of(count("tick", nucleo_with(imus=imus))).mean
    return figures


def simulation_speed() -> Figures:
    """By processor time, so that other work on this computer counts for little."""
    def used_s() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before_s = used_s()
    run(BUILD / "host/unicycle", "sim", NUCLEO, "--seconds", SIMULATED_S, "--start", "zero",
        "--json")
    return {"sim_speed": round(SIMULATED_S / (used_s() - before_s))}


def build_firmware() -> None:
    """In a folder of its own, so that the firmware in build/stm32f4 keeps its robot."""
    run("cmake", "--preset", "stm32f4", "-B", FIRMWARE.parent, f"-DUNICYCLE_ROBOT_FILE={NUCLEO}",
        f"-DUNICYCLE_TOOL={BUILD / 'host/unicycle'}")
    run("cmake", "--build", FIRMWARE.parent, "-j2", "--target", "balance")


def sizes(image: Image, stack_bytes: int) -> Figures:
    return {"flash_bytes": image.flash_bytes,
            "ram_bytes": image.ram_bytes,
            "stack_bytes": stack_bytes,
            "stack_spare_bytes": image.reserved_stack_bytes - stack_bytes,
            "soft_float_routines": len(image.soft_float_routines())}


def on_the_board(stack_bytes: int) -> Figures:
    """Five seconds of balancing, with probing and telemetry."""
    seen = json.loads(
        run(BUILD / "host/unicycle-board", FIRMWARE, NUCLEO, "--seconds", 5, "--json"))
    if seen["ended"] != "finished" or seen["falls"] or seen["resets"]:
        sys.exit(f"the firmware did not balance on the emulated board: {seen}")
    return {"board_tick_mean": round(seen["instructions_per_tick"]),
            "board_tick_worst": seen["worst_instructions_per_tick"],
            "board_load_percent": round(100 * seen["processor_load"], 2),
            "read_to_pwm_us": round(seen["read_to_pwm_us"]),
            "sample_to_pwm_us": round(seen["sample_to_pwm_us"]),
            "board_overruns": seen["tick_overruns"],
            "stack_bound_spare_bytes": stack_bytes - seen["stack_bytes"]}


def print_list(heading: str, items: list[str]) -> None:
    print(textwrap.fill(f"{heading}: {', '.join(items)}", 100, subsequent_indent="  "), end="\n\n")


def write_json(path: Path, content: object) -> None:
    path.write_text(json.dumps(content, indent=2) + "\n")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rewrite-baseline", action="store_true",
                        help="make these figures the baseline; a missed target still fails")
    options = parser.parse_args()

    build_preset("host", "unicycle_cli", "unicycle-board")
    build_firmware()
    image = Image(FIRMWARE)
    stack_bytes, deepest_calls = image.worst_stack()
    modules = image.flash_by_module()
    figures = (instructions() | sizes(image, stack_bytes) | on_the_board(stack_bytes) |
               simulation_speed())

    print("\n".join(verdict.table(figures)))
    print_list("Flash by module, in bytes", [f"{name}={size}" for name, size in modules.items()])
    print_list("Deepest calls, with their frames", list(deepest_calls))
    write_json(BUILD / "bench.json", dict[str, object](figures, module_flash_bytes=modules))
    if options.rewrite_baseline:
        write_json(BASELINE, verdict.baseline_of(figures))

    complaints = list(verdict.complaints(figures, json.loads(BASELINE.read_text())))
    for complaint in complaints:
        print(f"bench: {complaint}", file=sys.stderr)
    return 1 if complaints else 0


if __name__ == "__main__":
    sys.exit(main())
