"""`unicycle report` and `sim --report`: figures, warnings, and the data in the page."""

import json
import math
import os
import re
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest import mock

from harness import ALL_ROBOTS, NUCLEO, ProgramTest

Column = float | Callable[[int], float]


def page_data(page: Path) -> Any:
    found = re.search(r'<script id="data"[^>]*>(.*?)</script>', page.read_text(), re.DOTALL)
    assert found
    return json.loads(found[1])


def imu(number: int, accel: tuple[float, ...], gyro: tuple[float, ...]) -> dict[str, Column]:
    names = "ax_mps2", "ay_mps2", "az_mps2", "gx_radps", "gy_radps", "gz_radps"
    return {f"imu{number}_{name}": value for name, value in zip(names, accel + gyro)}


class ReportTest(ProgramTest):
    def report(self, columns: dict[str, Column], *options: object, rows: int = 200) -> Any:
        """The page's data for a log at 100 Hz, whose columns are constants or functions of row."""
        columns = {"time_s": lambda row: row / 100, **columns}
        lines = [",".join(str(cell(row) if callable(cell) else cell) for cell in columns.values())
                 for row in range(rows)]
        self.log = self.folder / "log.csv"
        self.page = self.folder / "page.html"
        self.log.write_text("\n".join([",".join(columns), *lines, ""]))
        summary = self.call_json("report", self.log, "--out", self.page, *options)
        data = page_data(self.page)
        self.assertEqual(data["summary"], summary)
        return data


class Figures(ReportTest):
    def test_the_deviation_of_a_sine_is_its_amplitude_over_root_two(self) -> None:
        summary = self.report({"roll_rad": lambda row: 0.3 + 0.1 * math.sin(row * math.pi / 50),
                               "pitch_rad": 0.2})["summary"]
        self.assertEqual(summary["rows"], 200)
        self.assertAlmostEqual(summary["duration_s"], 1.99)
        self.assertAlmostEqual(summary["roll_std_rad"], 0.1 / math.sqrt(2))
        self.assertEqual(summary["pitch_std_rad"], 0)
        self.assertEqual((summary["warnings"], summary["falls"]), ([], None))

    def test_the_armed_figures_leave_out_the_time_on_the_floor(self) -> None:
        summary = self.report({"armed": lambda row: row < 100, "pitch_rad": 0, "true_pitch_rad": 0,
                               "roll_rad": lambda row: 0.01 - row % 2 * 0.02 if row < 100 else 1.5,
                               "true_roll_rad": 0})["summary"]
        self.assertAlmostEqual(summary["armed_roll_std_deg"], math.degrees(0.01))
        self.assertAlmostEqual(summary["armed_estimate_error_deg"], math.degrees(0.01))
        self.assertAlmostEqual(summary["roll_std_rad"], 0.75, places=3)
        self.assertIn("while armed: roll 0.57 degrees",
                      self.call("report", self.log, "--out", self.page).stdout)

    def test_a_roll_about_180_degrees_is_plotted_and_scored_without_jumps(self) -> None:
        data = self.report({"roll_rad": lambda row: (math.pi - 0.01) * (1 - row % 2 * 2),
                            "true_roll_rad": -math.pi, "pitch_rad": 0, "true_pitch_rad": 0})
        self.assertAlmostEqual(data["summary"]["estimate_error_rad"], 0.01)
        for value in data["signals"]["roll_rad"] + data["signals"]["true_roll_rad"]:
            self.assertAlmostEqual(value, math.pi, delta=0.011)

    def test_one_row_spikes_survive_thinning_in_their_order(self) -> None:
        spikes = {30_001: 0.5, 30_002: -0.4, 49_990: -0.3, 49_999: 0.2}
        data = self.report({"roll_rad": lambda row: spikes.get(row, 0)}, rows=50_000)
        points = list(zip(data["signals"]["time_s"], data["signals"]["roll_rad"]))
        self.assertLessEqual(len(points), 4096)
        kept = [(time_s, roll) for time_s, roll in points if roll != 0]
        self.assertEqual([roll for _, roll in kept], list(spikes.values()))
        for (time_s, _), row in zip(kept, spikes):
            self.assertAlmostEqual(time_s, row / 100, delta=data["rows_per_bucket"] / 100)

    def test_wheel_speeds_come_from_angles_or_from_wrapping_counters(self) -> None:
        signals = self.report({"encT": lambda row: row * 0.03,
                               "rolling_encoder": lambda row: -5 * row % 65536})["signals"]
        self.assertEqual(set(signals["reaction_speed_radps"]), {None, 3})
        self.assertEqual(set(signals["rolling_counts_per_s"]), {None, -500})

    def test_the_original_firmware_s_wheel_angle_may_wrap(self) -> None:
        signals = self.report({"encB": lambda row: -0.2 * row % math.tau})["signals"]
        self.assertEqual(set(signals["rolling_speed_radps"]), {None, -20})

    def test_a_robot_turns_each_imu_to_the_body_and_fuses_them(self) -> None:
        y, z = 9.81 * math.sin(0.1), 9.81 * math.cos(0.1)
        columns = imu(1, (-y, 0, z), ()) | imu(2, (0, y, z), ())  # IMU 1's x is the body's -y
        data = self.report(columns, "--robot", NUCLEO)
        for name in "imu1_roll_rad", "imu2_roll_rad", "fused_roll_rad", "roll_rad":
            self.assertAlmostEqual(data["signals"][name][-1], 0.1, places=3, msg=name)
        self.assertNotIn("fused_roll_rad", self.report(columns)["signals"])

    def test_events_are_marked_at_their_times_which_run_on_through_a_reboot(self) -> None:
        data = self.report({"time_s": lambda row: row % 150 / 100,
                            "armed": lambda row: row < 20 or 30 < row < 90,
                            "falls": lambda row: 20 <= row < 150,
                            "faults": lambda row: 3 * (row >= 170)})
        self.assertEqual(data["events"], {"fall": [0.2], "disarm": [0.9], "reboot": [1.49],
                                          "fault": [1.69], "gap": [], "stall": []})
        self.assertEqual([data["summary"][key] for key in ("falls", "faults", "reboots")],
                         [1, 3, 1])
        self.assertIn("reboot", data["summary"]["file_warnings"][0])


