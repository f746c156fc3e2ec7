"""Robots with other IMUs and motor drivers. As a program, it builds their firmware."""

import os
import re
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from harness import BUILD, NUCLEO, SOURCE, run

FOLDER = BUILD / "tests" / "board"

# An MPU6050's low-pass at 188 Hz delays the gyro by 1.9 ms. Two poles there make 1.2 ms of that.
CHIP = "rate_hz = 1000\nlow_pass_hz = 188\nlatency_s = 0.0007"
BATTERY = "battery_v = 12\nbattery_low_v = 10"


@dataclass
class Variant:
    """The ideal nucleo, with these parts."""

    name: str
    models: tuple[str, ...]
    reaction: str = "enable-and-direction"
    rolling: str = "enable-and-direction"
    period_s: float = 0.005
    battery_divider: float = 0

    @property
    def image(self) -> Path:
        return FOLDER / self.name / "balance.elf"

    @property
    def robot(self) -> Path:
        return FOLDER / self.name / "robot.ini"

    @property
    def arguments(self) -> list[object]:
        """Of unicycle-board."""
        battery = ["--battery-divider", self.battery_divider] if self.battery_divider else []
        return [self.image, self.robot, *battery,
                "--reaction-motor", self.reaction, "--rolling-motor", self.rolling]

    def robot_text(self) -> str:
        text, *imus = re.split(r"(?m)^\[imu\d\]$", NUCLEO.read_text())
        text = text.replace("period_s = 0.005", f"period_s = {self.period_s}")
        if self.battery_divider:
            text = text.replace("[robot]", f"[robot]\n{BATTERY}")
        for wheel, wiring in (("reaction", self.reaction), ("rolling", self.rolling)):
            if wiring != "enable-and-direction":
                text = re.sub(rf"(?s)(\[{wheel}_wheel\].*?drive = )coast", r"\1brake", text)
        for number, (model, keys) in enumerate(zip(self.models, imus), 1):
            text += f"[imu{number}]\nmodel = {model}" + keys.replace("rate_hz = 200", CHIP)
        return text

    def board_text(self) -> str:
        choices = {f"BOARD_{wheel}_WIRING": "WIRING_" + wiring.upper().replace("-", "_")
                   for wheel, wiring in (("REACTION", self.reaction), ("ROLLING", self.rolling))}
        choices["BOARD_BATTERY_DIVIDER"] = str(self.battery_divider)
        return "".join(f"#undef {name}\n#define {name} {to}\n" for name, to in choices.items())


MPU6050 = Variant("mpu6050", ("mpu6050",), reaction="nidec-24h", rolling="two-pwm",
                  battery_divider=5.7)
ICM20948 = Variant("icm20948", ("icm20948",), reaction="two-pwm")
FAST = Variant("fast", ("mpu6050",), reaction="nidec-24h", rolling="nidec-24h", period_s=0.001)
TWO_CHIPS = Variant("two_chips", ("icm20948", "mpu6050"))


def build(options: list[str]) -> None:
    """In one folder, so that the library is compiled once."""
    work = FOLDER / "other_parts"
    for variant in (MPU6050, ICM20948, FAST, TWO_CHIPS):
        variant.image.parent.mkdir(exist_ok=True)
        variant.robot.write_text(variant.robot_text())
        board = variant.image.with_name("board_file.h")
        board.write_text(variant.board_text())
        run("cmake", "-S", SOURCE, "-B", work, *options,
            f"-DUNICYCLE_ROBOT_FILE={variant.robot}", f"-DUNICYCLE_BOARD_FILE={board}")
        run("cmake", "--build", work, "--target", "balance", "--parallel", os.cpu_count() or 1)
        shutil.copy(work / "balance.elf", variant.image)


if __name__ == "__main__":
    build(sys.argv[1:])
