"""The firmware for robots with an MPU6050 or an ICM-20948, and with each wiring of a motor."""

import math
import re
import unittest
from pathlib import Path
from typing import Any

from board_harness import RELEASE, BoardTest
from harness import NUCLEO, PUSHES, read_columns, run
from other_parts import FAST, ICM20948, MPU6050, TWO_CHIPS, Variant


class OtherParts(BoardTest):
    def result_of(self, variant: Variant, *options: object) -> Any:
        result = self.call_json(*variant.arguments, *options)
        self.assertEqual(result["ended"], "finished")
        for count in ("tick_overruns", "missed_ticks", "resets"):
            self.assertEqual(result[count], 0, count)
        return result

    def balance(self, variant: Variant, *options: object) -> Any:
        result = self.result_of(variant, *options)
        self.assertEqual((result["falls"], result["other_disarms"]), (0, 0))
        return result

    def test_with_either_imu_it_learns_from_zero_to_near_the_designed_cost(self) -> None:
        learned = self.folder / "learned.bin"
        for variant in (MPU6050, ICM20948):
            with self.subTest(variant.name):
                lesson = self.result_of(variant, "--seconds", 30, "--start", "zero",
                                        "--save", learned)
                trial = ("--seconds", 12, "--learn", "off", *PUSHES)
                ratio = (self.balance(variant, *trial, "--load", learned)["push_score"]
                         / self.balance(variant, *trial)["push_score"])
                print(f"{variant.name}: {lesson['falls']} falls, cost ratio {ratio:.3f}")
                self.assertLessEqual(lesson["falls"], 5)
                self.assertLessEqual(lesson["last_fall_s"], 15)
                self.assertLessEqual(ratio, 1.5)

    def test_a_sample_reaches_the_motors_within_1_2_ms_at_200_and_1000_hz(self) -> None:
        for variant in (MPU6050, FAST):
            with self.subTest(variant.name):
                result = self.balance(variant, "--seconds", 5, "--push", "2:0.3,0.3")
                self.assertLessEqual(result["sample_to_pwm_us"], 1200)
                self.assertAlmostEqual(result["pwm_hz"], 20000, delta=1)

    def test_the_log_of_one_imu_has_no_second(self) -> None:
        log = self.folder / "run.csv"
        self.balance(ICM20948, "--seconds", 0.5, "--log", log)
        names = " ".join(read_columns(log))
        self.assertIn("imu1", names)
        self.assertNotIn("imu2", names)

    def test_two_chips_share_the_bus_and_either_is_enough(self) -> None:
        for imu in (1, 2):
            said = self.call(*TWO_CHIPS.arguments, "--seconds", 3, "--console", "0.5:status",
                             "--fault", f"1:imu{imu}-silent", "--console", "2.5:status").stdout
            self.assertRegex(said, rf"(?s)imus_out none.*imus_out imu{imu}\n")
            self.assertNotRegex(said, "fell|disarmed,")

    def test_the_battery_is_read_through_its_divider(self) -> None:
        said = self.call(*MPU6050.arguments, "--seconds", 5, "--console", "0.5:status",
                         "--fault", "1:sag=10", "--console", "4.5:status").stdout
        before, after = map(float, re.findall(r"# battery_v (\S+)", said))
        self.assertAlmostEqual(before, 12.0, delta=0.05)
        self.assertAlmostEqual(after, 10.8 + 1.2 * math.exp(-3.5 / 2), delta=0.05)  # smoothed
        self.assertNotRegex(said, "fell|disarmed,")
        said = self.call(*MPU6050.arguments, "--boot-fault", "sag=20", status=1).stderr
        self.assertRegex(said, "did not arm.*battery")

    def test_a_firmware_links_only_its_own_drivers(self) -> None:
        def parts_in(image: Path) -> set[str]:
            symbols = run("arm-none-eabi-nm", image)
            return {part for part in ("mpu6050", "icm20948", "imu_chip", "gy25t", "gy95t")
                    if f"unicycle_{part}" in symbols}

        self.assertEqual(parts_in(RELEASE), {"gy25t", "gy95t"})
        self.assertEqual(parts_in(MPU6050.image), {"mpu6050", "imu_chip"})
        self.assertEqual(parts_in(ICM20948.image), {"icm20948", "imu_chip"})

    def test_firmware_for_other_parts_is_found_out(self) -> None:
        said = self.call(RELEASE, MPU6050.robot, "--seconds", 1, status=1).stderr
        self.assertIn("did not arm", said)
        said = self.call(TWO_CHIPS.image, NUCLEO, "--seconds", 1, status=1).stderr
        self.assertIn("I2C1 runs at 400 kHz, and the GY-25T at 100 at most", said)
        said = self.call(*TWO_CHIPS.arguments, "--reaction-motor", "nidec-24h", status=1).stderr
        self.assertIn("a Nidec 24H gets a PWM that is not from 20 to 30 kHz", said)

    def test_what_the_robot_cannot_have_is_refused(self) -> None:
        said = self.call(*TWO_CHIPS.arguments, "--rolling-motor", "two-pwm", status=1).stderr
        self.assertIn("needs drive = brake", said)
        said = self.call(*MPU6050.arguments, "--fault", "1:uart-flip", status=2).stderr
        self.assertIn("the robot has no gy95t", said)
        said = self.call(*MPU6050.arguments, "--battery-divider", 3, status=1).stderr
        self.assertIn("gives the pin 4.00 V", said)
        twins = self.folder / "twins.ini"
        twins.write_text(Variant("twins", ("gy25t", "gy25t")).robot_text())
        self.assertIn("only one gy25t", self.call(RELEASE, twins, status=1).stderr)


if __name__ == "__main__":
    unittest.main()
