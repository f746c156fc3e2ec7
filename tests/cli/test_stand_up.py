"""Standing up, through `unicycle design` and `unicycle sim --lying`."""

import math
import unittest
from pathlib import Path

from harness import EXAMPLE_ROBOTS, ProgramTest, require_mujoco

MINI = EXAMPLE_ROBOTS / "mini.ini"
WHEELBOT = EXAMPLE_ROBOTS / "wheelbot.ini"
NUCLEO = EXAMPLE_ROBOTS / "nucleo.ini"


class StandUp(ProgramTest):
    def mini_with(self, old: str, new: str) -> Path:
        text = MINI.read_text()
        self.assertIn(old, text)
        path = self.folder / "robot.ini"
        path.write_text(text.replace(old, new))
        return path

    def assert_gets_up(self, robot: Path, side: str, *options: object) -> None:
        with self.subTest(robot=robot.name, side=side):
            run = self.call_json("sim", robot, "--lying", side, "--start", "design",
                                 "--seconds", 5, *options)
            self.assertEqual((run["stand_ups"], run["falls"], run["other_disarms"]), (1, 0, 0))
            self.assertTrue(2 < run["last_stand_up_s"] < 3.5)

    def test_the_design_says_who_can(self) -> None:
        for robot, can in (MINI, True), (WHEELBOT, True), (NUCLEO, False):
            design = self.call_json("design", robot)
            self.assertEqual(design["can_stand_up"], can)
            self.assertEqual(design["roll_stand_up_margin_rad"] > 0, can)
        self.assertIn("it cannot get up", self.call("design", NUCLEO).stdout)

    def test_a_motor_that_cannot_lift_the_robot_is_remarked_on(self) -> None:
        design = self.call_json(
            "design", self.mini_with("stall_torque_nm = 0.5", "stall_torque_nm = 0.2"))
        weight_nm = 9.81 * (0.312 * 0.0645 + 0.129 * 0.097 + 0.129 * 0.032)
        self.assertAlmostEqual(design["roll_largest_rest_rad"],
                               math.asin((0.2 + 0.01) / weight_nm), delta=0.02)
        self.assertIn("nothing to spare", " ".join(design["remarks"]))

    def test_both_robots_get_up_from_each_side(self) -> None:
        for robot in MINI, WHEELBOT:
            for side in "left", "right", "front", "back":
                self.assert_gets_up(robot, side, "--fault", "0:mass=20")

    def test_so_they_do_in_mujoco(self) -> None:
        require_mujoco()
        for robot, side in (MINI, "left"), (MINI, "back"), (WHEELBOT, "right"):
            self.assert_gets_up(robot, side, "--physics", "mujoco")

    def test_the_mini_gets_up_with_no_policy(self) -> None:
        run = self.call_json("sim", MINI, "--lying", "front", "--start", "zero", "--seconds", 25)
        self.assertEqual((run["stand_ups"], run["falls"], run["other_disarms"]), (1, 0, 0))

    def test_the_person_leaves_an_automatic_robot_to_get_up(self) -> None:
        robot = self.mini_with("stand_up = button", "stand_up = automatic")
        pushes = [f"--push={4 + 0.02 * i}:5,0" for i in range(4)]
        run = self.call_json("sim", robot, "--start", "design", "--seconds", 12, *pushes)
        self.assertEqual((run["stand_ups"], run["falls"], run["other_disarms"]), (1, 1, 0))

    def test_the_person_helps_a_robot_that_gives_up(self) -> None:
        run = self.call_json("sim", MINI, "--lying", "left", "--start", "design", "--seconds", 15,
                             "--fault", "0:mass=120")
        self.assertEqual((run["stand_ups"], run["disarm_reasons"]), (0, {"cannot_get_up": 1}))

    def test_mistakes_are_named(self) -> None:
        self.assertIn("no rest_roll_deg",
                      self.call("sim", NUCLEO, "--lying", "left", status=2).stderr)
        self.assertIn("--lying", self.call("sim", MINI, "--lying", "top", status=2).stderr)
        both = "rest_roll_deg = 53.6\nrest_pitch_deg = 53.6"
        for new, cause in [("", "stand_up: give rest_roll_deg"),
                           ("rest_roll_deg = 53.6", "give rest_pitch_deg too"),
                           ("rest_roll_deg = 15\nrest_pitch_deg = 50", "never count as fallen")]:
            self.assertIn(cause, self.call("design", self.mini_with(both, new), status=1).stderr)


if __name__ == "__main__":
    unittest.main()
