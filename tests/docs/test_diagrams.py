"""The manual's pictures agree with their sources, and with the code that they show."""

import re
import shutil
import subprocess
import sys
import unittest
from xml.etree import ElementTree

from harness import SOURCE, ProgramTest

IMAGES = SOURCE / "docs/images"


def words_of(picture: str) -> str:
    return " ".join(" ".join(ElementTree.parse(IMAGES / picture).getroot().itertext()).split())


class Graphviz(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(IMAGES, self.folder / "images")
        shutil.copy(SOURCE / "docs/diagrams.py", self.folder)

    def complaints(self) -> str:
        result = subprocess.run([sys.executable, self.folder / "diagrams.py", "--check"],
                                capture_output=True, text=True, check=False)
        self.assertEqual(result.returncode != 0, bool(result.stderr))
        return result.stderr

    def test_each_picture_was_drawn_from_its_source(self) -> None:
        self.assertEqual(self.complaints(), "")

    def test_a_change_to_either_file_alone_is_noticed(self) -> None:
        for name in ["arming.dot", "lesson.svg"]:
            file = self.folder / "images" / name
            file.write_bytes(file.read_bytes().replace(b"power", b"Power"))
        (self.folder / "images/tick.svg").unlink()
        self.assertEqual(re.findall(r"\w+\.dot", self.complaints()),
                         ["arming.dot", "lesson.dot", "tick.dot"])


class AgainstTheCode(unittest.TestCase):
    def test_the_wiring_diagram_has_the_pins_of_the_port(self) -> None:
        board = (SOURCE / "hal/stm32f4/board.h").read_text(encoding="utf-8")
        pins = {port + number for port, number in re.findall(r"\b(P[A-E])\((\d+)\)", board)}
        self.assertIn("PA0", pins)
        self.assertEqual(set(re.findall(r"\bP[A-E]\d+", words_of("wiring.svg"))), pins)

    def test_each_picture_is_shown(self) -> None:
        manual = "".join(page.read_text(encoding="utf-8") for page in SOURCE.glob("docs/*.md"))
        pictures = {file.name for file in IMAGES.iterdir() if file.suffix != ".dot"}
        self.assertEqual(set(re.findall(r"\(images/([^)]+)\)", manual)), pictures)


if __name__ == "__main__":
    unittest.main()
