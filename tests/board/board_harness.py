"""What the tests of unicycle-board share."""

import json
import subprocess
from typing import Any

from harness import BUILD, NUCLEO, ProgramTest, run

RELEASE = BUILD / "tests" / "board" / "release" / "balance.elf"
DEFAULT = BUILD / "tests" / "board" / "default" / "balance.elf"  # for examples/robots/nucleo.ini
DEBUG = BUILD / "tests" / "board" / "debug" / "balance.elf"


def simulate(*args: object) -> Any:
    """The result of `unicycle sim` on the nucleo robot."""
    return json.loads(run(BUILD / "unicycle", "sim", NUCLEO, *args, "--json"))


class BoardTest(ProgramTest):
    program = "unicycle-board"
    strict = True

    def call(self, *args: object, status: int = 0) -> subprocess.CompletedProcess[str]:
        return super().call(*(["--strict"] if self.strict else []), *args, status=status)

    def emulate(self, *args: object) -> Any:
        """The result of the release firmware on the nucleo robot."""
        return self.call_json(RELEASE, NUCLEO, *args)
