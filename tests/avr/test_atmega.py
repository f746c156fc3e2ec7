"""The library on an emulated ATmega1284P, whose int and size_t have 16 bits."""

import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from harness import SOURCE, run

CHIP = "atmega1284p"
COMPILER = ("avr-gcc", f"-mmcu={CHIP}", "-std=c11", "-Os", "-mcall-prologues", "-mrelax",
            "-flto", "-ffunction-sections", "-fdata-sections", f"-I{SOURCE}/include")
WARNINGS = ("-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wno-unknown-pragmas", "-Werror")
SUPPORT = ("check.c", "cortex_m4/unit/cmocka.c", "avr/machine.c")

# The others need more memory or time, or a double of 64 bits for their expected values.
TESTS = ("whole_loop", "arguments", "size_limits", "validation", "messages", "bounds", "cart_pole",
         "inertia", "estimator")
# A program that crashes leaves simavr waiting.
PATIENCE_S = 20


class Atmega(unittest.TestCase):
    def test_the_library_builds_without_a_warning_and_passes(self) -> None:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            run(*COMPILER, *WARNINGS, "-c", *SOURCE.glob("src/*/*.c"), folder=folder)
            for test in TESTS:
                self.assertIn("exit status 0", self.build_and_run(test, folder))

    def build_and_run(self, test: str, folder: Path) -> str:
        tests = SOURCE / "tests"
        [source] = tests.glob(f"unit/*/test_{test}.c")
        run(*COMPILER, "-D_Exit=exit", "-I../src", "-I.", "-Iavr", source.relative_to(tests),
            *SUPPORT, *folder.glob("*.o"), "-Wl,--gc-sections,--wrap=exit",
            "-Wl,-u,vfprintf", "-lprintf_flt", "-lm", "-o", folder / "test.elf", folder=tests)
        return subprocess.run(["simavr", "-m", CHIP, "-f", "16000000", folder / "test.elf"],
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                              errors="replace", timeout=PATIENCE_S, check=True).stdout


if __name__ == "__main__":
    if not (shutil.which("avr-gcc") and shutil.which("simavr")):
        print("needs gcc-avr, avr-libc and simavr")
        sys.exit(77)
    unittest.main()
