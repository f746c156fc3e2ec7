"""One motion in closed form, written as other programs write their logs."""

import math
import random
import re
import unittest
from collections.abc import Callable
from decimal import Decimal

from swinging import TiltTest

G = 9.81
ROWS = 600
STEP_S = 0.01
EPOCH_NS = 1_719_817_809_000_000_123


def angles_at(time: float) -> tuple[float, float]:
    return 0.3 + 0.5 * math.sin(2 * time), -0.2 + 0.3 * math.sin(3.1 * time)


def sample_at(time: float) -> tuple[list[float], list[float]]:
    """Both readings are those of the middle of the step that ends at `time`."""
    time -= STEP_S / 2
    roll, pitch = angles_at(time)
    pitch_rate = 0.93 * math.cos(3.1 * time)
    up = [-math.sin(pitch), math.sin(roll) * math.cos(pitch), math.cos(roll) * math.cos(pitch)]
    return [G * u for u in up], [math.cos(2 * time), pitch_rate * math.cos(roll),
                                 -pitch_rate * math.sin(roll)]


def fields(row: int) -> dict[str, object]:
    """What a line's template can ask for. A vector's axes have commas between them."""
    accel, gyro = sample_at(row * STEP_S)
    degrees = [math.degrees(rate) for rate in gyro]

    def vector(values: list[float], factor: float = 1, digits: int = 5) -> str:
        return ",".join(f"{value * factor:.{digits}f}" for value in values)

    ns = EPOCH_NS + row * 10**7
    ms = 86_398_000 + 10 * row  # passes midnight
    return {
        "n": row, "n16": (65400 + row) % 2**16, "s": f"{row * STEP_S:.2f}", "ms": 700 + 10 * row,
        "us": 10**6 + 10**4 * row, "us32": (2**32 - 10**6 + 10**4 * row) % 2**32, "ns": ns,
        "sec": ns // 10**9, "nsec": ns % 10**9, "epoch_ms": ns // 10**6, "fine": 100 * row,
        "clock": f"{ms // 3_600_000 % 24:02}:{ms // 60_000 % 60:02}:{ms % 60_000 / 1000:06.3f}",
        "iso": f"2024-02-29T09:10:{row * STEP_S:06.3f}",
        "mps2": vector(accel), "g": vector(accel, 1 / G), "mg": vector(accel, 1000 / G, 2),
        "counts": vector(accel, 16384 / G, 0), "zyx": vector(accel[::-1]),
        "radps": vector(gyro), "degps": vector(degrees), "gyro_counts": vector(degrees, 131, 0),
        "gyro_zyx": vector(gyro[::-1]), "junk": "0.01,-0.02,0.03",
        **dict(zip(("ax", "ay", "az", "gx", "gy", "gz"), (f"{v:.4f}" for v in accel + degrees))),
    }


FIELDS = [fields(row) for row in range(ROWS)]


def xyz(pattern: str, axes: str = "xyz") -> str:
    return ",".join(pattern.replace("?", axis) for axis in axes)


def big(pattern: str) -> str:
    return xyz(pattern, "XYZ")


def log(header: str, line: str, delimiter: str = ",") -> str:
    lines = [header] * bool(header) + [line.format(**row) for row in FIELDS]
    return "".join(f"{text}\n" for text in lines).replace(",", delimiter)


