"""The targets for standing on real parts, on a few draws. docs/real-parts.md has the full runs."""

import configparser
import statistics
import unittest
from pathlib import Path
from typing import Any

from harness import (ALL_ROBOTS, EXAMPLE_ROBOTS, NUCLEO, ROBOTS, WHEELBOT, ProgramTest,
                     require_mujoco)

SWAY_DEG = {"nucleo": 0.7, "wheelbot": 0.4, "mini": 0.4}
MINI = ROBOTS / "mini.ini"
DRIVES = "reaction_drive", "rolling_drive"


def effect_of(drive: dict[str, float], duty: float) -> float:
    live = (duty - drive["dead_band_duty"]) / (1 - drive["dead_band_duty"])
    return (1 - drive["bend"]) * live + drive["bend"] * live ** 3


class DrawnParts(ProgramTest):
    def check(self, start: str, stops: tuple[int, int], *options: object) -> None:
        for robot in ALL_ROBOTS:
            with self.subTest(robot=robot.stem):
                runs = self.call_json("campaign", robot, "--trial", "parts", "--start", start,
                                      *options)["runs"]
                self.assertLessEqual(statistics.median(run["falls"] for run in runs), stops[0])
                self.assertLessEqual(statistics.median(run["sway_deg"] for run in runs),
                                     SWAY_DEG[robot.stem])
                self.assertLess(statistics.median(run["last_probe_s"] for run in runs), 25)
                for run in runs:
                    self.assertLessEqual(run["falls"], stops[1])
                    self.assertLessEqual(run["last_fall_s"], 20)
                    self.assertEqual((run["push_falls"], run["lessons"]), (0, 1))

    def test_each_robot_learns_from_zero(self) -> None:
        self.check("zero", (2, 6), "--seeds", 6)

    def test_each_robot_stands_on_the_design_for_ideal_parts(self) -> None:
        self.check("design", (0, 0), "--seeds", 6)

    def test_each_robot_learns_from_zero_in_mujoco(self) -> None:
        require_mujoco()
        self.check("zero", (2, 6), "--seeds", 3, "--physics", "mujoco")

    def test_a_balance_point_that_is_off_is_not_taken_for_a_reversed_encoder(self) -> None:
        """This draw's first fall has little probing, and a roll estimate that is 2 degrees off."""
        self.call("campaign", NUCLEO, "--trial", "parts", "--first-seed", 52, "--seeds", 1,
                  "--write-robots", self.folder)
        run = self.call_json("sim", self.folder / "nucleo-seed52.ini", "--design-from", NUCLEO,
                             "--start", "zero", "--seed", 52, "--seconds", 5)
        self.assertEqual(run["disarm_reasons"], {})

    def test_a_fresh_fit_keeps_the_gain_on_a_torque_drives_speed(self) -> None:
        """With too little of it the flywheel winds up, and the probe no longer shows gravity."""
        runs = self.call_json("campaign", EXAMPLE_ROBOTS / "mini.ini", "--trial", "parts",
                              "--first-seed", 30, "--seeds", 8)["runs"]
        self.assertLessEqual(max(run["cost_ratio"] for run in runs), 1.5)

    def test_five_quiet_minutes_start_no_second_lesson(self) -> None:
        run = self.call_json("sim", EXAMPLE_ROBOTS / "nucleo.ini", "--seconds", 300)
        self.assertEqual((run["falls"], run["other_disarms"], run["lessons"]), (0, 0, 1))


