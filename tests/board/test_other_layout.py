"""Firmware with the published layout boots on a record that was saved under the other."""

import struct
import unittest
import zlib

from board_harness import BoardTest
from harness import BUILD, NUCLEO, SOURCE, run

# From docs/settings.md: where each axis's eight coefficients of the dynamics start.
DYNAMICS_BYTES = (416, 472)
# The first has no stabilising gain, and the others are at the ends of what a record can hold.
ODD_DYNAMICS = ([0, 0, 0, 1e-3, 0, 0, 0, 0], [1e7] * 8, [1e7, 0, -1e7, 1e-38, 1e7, 0, 1e7, 1e7])


class OtherLayout(BoardTest):
    def test_no_record_keeps_the_console_from_coming_up(self) -> None:
        robot, record = self.folder / "published.ini", self.folder / "axes.bin"
        robot.write_text(NUCLEO.read_text().replace("[robot]", "[robot]\nlayout = published"))
        run("cmake", "-S", SOURCE, "-B", self.folder, "-DCMAKE_BUILD_TYPE=Release",
            "-DUNICYCLE_STM32F4=ON", f"-DUNICYCLE_TOOL={BUILD / 'unicycle'}",
            f"-DUNICYCLE_ROBOT_FILE={robot}", "--toolchain", SOURCE / "hal/stm32f4/toolchain.cmake")
        run("cmake", "--build", self.folder, "--target", "balance")
        run(BUILD / "unicycle", "sim", NUCLEO, "--seconds", 5, "--save", record)
        start = (self.folder / "balance.elf", robot, "--load", record)

        result = self.call_json(*start, "--seconds", 3)
        self.assertEqual((result["ended"], result["falls"]), ("finished", 0))

        for dynamics in ODD_DYNAMICS:
            data = bytearray(record.read_bytes())
            for at in DYNAMICS_BYTES:
                struct.pack_into("<8f", data, at, *dynamics)
            struct.pack_into("<I", data, len(data) - 4, zlib.crc32(data[:-4]))
            record.write_bytes(data)
            said = self.call(*start, "--seconds", 0.3, "--console", "0:status").stdout
            self.assertIn("# settings loaded", said)
            self.assertNotIn("watchdog", said)


if __name__ == "__main__":
    unittest.main()