SOURCES = {
    "x-IMU3": log(f"Timestamp (us),{big('Gyroscope ? (deg/s)')},{big('Accelerometer ? (g)')}",
                  "{us},{degps},{g}"),
    "TUM-VI": log(f"# timestamp[ns],{xyz('w.?')},{xyz('a.?')}", "{ns},{radps},{mps2}", " "),
    "UZH-FPV": log(f"# id,timestamp,{xyz('ang_vel_?')},{xyz('lin_acc_?')}",
                   "{n},{sec}.{nsec:09},{radps},{mps2}", " "),
    "ROS 2": log(f"header.stamp.sec,header.stamp.nanosec,header.frame_id,{xyz('orientation.?')},"
                 f"{xyz('angular_velocity.?')},{xyz('angular_velocity_covariance[?]', '012')},"
                 f"{xyz('linear_acceleration.?')}",
                 "{sec},{nsec},imu,{junk},{radps},{junk},{mps2}"),
    "MAVLink": log(f"time_usec,{xyz('?acc')},{xyz('?gyro')},{xyz('?mag')}",
                   "{us},{mps2},{radps},{junk}"),
    "Blackbox Explorer": log(
        '"Product","Blackbox flight data recorder"\n"rollPID","45,80,40"\n"loopIteration","time",'
        + xyz('"axisP[?]"', "012") + "," + xyz('"gyroADC[?]"', "012") + ","
        + xyz('"accSmooth[?]"', "012"), "{n},{us},{junk},{degps},{counts}"),
    "ArduPilot text": log(
        "FMT, 128, 89, FMT, BBnNZ, Type,Length,Name,Format,Columns\n"
        f"FMT, 130, 30, ACC, QBQfff, TimeUS,I,SampleUS,{big('Acc?')}\n"
        f"FMT, 129, 45, IMU, QBffffff, TimeUS,I,{big('Gyr?')},{big('Acc?')}",
        "IMU, {us}, 0, {radps},{mps2}\nATT, {us}, 0, {junk},{junk}"),
    "Xsens MT": log(f"// Update Rate: 100.0Hz\nPacketCounter,SampleTimeFine,{big('FreeAcc_?')},"
                    f"{big('Acc_?')},{big('Gyr_?')},Roll,Pitch",
                    "{n16},,{junk},{mps2},{radps},17.2,-11.5", "\t"),
    "Xsens ticks": log(f"PacketCounter,SampleTimeFine,{big('Acc_?')},{big('Gyr_?')}",
                       "{n},{fine},{mps2},{radps}"),
    "Xsens DOT": log(f"PacketCounter,SampleTimeFine,{big('Acc_?')},{big('Gyr_?')},",
                     "{n}, {us32}, {mps2}, {degps},"),
    "SensorLog": log("loggingTime(txt),locationTimestamp_since1970(s),"
                     f"accelerometerTimestamp_sinceReboot(s),{big('motionUserAcceleration?(G)')},"
                     f"{big('accelerometerAcceleration?(G)')},{big('gyroRotation?(rad/s)')},"
                     f"{big('motionGravity?(G)')}", "{iso} +0100,5,{s},{junk},{g},{radps},{junk}"),
    "Physics Toolbox": log(f"time,{xyz('gF?')},{xyz('a?')},{xyz('w?')},{xyz('B?')}",
                           "{clock},{g},{junk},{radps},{junk}"),
    "AndroSensor": log(f"{big('ACCELEROMETER ? (m/s²)')},{big('GRAVITY ? (m/s²)')},"
                       f"{big('LINEAR ACCELERATION ? (m/s²)')},{big('GYROSCOPE ? (rad/s)')},"
                       "Time since start in ms ", "{mps2},{junk},{junk},{radps},{ms}", ";"),
    "WitMotion": log(f"time,DeviceName,{big('Acc?(g)')},{big('As?(°/s)')},{big('Angle?(°)')}",
                     "{iso},WT901,{g},{degps},{junk}", "\t"),
    "OpenLog Artemis": log(f"rtcDate,rtcTime,{big('a?')},{big('g?')},{big('m?')},output_Hz,",
                           "01/01/2000,{clock},{mg},{degps},{junk},100,"),
    "Shimmer": log(f"Shimmer_Timestamp_CAL,{big('Shimmer_Accel_LN_?_CAL')},"
                   f"{big('Shimmer_Gyro_?_CAL')}\nms,{xyz('m/(s^2)')},{xyz('deg/s')}",
                   "{ms},{mps2},{degps}", "\t"),
    "SensorTile": log(f"T [ms],{big('Acc? [mg]')},{xyz('Gyro? [dps]')}", "{ms},{mg},{degps}"),
    "raw counts": log("Initializing I2C devices...\nmicros,AcX,AcY,AcZ,Tmp,GyX,GyY,GyZ",
                      "{us32},{counts},25,{gyro_counts}"),
    "own angles": log(f"millis,{xyz('a?')},{xyz('g?')},roll,pitch,dt",
                      "{ms},{g},{degps},17.2,-11.5,10"),
    "labels": log("MPU6050 Found!", "t:{ms},aX = {ax} | aY = {ay} | aZ = {az},gx:{gx},gy:{gy},"
                  "gz:{gz}"),
    "local dates": log(f"Timestamp,{big('Accelerometer ?')},{xyz('Gyroscope_?_DegPerS')}",
                       "01.02.2024 {clock},{g},{degps}"),
    "run together": log(f"TIMEMS,{big('ACC?')},{big('GYRO?')}", "{ms},{g},{degps}"),
    "units after spaces": log(f"t (s),{xyz('a? (m/s²)')},{xyz('ω? (rad/s)')}",
                              "{s},{mps2},{radps}", " "),
}

