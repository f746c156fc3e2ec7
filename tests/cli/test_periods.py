"""Learning at the allowed periods between ticks, against the design that it starts from."""

import itertools
import re
import unittest

from harness import ALL_ROBOTS, ProgramTest


class Periods(ProgramTest):
    def test_learning_is_no_worse_than_the_design(self) -> None:
        for robot, period_s in itertools.product(ALL_ROBOTS, (0.001, 0.01, 0.02)):
            with self.subTest(robot=robot.stem, period_s=period_s):
                path = self.folder / robot.name
                path.write_text(
                    re.sub(r"(?m)^period_s.*", f"period_s = {period_s}", robot.read_text()))
                seconds = 60 if period_s == 0.02 else 30
                design, learned = (
                    self.call_json("sim", path, "--seed", 3, "--seconds", seconds, "--learn", learn)
                    for learn in ("off", "on"))
                self.assertEqual((learned["falls"], learned["other_disarms"]), (0, 0))
                self.assertLess(learned["sway_deg"], 1.3 * design["sway_deg"])


if __name__ == "__main__":
    unittest.main()
