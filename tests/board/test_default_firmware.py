"""The firmware that `./run firmware` builds, on the robot that it is built for."""

import unittest

from board_harness import DEFAULT, BoardTest
from harness import EXAMPLE_ROBOTS

ROBOT = EXAMPLE_ROBOTS / "nucleo.ini"


class DefaultFirmware(BoardTest):
    def assert_balances(self, *options: object) -> None:
        result = self.call_json(DEFAULT, ROBOT, *options)
        self.assertEqual(result["ended"], "finished")
        for count in ("falls", "other_disarms", "tick_overruns", "resets"):
            self.assertEqual(result[count], 0, count)

    def test_it_balances_the_example_nucleo(self) -> None:
        self.assert_balances("--seconds", 20)


if __name__ == "__main__":
    unittest.main()
