"""`unicycle sim`: the run, its scores and its options."""

import math
import unittest
from typing import Any

from harness import NUCLEO, ROBOTS, ProgramTest, read_columns

PERIOD_S = 0.005
NO_LOAD_RADPS = {"reaction": 35.0, "rolling": 18.0}
FIRST_COLUMNS = (
    "time_s armed roll_rad pitch_rad reaction_duty rolling_duty true_roll_rad true_pitch_rad "
    "true_yaw_rad true_roll_rate_radps true_pitch_rate_radps true_reaction_speed_radps "
    "true_rolling_speed_radps true_x_m true_y_m"
).split()


class SimTest(ProgramTest):
    def simulate(self, *options: object) -> tuple[Any, dict[str, list[float]]]:
        """The result and the log of a run of the nucleo robot."""
        log = self.folder / "run.csv"
        return self.call_json("sim", NUCLEO, "--log", log, *options), read_columns(log)


class Log(SimTest):
    def test_has_a_row_for_each_tick_from_the_release(self) -> None:
        _, log = self.simulate("--seconds", 2, "--lean", "0.05,-0.02")
        self.assertEqual(list(log)[: len(FIRST_COLUMNS)], FIRST_COLUMNS)
        self.assertEqual(log["time_s"], [round(i * PERIOD_S, 6) for i in range(400)])
        self.assertEqual((log["true_roll_rad"][0], log["true_pitch_rad"][0]), (0.05, -0.02))
        self.assertAlmostEqual(log["roll_rad"][0], 0.05, delta=0.005)
        self.assertEqual(set(log["armed"]), {1})

    def test_bears_out_the_scores(self) -> None:
        result, log = self.simulate("--seconds", 3, "--push", "1:0.2,-0.2")
        squares = [r**2 + p**2 for r, p in zip(log["true_roll_rad"], log["true_pitch_rad"])]
        for name, part in (("tilt_rms_deg", squares), ("late_tilt_rms_deg", squares[300:])):
            self.assertAlmostEqual(result[name], math.degrees(math.sqrt(sum(part) / len(part))), 5)
        cost = 0.0
        for axis, wheel in (("roll", "reaction"), ("pitch", "rolling")):
            speeds = log[f"true_{wheel}_speed_radps"]
            cost += sum((angle / 0.1) ** 2 for angle in log[f"true_{axis}_rad"])
            cost += sum(rate**2 for rate in log[f"true_{axis}_rate_radps"])
            cost += sum((speed / (NO_LOAD_RADPS[wheel] / 2)) ** 2 for speed in speeds)
            cost += sum(4 * duty**2 for duty in log[f"{wheel}_duty"])
            top = max(abs(speed) for speed in speeds)
            self.assertAlmostEqual(result[f"top_{wheel}_speed_radps"], top, 4)
        self.assertAlmostEqual(result["push_score"] / cost, 1, 5)

    def test_duties_do_not_depend_on_how_the_motors_are_wired(self) -> None:
        robot, log = self.folder / "reversed.ini", self.folder / "reversed.csv"
        robot.write_text(NUCLEO.read_text().replace("drive =", "motor_reversed = true\ndrive ="))
        self.call("sim", robot, "--seconds", 1, "--log", log)
        _, usual = self.simulate("--seconds", 1)
        self.assertEqual(read_columns(log)["rolling_duty"], usual["rolling_duty"])

    def test_depends_on_the_seed_alone(self) -> None:
        first, again, other = (self.simulate("--seconds", 1, "--seed", s) for s in (7, 7, 8))
        self.assertEqual(first, again)
        self.assertNotEqual(first[1]["imu1_ax_mps2"], other[1]["imu1_ax_mps2"])