class OneFlaw(ProgramTest):
    """Each flaw is larger than the draws have it, and the controller is told nothing of it."""

    def flawed(self, ideal: Path, sections: str, **keys: float) -> Path:
        """The robot with more keys in each section whose name contains `sections`."""
        robot = configparser.ConfigParser()
        robot.read(ideal)
        robot.read_dict({name: keys for name in robot.sections() if sections in name})
        path = self.folder / "flawed.ini"
        with path.open("w") as file:
            robot.write(file)
        return path

    def learn(self, robot: Path, ideal: Path, start: str, *options: object) -> Any:
        run = self.call_json("sim", robot, "--design-from", ideal, "--start", start,
                             "--seconds", 50, *options)
        self.assertLessEqual(run["falls"], 3 if start == "zero" else 0)
        self.assertEqual((run["other_disarms"], run["lessons"], run["probing_share"]), (0, 1, 0))
        self.assertLess(run["sway_deg"], SWAY_DEG[ideal.stem])
        return run

    def test_a_dead_band_as_wide_as_the_probe_is_learned_and_not_taken_for_a_hand(self) -> None:
        robot = self.flawed(NUCLEO, "wheel", dead_band_duty=0.3)
        for start in "zero", "design":
            run = self.learn(robot, NUCLEO, start)
            # On a coasting drive a bend may stand in for part of it.
            self.assertGreater(run["reaction_drive"]["dead_band_duty"], 0.15)

    def test_a_dead_band_wider_than_the_limit_while_learning_is_no_dead_end(self) -> None:
        robot = self.flawed(WHEELBOT, "wheel", dead_band_duty=0.3)
        run = self.call_json("sim", robot, "--seconds", 20)
        self.assertEqual(run["other_disarms"], 0)
        self.assertLess(run["last_fall_s"], 10)
        for drive in DRIVES:
            self.assertAlmostEqual(run[drive]["dead_band_duty"], 0.3, delta=0.02)

    def test_a_slow_winding_is_learned_as_a_curve_and_saved(self) -> None:
        robot = self.flawed(NUCLEO, "wheel", winding_time_s=0.5e-3)
        saved = self.folder / "saved.bin"
        learned = self.learn(robot, NUCLEO, "zero", "--save", saved)
        loaded = self.call_json("sim", robot, "--design-from", NUCLEO, "--load", saved,
                                "--learn", "off", "--seconds", 10)
        self.assertEqual(loaded["falls"], 0)
        for drive in DRIVES:
            # A simulated switched circuit gives 0.061 at a duty of 0.3, and 0.151 at 0.5.
            effects = [effect_of(learned[drive], duty) for duty in (0.3, 0.5)]
            self.assertAlmostEqual(effects[0] / effects[1], 0.061 / 0.151, delta=0.1)
            self.assertEqual(loaded[drive], learned[drive])

    def test_a_straight_drive_stays_straight(self) -> None:
        run = self.learn(NUCLEO, NUCLEO, "design")
        for drive in DRIVES:
            self.assertLess(run[drive]["bend"], 0.2)
            self.assertLess(run[drive]["dead_band_duty"], 0.02)

    def test_the_delay_of_a_design_is_unlearned(self) -> None:
        """A two-pole Butterworth filter at 20 Hz delays by 11.3 ms, on top of 1 ms of latency."""
        for keys, delay_s in ({"low_pass_hz": 20.0}, 0.0123), ({"latency_s": 0.015}, 0.015):
            for ideal in NUCLEO, MINI:
                with self.subTest(keys=keys, robot=ideal.stem):
                    run = self.learn(self.flawed(ideal, "imu", **keys), ideal, "design")
                    self.assertAlmostEqual(run["reaction_drive"]["delay_s"], delay_s, delta=0.002)

    def test_the_shortest_period_does_not_make_the_probe_wild(self) -> None:
        robot = self.flawed(NUCLEO, "robot", period_s=0.001)
        for seed in 1, 2, 3:
            run = self.call_json("sim", robot, "--seconds", 10, "--seed", seed)
            self.assertEqual((run["falls"], run["other_disarms"]), (0, 0))

    def test_friction_is_found_at_less_than_a_count_a_tick(self) -> None:
        """The rolling wheel's is 0.012 N m, of a stall torque of 0.6."""
        robot = self.flawed(NUCLEO, "robot", period_s=0.001)
        frictions = [self.call_json("sim", robot, "--start", "zero", "--seconds", 20,
                                    "--seed", seed)["rolling_drive"]["friction_duty"]
                     for seed in range(1, 6)]
        self.assertAlmostEqual(statistics.median(frictions), 0.012 / 0.6, delta=0.01)

    def test_a_soft_mast_is_not_shaken(self) -> None:
        for ideal, mast_hz in (NUCLEO, 25), (NUCLEO, 35), (MINI, 60):
            with self.subTest(mast_hz=mast_hz):
                self.learn(self.flawed(ideal, "reaction", mast_hz=mast_hz), ideal, "design")

    def test_shaking_is_reported_and_backed_off_from_even_without_learning(self) -> None:
        options = "--design-from", NUCLEO, "--learn", "off", "--seconds", 10
        run = self.call_json("sim", self.flawed(NUCLEO, "imu", latency_s=0.022), *options)
        self.assertEqual(run["falls"], 0)
        self.assertGreater(run["counters"]["oscillations"], 0)
        self.assertGreater(max(run[drive]["back_off"] for drive in DRIVES), 0)
        self.assertEqual(self.call_json("sim", NUCLEO, *options)["counters"]["oscillations"], 0)


if __name__ == "__main__":
    unittest.main()
