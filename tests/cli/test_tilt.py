"""`unicycle tilt` on recordings in closed form and on the simulator's logs."""

import math
import unittest
from pathlib import Path

from harness import NUCLEO, WHEELBOT, read_columns
from swinging import TiltTest, as_text, roll_at, swinging


class Methods(TiltTest):
    def test_each_method_follows_a_swing_with_a_row_for_each_row(self) -> None:
        for method in ("default", "complementary", "accel"):
            with self.subTest(method):
                columns, _ = self.tilt(as_text(swinging()), "--method", method)
                self.assertEqual(
                    list(columns), ["time_s", "roll_rad", "pitch_rad", "up_x", "up_y", "up_z"]
                )
                self.assertEqual(len(columns["time_s"]), 300)
                self.assert_follows_the_swing(columns, 0.005)
                self.assertAlmostEqual(columns["up_y"][80], math.sin(roll_at(0.8)), delta=0.005)

    def test_a_jolt_moves_each_method_by_its_own_weight(self) -> None:
        table = swinging(600)
        table[501][1] = str(-float(table[501][3]))
        jolt = math.atan2(float(table[501][3]), 9.81)
        for method, weight in (("default", 0), ("complementary", 0.05), ("accel", 1)):
            columns, _ = self.tilt(as_text(table), "--method", method)
            self.assertAlmostEqual(columns["pitch_rad"][500], weight * jolt, delta=0.001)

    def test_without_gyros_it_uses_the_accelerometer_and_says_so(self) -> None:
        columns, warnings = self.tilt(as_text([row[:4] for row in swinging()]))
        self.assert_follows_the_swing(columns, 1e-5)
        self.assertIn("300 rows have no gyro", warnings)

    def test_a_bad_sample_keeps_its_row_and_does_no_harm(self) -> None:
        table = swinging()
        for row, column, cell in ((70, 2, "nan"), (75, 4, "inf"), (80, 3, ""), (85, 4, "1e30")):
            table[row][column] = cell
        columns, warnings = self.tilt(as_text(table))
        self.assertEqual(len(columns["time_s"]), 300)
        self.assert_follows_the_swing(columns, 0.005)
        self.assertIn("samples of 4 rows", warnings)

    def test_it_starts_afresh_after_a_reboot(self) -> None:
        columns, warnings = self.tilt(as_text(swinging(80) + swinging(80)[1:]))
        self.assertEqual(columns["roll_rad"][80:], columns["roll_rad"][:80])
        self.assertIn("reboot", warnings)

    def test_the_error_counts_scored_rows_that_have_a_reference(self) -> None:
        log = self.save(
            "time_s,ax_mps2,ay_mps2,az_mps2,ref_up_x,ref_up_y,ref_up_z,scored\n"
            "0,0,0,9.81,1,0,0,0\n1,0,0,9.81,0,0,1,1\n2,0,0,9.81,,,,1\n3,0,0,9.81,0.6,0,0.6,1\n"
        )
        result = self.call_json("tilt", log)
        self.assertEqual((result["rows"], result["scored_rows"]), (4, 2))
        self.assertAlmostEqual(result["error_rms_deg"], 45 / math.sqrt(2), places=4)
        self.assertIn("31.820 degrees RMS, 45.000 at most", self.call("tilt", log).stdout)


class WithRobot(TiltTest):
    def simulate(self, robot: Path, *options: object) -> Path:
        log = self.folder / "sim.csv"
        self.call("sim", robot, "--seconds", 8, "--log", log, *options)
        return log

    def test_mounts_calibration_and_fusion_come_from_the_robot(self) -> None:
        robot = self.folder / "robot.ini"
        robot.write_text(NUCLEO.read_text() + "accel_offset_mps2 = 0, 0.5, 0\n")
        log = "time,AX1,AY1,AZ1,imu2_ax_mps2,imu2_ay_mps2,imu2_az_mps2\n0,-0.1,0,1,0,0.5,9.81\n"
        weight = 1.71264  # of IMU 1, whose x points along -y
        columns, _ = self.tilt(log, "--robot", robot)
        self.assertAlmostEqual(columns["roll_rad"][0], math.atan(0.1 * weight), places=4)
        columns, _ = self.tilt(log, "--robot", robot, "--imu", 1)
        self.assertAlmostEqual(columns["roll_rad"][0], math.atan(0.1), places=4)
        columns, warnings = self.tilt(log)
        self.assertAlmostEqual(columns["pitch_rad"][0], math.atan(0.1), places=4)
        self.assertIn("IMU 1 in its own frame", warnings)

    def test_a_replay_arrives_at_the_controllers_own_estimate(self) -> None:
        log = self.simulate(NUCLEO, "--push", "2:0.15,0.15")
        out = self.folder / "out.csv"
        result = self.call_json("tilt", log, "--robot", NUCLEO, "--out", out)
        self.assertEqual(result["estimator"], "controller")
        self.assertLess(result["error_rms_deg"], 0.3)
        logged, replayed = read_columns(log), read_columns(out)
        for name in ("roll_rad", "pitch_rad"):
            late = zip(logged[name][-200:], replayed[name][-200:])
            self.assertLess(max(abs(a - b) for a, b in late), math.radians(0.02))

    def test_a_replay_follows_the_robot_when_it_is_stood_up_again(self) -> None:
        log = self.simulate(NUCLEO, "--push", "2:4,0")
        self.assertGreater(read_columns(log)["falls"][-1], 0)
        self.assertLess(self.call_json("tilt", log, "--robot", NUCLEO)["error_rms_deg"], 1)

    def test_the_log_of_another_robot_is_refused(self) -> None:
        log = self.simulate(WHEELBOT)
        self.assertIn("has an IMU 3", self.call("tilt", log, "--robot", NUCLEO, status=1).stderr)


class Output(TiltTest):
    def test_it_never_overwrites_the_log(self) -> None:
        text = as_text(swinging())
        self.assertIn("overwrite", self.refusal(text, "--out", self.folder / "." / "log.csv"))
        self.assertEqual((self.folder / "log.csv").read_text(), text)

    def test_a_refused_log_leaves_the_old_output(self) -> None:
        out = self.folder / "out.csv"
        out.write_text("old")
        self.refusal(as_text(swinging(accel_unit=9.81)), "--out", out)
        self.assertEqual(out.read_text(), "old")
        self.assertEqual({path.name for path in self.folder.iterdir()}, {"log.csv", "out.csv"})

    def test_standard_output_gets_the_table_alone(self) -> None:
        result = self.call("tilt", self.save(as_text(swinging())), "--out", "/dev/stdout")
        self.assertEqual(len(result.stdout.splitlines()), 301)

    def test_bad_usage_exits_with_2(self) -> None:
        for arguments in ("", "a b c", "a --rate 0", "a --method best", "a --imu 9"):
            self.assertIn("usage:", self.call("tilt", *arguments.split(), status=2).stderr)


if __name__ == "__main__":
    unittest.main()