class Events(SimTest):
    def test_a_push_adds_to_the_rates_at_its_time(self) -> None:
        _, log = self.simulate("--seconds", 2, "--learn", "off", "--push", "1:0.3,-0.2")
        for axis, step in (("roll", 0.3), ("pitch", -0.2)):
            rate = log[f"true_{axis}_rate_radps"]
            self.assertAlmostEqual(rate[201] - rate[200], step, delta=0.04)

    def test_a_fall_is_counted_and_the_run_goes_on_upright(self) -> None:
        result, log = self.simulate("--seconds", 4, "--learn", "off", "--push", "1:5,0")
        fall = log["falls"].index(1)
        self.assertEqual((result["falls"], result["other_disarms"]), (1, 0))
        self.assertEqual(result["last_fall_s"], log["time_s"][fall])
        self.assertEqual(log["armed"][fall - 1:fall + 2], [1, 0, 1])
        self.assertAlmostEqual(log["true_roll_rad"][fall + 1], 0)
        self.assertEqual(len(set(log["time_s"])), 800)

    def test_a_stall_leaves_a_gap_between_ticks(self) -> None:
        result, log = self.simulate("--seconds", 2, "--fault", "1:stall=30")
        self.assertEqual(log["time_s"][200:202], [1.0, 1.03])
        self.assertEqual(result["counters"]["stalls"], 1)

    def test_a_disarm_in_the_hand_is_counted_apart_with_its_reason(self) -> None:
        for fault in ("hold", "lift"):
            with self.subTest(fault):
                result = self.call_json("sim", NUCLEO, "--seconds", 8, "--fault", f"1:{fault}")
                self.assertEqual((result["falls"], result["disarm_reasons"]), (0, {"held": 1}))

    def test_a_robot_that_cannot_arm_again_ends_the_run_with_its_outputs(self) -> None:
        result, log = self.simulate("--fault", "1:imus-silent")
        self.assertEqual(result["ended"], "would_not_arm")
        self.assertEqual(log["armed"][-1], 0)
        self.assertLess(result["seconds"], 1.1)
        self.assertIn("no IMU", self.call("sim", NUCLEO, "--fault", "1:imus-silent").stderr)

    def test_motion_commands_reach_the_controller(self) -> None:
        for option, value, metres in (("--goto", -0.5, -0.5), ("--speed", 0.1, 0.8)):
            with self.subTest(option):
                result = self.call_json(
                    "sim", NUCLEO, "--seconds", 9, "--learn", "off", option, f"1:{value}"
                )
                self.assertAlmostEqual(result["x_m"], metres, delta=0.1)

    def test_the_story_tells_of_falls_and_pushes(self) -> None:
        story = self.call("sim", NUCLEO, "--seconds", 6, "--push", "1:5,0", "--push", "3:0.1,0")
        self.assertEqual(story.stdout.count("fell"), 1)
        self.assertEqual(story.stdout.count("took the push"), 1)

    def test_an_event_after_the_end_gets_a_warning(self) -> None:
        result = self.call("sim", NUCLEO, "--seconds", 1, "--push", "5:1,0")
        self.assertIn("'5:1,0' will not happen", result.stderr)


class Controller(SimTest):
    def test_starts_from_the_design_or_from_zero(self) -> None:
        design = self.call_json("design", NUCLEO)
        for start, gain in (("design", design["roll_gain"]), ("zero", [0, 0, 0])):
            result, _ = self.simulate("--seconds", 0.1, "--learn", "off", "--start", start)
            for found, expected in zip(result["roll_gain"], gain, strict=True):
                self.assertAlmostEqual(found, expected, 4)

    def test_takes_its_design_from_another_file(self) -> None:
        other = self.folder / "heavy.ini"
        other.write_text(NUCLEO.read_text().replace("mass_kg = 0.9", "mass_kg = 1.35"))
        result, _ = self.simulate("--seconds", 0.1, "--learn", "off", "--design-from", other)
        expected = self.call_json("design", other)["roll_gain"][0]
        self.assertAlmostEqual(result["roll_gain"][0], expected, 4)

    def test_refuses_a_design_for_other_sensors_or_another_period(self) -> None:
        slow = self.folder / "slow.ini"
        slow.write_text(NUCLEO.read_text().replace("period_s = 0.005", "period_s = 0.01"))
        for other, cause in ((ROBOTS / "mini.ini", "IMUs"), (slow, "period_s")):
            message = self.call("sim", NUCLEO, "--design-from", other, status=1).stderr
            self.assertIn(cause, message)
            self.assertIn(other.name, message)

    def test_layout_and_critic_change_the_learner(self) -> None:
        choices = ((), ("--layout", "published"), ("--critic", "td"))
        covariances = {self.simulate("--seconds", 1, *c)[1]["P0"][-1] for c in choices}
        self.assertEqual(len(covariances), len(choices))


class Usage(SimTest):
    def test_nonsense_is_refused_with_its_cause(self) -> None:
        cases = {
            "--seconds -1": "--seconds",
            "--seconds nan": "not a number",
            "--seconds 1e9": "at most",
            "--seconds": "needs a value",
            "--seed -1": "whole number",
            "--seed 4294967296": "whole number",
            "--physics bullet": "builtin|mujoco",
            "--lean 0.3,0": "safety angle",
            "--lean 0.1": "2 numbers",
            "--push 1": "colon",
            "--push -1:0,0": "time",
            "--push 1:1,2,3": "2 numbers",
            "--push 1:1e9,0": "within",
            "--goto 1:far": "not a number",
            "--fault 1:gremlins": "hold, lift and stall",
            "--fault 1:stall=-5": "above 0",
            "--fault 1:imu3-silent": "--fault",
            "--learn maybe": "on|off",
            "--listen 70000": "65535",
            "--json=yes": "takes no value",
            "--colour": "unknown option '--colour'",
            "second.ini": "one robot file",
            "--push 1:0,0 " * 257: "at most 256",
        }
        for options, cause in cases.items():
            with self.subTest(options[:30]):
                result = self.call("sim", NUCLEO, *options.split(), status=2)
                self.assertIn(cause, result.stderr.splitlines()[0])
                self.assertEqual(result.stdout, "")

    def test_a_missing_robot_file_is_bad_input(self) -> None:
        self.assertIn("absent.ini", self.call("sim", self.folder / "absent.ini", status=1).stderr)


if __name__ == "__main__":
    unittest.main()
