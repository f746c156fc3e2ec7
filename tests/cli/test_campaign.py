"""`unicycle campaign`: what it measures and how it reports, not how well the robot learns."""

import configparser
import shutil
import statistics
import unittest
from pathlib import Path
from typing import Any

from harness import NUCLEO, PUSHES, WHEELBOT, ProgramTest

WHEEL_KEYS = "mass_kg spin_inertia_kgm2 transverse_inertia_kgm2 stall_torque_nm no_load_speed_radps"


def read_ini(path: Path) -> configparser.ConfigParser:
    parser = configparser.ConfigParser()
    parser.read(path)
    return parser


class Runs(ProgramTest):
    def one_run(self, *options: object) -> Any:
        result = self.call_json("campaign", NUCLEO, "--first-seed", 5, "--seeds", 1, *options)
        return result["runs"][0]

    def sim(self, robot: Path, *options: object) -> Any:
        return self.call_json("sim", robot, "--seed", 5, *options)

    def push_score(self, robot: Path, *options: object) -> float:
        result = self.sim(robot, "--seconds", 12, "--learn", "off", *PUSHES, *options)
        return float(result["push_score"])

    def changed(self, *edits: tuple[str, str]) -> Path:
        text = NUCLEO.read_text()
        for old, new in edits:
            self.assertIn(old, text)
            text = text.replace(old, new)
        path = self.folder / "changed.ini"
        path.write_text(text)
        return path

    def test_a_run_can_be_repeated_with_sim(self) -> None:
        run = self.one_run()
        saved = self.folder / "settings.bin"
        learning = self.sim(NUCLEO, "--start", "zero", "--save", saved)
        self.assertEqual(run["falls"], learning["falls"] + learning["other_disarms"])
        self.assertEqual(run["late_tilt_rms_deg"], learning["late_tilt_rms_deg"])
        ratio = self.push_score(NUCLEO, "--load", saved) / self.push_score(NUCLEO)
        self.assertAlmostEqual(run["cost_ratio"], ratio)

    def test_the_wrong_design_is_too_heavy_and_too_weak(self) -> None:
        wrong = self.changed(
            ("mass_kg = 0.9", "mass_kg = 1.35"),
            ("stall_torque_nm = 0.55", "stall_torque_nm = 0.385"),
            ("stall_torque_nm = 0.6", "stall_torque_nm = 0.42"),
        )
        expected = self.sim(NUCLEO, "--design-from", wrong)["late_tilt_rms_deg"]
        run = self.one_run("--trial", "wrong-design")
        self.assertAlmostEqual(run["late_tilt_rms_deg"], expected)

    def test_a_change_comes_at_20_of_40_seconds(self) -> None:
        for trial in ("mass", "sag"):
            expected = self.sim(NUCLEO, "--seconds", 40, "--fault", f"20:{trial}")
            run = self.one_run("--trial", trial)
            self.assertEqual(run["late_tilt_rms_deg"], expected["late_tilt_rms_deg"])

    def test_a_changed_robot_is_scored_against_its_own_design(self) -> None:
        heavier = self.changed(("mass_kg = 0.9", f"mass_kg = {0.9 * 1.3!r}"))
        run = self.one_run("--trial", "mass")
        self.assertAlmostEqual(run["design_score"], self.push_score(heavier))

    def test_another_layout_is_scored_against_the_default_one(self) -> None:
        run = self.one_run("--layout", "published")
        self.assertEqual(run["design_score"], self.push_score(NUCLEO))
        self.assertNotEqual(run["push_score"], self.one_run()["push_score"])

    def test_a_robot_whose_design_falls_has_no_cost_ratio(self) -> None:
        feeble = self.changed(("stall_torque_nm = 0.55", "stall_torque_nm = 0.03"))
        table = self.call("campaign", feeble, "--seeds", 1).stdout
        self.assertIn("| none | none |", table)
        self.assertIn("the design itself fell: 1", table)


