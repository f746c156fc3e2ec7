"""The firmware that `./run firmware` builds, on the robot that it is built for."""

import unittest
from pathlib import Path

from board_harness import DEFAULT, BoardTest
from harness import EXAMPLE_ROBOTS, NUCLEO, SOURCE, read_columns

ROBOT = EXAMPLE_ROBOTS / "nucleo.ini"

# Both were saved by release 0.1.0 after 30 s of `unicycle sim` on its nucleo.ini. The first run had
# the fault rolling-encoder-reversed, and the self-test's cure for it.
WITH_CURE = SOURCE / "tests/board/released_with_cure.bin"
WITHOUT_CURE = SOURCE / "tests/release/settings/learned_axes.bin"


class DefaultFirmware(BoardTest):
    def assert_balances(self, robot: Path, *options: object) -> None:
        result = self.call_json(DEFAULT, robot, *options)
        self.assertEqual(result["ended"], "finished")
        for count in ("falls", "other_disarms", "tick_overruns", "resets"):
            self.assertEqual(result[count], 0, count)

    def test_it_balances_the_example_nucleo(self) -> None:
        self.assert_balances(ROBOT, "--seconds", 20)

    def as_wired(self) -> Path:
        """The robot that the release's records were learned on, with the real robot's encoder."""
        robot = self.folder / "as_wired.ini"
        robot.write_text(NUCLEO.read_text().replace(
            "[rolling_wheel]", "[rolling_wheel]\nencoder_reversed = true"))
        return robot

    def reversal(self, *options: object) -> str:
        said = self.call(DEFAULT, ROBOT, "--seconds", 0.1, *options,
                         "--console", "0:get rolling_encoder_reversed").stdout
        return said.split("# rolling_encoder_reversed ")[1][0]

    def test_the_rolling_encoder_counts_down_as_on_the_real_robot(self) -> None:
        log = self.folder / "run.csv"
        self.assert_balances(ROBOT, "--seconds", 4, "--speed", "0:0.15", "--log", log)
        columns = read_columns(log)
        counts = columns["rolling_encoder"]
        self.assertGreater(columns["true_x_m"][-1], 0.1)
        self.assertLess((counts[-1] - counts[0] + 32768) % 65536 - 32768, -500)
        self.assertEqual(self.reversal(), "1")

    def test_a_released_record_with_the_cure_is_not_reversed_twice(self) -> None:
        self.assertEqual(self.reversal("--load", WITH_CURE), "1")
        self.assert_balances(self.as_wired(), "--seconds", 5, "--load", WITH_CURE)

    def test_a_released_record_without_it_loads_whole_and_takes_the_cure(self) -> None:
        self.assertEqual(self.reversal("--load", WITHOUT_CURE), "0")
        cured = self.folder / "cured.bin"
        self.call(DEFAULT, self.as_wired(), "--seconds", 0.1, "--load", WITHOUT_CURE,
                  "--console", "0:stop", "--console", "0:set rolling_encoder_reversed 1",
                  "--save", cured)
        self.assert_balances(self.as_wired(), "--seconds", 5, "--load", cured)


if __name__ == "__main__":
    unittest.main()
