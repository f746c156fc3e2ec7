"""`unicycle inertia` against closed forms, and `unicycle help`."""

import unittest

from harness import ProgramTest


class Inertia(ProgramTest):
    def assert_gives(self, arguments: str, **expected: list[float]) -> str:
        text = self.call("inertia", *arguments.split()).stdout
        lines = dict(line.split(" = ") for line in text.splitlines() if " = " in line)
        self.assertCountEqual(lines, expected)
        for key, values in expected.items():
            for shown, value in zip(lines[key].split(","), values, strict=True):
                self.assertAlmostEqual(float(shown) / value, 1, delta=1e-3, msg=key)
        return text

    def test_either_wheel_spins_about_its_own_axle(self) -> None:
        spin = 0.2 * (0.06**2 + 0.08**2) / 2
        for wheel in "reaction_wheel", "rolling_wheel":
            self.assert_gives(f"{wheel} --ring 0.2,0.06,0.08,0.01", mass_kg=[0.2],
                              spin_inertia_kgm2=[spin],
                              transverse_inertia_kgm2=[spin / 2 + 0.2 * 0.01**2 / 12])

    def test_a_disc_with_a_hole_is_a_ring(self) -> None:
        self.assertEqual(
            self.call("inertia", "rolling_wheel", "--disc=4,0.2,0", "--disc=-1,0.1,0").stdout,
            self.call("inertia", "rolling_wheel", "--ring=3,0.1,0.2,0").stdout)

    def test_a_chassis_is_taken_about_its_own_centre(self) -> None:
        apart = 1 * 0.1**2 + 0.5 * 0.2**2
        text = self.assert_gives(
            "chassis --box 1,0.1,0.2,0.3 --point 0.5 --at 0,0,0.3", mass_kg=[1.5],
            above_axle_m=[0.1], inertia_kgm2=[0.13 / 12 + apart, 0.1 / 12 + apart, 0.05 / 12])
        self.assertNotIn("leaning", text)
        self.assertIn("0.02 m forward",
                      self.call("inertia", "chassis", "--point=1", "--at=0.02,0,0").stdout)

    def test_bad_parts_are_named(self) -> None:
        for arguments, status, cause in [
                ("", 2, "chassis"), ("chassis", 2, "at least one"),
                ("chassis --at 0,0,1", 2, "part first"), ("chassis --disc 1,80,5", 2, "0 to 10 m"),
                ("chassis --ring 1,0.2,0.1,0", 2, "inner radius"),
                ("chassis" + " --point=1" * 65, 2, "at most 64"),
                ("chassis --point=-1", 1, "holes"),
                ("chassis --point 2 --disc=-1,1,1", 1, "holes")]:
            self.assertIn(cause, self.call("inertia", *arguments.split(), status=status).stderr)


class Help(ProgramTest):
    def test_help_is_a_command_too(self) -> None:
        self.assertEqual(self.call("help").stdout, self.call("--help").stdout)
        self.assertEqual(self.call("help", "sim").stdout, self.call("sim", "--help").stdout)
        self.assertIn("'fly'", self.call("help", "fly", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
