"""Small synthetic logs in the shapes of public files and bug reports, with their right results."""

import lzma
import math
import unittest
from pathlib import Path
from typing import Any

from harness import ProgramTest, read_columns

CASES = Path(__file__).with_name("cases")
POSES = {name: 0.3 for name in (
    "format_xio.csv", "format_euroc.csv", "format_rostopic.csv", "format_xsens.txt",
    "format_mpu6050.csv", "format_mpu6050_acc_x.csv", "format_two_row_header.csv", "time_ns.csv",
    "format_betaflight.csv")} | {"format_px4.csv": 0.3 - math.pi}


class CaseTest(ProgramTest):
    def case(self, name: str) -> Path:
        path = self.folder / name
        path.write_bytes(lzma.decompress((CASES / f"{name}.xz").read_bytes()))
        return path

    def commands(self) -> list[list[object]]:
        return [["tilt"], ["calibrate"], ["report", "--out", self.folder / "page.html"]]

    def assert_pose(self, roll: float, *arguments: object) -> None:
        out = self.folder / "out.csv"
        self.assertNotIn("warning", self.call("tilt", *arguments, "--out", out).stderr)
        columns = read_columns(out)
        self.assertEqual(len(columns["time_s"]), 150)
        self.assertAlmostEqual(columns["time_s"][-1] - columns["time_s"][0], 2.98, places=5)
        self.assertAlmostEqual(columns["roll_rad"][-1], roll, delta=0.001)
        self.assertAlmostEqual(columns["pitch_rad"][-1], -0.2, delta=0.001)
        for command in self.commands():
            self.assertEqual(self.call_json(*command, *arguments)["rows"], 150)

    def error_deg(self, name: str, *options: object) -> Any:
        return self.call_json("tilt", self.case(name), *options)["error_rms_deg"]

    def assert_all_say(self, name: str, words: str, status: int = 0) -> None:
        for command in self.commands():
            self.assertRegex(self.call(*command, self.case(name), status=status).stderr, words)


class Formats(CaseTest):
    def test_each_format_gives_its_pose(self) -> None:
        for name, roll in POSES.items():
            with self.subTest(name):
                self.assert_pose(roll, self.case(name))

    def test_assumed_units_are_said(self) -> None:
        self.assert_all_say("format_betaflight.csv", "assumed accel:2048/g")
        self.assert_all_say("format_mpu6050.csv", "assumed gyro:degps")
        self.assert_all_say("format_xsens.txt", "assumed gyro:radps")

    def test_a_file_without_a_header_is_refused_with_columns_that_work(self) -> None:
        self.assert_all_say("format_no_header.csv", "no header.*2 '1.9507'.*--columns", status=1)
        log = self.case("format_no_header.csv")
        advice = self.call("tilt", log, status=1).stderr.split()[-1]
        for columns in (advice, "time:ns,accel:mps2,gyro:radps",
                        "time_ns,ax_mps2,ay_mps2,az_mps2,gx_radps,gy_radps,gz_radps"):
            self.assert_pose(0.3, log, "--columns", columns)

    def test_two_files_are_merged_in_either_order(self) -> None:
        files = self.case("split_accelerometer.csv"), self.case("split_gyroscope.csv")
        self.assert_pose(0.3, *files)
        self.assert_pose(0.3, *files[::-1])


class Faults(CaseTest):
    def test_flawed_stamps_give_the_error_of_sound_ones_and_a_warning(self) -> None:
        self.assertLess(self.error_deg("time_reference_ok.csv"), 0.37)
        for name, most, words in (("time_jump_0.8s.csv", 1, "warning.*(jumps|gap)"),
                                  ("time_back_1ms.csv", 0.5, "warning.*steps back"),
                                  ("time_bursts.csv", 0.5, "warning.*bursts")):
            with self.subTest(name):
                self.assertLess(self.error_deg(name), most)
                self.assert_all_say(name, words)
                self.assertEqual(self.call_json("tilt", self.case(name))["reboots"], 0)

    def test_time_that_stands_still_is_refused_until_there_is_a_rate(self) -> None:
        self.assert_all_say("time_all_zero.csv", "time does not advance", status=1)
        self.assertLess(self.error_deg("time_all_zero.csv", "--rate", 50), 0.37)

    def test_a_clipped_turn_is_noticed_and_soon_forgotten(self) -> None:
        self.assert_all_say("gyro_clips.csv", "warning.*gyro clips.* 25 rows")
        self.assertLess(self.error_deg("gyro_clips.csv"), 0.22)
        self.assertLess(self.error_deg("gyro_clips.csv", "--gyro-range", 250), 0.22)

    def test_a_still_gyro_in_degrees_gets_the_unit_warning(self) -> None:
        self.assert_all_say("still_degps_as_radps.csv", "is it in degrees a second")
        self.assertLess(self.error_deg("still_degps_as_radps.csv", "--columns", "gyro:degps"), 0.25)

    def test_accelerations_without_gravity_are_refused_in_any_unit(self) -> None:
        for name in "no_gravity.csv", "no_gravity_after_advice.csv":
            self.assert_all_say(name, "gravity seems to have been removed", status=1)

    def test_the_deviation_of_a_roll_that_wraps(self) -> None:
        summary = self.call_json(*self.commands()[2], self.case("z_down.csv"))
        self.assertAlmostEqual(summary["roll_std_rad"], 0.108, delta=0.001)
        self.assertAlmostEqual(summary["roll_std_deg"], math.degrees(0.108), delta=0.06)


if __name__ == "__main__":
    unittest.main()
