"""Encoders that die, and motors and encoders that are the wrong way round."""

import itertools
import unittest
from typing import Any

from harness import ALL_ROBOTS, ProgramTest, read_columns

WHEELS = ("reaction", "rolling")


class Wiring(ProgramTest):
    def sim(self, robot: object, options: str) -> Any:
        return self.call_json("sim", robot, *options.split())

    def test_a_dead_encoder_is_named_within_a_second_and_the_policy_is_kept(self) -> None:
        moments = ((6, "on"), (16, "on"), (2, "off"))  # in a lesson, after one, and without
        for robot, wheel, (time_s, learn) in itertools.product(ALL_ROBOTS, WHEELS, moments):
            with self.subTest(robot=robot.stem, wheel=wheel, time_s=time_s):
                before = self.sim(robot, f"--learn {learn} --seconds {time_s}")
                after = self.sim(robot, f"--learn {learn} --seconds {time_s + 1} "
                                        f"--fault {time_s}:{wheel}-encoder-dead")
                self.assertEqual(list(after["disarm_reasons"]), [f"{wheel}_encoder_dead"])
                self.assertEqual(after["falls"], 0)
                for gain, i in itertools.product(("roll_gain", "pitch_gain"), (0, 1)):
                    self.assertAlmostEqual(after[gain][i] / before[gain][i], 1, delta=0.2)

    def test_so_is_one_that_dies_on_the_way(self) -> None:
        path = self.folder / "run.csv"
        for robot in ALL_ROBOTS:
            with self.subTest(robot.stem):
                result = self.sim(robot, "--learn off --speed 0:0.3 --seconds 5 "
                                         f"--fault 4:rolling-encoder-dead --log {path}")
                self.assertIn("rolling_encoder_dead", result["disarm_reasons"])
                self.assertLess(max(read_columns(path)["true_x_m"]), 1.6)

    def test_a_wrong_sign_is_corrected_within_two_falls(self) -> None:
        faults = (("encoder",), ("motor",), ("encoder", "motor"))
        for robot, wheel, parts, learn in itertools.product(ALL_ROBOTS, WHEELS, faults,
                                                            ("on", "off")):
            with self.subTest(robot=robot.stem, wheel=wheel, parts=parts, learn=learn):
                options = " ".join(f"--fault 0:{wheel}-{part}-reversed" for part in parts)
                # From dead upright, friction may hold the robot for any time before it falls.
                upright, leaning = (self.sim(robot, f"--learn {learn} {start} {options}")
                                    for start in ("--seconds 14", "--seconds 8 --lean 0.02,0.02"))
                for result in upright, leaning:
                    self.assertLessEqual(result["falls"] + result["other_disarms"], 2)
                self.assertLess(leaning["last_fall_s"], 4)

    def test_a_reversed_encoder_is_named_even_without_a_policy(self) -> None:
        for robot, wheel in itertools.product(ALL_ROBOTS, WHEELS):
            with self.subTest(robot=robot.stem, wheel=wheel):
                result = self.sim(
                    robot, f"--start zero --seconds 10 --fault 0:{wheel}-encoder-reversed")
                self.assertEqual(result["disarm_reasons"], {f"{wheel}_encoder_reversed": 1})
                self.assertLess(result["last_fall_s"], 5)

    def test_a_hand_a_push_or_a_dead_motor_is_blamed_on_no_encoder_or_sign(self) -> None:
        events = ("--fault 1:hold", "--fault 1:lift", "--push 1:8,0", "--push 1:0,-20",
                  "--fault 1:rolling-motor-dead", "--fault 1:reaction-motor-dead")
        for robot, event in itertools.product(ALL_ROBOTS, events):
            with self.subTest(robot=robot.stem, event=event):
                result = self.sim(robot, f"--seconds 3.5 {event}")
                self.assertGreater(result["falls"] + result["other_disarms"], 0)
                self.assertLessEqual(set(result["disarm_reasons"]), {"held"})

    def test_nor_are_real_parts(self) -> None:
        self.call("campaign", *ALL_ROBOTS, "--trial", "parts", "--seeds", 3,
                  "--write-robots", self.folder)
        for robot, seed, start in itertools.product(ALL_ROBOTS, (1, 2, 3), ("zero", "design")):
            with self.subTest(robot=robot.stem, seed=seed, start=start):
                result = self.sim(self.folder / f"{robot.stem}-seed{seed}.ini",
                                  f"--design-from {robot} --seed {seed} --start {start} "
                                  "--seconds 8")
                self.assertEqual((result["disarm_reasons"], result["motion"]), ({}, "holding"))


if __name__ == "__main__":
    unittest.main()
