"""The library on an emulated ATmega2560, whose int and size_t have 16 bits."""

import shutil
import subprocess
import unittest

from harness import BUILD, SOURCE, ProgramTest, run, skip_file

# The tests' own data need the 8 KB of external RAM that avr_run gives the chip.
RAM = "-Wl,--defsym=__stack=0x41ff,--defsym=__DATA_REGION_LENGTH__=0x4000"
# GNU C, as Arduino's tools choose, lets the table of the settings stay in flash.
COMPILER = ("avr-gcc", "-mmcu=atmega2560", "-std=gnu11", "-Os", "-mcall-prologues", "-mrelax",
            "-flto", "-ffunction-sections", "-fdata-sections", f"-I{SOURCE}/include")
WARNINGS = ("-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wno-unknown-pragmas", "-Werror")
SUPPORT = ("check.c", "cortex_m4/unit/cmocka.c", "avr/machine.c")

# The others need more memory or time, or a double of 64 bits for their expected values.
TESTS = ("whole_loop", "arguments", "size_limits", "validation", "messages", "bounds", "cart_pole",
         "inertia", "estimator")

ENDLESS_RECURSION = """
int depth(int n) { volatile char frame[300]; frame[0] = n; return depth(n + 1) + frame[0]; }
int main(void) { return depth(0); }
"""
WILD_WRITE = "int main(void) { *(volatile char *)0x8000 = 1; for (;;) {} }"


class Atmega(ProgramTest):
    program = "avr_run"

    def test_the_library_builds_without_a_warning_and_passes(self) -> None:
        run(*COMPILER, *WARNINGS, "-c", *SOURCE.glob("src/*/*.c"), folder=self.folder)
        tests = SOURCE / "tests"
        for test in TESTS:
            [source] = tests.glob(f"unit/*/test_{test}.c")
            program = self.folder / f"{test}.elf"
            run(*COMPILER, "-D_Exit=exit", "-I../src", "-I.", "-Iavr", source.relative_to(tests),
                *SUPPORT, *self.folder.glob("*.o"), "-Wl,--gc-sections,--wrap=exit",
                "-Wl,-u,vfprintf", "-lprintf_flt", "-lm", RAM, "-o", program, folder=tests)
            printed = self.call(program).stdout
            self.assertIn("exit status 0", printed)
            print(test, printed.splitlines()[-1])

    def fail_with(self, code: str) -> subprocess.CompletedProcess[str]:
        program = self.folder / "faulty.elf"
        run(*COMPILER, RAM, "-xc", "-", "-o", program, stdin=code)
        return self.call(program, status=1)

    def test_a_stack_that_overflows_is_named(self) -> None:
        self.assertIn("out of RAM: the stack outgrew", self.fail_with(ENDLESS_RECURSION).stderr)

    def test_a_crash_ends_the_run_and_starts_no_debugger(self) -> None:
        result = self.fail_with(WILD_WRITE)
        self.assertIn("the program crashed", result.stderr)
        self.assertNotIn("gdb", result.stdout + result.stderr)


if __name__ == "__main__":
    if not (shutil.which("avr-gcc") and (BUILD / "avr_run").exists()):
        skip_file("needs gcc-avr, avr-libc and libsimavr-dev")
    unittest.main()
