"""What the tests of the release share."""

import json
import lzma
from pathlib import Path
from typing import Any

from harness import BUILD, ProgramTest, run

HERE = Path(__file__).resolve().parent
PROGRAMS = BUILD / "tests/release"
NUCLEO = HERE / "robots/nucleo.ini"


def answers(name: str) -> Any:
    """What the release answered, by command line."""
    return json.loads((HERE / f"answers/{name}.json").read_text())


def log_text(name: str) -> str:
    return lzma.decompress((HERE / f"logs/{name}.xz").read_bytes()).decode()


def printed_fields(program: str, *args: object) -> list[tuple[str, float]]:
    """The output of a build of print_config.c."""
    lines = run(PROGRAMS / f"release_{program}", *args).splitlines()
    return [(name, float(value)) for name, value in map(str.split, lines)]


class ReleaseTest(ProgramTest):
    def locate(self, word: str) -> object:
        """The path of a file that a stored command line names. Any other word stays."""
        if word.endswith(".ini"):
            return HERE / "robots" / word
        if (HERE / f"logs/{word}.xz").exists():
            (self.folder / word).write_bytes(log_text(word).encode())
        return self.folder / word if word.endswith((".csv", ".txt", ".html")) else word

    def answer_today(self, line: str) -> Any:
        return self.call_json(*map(self.locate, line.split()))

    def assert_close(self, today: Any, released: Any, what: str, within: float = 1e-6) -> None:
        """Numbers may differ by `within`, and by the rounding of floats."""
        if isinstance(released, list):
            self.assertEqual(len(today), len(released), what)
            for new, old in zip(today, released):
                self.assert_close(new, old, what, within)
        elif isinstance(released, float) or type(released) is int:
            self.assertAlmostEqual(today, released, delta=within + 1e-4 * abs(released), msg=what)
        else:
            self.assertEqual(today, released, what)

    def assert_has_keys(self, today: Any, released: Any, what: str) -> None:
        """Every released key is there, at every depth."""
        if isinstance(released, dict):
            for key, value in released.items():
                self.assertIn(key, today, what)
                self.assert_has_keys(today[key], value, f"{what}: {key}")
        elif isinstance(released, list):
            self.assertIsInstance(today, list, what)
            if released and isinstance(released[0], dict):
                self.assert_has_keys(today[0], released[0], what)

    def assert_same_answers(self, name: str, tolerances: dict[str, float | None]) -> None:
        """`tolerances` goes by a key's ending. None lets its value change freely."""
        for line, released in answers(name).items():
            with self.subTest(line):
                today = self.answer_today(line)
                self.assert_has_keys(today, released, line)
                for key, value in released.items():
                    within = next((v for end, v in tolerances.items() if key.endswith(end)), 1e-6)
                    if within is not None:
                        self.assert_close(today[key], value, key, within)