PLAIN = f"time_s,{xyz('a?_mps2')},{xyz('g?_radps')}"
BARE = f"t,{xyz('a?')},{xyz('g?')}"


class SourceTest(TiltTest):
    def assert_follows(self, content: str, *options: object, warning: str = "") -> str:
        columns, said = self.tilt(content, *options)
        self.assertEqual(len(columns["roll_rad"]), ROWS)
        for row in range(50, ROWS):
            estimate = columns["roll_rad"][row], columns["pitch_rad"][row]
            self.assertLess(math.dist(estimate, angles_at(row * STEP_S)), 0.01, (row, said))
        if warning:
            self.assertIn(warning, said)
        else:
            self.assertNotIn("warning", said)
        return said


class Names(SourceTest):
    def test_each_source_gives_the_motion(self) -> None:
        for name, content in SOURCES.items():
            with self.subTest(name):
                self.assert_follows(content)

    def test_nanoseconds_keep_their_digits(self) -> None:
        for name in "ROS 2", "TUM-VI", "UZH-FPV":
            self.tilt(SOURCES[name])
            last = (self.folder / "out.csv").read_text().splitlines()[-1].split(",")[0]
            self.assertEqual(Decimal(last) * 10**9, FIELDS[-1]["ns"])

    def test_a_telemetry_line_is_no_header_even_if_it_is_torn(self) -> None:
        line = ("active: 0.0, changes: 0.0, | AX1: 0.0, AY1: 0.0, AZ1: 1.0, | AX2: 0.0, AY2: 0.0, "
                "AZ2: 0.0, | roll: 0.0, pitch: 0.0, | j: 0.0, k: 0.0, time: {s}, dt: 0.002, "
                "format: 1")
        for cut, rows in ((0, ROWS), (40, ROWS - 1)):
            self.assertEqual(self.call_json("tilt", self.save(log("", line)[cut:]))["rows"], rows)

    def test_of_interleaved_sensors_the_first_is_read(self) -> None:
        self.assert_follows(log(f"TimeUS,I,{big('Gyr?')},{big('Acc?')}",
                                "{us},0,{radps},{mps2}\n{us},1,{junk},{zyx}"),
                            warning="left out 600 rows")
        self.assert_follows(log(f"SensorId,TimeStamp (s),{big('Gyro?')},{big('Acc?')}",
                                "1,{s},{degps},{g}\n2,{s},{junk},{zyx}"),
                            warning="left out 600 rows")

    def test_sensors_may_take_turns_in_the_rows(self) -> None:
        columns, said = self.tilt(log(BARE, "{s},{mps2},,,\n{s},,,,{radps}"))
        self.assertIn("assumed gyro:radps", said)
        self.assertNotIn("times as far", said)
        self.assertAlmostEqual(columns["roll_rad"][-1], angles_at(5.99)[0], delta=0.01)

    def test_of_two_sensors_the_first_is_read_unless_columns_say_otherwise(self) -> None:
        header = f"time_s,{xyz('left_acc_?')},{xyz('right_acc_?')},{xyz('gyro_?')}"
        self.assertIn("assumed the one of 'left_acc_x'",
                      self.assert_follows(log(header, "{s},{mps2},{zyx},{radps}")))
        self.assert_follows(log(header, "{s},{zyx},{mps2},{radps}"),
                            "--columns", "accel=right_acc_x")

    def test_a_log_in_the_projects_names_opens_beside_rates_that_nothing_explains(self) -> None:
        text = f"time_s,{xyz('a?_mps2')},{xyz('gyro_?')}\n0,0,0,9.8,3,4,5\n0.01,0,0,9.8,4,4,5\n"
        self.assertIn("left out, since 'gyro_x' has no unit", self.tilt(text)[1])


