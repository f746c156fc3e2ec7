"""The files of examples/robots. The other tests use robots with ideal parts."""

import unittest

from harness import EXAMPLE_ROBOTS, ProgramTest


class ExampleRobots(ProgramTest):
    def test_each_loads_and_stands_from_its_design(self) -> None:
        robots = sorted(EXAMPLE_ROBOTS.glob("*.ini"))
        self.assertGreaterEqual(len(robots), 3)
        for robot in robots:
            with self.subTest(robot.name):
                self.assertTrue(self.call_json("design", robot)["can_work"])
                run = self.call_json("sim", robot, "--start", "design", "--seconds", 30)
                self.assertEqual((run["ended"], run["falls"], run["other_disarms"]),
                                 ("finished", 0, 0))

    def test_each_has_a_fence_and_ceilings(self) -> None:
        for robot in EXAMPLE_ROBOTS.glob("*.ini"):
            said = self.call("sim", robot, "--seconds", 1, "--console", "0:goto 1000000",
                             "--console", "0:set max_speed_mps 9").stdout
            self.assertRegex(said, "error: beyond .* fence_m.*\nerror: the robot file limits")


if __name__ == "__main__":
    unittest.main()
