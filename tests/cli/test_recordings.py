"""`tilt` and `calibrate` on the public recordings."""

import statistics
import unittest

from harness import ProgramTest, data_dir

DATA = data_dir()
ROBOT_LOG = DATA / "robot" / "balancing_60s.csv"
VQF_MEAN_DEG = 0.795


class Recordings(ProgramTest):
    def test_tilt_beats_vqf_on_broad_without_a_warning(self) -> None:
        logs = sorted((DATA / "broad").glob("*.csv"))
        self.assertEqual(len(logs), 10)
        errors = [self.call_json("tilt", log)["error_rms_deg"] for log in logs]
        self.assertLess(statistics.mean(errors), VQF_MEAN_DEG)
        self.assertEqual("".join(self.call("tilt", log).stderr for log in logs), "")

    def test_tilt_reads_every_row_of_the_real_robot(self) -> None:
        result = self.call_json("tilt", ROBOT_LOG)
        self.assertEqual((result["rows"], result["estimator"]), (763, "accel"))
        self.assertAlmostEqual(result["duration_s"], 119.36 - 59.35)

    def test_calibrate_finds_the_real_robots_second_imu_at_60_degrees(self) -> None:
        result = self.call_json("calibrate", ROBOT_LOG)
        self.assertAlmostEqual(result["imu2_to_imu1_yaw_deg"], 60, delta=2)
        self.assertEqual(result["imu1_accel_scale"], [None] * 3)


if __name__ == "__main__":
    unittest.main()
