"""Builds port.cpp, which tests the Arduino port as it is on a chip that is no AVR, and runs it."""

import re
import shutil
import unittest

from harness import SOURCE, ProgramTest, run, skip_file

FOLDERS = ("include", "hal/drivers/include", "hal/arduino", "tests/arduino/fake")
MEGA_I2C_PINS = ("20", "21")


class Port(ProgramTest):
    def test_motors_encoders_and_time(self) -> None:
        program = self.folder / "port"
        run("g++", "-std=c++11", "-Wall", "-Wextra", "-Werror", "-ffunction-sections",
            "-fdata-sections", "-Wl,--gc-sections", *(f"-I{folder}" for folder in FOLDERS),
            "tests/arduino/port.cpp",
            "hal/arduino/Unicycle.cpp", "-o", program, folder=SOURCE)
        self.assertEqual(run(program), "")

    def test_the_wiring_diagram_has_the_pins_of_the_sketch(self) -> None:
        sketch = (SOURCE / "hal/arduino/examples/Balance/Balance.ino").read_text()
        lists = re.findall(r"(?:Motor::with_enable\(|Encoder<|_PIN = )([A\d, ]+)", sketch)
        drawn = re.findall(r'class="pin mega[^>]*>(\w+)<',
                           (SOURCE / "docs/images/wiring_mega.svg").read_text(encoding="utf-8"))
        self.assertCountEqual(drawn, [*", ".join(lists).split(", "), *MEGA_I2C_PINS])


if __name__ == "__main__":
    if not shutil.which("g++"):
        skip_file("needs g++")
    unittest.main()