class Questions(SourceTest):
    def test_without_a_time_it_asks_for_the_rate(self) -> None:
        for content in (log(f"{xyz('a?')},{xyz('g?')}", "{counts},{gyro_counts}"),
                        log("12:00:00.000 -> ax,ay,az,gx,gy,gz", "{clock} -> {g},{degps}"),
                        log("", "ax:{ax} ay:{ay} az:{az} gx:{gx} gy:{gy} gz:{gz}")):
            self.assertRegex(self.refusal(content), "no time column.*--rate HZ")
            self.assert_follows(content, "--rate", 100)

    def test_a_counter_with_a_rate_shows_lost_rows_unless_it_does_not_count(self) -> None:
        header = f"counter,{xyz('a?')},{xyz('g?')}"
        lines = log(header, "{n16},{g},{degps}").splitlines(keepends=True)
        columns, warnings = self.tilt("".join(lines[:300] + lines[320:]), "--rate", 100)
        self.assertAlmostEqual(columns["time_s"][-1] - columns["time_s"][0], 5.99)
        self.assertIn("jumps 1 time", warnings)
        self.assert_follows(log(header, "7,{g},{degps}"), "--rate", 100)

    def test_a_row_number_is_not_taken_for_many_sensors(self) -> None:
        content = log(f"t,i,{xyz('a?')},{xyz('g?')}", "{s},{n},{g},{degps}")
        self.assertIn("give --columns time=", self.refusal(content))
        self.assert_follows(content, "--columns", "time=1")

    def test_a_wrong_rate_or_unit_shows_against_the_accelerometer(self) -> None:
        content = log(PLAIN, "{s},{mps2},{radps}")
        for options, times in ((["--rate", "200"], "2"), (["--columns", "gyro:degps"], "57"),
                               (["--columns", "-gyro"], "-(1|0.99)")):
            self.assertRegex(self.tilt(content, *options)[1], f"turns {times}[.0-9]* times as far")

    def test_what_the_data_do_not_decide_is_asked(self) -> None:
        draw = random.Random(1).randint
        still = "".join(f"{row / 100},0,0,16384,{draw(-300, -280)},40,9\n" for row in range(300))
        self.assertIn("give --columns gyro:radps", self.refusal(f"{BARE}\n{still}"))
        self.assertIn("accel:4/g", self.refusal("t,ax,ay,az\n0,0,0,4\n0.01,0,0,4\n"))
        self.assertIn("time:ms", self.refusal("t,ax,ay,az\n0,0,0,1\n500,0,0,1\n1000,0,0,1\n"))

    def test_the_search_for_a_header_gives_up_early_among_wide_lines(self) -> None:
        prose = ("lorem ipsum, " * 1000 + "\n") * 100
        self.assertIn("not a log", self.refusal(prose + log(PLAIN, "{s},{mps2},{radps}")))

    def test_unknown_names_are_listed(self) -> None:
        content = log("Zeit,b1,b2,b3,d1,d2,\x1bd3", "{ms},{g},{degps}")
        self.assertRegex(self.refusal(content), r"1 'Zeit', 2 'b1'.*7 '\?d3'.*--columns time=1")
        self.assert_follows(content, "--columns", "time=zeit:ms,accel=b1:g,gyro=5:deg/s")

    def test_a_column_without_a_name_is_called_by_its_number(self) -> None:
        self.assertIn("'column 5' has no unit; assumed gyro:degps", self.assert_follows(
            log("", "{s},{mps2},{degps}"), "--columns", "time,ax,ay,az,gx,gy,gz"))

    def test_columns_give_order_signs_and_counts(self) -> None:
        self.assert_follows(log("", "x,{gyro_counts},{ms},{zyx}", ";").replace(".", ","),
                            "--columns", "-,gx:131/degps,gy,gz,time:ms,az_mps2,ay,ax")
        flipped = re.sub(r"(?m)^([\d.]+),", r"\1,-", log(PLAIN, "{s},{az},{ay},{ax},{radps}"))
        self.assert_follows(flipped, "--columns", "ax=4,ay=3,-az=2")

    def test_bad_columns_are_refused_with_the_cause(self) -> None:
        path = self.save(log(PLAIN, "{s},{mps2},{radps}"))
        for columns, status, words in (
                ("speed", 2, "is not time"), ("gyro:g", 2, "no unit that fits"),
                ("accel:0/g", 2, "no unit that fits"), ("ax=0", 2, "count from 1"),
                ("ax,ax", 2, "twice"), ("time,ax=2,ay", 2, "in order"), (",", 2, "no column"),
                ("accel=acc", 1, "no column is named 'acc'"), ("gyro=6", 1, "is not there"),
                ("accel=2,gyro=4", 1, "twice")):
            with self.subTest(columns):
                self.assertIn(words,
                              self.call("tilt", path, "--columns", columns, status=status).stderr)