class Warnings(ReportTest):
    def test_each_trouble_gives_its_own_warning_and_no_other(self) -> None:
        still = imu(1, (0, 0, 9.81), (0, 0, 0))
        cases: dict[str, dict[str, Column]] = {
            "covariance is negative in 25%": {"P7": lambda row: row % 4 - 0.5},
            "critic diverges": {"changes": lambda row: 1.1**row},
            "infinite in 1 of": {"changes": lambda row: math.inf if row == 9 else 0},
            "2 falls, the first at 0.80 s": {"falls": lambda row: row // 80},
            "1 stall, at 0.50 s": {"dt": lambda row: 0.03 if row == 50 else 0.005},
            "1 gap between rows, of up to 0.21 s": {
                "time_s": lambda row: row / 100 + 0.2 * (row > 50), "armed": 1},
            "rolling motor's duty is saturated in 10%": {"rolling_duty": lambda row: row % 10 == 0},
            "reaction wheel runs away at 0.99 s": {
                "reaction_speed_radps": lambda row: -33 * (row >= 100)},
            "IMU 1 is silent in 200": still | {"imu1_age_s": 1},
            "size of gravity by 20%": still | imu(2, (0, 0, 1.2 * 9.81), ()),
            "vertical by 90 degrees": still | imu(2, (9.81, 0, 0), ()),
            "how the robot turns": imu(1, (0, 0, 9.81), (0.2, 0, 0)) | imu(2, (0, 0, 9.81),
                                                                           (0.2, 0, 0)),
        }
        for words, columns in cases.items():
            with self.subTest(words):
                warnings = self.report(columns, "--robot", NUCLEO)["summary"]["warnings"]
                self.assertEqual(len(warnings), 1, warnings)
                self.assertIn(words, warnings[0])

    def test_only_a_run_from_zero_is_excused_its_falls(self) -> None:
        log = self.folder / "falls.csv"
        for gain, excused in ("0", True), ("-2.5", False), ("", False):
            log.write_text(f"time_s,falls,roll_gain_rate\n0,0,{gain}\n1,1,{gain and -2}\n")
            [warning] = self.call_json("report", log, "--out", self.folder / "a.html")["warnings"]
            self.assertEqual("from zero" in warning, excused, warning)

    def test_a_wheel_spun_by_hand_while_disarmed_is_no_runaway(self) -> None:
        data = self.report({"armed": 0, "reaction_speed_radps": 33}, "--robot", NUCLEO)
        self.assertEqual(data["summary"]["warnings"], [])

    def test_skipped_rows_are_counted_on_the_page(self) -> None:
        summary = self.report({"time_s": lambda row: math.nan if row == 5 else row,
                               "roll_rad": 0})["summary"]
        self.assertEqual(summary["skipped_rows"], 1)
        self.assertRegex(summary["file_warnings"][0], "^Skipped 1 row; the first is line 7")


class Drives(ReportTest):
    def warnings(self, columns: dict[str, Column], seconds: int) -> list[str]:
        found: list[str] = self.report(columns, rows=100 * seconds)["summary"]["warnings"]
        return found

    def test_chatter_is_a_large_fast_swing_that_lasts(self) -> None:
        def swing(size: float, hz: float, until_s: float = 99) -> dict[str, Column]:
            return {"rolling_duty": lambda row: (
                size * math.sin(math.tau * hz * row / 100) * (row < 100 * until_s))}

        warning, = self.warnings(swing(0.3 * math.sqrt(2), 12), 10)
        self.assertRegex(warning, "rolling motor chatters for 9 s.* 0.30 RMS.* about 12 Hz.*play")
        sound = {"noise": swing(0.05, 12), "slow": swing(0.4, 0.5), "a push": swing(0.4, 12, 2),
                 "a probe": swing(0.4, 12) | {"pitch_probe_duty": 0.3},
                 "a lesson in telemetry": swing(0.4, 12) | {"k": lambda row: row},
                 "steering": swing(0.4, 3),
                 "disarmed": swing(0.4, 12) | {"armed": 0}}
        for name, columns in sound.items():
            self.assertEqual(self.warnings(columns, 10), [], name)

    def test_jumps_across_a_dead_band_are_no_chatter(self) -> None:
        def warnings(size: float) -> list[str]:
            duties = [(0.2 + size * (1 + 0.3 * math.sin(row / 23))) * (1 - row // 5 % 2 * 2)
                      + 0.05 * math.sin(row / 37) for row in range(1500)]
            speeds = [0.0]
            for duty in duties:
                drive = math.copysign(max(abs(duty) - 0.2, 0), duty)
                speeds.append(0.96 * speeds[-1] + 2 * drive)
            return self.warnings({"reaction_duty": duties.__getitem__, "roll_rad": 0,
                                  "reaction_speed_radps": speeds.__getitem__}, 15)

        self.assertEqual(warnings(0.02), [])
        self.assertIn("chatters", warnings(0.35)[0])

    def test_probing_is_endless_if_it_keeps_coming_back(self) -> None:
        def probing(seconds: Callable[[int], bool]) -> dict[str, Column]:
            return {"roll_probe_duty": lambda row: 0.1 * seconds(row // 100)}

        warning, = self.warnings(probing(lambda s: s % 10 < 6), 65)
        self.assertIn("Probing does not end: it runs in 24 of the last 40", warning)
        self.assertEqual(self.warnings(probing(lambda s: s < 20 or 40 <= s < 52), 65), [])
        telemetry: dict[str, Column] = {"dutyT": 0, "k": lambda row: row}
        self.assertIn("Probing does not end", self.warnings(telemetry, 65)[0])

    def test_a_dead_band_is_measured_from_the_wheels_answer(self) -> None:
        def duty(row: int) -> float:
            return 0.3 * math.sin(row / 17) + 0.3 * math.sin(row / 41)

        for dead_band in 0, 0.1, 0.3:
            speeds = [0.0]
            for row in range(1500):
                drive = math.copysign(max(abs(duty(row)) - dead_band, 0), duty(row))
                speeds.append(speeds[-1] + 0.01 * (200 * drive - 4 * speeds[-1]))
            summary = self.report({"reaction_duty": duty, "roll_rad": 0,
                                   "reaction_speed_radps": speeds.__getitem__},
                                  rows=1500)["summary"]
            self.assertAlmostEqual(summary["reaction_dead_band_duty"], dead_band)
            self.assertIsNone(summary["rolling_dead_band_duty"])
            self.assertEqual(["below about 0.30" in text for text in summary["warnings"]],
                             [True] * (dead_band == 0.3))


class Files(ReportTest):
    def test_the_page_never_replaces_the_log_and_a_failure_leaves_the_old_page(self) -> None:
        self.report({"roll_rad": 0})
        before = self.log.read_bytes(), self.page.read_bytes()
        self.call("report", self.log, "--out", self.log, status=1)
        self.call("report", NUCLEO, "--out", self.page, status=1)
        self.call("report", self.log, status=2)
        self.assertEqual((self.log.read_bytes(), self.page.read_bytes()), before)
        self.assertEqual(len(os.listdir(self.folder)), 2)

    def test_a_name_that_is_not_utf8_still_gives_valid_text(self) -> None:
        log = self.folder / "log.csv"
        log.write_bytes(b"time_s,roll_rad,t\xb0C\n0,0,20\n")
        summary = self.call_json("report", log, "--out", self.folder / "page.html")
        self.assertEqual(summary["unknown_columns"], ["t?C"])

    def test_a_healthy_simulated_run_has_no_warnings_and_leaves_no_scratch_log(self) -> None:
        page = self.folder / "page.html"
        for robot in ALL_ROBOTS:
            with mock.patch.dict(os.environ, TMPDIR=str(self.folder)):
                self.call("sim", robot, "--seconds", 3, "--learn", "off", "--report", page)
            summary = page_data(page)["summary"]
            self.assertAlmostEqual(summary["duration_s"], 3, delta=0.02)
            self.assertEqual(summary["warnings"] + summary["file_warnings"], [], robot)
            self.assertEqual(os.listdir(self.folder), ["page.html"])


if __name__ == "__main__":
    unittest.main()
