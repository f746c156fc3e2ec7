"""`unicycle sim`: saved settings, and the care that it takes of files."""

import json
import shutil
import signal
import subprocess
import unittest
import zlib

from harness import BUILD, NUCLEO, ROBOTS, ProgramTest, read_columns

FOR_AGES = ("--seconds", 1000000)


class Settings(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.file = self.folder / "settings.bin"
        self.learned = self.call_json(
            "sim", NUCLEO, "--start", "zero", "--seconds", 10, "--save", self.file
        )

    def test_the_file_is_one_record_that_ends_in_its_crc(self) -> None:
        record = self.file.read_bytes()
        self.assertEqual(record[:4], b"UNIC")
        self.assertEqual(int.from_bytes(record[-4:], "little"), zlib.crc32(record[:-4]))

    def test_a_loaded_policy_is_the_saved_one_and_learn_off_keeps_it(self) -> None:
        result = self.call_json("sim", NUCLEO, "--load", self.file, "--learn", "off")
        self.assertEqual((result["falls"], result["policy_updates"]), (0, 0))
        for gain in ("roll_gain", "pitch_gain"):
            self.assertEqual(result[gain], self.learned[gain])

    def test_a_file_can_be_loaded_and_saved_in_one_run(self) -> None:
        both = ("sim", NUCLEO, "--load", self.file, "--save", self.file, "--seconds", 10)
        self.call(*both, "--learn", "off")
        self.assertEqual(self.call_json(*both)["policy_updates"], 0)
        self.assertGreater(self.call_json(*both, "--learn", "on")["policy_updates"], 0)

    def test_a_damaged_file_is_refused_and_kept(self) -> None:
        record = self.file.read_bytes()
        flipped = record[:300] + bytes([record[300] ^ 1]) + record[301:]
        for content in (b"", record[:-8], flipped, b"some text\n" * 1000):
            self.file.write_bytes(content)
            result = self.call("sim", NUCLEO, "--load", self.file, "--save", self.file, status=1)
            self.assertIn("settings.bin: not a settings file", result.stderr)
            self.assertEqual(self.file.read_bytes(), content)
        self.assertEqual(list(self.folder.iterdir()), [self.file])

    def test_a_missing_file_or_that_of_another_robot_is_refused(self) -> None:
        foreign = self.call("sim", ROBOTS / "mini.ini", "--load", self.file, status=1)
        self.assertIn("robot", foreign.stderr)
        missing = self.call("sim", NUCLEO, "--load", self.folder / "absent.bin", status=1)
        self.assertIn("absent.bin", missing.stderr)

    def test_the_log_never_replaces_the_loaded_file(self) -> None:
        result = self.call("sim", NUCLEO, "--load", self.file, "--log", self.file, status=1)
        self.assertIn("overwrite", result.stderr)


class Outputs(ProgramTest):
    def test_never_replace_a_robot_file(self) -> None:
        robot = shutil.copy(NUCLEO, self.folder)
        link = self.folder / "link"
        link.symlink_to(robot)
        for option in ("--log", "--save", "--report"):
            self.call("sim", robot, option, link, status=1)
            self.call("sim", NUCLEO, "--design-from", robot, option, link, status=1)
        self.assertEqual(link.read_text(), NUCLEO.read_text())

    def test_are_checked_before_the_run(self) -> None:
        for option in ("--log", "--save", "--report"):
            result = self.call("sim", NUCLEO, *FOR_AGES, option, self.folder / "no/out", status=1)
            self.assertIn("no/out", result.stderr)
            self.assertEqual(result.stdout, "")

    def test_cannot_share_a_file(self) -> None:
        outputs = ("--log", f"{self.folder}/out", "--save", f"{self.folder}/./out")
        self.assertIn("share", self.call("sim", NUCLEO, *outputs, status=1).stderr)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_full_disk_fails_the_run_but_spares_the_other_output(self) -> None:
        saved = self.folder / "settings.bin"
        self.call("sim", NUCLEO, "--seconds", 1, "--log", "/dev/full", "--save", saved, status=1)
        self.call("sim", NUCLEO, "--seconds", 1, "--load", saved)

    def test_a_limit_on_file_size_leaves_the_old_file_and_nothing_else(self) -> None:
        log = self.folder / "run.csv"
        log.write_text("old")
        command = ["sh", "-c", 'ulimit -f 8 && exec "$@"', "sh", BUILD / self.program, "sim",
                   NUCLEO, "--seconds", 1, "--log", log]
        run = subprocess.run([str(word) for word in command], capture_output=True, check=False)
        self.assertEqual((run.returncode, log.read_text()), (1, "old"))
        self.assertEqual(list(self.folder.iterdir()), [log])

    def test_are_kept_after_ctrl_c(self) -> None:
        log, saved = self.folder / "run.csv", self.folder / "settings.bin"
        options = (*FOR_AGES, "--log", log, "--save", saved, "--json", "--telemetry")
        command = [str(word) for word in (BUILD / self.program, "sim", NUCLEO, *options)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
            try:
                assert run.stderr
                next(line for line in run.stderr if line.startswith(b"active: 1"))
                run.send_signal(signal.SIGINT)
                output, _ = run.communicate(timeout=60)
            finally:
                run.kill()
        result = json.loads(output)
        self.assertEqual((run.returncode, result["ended"]), (0, "interrupted"))
        self.assertEqual(read_columns(log)["time_s"][-1], result["seconds"])
        self.call("sim", NUCLEO, "--seconds", 1, "--load", saved)


if __name__ == "__main__":
    unittest.main()
