"""Makes the README's animation from a simulated run, by filming its report's replay in Chromium.

usage: animation.py UNICYCLE OUT.gif
"""

import base64
import csv
import io
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from PIL import Image
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

ROBOT = Path(__file__).resolve().parents[1] / "examples" / "robots" / "wheelbot.ini"
PUSH_S, DRIVE_S, END_S = 16, 19, 28
RUN = ["--start", "zero", "--seconds", END_S, "--push", f"{PUSH_S}:1.2,1.5",
       "--drive", f"{DRIVE_S}:0.3,15"]

FRAME_S = 0.1
# Until each time, a pace. The first moments go by too fast to see, and most of a lesson is alike.
PACES = [(0.6, 0.3), (2.5, 1), (PUSH_S - 1, 3), (END_S, 1)]
COLOURS = 32
MAX_BYTES = 1_500_000

Frame = tuple[float, str, list[str]]  # its time, its caption and the notes under that

FILM = """
const [seconds, caption, notes] = arguments;
const [width, height] = [420, 260];
Object.assign(byId('pose').style, {width: `${width}px`, height: `${height}px`});
byId('time').value = seconds;
byId('time').oninput();
const frame = Object.assign(document.createElement('canvas'), {width, height});
const pen = frame.getContext('2d');
pen.fillStyle = '#fff';
pen.fillRect(0, 0, width, height);
pen.drawImage(document.querySelector('#pose canvas'), 0, 0);
Object.assign(pen, {fillStyle: '#1c2330', font: 'bold 18px sans-serif'});
pen.fillText(caption, 14, 28);
Object.assign(pen, {fillStyle: '#626c7d', font: '13px sans-serif'});
notes.forEach((note, i) => pen.fillText(note, 14, 50 + 18 * i));
return frame.toDataURL().split(',')[1];
"""


def script(log: Path) -> list[Frame]:
    """The log says when the robot learns, and when it falls."""
    with log.open() as file:
        rows = list(csv.DictReader(file))
    frames = []
    time_s = 0.0
    while time_s < END_S:
        row = next((row for row in rows if float(row["time_s"]) >= time_s), rows[-1])
        probing = float(row["roll_probe_duty"]) > 0 or time_s == 0
        caption = ("Driving a curve" if time_s >= DRIVE_S else "Taking a push" if time_s >= PUSH_S
                   else "Learning to stand" if probing else "Standing")
        pace = next(pace for until_s, pace in PACES if time_s < until_s)
        notes = [f"Simulated, {time_s:.1f} s", f"Falls: {row['falls']}",
                 "" if pace == 1 else f"Shown at {pace} x"]
        frames.append((time_s, caption, notes))
        time_s += pace * FRAME_S
    return frames


def film(page: Path, frames: list[Frame]) -> list[Any]:
    options: Any = webdriver.ChromeOptions()
    for flag in ["--headless", "--disable-gpu", "--enable-unsafe-swiftshader",
                 "--disable-background-networking", "--disable-dev-shm-usage",
                 *["--no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument(flag)
    browser: Any = webdriver.Chrome(service=Service(shutil.which("chromedriver") or ""),
                                    options=options)
    try:
        browser.get(page.as_uri())
        shots = [base64.b64decode(browser.execute_script(FILM, *frame)) for frame in frames]
    finally:
        browser.quit()
    return [Image.open(io.BytesIO(shot)).convert("RGB") for shot in shots]


def main(unicycle: str, out: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        log, page = Path(folder, "run.csv"), Path(folder, "run.html")
        command = [unicycle, "sim", ROBOT, *RUN, "--log", log, "--report", page]
        subprocess.run(list(map(str, command)), check=True)
        images = film(page, script(log))
    palette = images[len(images) // 2].quantize(COLOURS, Image.Quantize.MAXCOVERAGE)
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images)
    gif = io.BytesIO()
    first.save(gif, "GIF", save_all=True, append_images=rest, loop=0,
               duration=round(1000 * FRAME_S))
    if gif.tell() > MAX_BYTES:
        sys.exit(f"error: the animation has {gif.tell()} bytes, and may have {MAX_BYTES}")
    Path(out).write_bytes(gif.getvalue())


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2])
