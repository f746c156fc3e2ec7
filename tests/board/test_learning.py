"""The firmware learns to stand from no policy at all, as well as the library does on a PC."""

import statistics
import unittest

from board_harness import BoardTest
from harness import BUILD, PUSHES

SEEDS = range(1, 6)


class FromZero(BoardTest):
    def push_score(self, seed: int, *start: object) -> float:
        result = self.emulate("--seconds", 12, "--seed", seed, "--learn", "off", *start, *PUSHES)
        return float(result["push_score"])

    def test_it_stands_within_few_falls_and_ends_near_the_designed_cost(self) -> None:
        learned = self.folder / "learned.bin"
        falls, last_falls_s, ratios = [], [], []
        for seed in SEEDS:
            run = self.emulate("--seconds", 30, "--seed", seed, "--start", "zero",
                               "--save", learned)
            self.assertEqual((run["ended"], run["tick_overruns"]), ("finished", 0))
            falls.append(run["falls"])
            last_falls_s.append(run["last_fall_s"])
            ratios.append(self.push_score(seed, "--load", learned) / self.push_score(seed))
        print(f"falls {falls}, the last at {last_falls_s} s, cost ratios "
              f"{[round(ratio, 3) for ratio in ratios]}")
        self.assertLessEqual(statistics.median(falls), 2)
        self.assertLessEqual(max(falls), 5)
        self.assertLessEqual(max(last_falls_s), 15)
        self.assertLessEqual(statistics.median(ratios), 1.10)
        self.assertLessEqual(max(ratios), 1.5)

    def test_the_model_free_firmware_does_too_and_has_no_overrun(self) -> None:
        learned, folder = self.folder / "learned.bin", BUILD / "tests" / "board"
        firmware = (folder / "model_free" / "balance.elf", folder / "model_free.ini")
        run = self.call_json(*firmware, "--seconds", 20, "--start", "zero", "--save", learned)
        self.assertEqual((run["ended"], run["tick_overruns"]), ("finished", 0))
        self.assertLessEqual(run["falls"], 6)
        self.assertLessEqual(run["last_fall_s"], 15)
        # From docs/settings.md: each axis's dynamics, which only a fitted model would fill.
        for at in 416, 472:
            self.assertEqual(learned.read_bytes()[at:at + 32], bytes(32))
        pushed = self.call_json(*firmware, "--seconds", 12, "--learn", "off", "--load", learned,
                                *PUSHES)
        ratio = pushed["push_score"] / self.push_score(1)
        print(f"model-free: falls {run['falls']}, cost ratio {ratio:.3f}")
        self.assertLessEqual(ratio, 1.5)  # the bound on a single run, as above


if __name__ == "__main__":
    unittest.main()
