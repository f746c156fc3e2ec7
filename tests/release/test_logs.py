"""A released log, raw stream and telemetry capture give the same results today."""

import unittest

from harness import read_columns
from released import ReleaseTest, answers

# The default estimators may improve. The other methods are closed forms, and may not change.
ESTIMATOR_RAD = 0.01
WORSE_BY_DEG = 0.2


class Logs(ReleaseTest):
    def test_tilt_reads_the_same_rows(self) -> None:
        self.assert_same_answers("tilt", {"error_rms_deg": None, "error_max_deg": None})

    def test_tilt_is_as_near_to_the_reference(self) -> None:
        for line, released in answers("tilt").items():
            error = self.answer_today(line)["error_rms_deg"]
            released_error = released["error_rms_deg"]
            if "--method" in line or released_error is None:
                self.assert_close(error, released_error, line)
            else:
                self.assertLess(error, released_error + WORSE_BY_DEG, line)

    def test_tilt_gives_the_same_angles(self) -> None:
        for line, released in answers("angles").items():
            self.answer_today(line)
            today = read_columns(self.folder / "angles.csv")
            self.assertEqual(list(today)[:len(released)], list(released))
            for name, values in released.items():
                within = 1e-5 if "--method" in line or name == "time_s" else ESTIMATOR_RAD
                every_40th_from_the_end = today[name][::-40]
                self.assert_close(every_40th_from_the_end, values, f"{line}: {name}", within)

    def test_calibrate_finds_the_same_values(self) -> None:
        self.assert_same_answers("calibrate", {
            "_undetermined": None, "_error_deg": None, "_still_s": None, "_still_poses": None,
            "_deg": 0.3, "_radps": 0.001, "_mps2": 0.01, "_scale": 0.001})

    def test_report_gives_the_same_figures(self) -> None:
        self.assert_same_answers("report", {"file_warnings": 0, "warnings": None})


if __name__ == "__main__":
    unittest.main()
