"""The trial `parts`, and the measures of sway and probing; not how well the robot copes."""

import configparser
import math
import statistics
import unittest
from pathlib import Path

from harness import NUCLEO, PUSHES, WHEELBOT, ProgramTest, read_columns, require_mujoco

Ranges = dict[tuple[str, str], tuple[float, float]]

WHEELS = ("reaction_wheel", "rolling_wheel")
FIXED: Ranges = {
    **{(wheel, "stiction"): (0.5, 0.5) for wheel in WHEELS},
    ("person", "balance_error_deg"): (1, 1),
    ("person", "release_error_rad"): (0.01, 0.01),
    ("person", "release_error_radps"): (0.02, 0.02),
    ("imu2", "mounting_error_deg"): (1, 1),
    ("imu2", "scale_error"): (0.02, 0.02),
    ("imu2", "accel_bias_mps2"): (0.2, 0.2),
}
GEARMOTORS: Ranges = {
    **{(wheel, "winding_time_s"): (0.2e-3, 0.7e-3) for wheel in WHEELS},
    **{(wheel, "dead_band_duty"): (0, 0) for wheel in WHEELS},
    **{(wheel, "backlash_deg"): (0.5, 2) for wheel in WHEELS},
    **{(wheel, "load_friction"): (0.1, 0.3) for wheel in WHEELS},
    ("reaction_wheel", "rotor_inertia_kgm2"): (2e-4, 6e-4),
    ("rolling_wheel", "rotor_inertia_kgm2"): (7e-4, 22e-4),
    ("reaction_wheel", "friction_nm"): (0.03 * 0.55, 0.08 * 0.55),
    ("rolling_wheel", "friction_nm"): (0.03 * 0.6, 0.08 * 0.6),
    ("robot", "supply_sag"): (0, 0.15),
    ("reaction_wheel", "mast_hz"): (30, 80),
    ("reaction_wheel", "imbalance_m"): (0, 0.5e-3),
    ("imu2", "low_pass_hz"): (20, 45),
    ("imu2", "latency_s"): (0.002, 0.006),
}
DIRECT_DRIVE: Ranges = {
    **{(wheel, key): (0, 0) for wheel in WHEELS
       for key in ("winding_time_s", "rotor_inertia_kgm2", "backlash_deg", "load_friction")},
    **{(wheel, "dead_band_duty"): (0, 0.03) for wheel in WHEELS},
    **{(wheel, "friction_nm"): (0.032, 0.032) for wheel in WHEELS},
    ("robot", "supply_sag"): (0, 0.05),
    ("reaction_wheel", "mast_hz"): (60, 150),
    ("reaction_wheel", "imbalance_m"): (0, 0.2e-3),
    ("imu2", "low_pass_hz"): (40, 120),
    ("imu2", "latency_s"): (0.001, 0.004),
}


def values_in(paths: list[Path], section: str, key: str) -> list[float]:
    values = []
    for path in paths:
        robot = configparser.ConfigParser()
        robot.read(path)
        values.append(robot.getfloat(section, key, fallback=0.0))
    return values


class Draws(ProgramTest):
    def draw(self, robot: Path, seeds: int) -> list[Path]:
        """The draws are written before the runs, and a taken name then stops the campaign."""
        (self.folder / f"{robot.stem}-seed{seeds + 1}.ini").mkdir()
        self.call("campaign", robot, "--trial", "parts", "--seeds", seeds + 1, "--write-robots",
                  self.folder, status=1)
        return [self.folder / f"{robot.stem}-seed{seed}.ini" for seed in range(1, seeds + 1)]

    def test_fill_their_ranges(self) -> None:
        for robot, ranges in ((NUCLEO, GEARMOTORS), (WHEELBOT, DIRECT_DRIVE)):
            paths = self.draw(robot, 50)
            for key, (low, high) in (ranges | FIXED).items():
                values = values_in(paths, *key)
                margin = 0.15 * (high - low)
                self.assertTrue(low <= min(values) <= low + margin, (key, min(values)))
                self.assertTrue(high - margin <= max(values) <= high, (key, max(values)))

    def test_leave_a_flywheel_near_the_axle_rigid(self) -> None:
        low = self.folder / "low.ini"
        low.write_text(NUCLEO.read_text().replace("above_axle_m = 0.165", "above_axle_m = 0.004"))
        self.assertEqual(values_in(self.draw(low, 2), "reaction_wheel", "mast_hz"), [0, 0])

    def test_of_a_random_robot_are_written_beside_it(self) -> None:
        self.call("campaign", NUCLEO, "--trial", "parts", "--random", 1, "--seeds", 1,
                  "--write-robots", self.folder)
        names = sorted(path.name for path in self.folder.iterdir())
        self.assertEqual(names, ["nucleo-1-seed1.ini", "nucleo-1.ini"])


