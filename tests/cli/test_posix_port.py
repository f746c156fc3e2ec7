"""The link and the storage of the POSIX port, through `unicycle sim` and the balancing app."""

import contextlib
import socket
import subprocess
import time
import unittest
from collections.abc import Iterator
from typing import TextIO

from harness import BUILD, NUCLEO, PATIENCE_S, ROBOTS, ProgramTest, run


@contextlib.contextmanager
def listening(*command: object) -> Iterator[TextIO]:
    """Starts a program with --listen, and connects to the address that it announces."""
    words = [str(word) for word in (*command, "--seconds", PATIENCE_S, "--listen", 0)]
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        try:
            assert process.stderr
            port = int(process.stderr.readline().removeprefix(b"listening on 127.0.0.1:"))
            with socket.create_connection(("127.0.0.1", port), PATIENCE_S) as connection:
                with connection.makefile("rw", newline="") as link:
                    yield link
        finally:
            process.terminate()


class Sim(ProgramTest):
    def test_serves_telemetry_and_the_console(self) -> None:
        with listening(BUILD / "unicycle", "sim", NUCLEO) as link:
            self.assertRegex(link.readline(), r"^active: 0\.0, .*\r\n$")
            link.write("get safety_angle_rad\n")
            link.flush()
            self.assertIn("0.21", next(line for line in link if not line.startswith("active")))

    def test_in_real_time_is_no_faster_than_the_clock(self) -> None:
        start = time.monotonic()
        self.call("sim", NUCLEO, "--seconds", 0.5, "--realtime")
        self.assertGreater(time.monotonic() - start, 2.5)  # with 2 s in the hand

    def test_types_console_lines_at_their_times(self) -> None:
        lines = ("--console", "1:stop", "--console", "0.5:get safety_angle_rad")
        story = self.call("sim", NUCLEO, "--seconds", 2, *lines).stdout
        self.assertRegex(story, r"0\.50 s  > get safety_angle_rad\n.*0\.21")
        self.assertNotIn("faded", story)
        result = self.call_json("sim", NUCLEO, "--seconds", 2, *lines)
        self.assertEqual(result["disarm_reasons"], {"stop": 1})


class Balance(ProgramTest):
    program = "tests/cli/ideal_balance"

    def sim(self, *options: object) -> str:
        return run(BUILD / "unicycle", "sim", NUCLEO, *options)

    def test_runs_as_sim_does(self) -> None:
        options = ("--seconds", 10, "--lean", "0.05,0.02", "--push", "5:0.2,0.2")
        summary = self.call(NUCLEO, *options).stdout
        self.assertIn("falls:      0\n", summary)
        self.assertIn(summary, self.sim(*options))

    def test_prints_telemetry_on_request_only(self) -> None:
        self.assertIn("active: 1.0", self.call(NUCLEO, "--seconds", 1, "--telemetry").stdout)
        self.assertNotIn("active", self.call(NUCLEO, "--seconds", 1).stdout)

    def test_serves_telemetry(self) -> None:
        with listening(BUILD / self.program, NUCLEO) as link:
            self.assertRegex(link.readline(), r"^active: ")

    def test_keeps_its_settings_in_a_file_that_sim_can_load(self) -> None:
        file = self.folder / "settings.bin"
        ask = ("--seconds", 1, "--console", "0:get probe_duty")
        for duty in ("0.07", "0.06", "0.05"):  # both slots, and the first again
            lines = [f"--console=0:{line}" for line in (f"set probe_duty {duty}", "stop", "save")]
            self.call(NUCLEO, "--seconds", 1, "--settings", file, *lines)
            self.assertRegex(self.call(NUCLEO, "--settings", file, *ask).stdout, f"duty.*{duty}")
            self.assertRegex(self.sim("--load", file, *ask), f"duty.*{duty}")

    def test_leaves_a_foreign_settings_file_alone(self) -> None:
        file = self.folder / "notes.txt"
        file.write_text("not settings")
        save = ("--console=0:stop", "--console=0:save")
        result = self.call(NUCLEO, "--settings", file, *save, status=1)
        self.assertIn("notes.txt", result.stderr)
        self.assertEqual(file.read_text(), "not settings")

    def test_refuses_a_robot_that_it_was_not_built_for(self) -> None:
        self.assertIn("4 IMUs", self.call(ROBOTS / "mini.ini", status=1).stderr)

    def test_explains_its_usage(self) -> None:
        self.assertIn("usage:", self.call(status=2).stderr)
        self.assertIn("--settings", self.call("--help").stdout)


if __name__ == "__main__":
    unittest.main()
