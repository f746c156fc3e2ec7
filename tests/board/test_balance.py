"""The unmodified firmware balances the robot, and says so in a way that the dashboard reads."""

import math
import re
import subprocess
import unittest
from pathlib import Path

from board_harness import DEBUG, RELEASE, BoardTest, simulate
from harness import BUILD, NUCLEO, read_columns
from monitoring import Monitor, wait_for

DASHBOARD_FIELDS = ["active", "changes", "AX1", "AY1", "AZ1", "AX2", "AY2", "AZ2", "roll", "pitch",
                    "yaw", "encT", "encB", "j", "k", *(f"P{i}" for i in range(12)), "time", "dt"]


def dashboard_reads(line: str, name: str) -> float:
    """The dashboard's rule: from the first `name: ` up to the next `, `."""
    start = line.index(name + ": ") + len(name) + 2
    return float(line[start:line.index(", ", start)])


def rms(values: list[float]) -> float:
    return math.sqrt(sum(value * value for value in values) / len(values))


class AMinute(BoardTest):
    def check(self, image: Path) -> None:
        log = self.folder / "run.csv"
        result = self.call_json(image, NUCLEO, "--seconds", 60, "--push", "40:0.3,0.3",
                                "--log", log)
        self.assertEqual((result["ended"], result["seconds"]), ("finished", 60))
        for count in ("falls", "other_disarms", "tick_overruns", "missed_ticks", "resets",
                      "torn_lines"):
            self.assertEqual(result[count], 0, count)
        self.assertLess(result["tilt_rms_deg"], 1.5)
        self.assertGreater(result["ticks"], 12000)
        self.assertLess(result["worst_processor_load"], 0.5)
        # A sample crosses its bus, which takes over 1 ms, and waits for a tick.
        self.assertTrue(1000 < result["sample_to_pwm_us"] < 7500, result["sample_to_pwm_us"])

        columns = read_columns(log)
        self.assertEqual(len(columns["time_s"]), 12000)
        self.assertGreater(max(columns["true_roll_rate_radps"][8000:8005]), 0.2)
        errors = [a - b for a, b in zip(columns["roll_rad"], columns["true_roll_rad"])]
        self.assertLess(rms(errors), 0.02)

    def test_release_build_balances_and_takes_a_push(self) -> None:
        self.check(RELEASE)

    def test_debug_build_balances_and_takes_a_push(self) -> None:
        self.check(DEBUG)


class Telemetry(BoardTest):
    def test_every_line_parses_by_the_dashboards_rule(self) -> None:
        capture = self.folder / "capture.txt"
        self.emulate("--seconds", 2, "--lean", "0.05,-0.03", "--capture", capture)
        *lines, _ = capture.read_bytes().decode("ascii").split("\r\n")
        self.assertGreater(len(lines), 70)
        for line in lines:
            self.assertEqual(re.findall(r"(\w+): ", line)[:len(DASHBOARD_FIELDS)], DASHBOARD_FIELDS)
        rows = [{name: dashboard_reads(line, name) for name in DASHBOARD_FIELDS} for line in lines]
        held = [row for row in rows if row["active"] == 0][-1]
        self.assertAlmostEqual(held["roll"], 0.05, delta=0.005)
        self.assertAlmostEqual(held["pitch"], -0.03, delta=0.005)
        self.assertAlmostEqual(held["AZ1"], 1.0, delta=0.04)
        self.assertAlmostEqual(held["AZ2"], 1.0, delta=0.04)
        self.assertEqual(rows[-1]["active"], 1.0)
        self.assertAlmostEqual(rows[-1]["dt"], 0.005, delta=5e-5)
        self.assertAlmostEqual(rows[-1]["time"], 4.1, delta=0.15)

    def test_the_st_link_carries_the_console_too(self) -> None:
        result = self.call(RELEASE, NUCLEO, "--seconds", 0.3, "--port", "st-link",
                           "--console", "0:get safety_angle_rad", "--telemetry")
        self.assertIn("# safety_angle_rad 0.21\nok\n", result.stdout)
        self.assertIn("active: 1.0, ", result.stdout)

    def test_the_board_feeds_the_monitor_and_obeys_its_stop_button(self) -> None:
        recording = self.folder / "recording.csv"
        command = [BUILD / self.program, RELEASE, NUCLEO, "--seconds", 600, "--listen", 0]
        with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE, text=True) as run:
            try:
                assert run.stderr is not None
                monitor = Monitor(self, run.stderr.readline().split()[-1], "--record", recording)
                wait_for(lambda: monitor.state()["status"]["armed"] == "1", "the robot to arm")
                monitor.wait_for_rows(monitor.state()["rows"] + 2)
                self.assertTrue(monitor.stop_robot()["confirmed"])
                self.assertEqual(monitor.interrupt()[0], 0)
            finally:
                run.terminate()
            self.assertIn("disarmed, and is stood up again", run.communicate()[0])
        self.assertEqual(run.returncode, 0)
        self.assertEqual(set(read_columns(recording)["armed"]), {0, 1})


class Options(BoardTest):
    def test_a_run_depends_on_the_seed_alone(self) -> None:
        first, again, other = (self.emulate("--seconds", 0.5, "--seed", seed) for seed in (4, 4, 5))
        self.assertEqual(first, again)
        self.assertNotEqual(first["tilt_rms_deg"], other["tilt_rms_deg"])

    def test_a_report_needs_no_log(self) -> None:
        page = self.folder / "run.html"
        self.emulate("--seconds", 0.5, "--report", page)
        self.assertIn("</html>", page.read_text())

    def test_a_speed_is_kept_up_as_in_the_simulator(self) -> None:
        plan = ("--seconds", 5, "--learn", "off", "--speed", "0:0.15")
        expected = simulate(*plan)["x_m"]
        self.assertGreater(expected, 0.4)
        self.assertAlmostEqual(self.emulate(*plan)["x_m"], expected, delta=0.1)

    def test_a_fault_of_the_board_is_timed_and_the_robot_is_armed_again(self) -> None:
        result = self.emulate("--seconds", 1.5, "--fault", "0.5:hang")
        self.assertEqual((result["ended"], result["watchdog_resets"]), ("finished", 1))
        self.assertAlmostEqual(result["motors_off_ms"], 47.5, delta=3)

    def test_a_robot_that_never_arms_fails_the_run_with_the_reason(self) -> None:
        result = self.call(RELEASE, NUCLEO, "--boot-fault", "imus-silent", status=1)
        self.assertRegex(result.stderr, "did not arm in 10 s: .*IMU")


if __name__ == "__main__":
    unittest.main()
