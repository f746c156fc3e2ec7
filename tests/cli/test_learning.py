"""The targets for standing and for learning, on a few seeds. docs/learning.md has the full runs."""

import re
import statistics
import struct
import unittest
from typing import Any

from harness import ALL_ROBOTS, NUCLEO, ROBOTS, ProgramTest, require_mujoco

NO_LOAD_RADPS = {"nucleo": (35, 18), "wheelbot": (283, 283), "mini": (600, 600)}


class Standing(ProgramTest):
    def assert_stands(self, name: str, *options: object) -> Any:
        run = self.call_json("sim", ROBOTS / f"{name}.ini", *options)
        self.assertEqual((run["falls"], run["other_disarms"]), (0, 0))
        self.assertLess(run["late_tilt_rms_deg"], 0.5)
        self.assertLess(run["top_reaction_speed_radps"], NO_LOAD_RADPS[name][0] / 2)
        self.assertLess(run["top_rolling_speed_radps"], NO_LOAD_RADPS[name][1] / 2)
        return run

    def test_each_design_stands_for_a_minute(self) -> None:
        cases = [(name, "axes") for name in NO_LOAD_RADPS] + [("nucleo", "published")]
        for name, layout in cases:
            for seed in range(1, 21):
                with self.subTest(name=name, layout=layout, seed=seed):
                    self.assert_stands(name, "--seconds", 60, "--seed", seed, "--layout", layout)

    def test_the_gains_do_not_drift_in_an_hour(self) -> None:
        early = self.assert_stands("nucleo", "--seconds", 60)
        late = self.assert_stands("nucleo", "--seconds", 3600)
        for gain in "roll_gain", "pitch_gain":
            self.assertEqual(early[gain], late[gain])

    def test_nucleo_recovers_from_84_percent_of_the_physical_limit(self) -> None:
        for lean in "0.115,0", "-0.115,0":
            for seed in range(1, 6):
                run = self.call_json("sim", NUCLEO, "--lean", lean, "--seed", seed, "--seconds", 5)
                self.assertEqual((run["falls"], run["other_disarms"]), (0, 0))

    def test_nucleo_survives_a_gyro_bias_and_a_shifted_mass_at_once(self) -> None:
        for time in 5, 20:
            for seed in range(1, 5):
                run = self.call_json("sim", NUCLEO, "--fault", f"{time}:gyro-bias", "--seed", seed,
                                     "--fault", f"{time}:com-offset", "--seconds", time + 6)
                self.assertEqual((run["falls"], run["other_disarms"]), (0, 0))

    def test_the_published_layout_does_not_throw_a_robot_that_has_no_gain(self) -> None:
        """With a toppling rate of 7 rad/s, a lean of 0.02 rad takes 0.5 s to become a fall."""
        for seed in range(1, 11):
            run = self.call_json("sim", NUCLEO, "--layout", "published", "--start", "zero",
                                 "--seed", seed, "--seconds", 0.2)
            self.assertEqual(run["falls"], 0)

    def test_the_temporal_difference_critic_does_not_topple_a_design(self) -> None:
        self.assert_stands("nucleo", "--critic", "td", "--seconds", 60)

    def test_a_robot_without_noise_arms_and_learns(self) -> None:
        ideal = self.folder / "ideal.ini"
        ideal.write_text(re.sub(r"(_noise_\w+|_bias_radps) = .*", r"\1 = 0", NUCLEO.read_text()))
        run = self.call_json("sim", ideal, "--start", "zero")
        self.assertEqual((run["ended"], run["other_disarms"]), ("finished", 0))
        self.assertLessEqual(run["falls"], 2)

    def test_without_a_gain_and_without_learning_it_falls(self) -> None:
        run = self.call_json("sim", NUCLEO, "--start", "zero", "--learn", "off", "--seconds", 10)
        self.assertGreater(run["falls"], 5)

    def test_rewired_motors_are_put_right(self) -> None:
        rewired = self.folder / "rewired.ini"
        text = (ROBOTS / "mini.ini").read_text()
        rewired.write_text(text.replace("drive = brake", "drive = brake\nmotor_reversed = true"))
        run = self.call_json("sim", rewired, "--design-from", ROBOTS / "mini.ini", "--seconds", 10)
        self.assertLess(run["last_fall_s"], 5)
        self.assertEqual(run["disarm_reasons"],
                         {"reaction_motor_reversed": 1, "rolling_motor_reversed": 1})

    def test_falls_leave_the_policy_alone_while_learning_is_off(self) -> None:
        def policy_after(falls: int) -> list[float]:
            saved = self.folder / "saved.bin"
            pushes = [f"--push={second + 1}:3,0" for second in range(falls)]
            run = self.call_json("sim", NUCLEO, "--learn", "off", "--seconds", 8, "--save", saved,
                                 *pushes)
            self.assertEqual(run["falls"], falls)
            # Both axes, as docs/settings.md lays them out, less the trimmed balance point.
            return list(struct.unpack_from("<" + "12f4xf" * 2, saved.read_bytes(), 404))

        self.assertEqual(policy_after(6), policy_after(0))


