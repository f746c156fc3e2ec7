"""The cart-pole and RLS examples."""

import re
import unittest

from harness import ProgramTest, read_columns


class CartPoleTest(ProgramTest):
    program = "examples/cart_pole/example_cart_pole"

    def setUp(self) -> None:
        super().setUp()
        self.output = self.call(self.folder / "responses.csv").stdout
        self.columns = read_columns(self.folder / "responses.csv")

    def test_the_two_linear_forms_agree_to_rounding(self) -> None:
        for name in ("x_m", "angle_rad"):
            pairs = zip(self.columns[f"state_space_{name}"], self.columns[f"transfer_{name}"])
            for space, transfer in pairs:
                self.assertAlmostEqual(space, transfer, delta=1e-5 * abs(space))

    def test_the_nonlinear_form_departs_only_at_large_angles(self) -> None:
        linear = self.columns["state_space_angle_rad"]
        nonlinear = self.columns["nonlinear_angle_rad"]
        for angle, true_angle in zip(linear, nonlinear):
            self.assertAlmostEqual(true_angle, angle, delta=abs(angle) * (1e-5 + angle**2 / 6))
        self.assertGreater(linear[-1] / nonlinear[-1], 2)

    def test_both_critics_find_the_riccati_gain_through_noise_and_balance(self) -> None:
        gains = dict(re.findall(r"(\S+) +gain:(.*)", self.output))
        for critic, tolerance in ("transition", 0.01), ("model-free", 0.03):
            pairs = zip(gains[critic].split(), gains["Riccati"].split(), strict=True)
            for value, expected in pairs:
                self.assertAlmostEqual(float(value) / float(expected), 1, delta=tolerance)
        ends = re.findall(r"0.3 rad: (\S+) rad, (\S+) m", self.output)
        self.assertEqual(len(ends), 2)
        for angle_rad, position_m in ends:  # within two counts of each sensor
            self.assertLessEqual(abs(float(angle_rad)), 0.003)
            self.assertLessEqual(abs(float(position_m)), 0.002)


class RlsTest(ProgramTest):
    program = "examples/rls/example_rls"

    def test_it_follows_the_warming_motor(self) -> None:
        output = self.call().stdout
        self.assertIn("500: R = 4.000 ohm (true 4.000), k_e = 0.2000", output)
        self.assertIn("1000: R = 5.000 ohm (true 5.000), k_e = 0.2000", output)


if __name__ == "__main__":
    unittest.main()
