"""Tables as people and spreadsheets save them give the same result, or a clear message."""

import gzip
import math
import unittest

from swinging import HEADER, TiltTest, as_text, swinging

TABLE = swinging()
PLAIN = as_text(TABLE)
ROWS = as_text(TABLE[1:])
QUOTED = [[f'"{cell}"' for cell in row] for row in TABLE]

SAME_RESULT: dict[str, str | bytes] = {
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "UTF-16": as_text(TABLE, "\t", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": PLAIN.encode("utf-16-le"),
    "big-endian UTF-16": ("\ufeff" + PLAIN).encode("utf-16-be"),
    "UTF-32": PLAIN.encode("utf-32"),
    "CR LF": as_text(TABLE, end="\r\n"),
    "CR": as_text(TABLE, end="\r"),
    "no last line end": PLAIN.rstrip(),
    "semicolons and decimal commas": as_text(TABLE, ";").replace(".", ","),
    "quoted decimal commas": as_text(QUOTED).replace(".", ","),
    "tabs": as_text(TABLE, "\t"),
    "spaces": as_text(TABLE, "   "),
    "padded cells": as_text(TABLE, " ,\u00a0"),
    "upper case": PLAIN.upper(),
    "units in brackets": "Time (s),ax [m/s^2],ay [m/s^2],az [m/s^2],gx (rad/s),gy (rad/s),"
    "gz (rad/s)\n" + ROWS,
    "reordered columns": as_text([row[::-1] for row in TABLE]),
    "extra columns": as_text([["Time", *HEADER, "note"]])
    + as_text([["12:00", *row, '"a, ""b""\nc"'] for row in TABLE[1:]]),
    "notes on few rows": ",".join([*HEADER, "note\n"]) + ROWS,
    "blank rows": as_text(TABLE, end="\n\n,,,,,,\n  \n"),
    "empty last cells": as_text(TABLE, end=",,\n"),
    "a title": b"sep=,\nCaf\xe9 run 3, roll and time,,\n\n" + PLAIN.encode(),
    "a commented header": "# " + PLAIN + "# the end\n",
    "joined files": as_text(TABLE[:99]) + "\ufeff"
    + as_text([row[::-1] for row in [HEADER, *TABLE[99:]]]),
}

REFUSED: list[tuple[str | bytes, str]] = [
    ("", "log.csv: the file is empty"),
    (as_text([HEADER]), "a header but no rows"),
    ("Once upon a time\n", "not a log"),
    (ROWS, "log.csv:1: no row can be read: the file has no header"),
    (gzip.compress(PLAIN.encode()), "gzip archive"),
    (PLAIN.replace("time_s", "when"), ":1: no row can be read: the header has no time column"),
    (PLAIN.replace("gz_radps", "gz"), "log.csv:1: the header has gy_radps but no gz_radps"),
    (PLAIN.replace("gx_radps", "ax_mps2"), "log.csv:1: columns 2 and 5 are both"),
    (PLAIN.replace(".", ","), "log.csv:2: no row can be read: the row has 14 cells"),
    (PLAIN.replace("gx_radps", '"gx\nradps"'), "log.csv:1: a column's name has a line break"),
    ("time_s,roll_rad\n0,0\n", "no accelerations"),
    (as_text([HEADER + ["log_format"], TABLE[1] + ["2"]]), "log.csv:2: log format 2 needs a later"),
    (as_text([HEADER, *TABLE[:0:-1]]), "sort them by time"),
    (as_text(TABLE[:3], ";").replace(".", ",") + "1.234;0;0;9,8;0;0;0\n", ":4: time_s: '1.234' is"),
    (as_text(TABLE[:3]) + '"' + ROWS, "the quote that opens on line 4 is not closed"),
    (PLAIN + "1" * 70000, "log.csv:302: the line is longer than 65536 bytes"),
    (as_text(swinging(accel_unit=9.81)), "look like g, not m/s^2"),
    (as_text(swinging(accel_unit=0.00981)), "above 8 g"),
    (as_text(swinging(gyro_unit=0.003)), "look like degrees a second"),
    ("time,AX1,AY1,AZ1,roll,pitch\n0,0,0,1,12.5,1\n", "look like degrees, not radians"),
]


class LogForms(TiltTest):
    def test_ordinary_forms_give_the_same_result_without_a_warning(self) -> None:
        expected, _ = self.tilt(PLAIN)
        self.assert_follows_the_swing(expected, 0.005)
        for name, content in SAME_RESULT.items():
            with self.subTest(name):
                self.assertEqual(self.tilt(content), (expected, ""))

    def test_what_cannot_be_read_is_refused_with_the_cause(self) -> None:
        for content, message in REFUSED:
            with self.subTest(message):
                self.assertIn(message, self.refusal(content))

    def test_other_units_are_converted_where_the_name_gives_them(self) -> None:
        table = swinging(accel_unit=9.81, gyro_unit=math.radians(1))
        table[0] = ["time_ms", "ax_g", "ay_g", "az_g", "gx_degps", "gy_dps", "gz (deg/s)"]
        for row in table[1:]:
            row[0] = f"{float(row[0]) * 1000:.0f}"
        columns, warnings = self.tilt(as_text(table))
        self.assert_follows_the_swing(columns, 0.005)
        self.assertEqual(warnings, "")

    def test_slow_rates_in_degrees_show_against_the_accelerometer(self) -> None:
        _, warnings = self.tilt(as_text(swinging(gyro_unit=math.radians(1))))
        self.assertIn("is it in degrees a second", warnings)

    def test_milliseconds_in_a_column_of_seconds_get_a_warning(self) -> None:
        rows = [[f"{float(time) * 1000:.0f}", *rest] for time, *rest in TABLE[1:]]
        _, warnings = self.tilt(as_text([HEADER, *rows]))
        self.assertIn("name its column time_ms", warnings)

    def test_digit_groups_are_read_where_they_are_unambiguous(self) -> None:
        times = ["999,5", "1.000,25", "1 001,5", "1\u202f002"]
        columns, _ = self.tilt("time;AX1;AY1;AZ1\n" + "".join(f"{t};0;0;1\n" for t in times))
        self.assertEqual(columns["time_s"], [999.5, 1000.25, 1001.5, 1002])

    def test_skipped_rows_are_counted_with_the_first_cause(self) -> None:
        table = swinging()
        table[10][0] = "oops"
        del table[20][3]
        columns, warnings = self.tilt(as_text(table) + "3.0,0.0,0.")
        self.assertEqual(len(columns["time_s"]), 298)
        self.assertIn("skipped 3 rows; the first is line 11: time_s: 'oops' is not", warnings)

    def test_a_time_cut_short_in_the_last_line_is_no_reboot(self) -> None:
        columns, warnings = self.tilt("AX1,AY1,AZ1,time\n0,0,1,118.5\n0,0,1,11")
        self.assertEqual(columns["time_s"], [118.5])
        self.assertIn("skipped 1 row", warnings)


if __name__ == "__main__":
    unittest.main()