class Campaigns(ProgramTest):
    def check(self, *options: object, falls: tuple[int, int], ratio: tuple[float, float]) -> None:
        """Checks the median and the worst of the falls and of the cost ratios."""
        runs = self.call_json("campaign", *options)["runs"]
        for key, (median, worst) in ("falls", falls), ("cost_ratio", ratio):
            self.assertLessEqual(statistics.median(run[key] for run in runs), median, key)
            self.assertLessEqual(max(run[key] for run in runs), worst, key)
        self.assertLessEqual(max(run["last_fall_s"] for run in runs), 15)

    def check_from_zero(self, *options: object) -> None:
        self.check(*options, falls=(2, 5), ratio=(1.1, 1.5))

    def test_each_robot_learns_from_zero(self) -> None:
        for robot in ALL_ROBOTS:
            with self.subTest(robot=robot.stem):
                self.check_from_zero(robot, "--seeds", 10)

    def test_each_robot_learns_from_zero_in_mujoco(self) -> None:
        require_mujoco()
        for robot in ALL_ROBOTS:
            with self.subTest(robot=robot.stem):
                self.check_from_zero(robot, "--seeds", 3, "--physics", "mujoco")

    def test_random_robots_learn_from_zero(self) -> None:
        self.check_from_zero(*ALL_ROBOTS, "--random", 30, "--seeds", 1)

    def test_the_published_layout_learns_nucleo_from_zero(self) -> None:
        self.check_from_zero(NUCLEO, "--seeds", 3, "--layout", "published")

    def test_the_published_layout_learns_the_faster_robots_from_zero(self) -> None:
        self.check_from_zero(ROBOTS / "wheelbot.ini", ROBOTS / "mini.ini", "--seeds", 4,
                             "--layout", "published")

    def test_the_model_free_critic_learns_each_robot_from_zero(self) -> None:
        for robot in ALL_ROBOTS:
            with self.subTest(robot=robot.stem):
                self.check(robot, "--seeds", 5, "--critic", "td", falls=(6, 12), ratio=(1.25, 1.5))

    def test_the_model_free_critic_keeps_a_wrong_design_up(self) -> None:
        self.check(*ALL_ROBOTS, "--seeds", 2, "--critic", "td", "--trial", "wrong-design",
                   falls=(0, 0), ratio=(1.1, 1.5))

    def test_a_wrong_design_is_put_right_without_a_fall(self) -> None:
        self.check(*ALL_ROBOTS, "--seeds", 3, "--trial", "wrong-design",
                   falls=(0, 0), ratio=(1.1, 1.5))

    def test_it_stays_up_and_relearns_when_the_robot_changes(self) -> None:
        for trial in "mass", "sag":
            with self.subTest(trial=trial):
                self.check(*ALL_ROBOTS, "--seeds", 3, "--trial", trial,
                           falls=(0, 0), ratio=(1.2, 1.2))


if __name__ == "__main__":
    unittest.main()
