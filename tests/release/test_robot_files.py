"""A released robot file describes the same robot today. The gains designed for it may improve."""

import unittest

from released import ReleaseTest, printed_fields


class RobotFiles(ReleaseTest):
    def test_todays_header_has_the_values_of_the_released_one(self) -> None:
        for robot in ("nucleo", "mini", "wheelbot", "every_key"):
            fields = zip(printed_fields(f"config_today_{robot}"), printed_fields(f"config_{robot}"),
                         strict=True)
            for (name, today), (_, released) in fields:
                within = abs(released) / 2 if name == "gain" else 1e-6
                self.assert_close(today, released, f"{robot}: {name}", within)

    def test_design_finds_the_same_poles_and_sensors(self) -> None:
        follows_the_gains = ("roll_gain", "pitch_gain", "delay_margin_s", "recoverable_lean_rad",
                             "recoverable_lean_frictionless_rad", "remarks")
        self.assert_same_answers("design", dict.fromkeys(follows_the_gains))


if __name__ == "__main__":
    unittest.main()
