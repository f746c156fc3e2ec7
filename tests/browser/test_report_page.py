"""The report in a browser."""

import math
import unittest
from statistics import mean

from chromium import PageTest
from harness import NUCLEO, read_columns

FALL_COLOUR = (0xD9, 0x2D, 0x3A)
REACTION_WHEEL_COLOUR = (0xE8, 0x83, 0x3A)


class ReportPage(PageTest):
    def open_report(self, text: str, *options: object, name: str = "log.csv") -> None:
        log, page = self.folder / name, self.folder / "page.html"
        log.write_text(text)
        self.call("report", log, "--out", page, *options)
        self.browser.get(page.as_uri())

    def test_a_simulated_run_shows_every_plot_and_fetches_nothing(self) -> None:
        log, page = self.folder / "log.csv", self.folder / "page.html"
        self.call("sim", NUCLEO, "--seconds", 2, "--log", log, "--report", page)
        self.browser.get(page.as_uri())
        plots = self.plots()
        for title in ["Pitch, fused accelerometers (°)", "Roll, each accelerometer (°)",
                      "Reaction wheel speed (rad/s)", "Rolling motor duty", "Pitch gains",
                      "Covariance", "Policy updates, j", "Ticks since the last update, k",
                      "The critic's changes"]:
            self.assertIn(title, plots)
        drawn = plots["Roll (°)"]["lines"]["estimate"]
        for degrees, rad in zip(drawn, read_columns(log)["roll_rad"], strict=True):
            self.assertAlmostEqual(degrees, math.degrees(rad), places=3)
        fetched = self.browser.execute_script("return performance.getEntriesByType('resource')")
        self.assertEqual(fetched, [])

    def test_only_the_columns_present_are_plotted_with_the_fall_marked(self) -> None:
        rows = "".join(f"{time_s},0.01,{int(time_s >= 75)}\n" for time_s in range(101))
        self.open_report("time_s,roll_rad,falls\n" + rows)
        self.assertEqual(list(self.plots()), ["Roll (°)"])
        self.assertIn("1 fall, at 75.00 s", self.text("#warnings"))
        mark = self.pixels("#plots canvas", FALL_COLOUR)
        self.assertGreater(len(mark), 30)
        self.assertTrue(all(0.72 < across < 0.8 for across in mark))

    def test_a_negative_covariance_is_drawn_and_not_lost_on_a_logarithmic_axis(self) -> None:
        self.open_report("time_s,P0\n0,1000\n1,-5\n2,0.01\n")
        self.assertEqual(self.plots()["Covariance"]["lines"], {"P0": [1000, -5, 0.01]})
        self.assertFalse(self.find("#replay").is_displayed())

    def test_the_replay_follows_the_slider_a_click_on_a_plot_and_the_clock(self) -> None:
        self.open_report("time_s,roll_rad,pitch_rad\n10,0.4,0\n11,0,\n12,-0.4,0.1\n")
        self.assertIn("10.00 s: roll 22.9°", self.text("#moment"))
        before = mean(self.pixels("#pose canvas", REACTION_WHEEL_COLOUR, within=60))
        self.browser.execute_script("byId('time').value = 11.5; byId('time').oninput()")
        self.assertIn("11.50 s: roll -11.5°, pitch 2.9°", self.text("#moment"))
        self.assertGreater(mean(self.pixels("#pose canvas", REACTION_WHEEL_COLOUR, within=60)),
                           before + 0.03)
        self.click("#plots canvas")
        self.assertRegex(self.text("#moment"), r"^10\.[89]")
        self.click("#play")
        self.wait_for_text("#moment", "12.00 s")
        self.wait_for_text("#play", "Play")

    def test_a_drag_zooms_all_plots_and_a_double_click_undoes_it(self) -> None:
        self.open_report("time_s,roll_rad,j\n0,0,0\n50,0.1,1\n100,0,2\n")
        canvas = self.find("#plots canvas")
        self.mouse().drag_and_drop_by_offset(canvas, 100, 0).perform()
        first, second = (plot["span"] for plot in self.plots().values())
        self.assertEqual(first, second)
        self.assertTrue(35 < first[0] < first[1] < 75, first)
        self.mouse().double_click(canvas).perform()
        self.assertEqual([plot["span"] for plot in self.plots().values()], [[0, 100]] * 2)

    def test_markup_in_a_robot_file_or_column_name_shows_as_text(self) -> None:
        markup, file_name = "</script><u>a&amp</u><!--", "<u>log.csv"
        robot = self.folder / "robot.ini"
        robot.write_text(NUCLEO.read_text().replace("= nucleo", f"= {markup}"))
        self.open_report(f"time_s,roll_rad,{markup}\n0,0,0\n1,<u>,0\n2,0,0\n", "--robot", robot,
                         name=file_name)
        self.assertEqual(self.text("h1"), f"{file_name}: {markup}")
        self.assertIn(markup, self.text("#notes"))
        self.assertEqual(self.browser.find_elements("tag name", "u"), [])


if __name__ == "__main__":
    unittest.main()
