"""The firmware is built for ideal parts, and learns to stand on drawn real ones from no policy."""

import statistics
import unittest

from board_harness import RELEASE, BoardTest
from harness import BUILD, NUCLEO, PUSHES, run

DRAWS = 5


class DrawnParts(BoardTest):
    def test_it_stands_within_few_stops_sways_little_and_takes_pushes(self) -> None:
        run(BUILD / "unicycle", "campaign", NUCLEO, "--trial", "parts", "--seeds", DRAWS,
            "--write-robots", self.folder)
        learned = self.folder / "learned.bin"
        stops, sways_deg = [], []
        for seed in range(1, DRAWS + 1):
            board = RELEASE, self.folder / f"nucleo-seed{seed}.ini", "--seed", seed
            result = self.call_json(*board, "--seconds", 40, "--start", "zero", "--save", learned)
            self.assertEqual((result["ended"], result["tick_overruns"]), ("finished", 0))
            self.assertLessEqual(result["last_fall_s"], 20)
            stops.append(result["falls"] + result["other_disarms"])
            sways_deg.append(result["sway_deg"])
            pushed = self.call_json(*board, "--seconds", 12, "--load", learned, "--learn", "off",
                                    *PUSHES)
            self.assertEqual((pushed["falls"], pushed["other_disarms"]), (0, 0))
        print(f"stops {stops}, sway {[round(sway, 2) for sway in sways_deg]} degrees")
        self.assertLessEqual(statistics.median(stops), 2)
        self.assertLessEqual(max(stops), 6)
        self.assertLessEqual(statistics.median(sways_deg), 0.7)


if __name__ == "__main__":
    unittest.main()
