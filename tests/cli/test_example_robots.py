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


if __name__ == "__main__":
    unittest.main()
