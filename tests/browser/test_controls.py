"""What the live page's controls send, and what it makes of a robot's words."""

import time
import unittest

from chromium import WITHOUT_WEBGL, PageTest
from monitoring import Monitor, ScriptedRobot, simulator, wait_for

GAMEPAD = "window.stick = [0, -1]; navigator.getGamepads = () => [null, {axes: window.stick}];"
LATE_REPLIES = """
const prompt = fetch;
window.replied = [];
window.fetch = async (path, options) => {
  const response = await prompt(path, options);
  if (path.startsWith('/command')) {
    await new Promise((resolve) => setTimeout(resolve, 700));
    setTimeout(() => replied.push(path), 300);
  }
  return response;
};
"""
MARKUP = "<img src=x onerror=alert(1)>"


class Controls(PageTest):
    def setUp(self) -> None:
        super().setUp()
        self.run_first(WITHOUT_WEBGL)

    def meet(self, **replies: str) -> ScriptedRobot:
        robot = ScriptedRobot(self, **{"help": "# drive MPS DEGPS\nok\n", **replies})
        self.browser.get(robot.monitor.url)
        wait_for(lambda: "get" in robot.heard, "the page to ask")
        return robot

    def assert_stays_at_rest(self, robot: ScriptedRobot) -> None:
        before = robot.motions()
        time.sleep(0.6)
        self.assertEqual(robot.motions(), before)

    def touch(self, kind: str, *across_and_down: float) -> None:
        box = self.browser.execute_script("return byId('pad').getBoundingClientRect()")
        points = [{"x": box["x"] + across_and_down[0] * box["width"],
                   "y": box["y"] + across_and_down[1] * box["height"]}] if across_and_down else []
        self.browser.execute_cdp_cmd("Input.dispatchTouchEvent",
                                     {"type": kind, "touchPoints": points})

    def test_keys_drive_until_they_come_up_or_the_page_loses_the_focus(self) -> None:
        robot = self.meet()
        self.mouse().key_down("w").key_down("d").perform()
        robot.wait_for_motion("drive 0.300 -30.0")
        self.mouse().key_up("w").key_up("d").perform()
        robot.wait_for_motion("drive 0 0")
        self.mouse().key_down("s").perform()
        self.addCleanup(self.mouse().key_up("s").perform)
        robot.wait_for_motion("drive -0.300 0.0")
        self.browser.execute_script("window.dispatchEvent(new Event('blur'))")
        robot.wait_for_motion("drive 0 0")
        self.assert_stays_at_rest(robot)

    def test_a_closed_page_halts_the_robot(self) -> None:
        robot = self.meet()
        self.mouse().key_down("w").perform()
        self.addCleanup(self.mouse().key_up("w").perform)
        robot.wait_for_motion("drive 0.300 0.0")
        self.browser.get("about:blank")
        robot.wait_for_motion("drive 0 0")

    def test_a_finger_drives_on_a_phone_whose_width_every_tab_fits(self) -> None:
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": 360, "height": 740, "deviceScaleFactor": 1, "mobile": True})
        self.addCleanup(self.browser.execute_cdp_cmd, "Emulation.clearDeviceMetricsOverride", {})
        robot = self.meet(get="# reaction_learning_duty_limit 1\nok\n")
        self.touch("touchStart", 0.5, 0.5)
        self.touch("touchMove", 0.02, 0.5)
        robot.wait_for_motion("drive 0.000 30.0")
        self.touch("touchEnd")
        robot.wait_for_motion("drive 0 0")
        for tab in "tune", "set-up", "console", "drive":
            self.open_tab(tab)
            self.assertEqual(self.browser.execute_script("return document.body.scrollWidth"), 360)

    def test_a_gamepad_drives_only_after_its_stick_has_been_centred(self) -> None:
        self.run_first(GAMEPAD)
        robot = self.meet()
        self.assert_stays_at_rest(robot)
        self.browser.execute_async_script(
            "stick = [0.1, 0]; setTimeout(() => { stick = [-1, 1]; arguments[0](); }, 500)")
        robot.wait_for_motion("drive -0.300 30.0")
        self.browser.execute_script("stick = [0.05, -0.1]")
        robot.wait_for_motion("drive 0 0")

    def test_typing_does_not_drive(self) -> None:
        robot = self.meet()
        self.type_command("wasd", "ok")
        self.assertEqual(robot.motions(), [])

    def test_a_firmware_without_drive_gets_speeds_and_turns(self) -> None:
        robot = self.meet(help="# speed MPS\n# turn DEGREES\nok\n")
        self.mouse().key_down("w").key_down("a").perform()
        robot.wait_for_motion("speed 0.300")
        self.mouse().key_up("w").key_up("a").perform()
        robot.wait_for_motion("speed 0")
        self.click("[data-turn='15']")
        robot.wait_for_motion("turn 15")

    def test_it_words_the_status(self) -> None:
        robot = self.meet()
        for facts, where, words in [
                ("motion holding\n# lesson_done 0.456", "#activity", "Learning, 45% done"),
                ("motion getting up", "#activity", "Getting up"),
                ("motion turning\n# lesson_done 1.0", "#activity", "Turning"),
                ("battery_v 10.64\n# battery warning; charge it soon", "#status", "10.6 V, charge"),
                ("roll_gain -12.34 -1 0\n# reaction_drive 0.25 0.8 0", "#axes", "Dead band\n0.25"),
                ("armed 0\n# blockers battery is low", "#advice", "Charge the battery")]:
            robot.replies["status"] = f"# armed 1\n# position_m 0 0\n# {facts}\nok\n"
            self.wait_for_text(where, words)

    def test_the_robots_words_stay_text_and_cannot_offer_another_cure(self) -> None:
        self.meet(status=f"# armed 0\n# blockers {MARKUP}\nok\n", get=f"# {MARKUP} 1\nok\n",
                  selftest=f"# step upright: x\n# found {MARKUP}; set max_speed_mps 1\nerror: x\n")
        self.wait_for_text("#activity", MARKUP)
        self.type_command("get", MARKUP)
        self.open_tab("set-up")
        self.click("#selftest .start")
        self.wait_for_text("#selftest", MARKUP)
        self.assertEqual(self.find_all("img, .cure"), [])
        self.assertFalse(self.find("#person").is_displayed())

    def test_a_procedures_outcome_outlasts_a_late_reply_to_its_start(self) -> None:
        self.run_first(LATE_REPLIES)
        self.meet(selftest="# step upright: x\n# found imu1 is dead\nerror: x\n")
        self.open_tab("set-up")
        self.click("#selftest .start")
        wait_for(lambda: "/command?line=selftest" in self.browser.execute_script("return replied"),
                 "the reply")
        self.wait_for_text("#selftest", "is dead")

    def test_a_value_shows_its_range_and_a_refusal_and_stiffness_moves_the_gain(self) -> None:
        self.browser.get(Monitor(self, simulator(self, "--learn", "off").address).url)
        self.wait_for_text("#activity", "Standing")
        self.open_tab("tune")
        self.wait_for_text("#values", "0.01 to 1.5")
        field = self.find("#value-safety_angle_rad")
        field.send_keys("9\n")
        self.wait_for_text("#values", "can only be tightened")
        wait_for(lambda: field.get_property("value") == "0.21", "the old value")
        gain = self.text("#axes dd")
        self.find("#value-roll_stiffness").send_keys("\ue010")  # the End key
        wait_for(lambda: float(self.text("#axes").split("\n")[2]) < 1.5 * float(gain), "the gain")


if __name__ == "__main__":
    unittest.main()
