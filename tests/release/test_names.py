"""Every released name is still there. More may be added, after the released ones."""

import re
import shutil
import unittest

from harness import BUILD, SOURCE, run
from released import HERE, NUCLEO, PROGRAMS, ReleaseTest, answers, log_text

NAMES = answers("names")
CACHE_VARIABLES = "POSIX STM32F4 TOOLS TESTS EXAMPLES INSTALL WERROR MUJOCO TOOL".split()


def fields(text: str, first: str) -> list[str]:
    """The names in the first line of a stream that starts with the field `first`."""
    line = next(line for line in text.splitlines() if line.startswith(f"{first}: "))
    return re.findall(r"(\w+): ", line)


def words(text: str) -> set[str]:
    return set(re.findall(r"[\w-]+", text))


class Names(ReleaseTest):
    def sim(self, *options: object) -> str:
        return self.call("sim", NUCLEO, "--seconds", 1, *options).stdout

    def reply(self, command: str) -> list[str]:
        return re.findall(r"^# (.*)", self.sim("--console", f"0:{command}"), re.M)

    def assert_includes(self, today: list[str], released: list[str]) -> None:
        """The released names are there, in their order."""
        self.assertEqual([name for name in today if name in released], released)

    def test_log_columns(self) -> None:
        self.sim("--log", self.folder / "log.csv")
        self.assert_includes((self.folder / "log.csv").read_text().splitlines()[0].split(","),
                             log_text("sim.csv").splitlines()[0].split(","))

    def test_telemetry_fields(self) -> None:
        today = fields(self.sim("--telemetry"), "active")
        released = fields(log_text("telemetry.txt"), "active")
        self.assert_includes(today, released)
        self.assertEqual(today.index("dt"), released.index("dt"))  # the original firmware's part

    def test_raw_stream_fields(self) -> None:
        today = self.sim("--telemetry", "--console", "0:stream raw")
        self.assert_includes(fields(today, "time_s"), fields(log_text("raw.txt"), "time_s"))

    def test_json_keys_of_runs(self) -> None:
        for line, released in answers("runs").items():
            self.assert_has_keys(self.answer_today(line), released, line)

    def test_console_commands(self) -> None:
        today = self.reply("help")
        for usage in NAMES["help"]:
            lines = [line for line in today if line.split()[0] == usage.split()[0]]
            self.assertLessEqual({word for word in words(usage) if word.islower()},
                                 words(" ".join(lines)))

    def test_names_of_get_and_status(self) -> None:
        for command in ("get", "status"):
            self.assert_includes([line.split()[0] for line in self.reply(command)], NAMES[command])

    def test_flags_and_their_choices(self) -> None:
        for command, flags in NAMES["flags"].items():
            name, *args = command.split()
            program = (PROGRAMS if name.startswith("release_") else BUILD) / name
            with self.subTest(command):
                if name == "unicycle-board" and not program.exists():
                    self.skipTest("built without Unicorn")
                usage = run(program, *args, "--help")
                self.assertEqual(set(flags) - words(usage), set())
                for flag, choices in NAMES["choices"][command]:
                    offered = " ".join(re.findall(rf"{flag} (\S+)", usage))
                    self.assertLessEqual(words(choices), words(offered), flag)

    def test_faults(self) -> None:
        known = self.call("sim", NUCLEO, "--fault", "1:unknown", status=2).stderr
        self.assertEqual(set(NAMES["faults"]) - words(known), set())

    def test_cmake_options(self) -> None:
        cache = (BUILD / "CMakeCache.txt").read_text()
        declared = re.findall(r"^UNICYCLE_(\w+):(?!UNINITIALIZED)", cache, re.M)
        self.assertEqual(set(CACHE_VARIABLES) - set(declared), set())

    @unittest.skipUnless(shutil.which("arm-none-eabi-gcc"), "needs an Arm toolchain")
    def test_cmake_targets_of_a_firmware(self) -> None:
        run("cmake", "-S", HERE / "firmware", "-B", self.folder,
            "--toolchain", SOURCE / "hal/stm32f4/toolchain.cmake")


if __name__ == "__main__":
    unittest.main()
