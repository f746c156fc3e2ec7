"""The Arduino zip: its sketches, built as a user builds them, on an emulated Mega 2560."""

import json
import math
import re
import shutil
import tempfile
import unittest
import zipfile
from pathlib import Path
from typing import Any

from harness import BUILD, ProgramTest, run, skip_file

MEGA = "arduino:avr:mega:cpu=atmega2560"
UNO = "arduino:avr:uno"
# Debian's AVR core does not compile without this.
BUILDER = ("arduino-builder", "-compile", "-hardware", "/usr/share/arduino/hardware",
           "-hardware", "/usr/share/arduino-builder", "-tools", "/usr/bin",
           "-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=9", "-warnings", "all")

# What has_room_for_stack() asks for, and what is kept for the user's own variables.
STACK_BYTES = 1550
USERS_BYTES = 100
LATE_TICK_MS = 30


class Sketches(ProgramTest):
    program = "avr_mega"
    libraries: Path
    robot: Path
    balance: Path

    @classmethod
    def setUpClass(cls) -> None:
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.libraries = Path(scratch.name) / "libraries"
        archive = max(BUILD.glob("unicycle-*-arduino.zip"), key=lambda path: path.stat().st_mtime)
        with zipfile.ZipFile(archive) as packed:
            packed.extractall(cls.libraries)
        cls.robot = cls.libraries / "Unicycle/examples/Balance/robot.ini"
        cls.balance = cls.build("Balance", MEGA)

    @classmethod
    def build(cls, name: str, board: str) -> Path:
        folder = cls.libraries.parent / f"{name}-{board.split(':')[2]}"
        folder.mkdir(exist_ok=True)
        printed = run(*BUILDER, "-libraries", cls.libraries, "-fqbn", board, "-build-path", folder,
                      cls.libraries / f"Unicycle/examples/{name}/{name}.ino")
        print(name, board, *printed.splitlines()[-2:], sep="\n  ")
        warnings = re.findall(rf"(?:Unicycle/|{name}\.ino|robot).*warning: (?!ignoring #pragma).*",
                              printed)
        assert not warnings, warnings
        return Path(shutil.copy(folder / f"{name}.ino.elf", tempfile.mkdtemp(dir=folder.parent)))

    def emulate(self, sketch: Path, *options: object) -> tuple[str, Any]:
        """The serial output, and the result."""
        serial, result = self.call(sketch, self.robot, *options).stdout.rstrip().rsplit("\n", 1)
        return serial, json.loads(result)

    def test_balance_keeps_the_robot_up_for_30_s(self) -> None:
        _, result = self.emulate(self.balance, "--seconds=30", "--push=20:0.15,0.15",
                                 "--fault=22:sag=15")
        print(result)
        self.assertGreaterEqual(result["seconds"], 30)
        self.assertEqual((result["falls"], result["other_disarms"]), (0, 0))
        self.assertLess(result["late_tilt_deg"], 1.0)
        self.assertTrue(result["battery_led"])
        self.assertLess(result["longest_tick_ms"], LATE_TICK_MS)
        self.assertLess(result["stack_bytes"], STACK_BYTES)
        self.assertGreater(result["stack_bytes"] + result["spare_bytes"], STACK_BYTES + USERS_BYTES)

    def test_the_motors_stop_if_the_sketch_hangs(self) -> None:
        _, result = self.emulate(self.balance, "--seconds=0.3", "--hang")
        self.assertEqual((result["seconds"], result["falls"], result["other_disarms"]), (0.3, 0, 0))
        self.assertFalse(result["motors_on"])

    def test_balance_shows_the_lean_and_the_battery(self) -> None:
        serial, result = self.emulate(self.balance, "--hold", "--lean=0.1,-0.05", "--seconds=2")
        line = r"roll_deg: (\S+), pitch_deg: (\S+),.* battery_v: (\S+),.*run switch is off"
        roll, pitch, volts = re.findall(line, serial)[-1]
        self.assertAlmostEqual(float(roll), math.degrees(0.1), delta=0.5)
        self.assertAlmostEqual(float(pitch), math.degrees(-0.05), delta=0.5)
        self.assertAlmostEqual(float(volts), 7.4, delta=0.05)
        self.assertFalse(result["motors_on"] or result["battery_led"])

    def test_a_sketch_with_too_many_variables_says_so_and_stops(self) -> None:
        source = self.libraries / "Unicycle/examples/Balance/Balance.ino"
        original = source.read_text()
        self.addCleanup(source.write_text, original)
        source.write_text(original.replace(
            "void setup() {", "volatile char extra[1200];\nvoid setup() {\nextra[0] = 1;"))
        serial, result = self.emulate(self.build("Balance", MEGA), "--hold", "--seconds=0.2")
        self.assertIn("error: the variables leave too little RAM for the stack", serial)
        self.assertFalse(result["motors_on"])

    def test_tilt_prints_the_lean_or_that_no_imu_answers(self) -> None:
        tilt = self.build("Tilt", MEGA)
        serial, _ = self.emulate(tilt, "--hold", "--lean=-0.15,0.1", "--seconds=1.5")
        roll, pitch = re.findall(r"roll_deg:(\S+) pitch_deg:(\S+)\n", serial)[-1]
        self.assertAlmostEqual(float(roll), math.degrees(-0.15), delta=0.5)
        self.assertAlmostEqual(float(pitch), math.degrees(0.1), delta=0.5)
        self.assertNotIn("no IMU", serial)
        serial, _ = self.emulate(tilt, "--hold", "--no-imu", "--seconds=1.2")
        self.assertIn("no IMU answers", serial)
        self.assertNotIn("roll_deg", serial)

    def test_tilt_builds_for_an_uno(self) -> None:
        sizes = run("avr-size", self.build("Tilt", UNO)).splitlines()[1].split()
        self.assertLess(int(sizes[1]) + int(sizes[2]), 1024, "half of its RAM")


if __name__ == "__main__":
    if not (shutil.which("arduino-builder") and (BUILD / "avr_mega").exists()):
        skip_file("needs arduino-builder, arduino-core-avr and libsimavr-dev")
    unittest.main()
