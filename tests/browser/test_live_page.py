"""The monitor's live page in a browser."""

import unittest
from statistics import mean

from chromium import WITHOUT_WEBGL, PageTest
from monitoring import FakeRobot, Monitor, simulator, telemetry, wait_for

REACTION_WHEEL_COLOUR = (0xE8, 0x83, 0x3A)


class LivePage(PageTest):
    def watch_fake_robot(self) -> None:
        robot = FakeRobot(self)
        self.monitor = Monitor(self, robot.address)
        self.link = robot.accept()
        self.browser.get(self.monitor.url)

    def test_it_plots_a_simulated_robot_and_the_stop_button_disarms_it(self) -> None:
        robot = simulator(self)
        self.browser.get(Monitor(self, robot.address).url)
        self.wait_for_text("#status", "State\nArmed")
        wait_for(lambda: "Roll (°)" in self.plots(), "the plots")
        self.browser.execute_script("byId('plots').scrollIntoView()")
        wait_for(lambda: len(self.plots()["Roll (°)"]["lines"]["estimate"]) > 10, "the plot")
        self.find("#stop").click()
        self.wait_for_text("#stop-result", "the robot confirms")
        self.wait_for_text("#status", "stop command")
        self.assertIn("stop", robot.interrupt()[1])

    def test_the_user_arms_a_simulated_robot_and_knocks_it_over(self) -> None:
        self.run_first(WITHOUT_WEBGL)
        self.browser.get(Monitor(self, simulator(self, "--person", "link").address).url)
        self.click("[data-order=start]")
        self.wait_for_text("#hand", "hands off")
        self.click("#knock-over")
        self.wait_for_text("#advice", "It fell. Hold it upright.")
        self.wait_for_text("#hand", "hands off")

    def test_it_names_an_imu_that_is_out_of_use(self) -> None:
        robot = simulator(self, "--fault", "0:imu2-silent")
        self.browser.get(Monitor(self, robot.address).url)
        self.wait_for_text("#status", "IMU 1\nWorking\nIMU 2\nOut of use")

    def test_the_3d_robot_leans_as_the_real_one_does(self) -> None:
        self.watch_fake_robot()
        across = []
        for time_s, roll, shown in (1, 0.4, "22.9°"), (2, -0.4, "-22.9°"):
            self.link.sendall(telemetry(time_s, roll))
            self.wait_for_text("#status", shown)
            across.append(mean(self.pixels("#pose canvas", REACTION_WHEEL_COLOUR, within=60)))
        # Seen from the front, a positive roll, to the robot's right, goes to the viewer's left.
        self.assertLess(across[0], 0.47)
        self.assertGreater(across[1], 0.53)

    def test_old_data_and_an_unanswered_stop_are_plain_to_see(self) -> None:
        self.watch_fake_robot()
        self.link.sendall(telemetry(1) + b"# last_disarm <u>fall</u>\r\n")
        self.wait_for_text("#status", "<u>fall</u>")
        self.find("#stop").click()
        self.wait_for_text("#stop-result", "Not confirmed")
        self.wait_for_text("#link", "s old")
        self.assertIn("State\nUnknown", self.text("#status"))
        self.assertEqual(self.find("#plots").value_of_css_property("opacity"), "0.4")
        self.monitor.kill()
        self.wait_for_text("#link", "The monitor does not answer")

    def test_without_webgl_a_message_stands_in_and_the_rest_works(self) -> None:
        self.run_first(WITHOUT_WEBGL)
        self.watch_fake_robot()
        self.link.sendall(telemetry(1))
        wait_for(lambda: "Roll (°)" in self.plots(), "the plots")
        self.assertIn("needs WebGL", self.text("#pose"))
        self.assertNotIn("P11", self.text("#plots"))
        self.click("#plots summary")
        self.assertIn("P11", self.text("#plots"))


if __name__ == "__main__":
    unittest.main()
