"""What `unicycle calibrate` declines to claim. tests/host has the recovery of planted errors."""

import random
import unittest
from typing import Any

from harness import NUCLEO
from swinging import HEADER, TiltTest, as_text, swinging

SIDES = [(1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1)]


class Calibrate(TiltTest):
    def rest_at(self, poses_g: list[Any]) -> Any:
        """Calibrates from 2 s in each pose, with 0.3 m/s^2 added to x and 0.02 rad/s to z."""
        noise = random.Random(1)
        table = [HEADER]
        for i in range(200 * len(poses_g)):
            x, y, z = (9.81 * part + noise.gauss(0, 0.03) for part in poses_g[i // 200])
            table.append([str(value) for value in (i / 100, x + 0.3, y, z, 0, 0, 0.02)])
        return self.call_json("calibrate", self.save(as_text(table)))

    def test_the_json_has_offsets_and_scales(self) -> None:
        result = self.rest_at([(x, y / 1.05, z) for x, y, z in SIDES])
        self.assertAlmostEqual(result["imu1_accel_offset_mps2"][0], 0.3, delta=0.01)
        self.assertAlmostEqual(result["imu1_accel_scale"][1], 1.05, delta=0.001)
        self.assertAlmostEqual(result["imu1_gyro_offset_radps"][2], 0.02)
        self.assertEqual(result["imu1_undetermined"], [])
        self.assertIsNone(result["imu2_to_imu1_yaw_deg"])

    def test_poses_that_contradict_each_other_give_no_values(self) -> None:
        result = self.rest_at([*SIDES, (0.65, 0.65, 0.65), (-0.5, 0.5, 0.5)])
        self.assertEqual(result["imu1_accel_scale"], [None] * 3)
        self.assertIn("contradict", result["imu1_undetermined"][0])

    def test_a_sensor_that_never_rests_gives_no_gyro_offset(self) -> None:
        result = self.call_json("calibrate", self.save(as_text(swinging(2000))))
        self.assertEqual(result["imu1_gyro_offset_radps"], [None] * 3)
        self.assertIn("keep the robot still", result["imu1_undetermined"][0])

    def test_balancing_gives_the_rotation_but_no_offsets(self) -> None:
        log = self.folder / "sim.csv"
        self.call("sim", NUCLEO, "--seconds", 10, "--log", log)
        result = self.call_json("calibrate", log)
        self.assertAlmostEqual(result["imu2_to_imu1_yaw_deg"], 90, delta=1)
        self.assertEqual(result["imu2_gyro_offset_radps"], [None] * 3)


if __name__ == "__main__":
    unittest.main()
