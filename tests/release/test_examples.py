"""The released examples, with the released headers, on today's library."""

import re
import unittest

from harness import read_columns, run
from released import HERE, NUCLEO, PROGRAMS, ReleaseTest


def last_numbers(example: str) -> list[float]:
    last_line = run(PROGRAMS / f"release_{example}").splitlines()[-1]
    return [float(number) for number in re.findall(r"-?\d+\.\d+", last_line)]


class Examples(ReleaseTest):
    def test_balance_takes_a_push_with_a_designed_header(self) -> None:
        for robot in ("nucleo", "wheelbot"):
            said = run(PROGRAMS / f"release_balance_{robot}", HERE / f"robots/{robot}.ini",
                       "--seconds", 10, "--push", "5:0.1,0.1")
            self.assertRegex(said, r"simulated: +10\.00 s\nfalls: +0\n", robot)

    def test_balance_learns_with_a_header_without_a_policy(self) -> None:
        said = run(PROGRAMS / "release_balance_mini", HERE / "robots/mini.ini", "--seconds", 40)
        self.assertRegex(said, r"simulated: +40\.00 s\nfalls: +(0|\d+, the last at 1?\d\.\d+ s)\n")

    def test_balance_arms_with_the_header_of_every_key(self) -> None:
        said = run(PROGRAMS / "release_balance_every_key", HERE / "robots/every_key.ini",
                   "--seconds", 1, "--telemetry", "--console", "0:get episode_limit_s")
        self.assertIn("active: 1.0", said)
        self.assertIn("# episode_limit_s 600.0", said)

    def test_conformance_passes(self) -> None:
        self.assertIn("# conformance: passed\n", run(PROGRAMS / "release_conformance", NUCLEO))

    def test_the_minimal_port_arms_drives_against_the_lean_and_stops(self) -> None:
        self.assertRegex(run(PROGRAMS / "release_minimal_port"),
                         r"^4\.[01] s: on, duty (0\.[1-9]|1\.)\d+\n4\.2 s: off, duty 0\.00\n$")

    def test_tilt_finds_the_lean_and_the_bias(self) -> None:
        _, roll_deg, bias_radps = last_numbers("tilt")
        self.assertAlmostEqual(roll_deg, 10, delta=0.5)
        self.assertAlmostEqual(bias_radps, 0.01, delta=0.002)

    def test_rls_finds_the_motor(self) -> None:
        self.assertEqual(last_numbers("rls"), [5, 5, 0.2])

    def test_qlearn_finds_the_released_gain_and_settles(self) -> None:
        angle, *gain = last_numbers("qlearn")
        self.assertLess(abs(angle), 0.01)
        self.assert_close(gain, [3.959, 1.231], "gain", within=0.02)

    def test_cart_pole_finds_the_riccati_gain_and_balances(self) -> None:
        said = run(PROGRAMS / "release_cart_pole", self.folder / "responses.csv")
        learned, riccati = ([*map(float, line.split())] for line in re.findall("gain:(.*)", said))
        self.assert_close(riccati, [-0.918, -1.833, -18.384, -3.003], "Riccati", within=0.002)
        for value, expected in zip(learned, riccati, strict=True):
            self.assertAlmostEqual(value / expected, 1, delta=0.01)
        self.assertRegex(said, r"0\.3 rad: -?0\.00\d+ rad, -?0\.00\d+ m")
        columns = read_columns(self.folder / "responses.csv")
        self.assert_close(columns["transfer_angle_rad"], columns["state_space_angle_rad"], "angle")


if __name__ == "__main__":
    unittest.main()
