"""What the tests of unicycle-board share."""

import json
import subprocess
from pathlib import Path
from typing import Any

from harness import BUILD, ROBOTS, ProgramTest

SOURCE = Path(__file__).resolve().parents[2]
NUCLEO = ROBOTS / "nucleo.ini"
RELEASE = BUILD / "tests" / "board" / "release" / "balance.elf"
DEBUG = BUILD / "tests" / "board" / "debug" / "balance.elf"


def run_tool(*command: object) -> str:
    """Runs another program, which has to succeed, and returns what it printed."""
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    if result.returncode != 0:
        raise AssertionError(result.stdout + result.stderr)
    return result.stdout


def simulate(*args: object) -> Any:
    """The result of `unicycle sim` on the nucleo robot."""
    return json.loads(run_tool(BUILD / "unicycle", "sim", NUCLEO, *args, "--json"))


class BoardTest(ProgramTest):
    program = "unicycle-board"

    def emulate(self, *args: object) -> Any:
        """The result of the release firmware on the nucleo robot."""
        return self.call_json(RELEASE, NUCLEO, *args)
