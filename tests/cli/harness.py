"""What the tests of the host programs share."""

import csv
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["UNICYCLE_BUILD_DIR"])
EXAMPLE_ROBOTS = SOURCE / "examples" / "robots"
ROBOTS = Path(os.environ["UNICYCLE_ROBOTS_DIR"])  # with ideal parts
NUCLEO = ROBOTS / "nucleo.ini"
WHEELBOT = ROBOTS / "wheelbot.ini"
ALL_ROBOTS = [NUCLEO, WHEELBOT, ROBOTS / "mini.ini"]
PATIENCE_S = 60

# The pushes of the push score.
PUSHES = [f"--push={1 + 2 * i}:{0.15 * (-1) ** i},{0.15 * (-1) ** i}" for i in range(6)]


def skip_file(reason: str) -> None:
    """Ends the program with the status that CTest reports as skipped."""
    print(f"skipped: {reason}")
    sys.exit(77)


def data_dir() -> Path:
    """The folder of public recordings. Skips the whole file if there is none."""
    folder = os.environ.get("UNICYCLE_DATA_DIR", "")
    if not folder:
        skip_file("UNICYCLE_DATA_DIR is not set")
    return Path(folder)


def run(*command: object, folder: Path | None = None, stdin: str = "") -> str:
    """What a command printed on both streams. It has to succeed."""
    result = subprocess.run(list(map(str, command)), cwd=folder, input=stdin, text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=500,
                            check=False)
    if result.returncode != 0:
        raise AssertionError(f"{' '.join(map(str, command))}\n{result.stdout}")
    return result.stdout


def require_mujoco() -> None:
    """Skips the test, or its class, in a build without MuJoCo."""
    command = [str(BUILD / "unicycle"), "sim", str(ROBOTS / "mini.ini"), "--physics", "mujoco",
               "--seconds", "0.1"]
    if "MuJoCo" in subprocess.run(command, capture_output=True, text=True, check=False).stderr:
        raise unittest.SkipTest("built without MuJoCo")


def read_columns(path: Path) -> dict[str, list[float]]:
    """A CSV file of numbers, by column name. An empty cell is NaN."""
    with path.open(newline="") as file:
        header, *rows = csv.reader(file)
    return {name: [float(row[i] or "nan") for row in rows] for i, name in enumerate(header)}


class ProgramTest(unittest.TestCase):
    """Runs one of the built programs, with a scratch folder in `self.folder`."""

    program = "unicycle"

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def call(self, *args: object, status: int = 0) -> subprocess.CompletedProcess[str]:
        """Runs the program and checks its exit status."""
        command = [str(BUILD / self.program), *map(str, args)]
        result = subprocess.run(command, capture_output=True, text=True, timeout=500, check=False)
        self.assertEqual(result.returncode, status, result.stderr)
        return result

    def call_json(self, *args: object) -> Any:
        """Runs the program with --json and returns what it printed."""
        return json.loads(self.call(*args, "--json").stdout)
