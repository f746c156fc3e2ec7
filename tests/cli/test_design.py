"""unicycle design."""

import configparser
import math
import unittest
from pathlib import Path

from harness import NUCLEO, ROBOTS, ProgramTest

POLES = {
    "nucleo": ([7.18, -6.96, -13.91], [4.80, -2.85, -12.01]),
    "wheelbot": ([8.49, -8.17, -11.84], [10.97, -1.27, -15.78]),
    "mini": ([11.04, -8.02, -11.63], [14.19, -1.20, -18.29]),
}
FUSION = {
    "nucleo": ([1.71264, -0.71264], 0.04214),
    "wheelbot": ([0.01626, 0.01626, 0.48374, 0.48374], 0.0),
    "mini": ([-0.12418, -0.12418, 0.62418, 0.62418], 0.0),
}


class DesignTest(ProgramTest):
    def changed(self, **sections: dict[str, object]) -> Path:
        """The nucleo robot with some keys changed."""
        robot = configparser.ConfigParser()
        robot.read(NUCLEO)
        robot.read_dict(sections)
        path = self.folder / "changed.ini"
        with path.open("w") as file:
            robot.write(file)
        return path

    def assert_close(self, values: list[float], expected: list[float], delta: float) -> None:
        for value, wanted in zip(values, expected, strict=True):
            self.assertAlmostEqual(value, wanted, delta=delta)

    def assert_cannot_work(self, robot: Path, cause: str) -> None:
        self.assertFalse(self.call_json("design", robot)["can_work"])
        self.assertIn(f"cannot balance.\n  {cause}", self.call("design", robot).stdout)

    def test_poles_and_weights_match_the_reference_values(self) -> None:
        for name, (roll, pitch) in POLES.items():
            with self.subTest(name):
                result = self.call_json("design", ROBOTS / f"{name}.ini")
                weights, lever_arm = FUSION[name]
                self.assert_close(result["roll_poles"] + result["pitch_poles"], roll + pitch, 0.01)
                self.assert_close(result["fusion_weights"] + [result["lever_arm_m"]],
                                  weights + [lever_arm], 1e-5)
                self.assertAlmostEqual(result["accel_noise_mps2"], 0.07 * math.hypot(*weights), 5)
                self.assertTrue(result["roll_controllable"] and result["pitch_controllable"])
                self.assertTrue(result["can_work"])
                self.assertEqual(result["remarks"], [])

    def test_gains_match_scipy(self) -> None:
        """The expected values are from scipy.linalg.solve_discrete_are, in double."""
        result = self.call_json("design", ROBOTS / "mini.ini")
        expected = [-6.25912, -0.599458, -0.00382008, -2.90581, -0.280092, -0.00293483]
        gains = result["roll_gain"] + result["pitch_gain"]
        self.assert_close([a / b for a, b in zip(gains, expected)], [1.0] * 6, 1e-4)

    def test_the_text_gives_the_lean_with_and_without_friction(self) -> None:
        text = self.call("design", NUCLEO).stdout
        self.assertRegex(text, r"recoverable lean +0.134 rad.*\n +without friction +0.137 rad")
        self.assertIn("this robot can balance", text)

    def test_each_obstacle_is_named(self) -> None:
        self.assert_cannot_work(self.changed(chassis={"mass_kg": 40}), "roll: the motor cannot")
        self.assert_cannot_work(self.changed(ground={"friction": 0.001}), "pitch: the wheel slips")
        self.assert_cannot_work(self.changed(rolling_wheel={"duty_limit": 0.015}),
                                "pitch: friction takes all")
        slow: dict[str, object] = {"rate_hz": 10, "latency_s": 0.05}
        squat = self.changed(imu1=slow, imu2=slow, reaction_wheel={"above_axle_m": 0.02},
                             chassis={"inertia_kgm2": "1e-3, 1e-3, 1e-3"})
        self.assert_cannot_work(squat, "roll: the robot falls faster")

    def test_the_slowest_usable_imu_agrees_with_the_simulation(self) -> None:
        robot = self.changed(imu1={"rate_hz": 30}, imu2={"rate_hz": 30})
        self.assertTrue(self.call_json("design", robot)["can_work"])
        self.assertEqual(self.call_json("sim", robot, "--seconds", 2)["falls"], 0)
        robot = self.changed(imu1={"rate_hz": 20}, imu2={"rate_hz": 20})
        self.assert_cannot_work(robot, "roll: the IMUs send so seldom")
        self.call("sim", robot, "--seconds", 2, status=1)

    def test_a_marginal_robot_gets_a_remark(self) -> None:
        late: dict[str, object] = {"latency_s": 0.05}
        result = self.call_json("design", self.changed(
            imu1=late, imu2=late, reaction_wheel={"no_load_speed_radps": 5}))
        self.assertTrue(result["can_work"])
        self.assertRegex(" ".join(result["remarks"]), "roll: the recoverable lean.*pitch: samples")

    def test_rpm_typed_as_radps_gets_a_remark(self) -> None:
        robot = self.changed(reaction_wheel={"no_load_speed_radps": 1300},
                             rolling_wheel={"no_load_speed_radps": 500})
        self.assertRegex(" ".join(self.call_json("design", robot)["remarks"]),
                         "roll: the no-load speed.*no_load_speed_rpm.*pitch: the no-load speed")

    def test_a_slow_winding_gets_a_pwm_frequency_that_cures_it(self) -> None:
        """With L/R of one period, a simulated switched circuit gives 0.061 at a duty of 0.3."""
        winding: dict[str, object] = {"winding_time_s": 0.5e-3}
        remark, = self.call_json("design", self.changed(rolling_wheel=winding))["remarks"]
        self.assertRegex(remark, "^pitch: at a PWM of 2000 Hz .* only 6% .* pwm_hz to 1000 or less")
        for cured in (self.changed(rolling_wheel=winding, robot={"pwm_hz": 1000}).read_text(),
                      self.changed(rolling_wheel=winding | {"drive": "brake"}).read_text()):
            (self.folder / "cured.ini").write_text(cured)
            self.assertEqual(self.call_json("design", self.folder / "cured.ini")["remarks"], [])

    def test_each_large_flaw_gets_a_remark_and_a_small_one_none(self) -> None:
        gears: dict[str, object] = {"rotor_inertia_kgm2": 4e-4}
        for section, key, small, large, words in [
                ("reaction_wheel", "dead_band_duty", 0.05, 0.3, "roll: the driver's dead band"),
                ("reaction_wheel", "friction_nm", 0.044, 0.11, "roll: friction takes 20%"),
                ("reaction_wheel", "backlash_deg", 2, 5, "roll: the gears have more than 3"),
                ("reaction_wheel", "mast_hz", 30, 15, "roll: the mast is so soft"),
                ("imu2", "low_pass_hz", 20, 10, "roll: an IMU's filter .* by 24 ms"),
                ("imu2", "low_pass_hz", 20, 14, "roll: an IMU's filter .* by 17 ms")]:
            with self.subTest(key):
                for value, expected in ((small, "^$"), (large, f"^{words}")):
                    sections = {"reaction_wheel": dict(gears)}
                    sections.setdefault(section, {})[key] = value
                    remarks = self.call_json("design", self.changed(**sections))["remarks"]
                    self.assertRegex(" ".join(remarks), expected)

    def test_a_stiff_belt_gives_stable_complex_poles(self) -> None:
        result = self.call_json("design", self.changed(ground={"belt_stiffness_nm_per_rad": 5}))
        self.assertLess(result["roll_poles"][0], 0)
        self.assertGreater(result["roll_poles_imaginary"][0], 0)
        self.assertAlmostEqual(result["roll_recoverable_lean_rad"], math.pi / 2)

    def test_without_a_gain_the_old_header_stays(self) -> None:
        """With its mass on the axle, the body cannot steer the wheel's momentum."""
        robot = self.changed(chassis={"above_axle_m": 0}, reaction_wheel={"above_axle_m": 0})
        result = self.call_json("design", robot)
        self.assertFalse(result["pitch_controllable"] or result["can_work"])
        self.assertIsNone(result["pitch_gain"])
        header = self.folder / "robot.h"
        header.write_text("old")
        message = self.call("design", robot, "--header", header, status=1).stderr
        self.assertIn(f"{robot}: no gain balances the pitch axis", message)
        self.assertEqual(header.read_text(), "old")

    def test_the_header_never_replaces_the_robot_file(self) -> None:
        robot = self.changed()
        before = robot.read_text()
        self.call("design", robot, "--header", robot, status=1)
        self.assertEqual(robot.read_text(), before)

    def test_bad_input_and_bad_usage_have_their_exit_codes(self) -> None:
        self.call("design", self.folder / "missing.ini", status=1)
        self.call("design", NUCLEO, "--header", self.folder / "missing" / "robot.h", status=1)
        self.call("design", status=2)
        self.call("design", NUCLEO, NUCLEO, status=2)
        self.call("design", NUCLEO, "--start", "sideways", status=2)
        self.call("design", NUCLEO, "--start", "zero", status=2)


if __name__ == "__main__":
    unittest.main()
