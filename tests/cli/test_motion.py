"""Holding, driving and turning, judged by the simulator's true state."""

import itertools
import math
import unittest
from pathlib import Path
from typing import Any

from harness import (ALL_ROBOTS, EXAMPLE_ROBOTS, ROBOTS, WHEELBOT, ProgramTest, read_columns,
                     require_mujoco)

Log = dict[str, list[float]]
NIMBLE = (WHEELBOT, ROBOTS / "mini.ini")
FIGURE_OF_EIGHT = "--seconds 18 --drive 1:0.3,57.3 --drive 7.28:0.3,-57.3 --drive 13.57:0,0"


def between(log: Log, column: str, start_s: float, end_s: float) -> list[float]:
    return [value for time, value in zip(log["time_s"], log[column]) if start_s <= time <= end_s]


class Motion(ProgramTest):
    """On the built-in physics, with designed gains."""

    physics = "builtin"

    def policy(self, _robot: Path) -> list[object]:
        return []

    def command(self, robot: Path, options: str) -> list[object]:
        return ["sim", robot, "--physics", self.physics, "--learn", "off", *self.policy(robot),
                *options.split()]

    def result(self, robot: Path, options: str) -> Any:
        result = self.call_json(*self.command(robot, options))
        self.assertEqual((result["falls"], result["other_disarms"]), (0, 0))
        return result

    def log(self, robot: Path, options: str) -> Log:
        path = self.folder / "run.csv"
        self.call(*self.command(robot, options), "--log", path)
        log = read_columns(path)
        self.assertEqual(set(log["armed"]), {1})
        return log

    def test_each_robot_goes_a_metre_and_then_tracks_a_speed(self) -> None:
        for robot in ALL_ROBOTS:
            with self.subTest(robot.stem):
                log = self.log(robot, "--seconds 17 --goto 0:1 --speed 11:-0.3")
                self.assertLess(max(abs(x - 1) for x in between(log, "true_x_m", 9, 11)), 0.02)
                path = between(log, "true_x_m", 15, 17)
                self.assertAlmostEqual((path[-1] - path[0]) / 2, -0.3, delta=0.015)

    def test_each_robot_returns_to_its_place_after_a_push(self) -> None:
        for robot in ALL_ROBOTS:
            with self.subTest(robot.stem):
                result = self.result(robot, "--seconds 10 --push 1:0,1.5")
                self.assertLess(math.hypot(result["x_m"], result["y_m"]), 0.02)

    def test_the_wheelbot_turns_either_way_on_the_spot_on_any_floor(self) -> None:
        robot = self.folder / WHEELBOT.name
        for friction_m, degrees in ((0.0001, 90), (0.0005, -90), (0.005, 90)):
            with self.subTest(friction_m):
                robot.write_text(WHEELBOT.read_text().replace(
                    "spin_friction_m = 0.0005", f"spin_friction_m = {friction_m}"))
                result = self.result(robot, f"--seconds 20 --turn 1:{degrees}")
                self.assertAlmostEqual(result["yaw_deg"], degrees, delta=5)
                self.assertEqual(result["motion"], "holding")
                self.assertLess(math.hypot(result["x_m"], result["y_m"]), 0.05)

    def test_the_wheelbot_drives_a_square(self) -> None:
        sides = " ".join(f"--goto {20 * i + 3}:{i + 1} --turn {20 * i + 10}:90" for i in range(4))
        result = self.result(WHEELBOT, f"--seconds 85 {sides}")
        self.assertLess(math.hypot(result["x_m"], result["y_m"]), 0.15)
        self.assertAlmostEqual(result["yaw_deg"], 360, delta=20)

    def test_each_robot_turns_while_it_drives_and_is_pushed(self) -> None:
        for robot in ALL_ROBOTS:
            with self.subTest(robot.stem):
                result = self.result(
                    robot, "--seconds 16 --speed 0:0.2 --turn 1:-15 --push 4:0.3,0.3")
                self.assertAlmostEqual(result["yaw_deg"], -15, delta=3)
                self.assertEqual(result["motion"], "driving")

    def test_the_wheelbots_turn_a_right_angle_in_three_seconds(self) -> None:
        for robot in NIMBLE:
            with self.subTest(robot.stem):
                yaws = between(self.log(robot, "--seconds 7 --turn 1:-90"), "true_yaw_rad", 4, 7)
                self.assertLess(max(abs(math.degrees(yaw) + 90) for yaw in yaws), 5)

    def test_they_track_a_yaw_rate_at_rest_and_at_speed(self) -> None:
        for robot, speed_mps in itertools.product(NIMBLE, (0, 0.4)):
            with self.subTest(robot=robot.stem, speed_mps=speed_mps):
                log = self.log(robot, f"--seconds 8 --drive 1:{speed_mps},60")
                yaws, xs, ys = (between(log, f"true_{name}", 5, 8)
                                for name in ("yaw_rad", "x_m", "y_m"))
                self.assertAlmostEqual(math.degrees(yaws[-1] - yaws[0]) / 3, 60, delta=6)
                # Half a circle ends a diameter away.
                self.assertAlmostEqual(math.hypot(xs[-1] - xs[0], ys[-1] - ys[0]),
                                       2 * speed_mps / math.radians(60), delta=0.1)

    def test_they_drive_straight_with_their_mass_off_centre(self) -> None:
        for robot, command in itertools.product(NIMBLE, ("--goto 4:3", "--drive 4:0.3,0")):
            with self.subTest(robot=robot.stem, command=command):
                result = self.result(robot, f"--seconds 15 --fault 0:com-offset {command}")
                self.assertAlmostEqual(result["x_m"], 3, delta=0.3)
                self.assertLess(abs(result["y_m"]), 0.15)
                self.assertLess(abs(result["yaw_deg"]), 5)

    def test_their_figure_of_eight_closes(self) -> None:
        for robot in NIMBLE:
            with self.subTest(robot.stem):
                result = self.result(robot, FIGURE_OF_EIGHT)
                self.assertLess(math.hypot(result["x_m"], result["y_m"]), 0.15)


class MotionAsLearnedInMujoco(Motion):
    """On the other physics, with gains learned from nothing."""

    physics = "mujoco"

    @classmethod
    def setUpClass(cls) -> None:
        require_mujoco()

    def policy(self, robot: Path) -> list[object]:
        saved = self.folder / f"{robot.stem}.bin"
        if not saved.exists():
            self.call("sim", ROBOTS / robot.name, "--physics", self.physics, "--start", "zero",
                      "--seconds", 16, "--save", saved)
        return ["--load", saved]


class MotionOnRealParts(ProgramTest):
    def test_the_figure_of_eight_closes(self) -> None:
        ideals = [EXAMPLE_ROBOTS / robot.name for robot in NIMBLE]
        self.call("campaign", *ideals, "--trial", "parts", "--seeds", 6,
                  "--write-robots", self.folder)
        saved = self.folder / "saved.bin"
        for ideal, seed in itertools.product(ideals, range(1, 7)):
            with self.subTest(robot=ideal.stem, seed=seed):
                sim = ("sim", self.folder / f"{ideal.stem}-seed{seed}.ini", "--design-from", ideal,
                       "--seed", seed)
                self.call(*sim, "--seconds", 20, "--save", saved)
                result = self.call_json(*sim, "--load", saved, "--learn", "off",
                                        *FIGURE_OF_EIGHT.split())
                self.assertLess(math.hypot(result["x_m"], result["y_m"]), 0.15)


if __name__ == "__main__":
    unittest.main()
