"""A recording in closed form: one IMU that swings about its x axis."""

import math
from pathlib import Path

from harness import ProgramTest, read_columns

HEADER = ["time_s", "ax_mps2", "ay_mps2", "az_mps2", "gx_radps", "gy_radps", "gz_radps"]
STEP_S = 0.01
Table = list[list[str]]


def roll_at(time: float) -> float:
    return 0.3 * math.sin(2 * time)


def swinging(rows: int = 300, accel_unit: float = 1, gyro_unit: float = 1) -> Table:
    """The header and the rows. Each gyro reading is the mean since the row before."""
    table = [list(HEADER)]
    for time in (i * STEP_S for i in range(rows)):
        roll, g = roll_at(time), 9.81 / accel_unit
        rate = (roll - roll_at(time - STEP_S)) / STEP_S / gyro_unit
        values = [time, 0, g * math.sin(roll), g * math.cos(roll), rate, 0, 0]
        table.append([f"{value:.6f}" for value in values])
    return table


def as_text(table: Table, delimiter: str = ",", end: str = "\n") -> str:
    return "".join(delimiter.join(row) + end for row in table)


class TiltTest(ProgramTest):
    """Runs `unicycle tilt` on logs that a test makes."""

    def save(self, content: str | bytes) -> Path:
        path = self.folder / "log.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def tilt(self, content: str | bytes, *options: object) -> tuple[dict[str, list[float]], str]:
        """The output's columns, and the warnings."""
        out = self.folder / "out.csv"
        warnings = self.call("tilt", self.save(content), "--out", out, *options).stderr
        return read_columns(out), warnings

    def refusal(self, content: str | bytes, *options: object) -> str:
        return self.call("tilt", self.save(content), *options, status=1).stderr

    def assert_follows_the_swing(self, columns: dict[str, list[float]], within: float) -> None:
        errors = [abs(r - roll_at(t)) for t, r in zip(columns["time_s"], columns["roll_rad"])]
        self.assertTrue(all(error < within for error in errors), max(errors))