class TwoFiles(SourceTest):
    def other(self, name: str, content: str) -> object:
        path = self.folder / name
        path.write_text(content)
        return path

    def test_a_slower_accelerometer_is_interpolated_and_a_files_name_tells_its_sensor(self) -> None:
        lines = log("time,seconds_elapsed,z,y,x", "{ns},{s},{zyx}").splitlines(keepends=True)
        accel = self.other("TotalAcceleration.csv", "".join(lines[:1] + lines[1::3]))
        gyro = log(f"epoch (ms),time (01:00),{xyz('?-axis (deg/s)')}", "{epoch_ms},{iso},{degps}")
        self.assertIn("no time in common", self.refusal(gyro, accel))
        accel = self.other("TotalAcceleration.csv",
                           "".join(lines[:1] + lines[1::3]).replace("seconds_elapsed", "other"))
        self.assert_follows(gyro, accel)

    def test_each_file_may_have_its_own_columns(self) -> None:
        gyro = self.other("b.csv", log("", "{us},{gyro_zyx}"))
        self.assert_follows(log("", "{g},{us}"), gyro, "--columns", "ax,ay,az,time",
                            "--columns", "time,gz,gy,gx")

    def test_two_whole_logs_are_refused_and_neither_is_overwritten(self) -> None:
        content = log(PLAIN, "{s},{mps2},{radps}")
        self.assertIn("one must hold only", self.refusal(content, self.other("b.csv", content)))
        gyro = self.other("gyro.csv", log("t,x,y,z", "{s},{radps}"))
        self.assertIn("overwrite",
                      self.refusal(log("t,ax,ay,az", "{s},{g}"), gyro, "--out", gyro))


class Stamps(SourceTest):
    def stamped(self, stamp: Callable[[int], float], rows: range = range(ROWS)) -> str:
        return PLAIN + "".join(f"\n{stamp(row):.5f},{FIELDS[row]['mps2']},{FIELDS[row]['radps']}"
                               for row in rows) + "\n"

    def test_flawed_stamps_do_not_move_the_angles(self) -> None:
        draw = random.Random(2)
        arrivals: list[float] = []
        while len(arrivals) < ROWS:
            size = draw.randint(1, 9)
            arrivals += [(len(arrivals) + size) * STEP_S + 1e-4 * i for i in range(size)]
        flaws: dict[str, tuple[Callable[[int], float], str]] = {
            "whole seconds": (lambda row: (row + 30) // 100, "bursts"),
            "uneven bursts": (arrivals.__getitem__, "bursts"),
            "stuck for a while": (lambda row: (200 if 200 < row < 240 else row) / 100, "still"),
            "stuck at the end": (lambda row: min(row, 400) / 100, "still"),
            "swapped": (lambda row: (row ^ (row // 2 == 150)) / 100, "steps back"),
            "set back": (lambda row: row / 100 - 0.1 * (row > 300), "steps back"),
            "one wild stamp": (lambda row: 9999 if row == 300 else row / 100, "steps back"),
            "set ahead": (lambda row: row / 100 + 3600 * (row > 300), "jumps"),
        }
        for name, (stamp, warning) in flaws.items():
            with self.subTest(name):
                self.assert_follows(self.stamped(stamp), warning=warning)

    def test_lost_rows_are_not_taken_for_a_jump_of_the_clock(self) -> None:
        lines = self.stamped(lambda row: row / 100).splitlines(keepends=True)
        columns, warnings = self.tilt("".join(lines[:320] + lines[390:]))
        self.assertIn("jumps 1 time", warnings)
        self.assertAlmostEqual(columns["roll_rad"][330], angles_at(columns["time_s"][330])[0],
                               delta=0.01)

    def test_a_round_peak_at_a_usual_range_is_not_clipping(self) -> None:
        def turning(limit: float) -> str:
            rates = (min(limit, math.radians(250) * math.sin(row / 50)) for row in range(ROWS))
            return PLAIN + "".join(f"\n{row / 100},0,0,9.81,{row % 3}e-3,0,{rate:.4f}"
                                   for row, rate in enumerate(rates))

        self.assertEqual(self.tilt(turning(9))[1], "")
        self.assertIn("gyro clips", self.tilt(turning(3))[1])

    def test_an_accelerometer_that_clips_is_counted(self) -> None:
        rows = (f"\n{row / 100},{row % 2}e-2,0,{19.62 if 100 <= row < 104 else 9.81},0,0,0"
                for row in range(ROWS))
        self.assertEqual(
            self.call_json("tilt", self.save(PLAIN + "".join(rows)))["accel_clipped_rows"], 4)


if __name__ == "__main__":
    unittest.main()
