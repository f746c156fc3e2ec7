"""src/ and include/ dropped into other builds: no warning, and no symbol that firmware minds."""

import os
import re
import shutil
import unittest

from harness import SOURCE, run
from outside import OutsideTest

WARNINGS = re.findall(r"-W[a-z][\w=-]+", (SOURCE / "cmake/targets.cmake").read_text())

# All that the library may ask of the C library. The compiler's own helpers start with __.
MEMORY_AND_STRINGS = r"mem(cpy|move|set|cmp|chr)|bcmp|str(len|cmp|ncmp|chr)"
FLOAT_MATHS = (r"(sqrt|fabs|copysign|floor|ceil|round|lround|lrint|frexp|ldexp|scalbn|fma|hypot|"
               r"fmin|fmax|fmod|exp|expm1|log|pow|"
               r"sin|cos|sincos|tan|asin|acos|atan|atan2)f")
ALLOWED = re.compile(rf"{MEMORY_AND_STRINGS}|{FLOAT_MATHS}|__(?!assert|errno|.*printf)\w+")
DOUBLE_HELPERS = re.compile(r"__aeabi_(d\w+|\w+2d)|__\w+df\w*")


class Portable(OutsideTest):
    def check(self, command: str) -> None:
        compiler = command.split()
        try:
            run(*compiler, "-fsyntax-only", "-x", "c", "-", stdin="#include <math.h>\n")
        except (AssertionError, FileNotFoundError):
            if not os.environ.get("UNICYCLE_EVERY_COMPILER"):
                self.skipTest(f"needs the compiler and the C library for {command}")
        for name in ("src", "include"):
            shutil.copytree(SOURCE / name, self.folder / name)
        run(*compiler, "-std=c11", "-fno-pic", "-Iinclude", *WARNINGS, "-Wdouble-promotion", "-c",
            *self.folder.glob("src/*/*.c"), folder=self.folder)

        listing = run("nm", "--portability", *self.folder.glob("*.o"))
        symbols = re.findall(r"^(\S+) (\w) ", listing, re.M)
        self.assertIn(("unicycle_version", "T"), symbols)
        exported = {name for name, kind in symbols if kind in "TRW"}
        needed = {name for name, kind in symbols if kind == "U"} - exported
        self.assertEqual([name for name, kind in symbols if kind not in "TtRrWUNn"], [], "writable")
        self.assertEqual([name for name in exported if not name.startswith("unicycle_")], [])
        self.assertEqual([name for name in needed
                          if not ALLOWED.fullmatch(name) or DOUBLE_HELPERS.fullmatch(name)], [])

    def test_fast_math_is_refused_with_its_cure(self) -> None:
        source = ("-fsyntax-only", f"-I{SOURCE}/include", SOURCE / "src/sensing/imu_array.c")
        for option in ("-Ofast", "-ffast-math", "-ffinite-math-only"):
            with self.assertRaisesRegex(AssertionError, "-fno-fast-math"):
                run("gcc", option, *source)
            run("gcc", option, "-fno-fast-math", *source)

    def test_gcc(self) -> None:
        self.check("gcc -O2")

    def test_gcc_32_bit(self) -> None:
        self.check("gcc -m32 -O1")

    def test_clang(self) -> None:
        self.check("clang -O1")

    def test_clang_32_bit(self) -> None:
        self.check("clang -m32 -O0")

    def test_cortex_m0_plus(self) -> None:
        self.check("arm-none-eabi-gcc -mcpu=cortex-m0plus -mthumb -Os")

    def test_cortex_m4f(self) -> None:
        self.check("arm-none-eabi-gcc -mcpu=cortex-m4 -mfpu=fpv4-sp-d16 -mfloat-abi=hard -Og")

    def test_rv32(self) -> None:
        self.check("riscv64-unknown-elf-gcc --specs=picolibc.specs -march=rv32imac -mabi=ilp32 "
                   "-msmall-data-limit=0 -Os")


if __name__ == "__main__":
    unittest.main()