class Table(ProgramTest):
    def test_sums_up_the_runs_whatever_the_number_of_jobs(self) -> None:
        options = ("campaign", NUCLEO, WHEELBOT, "--seeds", 4, "--first-seed", 11)
        result = self.call_json(*options, "--jobs", 3)
        self.assertEqual(result, self.call_json(*options, "--jobs", 1))
        self.assertEqual([row["robot"] for row in result["table"]], ["nucleo", "wheelbot"])
        for row in result["table"]:
            runs = [run for run in result["runs"] if run["robot"] == row["robot"]]
            self.assertEqual([run["seed"] for run in runs], [11, 12, 13, 14])
            for name in ("falls", "last_fall_s", "cost_ratio"):
                values = [run[name] for run in runs]
                self.assertAlmostEqual(row[name]["median"], statistics.median(values))
                self.assertEqual(row[name]["worst"], max(values))
                self.assertEqual(row[name]["worst_seed"], 11 + values.index(max(values)))

    def test_is_markdown_in_which_a_file_name_stays_text(self) -> None:
        robot = shutil.copy(NUCLEO, self.folder / "a|<b>.ini")
        ratio = self.call_json("campaign", robot, "--seeds", 2)["table"][0]["cost_ratio"]
        header, _, row = self.call("campaign", robot, "--seeds", 2).stdout.splitlines()
        self.assertTrue(row.startswith(r"| a\|\<b\> | builtin | 2 |"), row)
        self.assertTrue(row.endswith(f"{ratio['worst']:.3f} (seed {ratio['worst_seed']}) |"), row)
        self.assertEqual(row.count(" | "), header.count(" | "))

    def test_nonsense_is_bad_usage(self) -> None:
        self.call("campaign", status=2)
        for options in (
            "--seeds 0",
            "--jobs 0",
            "--trial easy",
            "--write-robots here",
            "--random 1000 --seeds 1000",
            "--first-seed 4294967295 --seeds 2",
        ):
            with self.subTest(options):
                self.call("campaign", NUCLEO, *options.split(), status=2)


class RandomRobots(ProgramTest):
    def draw(self, count: int, *robots: Path) -> Any:
        options = ("--random", count, "--seeds", 1, "--write-robots", self.folder / "drawn")
        return self.call_json("campaign", *robots, *options)

    def test_lie_within_their_ranges_and_could_exist(self) -> None:
        self.draw(8, NUCLEO)
        original = read_ini(NUCLEO)
        robots = [read_ini(path) for path in (self.folder / "drawn").iterdir()]
        self.assertEqual(len(robots), 8)
        keys = [(w, k) for w in ("reaction_wheel", "rolling_wheel") for k in WHEEL_KEYS.split()]
        keys += [("chassis", "mass_kg"), ("chassis", "above_axle_m")]
        for robot in robots:
            factors = {robot.getfloat(*key) / original.getfloat(*key) for key in keys}
            self.assertEqual(len(factors), len(keys))
            self.assertTrue(0.6 <= min(factors) and max(factors) <= 1.6, factors)
            self.assertTrue(0 <= robot.getfloat("imu1", "latency_s") <= 0.01)
            moments = sorted(map(float, robot["chassis"]["inertia_kgm2"].split(",")))
            self.assertLessEqual(moments[2], moments[0] + moments[1])
        signs = {robot.getboolean("rolling_wheel", "motor_reversed") for robot in robots}
        self.assertEqual(signs, {False, True})

    def test_run_the_same_from_their_files(self) -> None:
        run = self.draw(2, NUCLEO, WHEELBOT)["runs"][1]
        path = self.folder / "drawn" / f"{run['robot']}.ini"
        self.assertEqual(self.call_json("campaign", path, "--seeds", 1)["runs"], [run])

    def test_are_dropped_if_they_cannot_be_balanced(self) -> None:
        feeble = self.folder / "feeble.ini"
        feeble.write_text(NUCLEO.read_text().replace("torque_nm = 0.55", "torque_nm = 0.02"))
        result = self.draw(2, feeble, NUCLEO)
        self.assertEqual([run["robot"] for run in result["runs"]], ["nucleo-2", "nucleo-4"])
        self.assertEqual(result["robots_dropped"], 2)
        hopeless = self.call("campaign", feeble, "--random", 1, status=1)
        self.assertIn("could be balanced", hopeless.stderr)


if __name__ == "__main__":
    unittest.main()
