"""`unicycle report` on a minute of the real robot's telemetry."""

import unittest

from harness import ProgramTest, data_dir

RECORDING = data_dir() / "robot" / "balancing_60s.csv"


class RealRobot(ProgramTest):
    def test_it_gives_the_known_figures_and_warns_of_the_covariance(self) -> None:
        summary = self.call_json("report", RECORDING, "--out", self.folder / "page.html")
        self.assertEqual((summary["rows"], summary["start_s"]), (763, 59.35))
        self.assertAlmostEqual(summary["duration_s"], 119.36 - 59.35)
        self.assertAlmostEqual(summary["roll_std_rad"], 0.0214, places=4)
        self.assertAlmostEqual(summary["pitch_std_rad"], 0.0126, places=4)
        self.assertIn("covariance is negative in 94%", summary["warnings"][0])


if __name__ == "__main__":
    unittest.main()