class Trial(ProgramTest):
    def assert_sim_repeats(self, robot: Path, start: str, physics: str, *options: str) -> None:
        campaign = ("campaign", robot, "--trial", "parts", "--first-seed", 7, "--seeds", 1,
                    "--physics", physics, "--write-robots", self.folder)
        run = self.call_json(*campaign, *options)["runs"][0]
        sim = ("sim", self.folder / f"{robot.stem}-seed7.ini", "--design-from", robot, "--seed", 7,
               "--physics", physics)
        saved = self.folder / "settings.bin"
        again = self.call_json(*sim, "--start", start, "--seconds", 50, "--save", saved)
        self.assertEqual(run["falls"], again["falls"] + again["other_disarms"])
        for name in ("late_tilt_rms_deg", "sway_deg", "probing_share", "lessons"):
            self.assertEqual(run[name], again[name], name)
        pushed = self.call_json(*sim, "--load", saved, "--seconds", 12, "--learn", "off", *PUSHES)
        self.assertEqual(run["push_falls"], pushed["falls"] + pushed["other_disarms"])

    def test_starts_from_zero_and_sim_repeats_it(self) -> None:
        self.assert_sim_repeats(NUCLEO, "zero", "builtin")

    def test_can_start_from_the_design(self) -> None:
        self.assert_sim_repeats(NUCLEO, "design", "builtin", "--start", "design")

    def test_is_repeated_on_mujoco_too(self) -> None:
        require_mujoco()
        self.assert_sim_repeats(WHEELBOT, "zero", "mujoco", "--start", "zero")

    def test_table_sums_up_sway_and_probing(self) -> None:
        options = ("campaign", WHEELBOT, "--trial", "parts", "--seeds", 3)
        result = self.call_json(*options)
        row, runs = result["table"][0], result["runs"]
        sways = [run["sway_deg"] for run in runs]
        upright = sum(run["falls"] == 0 for run in runs)
        probing = sum(run["last_probe_s"] >= 25 for run in runs)
        self.assertEqual(row["sway_deg"]["median"], statistics.median(sways))
        self.assertEqual((row["runs_without_fall"], row["runs_still_probing"]), (upright, probing))
        self.assertIn(f"| {upright} | {statistics.median(sways):.2f} | {max(sways):.2f} "
                      f"(seed {sways.index(max(sways)) + 1}) | {probing} |\n",
                      self.call(*options).stdout)

    def test_options_that_would_do_nothing_are_refused(self) -> None:
        for options, cause in ((("--start", "design"), "--start needs --trial parts"),
                               (("--trial", "mass", "--start", "zero"), "--start needs"),
                               (("--trial", "parts", "--start", "load"), "zero"),
                               (("--write-robots", self.folder), "--random or --trial parts")):
            error = self.call("campaign", NUCLEO, *options, status=2).stderr
            self.assertIn(cause, error.splitlines()[0])


class Measures(ProgramTest):
    def assert_match_the_log(self, seconds: float, *options: object) -> tuple[float, int]:
        path = self.folder / "run.csv"
        result = self.call_json("sim", NUCLEO, "--seconds", seconds, "--log", path, *options)
        log = read_columns(path)
        rows = range(len(log["time_s"]))
        late = [i for i in rows if log["time_s"][i] >= seconds / 2]
        variance = sum(statistics.pvariance([log[name][i] for i in late])
                       for name in ("true_roll_rad", "true_pitch_rad"))
        self.assertAlmostEqual(result["sway_deg"], math.degrees(math.sqrt(variance)), places=4)

        # The ticks that arm and disarm say nothing about the lesson.
        probes = {i: log["roll_probe_duty"][i] > 0 or log["pitch_probe_duty"][i] > 0
                  for i in rows[1:] if log["armed"][i] and log["armed"][i - 1]}
        share = sum(probes.get(i, False) for i in late) / len(late)
        self.assertAlmostEqual(result["probing_share"], share)
        on = [False, *probes.values()]
        lessons = sum(now and not before for before, now in zip(on, on[1:]))
        self.assertEqual(result["lessons"], lessons)
        return share, lessons

    def test_through_a_fall_in_the_first_lesson(self) -> None:
        share, lessons = self.assert_match_the_log(4, "--start", "zero", "--push", "2.5:5,5")
        self.assertGreater(share, 0)
        self.assertEqual(lessons, 1)

    def test_through_a_change_of_the_robot(self) -> None:
        self.assert_match_the_log(50, "--fault", "30:mass", "--fault", "0:com-offset")

    def test_without_learning(self) -> None:
        self.assertEqual(self.assert_match_the_log(4, "--learn", "off"), (0, 0))


if __name__ == "__main__":
    unittest.main()
