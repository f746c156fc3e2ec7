"""A builder's first hour, all from the live page, with a simulated robot that is miswired."""

import unittest

from chromium import WITHOUT_WEBGL, PageTest
from harness import NUCLEO
from monitoring import Background, Monitor, wait_for


class FirstBalance(PageTest):
    def follow(self, procedure: str, *steps: str) -> None:
        self.click(f"#{procedure} .start")
        for step in steps:
            self.wait_for_text("#step", step)
            self.click("#do-step")

    def test_from_the_self_test_to_a_driven_curve_and_a_save(self) -> None:
        settings = self.folder / "settings.bin"
        robot = Background(self, NUCLEO, "--listen", 0, "--person", "link", "--settings", settings,
                           "--fault", "0:reaction-motor-reversed",
                           program="tests/cli/ideal_balance")
        robot.discard_output()
        self.run_first(WITHOUT_WEBGL)  # drawing in software would take most of the test's time
        self.browser.get(Monitor(self, robot.address).url)
        wait_for(lambda: self.text("#activity") == "Will not arm: run switch is off", "the blocker")

        self.open_tab("set-up")
        self.follow("selftest", "Tilt it", "Turn the reaction", "Turn the rolling", "Let it spin")
        self.wait_for_text("#selftest", "Reaction motor leads reversed")
        self.assertEqual(len(self.find_all(".finding")), 1)
        self.click(".cure")
        self.wait_for_text("#selftest", "reaction_motor_reversed is now 1")

        self.follow("calibrate-accel", "front", "back", "left", "right", "bottom")
        self.wait_for_text("#calibrate-accel", "imu2 offset_mps2")
        self.follow("calibrate-level", "balance point")
        self.wait_for_text("#calibrate-level", "Done")

        self.wait_for_text("#activity", "Ready to arm")
        self.click("[data-order=press]")
        self.wait_for_text("#activity", "Learning, ")
        self.wait_for_text("#activity", "Standing")

        self.open_tab("drive")
        self.mouse().key_down("w").key_down("a").perform()
        wait_for(lambda: self.path_m()[-1][1] > 0.3, "it to curve to the left")
        self.mouse().key_up("w").key_up("a").perform()
        self.assertTrue(0.2 < max(ahead_m for ahead_m, _ in self.path_m()) < 2, self.path_m())
        self.wait_for_text("#activity", "Standing")
        self.assertIn("Falls / faults\n0 / 0", self.text("#status"))

        self.click("#save")
        self.wait_for_text("#save-answer", "Not saved. Refused while armed")
        self.click("#run-switch")
        self.wait_for_text("#advice", "The run switch stopped it")
        self.click("#save")
        self.wait_for_text("#save-answer", "Saved")
        self.assertEqual(robot.interrupt()[0], 0)
        said = self.call("sim", NUCLEO, "--load", settings, "--seconds", 0.1,
                         "--console", "0:get reaction_motor_reversed").stdout
        self.assertIn("# reaction_motor_reversed 1", said)


if __name__ == "__main__":
    unittest.main()
