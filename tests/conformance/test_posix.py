"""The POSIX port keeps the HAL's contract."""

import unittest

from harness import NUCLEO, ProgramTest


class PosixPort(ProgramTest):
    def test_it_passes_and_its_settings_file_survives(self) -> None:
        settings = self.folder / "settings.bin"
        self.call("sim", NUCLEO, "--seconds", 1, "--save", settings)
        saved = settings.read_bytes()

        self.program = "tests/conformance/ideal_conformance"
        said = self.call(NUCLEO, "--settings", settings).stdout
        self.assertIn("# ok: storage\n# ok: restored\n# conformance: passed\n", said)
        self.assertEqual(settings.read_bytes(), saved)


if __name__ == "__main__":
    unittest.main()
