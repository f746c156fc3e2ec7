"""Every C block of the README and the manual compiles against the headers."""

import re
import subprocess
import unittest

from harness import NUCLEO, SOURCE, ProgramTest

BLOCK = re.compile(r"^ *```c\n(.*?)^ *```", re.M | re.S)
INCLUDE = re.compile(r"^ *#include.*\n", re.M)
FLAGS = ["-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror", "-Wno-unused",
         *(f"-I{folder}" for folder in [SOURCE / "include", *SOURCE.glob("hal/*/include")])]

# What a block of statements may use without declaring it.
GIVEN = """unicycle_config config, const unicycle_hal *hal, unicycle_loop *loop,
           unicycle_controller *controller"""


class CodeBlocks(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.call("design", NUCLEO, "--header", self.folder / "robot_config.h")

    def complaints(self, block: str) -> str:
        """Empty if the block compiles, either as a file or as the body of a function."""
        includes = "".join(INCLUDE.findall(block))
        as_body = f"{includes}void body({GIVEN}) {{{{\n{INCLUDE.sub('', block)}}}}}\n"
        said = ""
        for code in (block, as_body):
            result = subprocess.run(
                ["cc", *FLAGS, f"-I{self.folder}", "-fsyntax-only", "-x", "c", "-"],
                input=f"#include <unicycle/unicycle.h>\n{code}", capture_output=True, text=True,
                check=False)
            if result.returncode == 0:
                return ""
            said += result.stderr
        return said

    def test_each_block_compiles(self) -> None:
        blocks = [(page.name, block) for page in [*SOURCE.glob("*.md"), *SOURCE.glob("docs/*.md")]
                  for block in BLOCK.findall(page.read_text(encoding="utf-8"))]
        self.assertTrue(blocks)
        for name, block in blocks:
            with self.subTest(page=name, start=block.splitlines()[0]):
                said = self.complaints(block)
                self.assertFalse(said, said)

    def test_a_block_that_is_out_of_date_does_not(self) -> None:
        self.assertIn("unicycle_loop_tock", self.complaints("unicycle_loop_tock(loop);\n"))
        self.assertIn("too many arguments", self.complaints("unicycle_loop_tick(loop, 1);\n"))


if __name__ == "__main__":
    unittest.main()
