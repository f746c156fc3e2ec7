"""`unicycle monitor`: its link, its recording and its server."""

import json
import os
import socket
import termios
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from math import isnan
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from harness import BUILD, NUCLEO, SOURCE, ProgramTest, read_columns, run
from monitoring import Background, FakeRobot, Monitor, ScriptedRobot, simulator, telemetry, wait_for

RAW_LINE = (b"time_s: 3, armed: 1, roll_rad: 0.03, pitch_rad: 0, reaction_duty: 0.5, "
            b"rolling_duty: 0, reaction_encoder: 65535, rolling_encoder: 7, log_format: 1\r\n")


class WithFakeRobot(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.recording = self.folder / "run.csv"
        self.robot = FakeRobot(self)
        self.monitor = Monitor(self, self.robot.address, "--record", self.recording)
        self.link = self.robot.accept()
        wait_for(lambda: self.monitor.state()["connected"], "the link")

    def send(self, data: bytes, rows: int) -> None:
        self.link.sendall(data)
        self.monitor.wait_for_rows(rows)


class Recording(WithFakeRobot):
    def test_a_crash_loses_no_row_and_values_are_in_si(self) -> None:
        self.send(telemetry(1, 0.01) + telemetry(2, -0.02), 2)
        self.monitor.kill()
        columns = read_columns(self.recording)
        self.assertEqual(columns["time_s"], [1, 2])
        self.assertEqual(columns["roll_rad"], [0.01, -0.02])
        self.assertEqual(columns["imu1_az_mps2"], [9.81, 9.81])

    def test_padding_replies_and_torn_lines_give_no_rows(self) -> None:
        self.send(telemetry(0)[90:] + telemetry(1).ljust(600, b"\0") + b"ok\r\n" + telemetry(2), 2)
        status, output = self.monitor.interrupt()
        self.assertEqual(status, 0)
        self.assertIn("2 rows, 1 lines skipped", output)
        self.assertEqual(read_columns(self.recording)["time_s"], [1, 2])

    def test_later_fields_widen_the_table_and_it_reads_back(self) -> None:
        self.send(telemetry(1) + telemetry(2, more=", volts: 7.4") + RAW_LINE + telemetry(4), 4)
        columns = read_columns(self.recording)
        self.assertEqual(columns["roll_rad"], [0.01, 0.01, 0.03, 0.01])
        for name, row, value in ("volts", 1, 7.4), ("reaction_encoder", 2, 65535):
            self.assertEqual([(i, x) for i, x in enumerate(columns[name]) if not isnan(x)],
                             [(row, value)])
        summary = self.call_json("report", self.recording, "--out", self.folder / "run.html")
        self.assertEqual((summary["rows"], summary["skipped_rows"]), (4, 0))

    def test_a_name_cannot_become_a_formula_or_split_a_cell(self) -> None:
        self.send(telemetry(1, more=', =A1: 1, +b: 2, -c: 3, @d: 4, e;=f: 5, "g": 6'), 1)
        self.assertEqual(list(read_columns(self.recording))[-6:],
                         ["'=A1", "'+b", "'-c", "'@d", "e_=f", '"g"'])

    def test_names_beyond_the_limit_are_left_out_aloud(self) -> None:
        self.send(telemetry(1, more="".join(f", own{i}: {i}" for i in range(70))), 1)
        self.assertIn("fields were left out", self.monitor.interrupt()[1])
        self.assertEqual(sum(name.startswith("own") for name in read_columns(self.recording)), 64)

    def test_a_failed_recording_is_told_and_keeps_its_rows_while_the_page_goes_on(self) -> None:
        self.send(telemetry(1), 1)
        moved = self.recording.rename(self.folder / "moved.csv")
        self.recording.mkdir()
        self.send(telemetry(2, more=", volts: 7.4") + telemetry(3), 3)
        self.assertEqual(self.monitor.state()["recording"], "failed")
        self.assertEqual(self.monitor.interrupt()[0], 1)
        self.assertEqual(read_columns(moved)["time_s"], [1])

    def test_a_recording_is_never_taken_over(self) -> None:
        again = "monitor", self.robot.address, "--record", self.recording
        self.assertIn("another program", self.call(*again, status=1).stderr)
        self.send(telemetry(1), 1)
        self.assertIn("already exists", self.call(*again, status=1).stderr)
        self.assertEqual(read_columns(self.recording)["time_s"], [1])


class Link(WithFakeRobot):
    def test_it_reconnects_and_does_not_join_the_torn_line_to_the_next(self) -> None:
        self.send(telemetry(1) + telemetry(2)[:100], 1)
        self.link.close()
        self.link = self.robot.accept()
        self.send(telemetry(3)[100:] + telemetry(4), 2)
        self.assertEqual(read_columns(self.recording)["time_s"], [1, 4])

    def test_an_endless_line_is_skipped_and_only_the_latest_rows_are_kept(self) -> None:
        self.send(b"x" * 5_000_000 + b"\n" + b"".join(map(telemetry, range(3000))), 3000)
        state = self.monitor.state(first_row=0)
        self.assertEqual(state["skipped_lines"], 1)
        self.assertEqual([row["time_s"] for row in state["samples"]], list(range(1976, 3000)))

    def test_a_quiet_robot_is_asked_for_its_status(self) -> None:
        self.assertIn(b"status\n", self.link.recv(100))
        self.link.sendall(b"# armed 0\r\n# blockers run switch is off\r\nok\r\n")
        wait_for(lambda: self.monitor.state()["status"]["blockers"] == "run switch is off", "it")


class Stop(WithFakeRobot):
    def answer_stop(self, answer: bytes) -> bool:
        with ThreadPoolExecutor() as pool, self.link.makefile("rb") as commands:
            result = pool.submit(self.monitor.stop_robot)
            self.assertIn(b"stop\n", commands)
            self.link.sendall(answer)
            return bool(result.result()["confirmed"])

    def test_ok_from_a_robot_that_stays_armed_is_no_confirmation(self) -> None:
        self.assertFalse(self.answer_stop(b"ok\r\n" + telemetry(1, armed=1)))

    def test_a_disarmed_row_without_an_answer_is_no_confirmation(self) -> None:
        self.assertFalse(self.answer_stop(telemetry(1, armed=0)))

    def test_it_is_confirmed_without_telemetry_too(self) -> None:
        self.assertTrue(self.answer_stop(b"ok\r\n# armed 0\r\nok\r\n"))

    def test_without_a_link_it_is_not_sent(self) -> None:
        self.link.close()  # the listener stays, so that the port remains this test's own
        self.robot.listener.shutdown(socket.SHUT_RDWR)
        wait_for(lambda: "refused" in self.monitor.state()["trouble"], "the link to go down")
        self.assertIn("Not sent", self.monitor.stop_robot()["message"])


class Commands(ProgramTest):
    def test_a_reply_goes_to_its_own_command_and_is_no_status(self) -> None:
        monitor = ScriptedRobot(self, get="# armed 7\n# learn 1\nok\n", save="error: no\n").monitor
        wait_for(lambda: monitor.state()["status"]["armed"] == "1", "the status")
        reply = monitor.command("get")
        self.assertEqual((reply["lines"], reply["answer"]), (["armed 7", "learn 1"], "ok"))
        self.assertEqual(monitor.command("save")["answer"], "error: no")
        self.assertEqual(monitor.state()["status"]["armed"], "1")

    def test_only_one_whole_line_reaches_the_robot_and_no_order_does(self) -> None:
        robot = ScriptedRobot(self)
        for line, cause in [("", "1 to 55"), ("  ", "1 to 55"), ("x" * 56, "1 to 55"),
                            ("get\nsave", "one line"), ("gét", "ASCII"), ("@press", "simulator")]:
            self.assertIn(cause, robot.monitor.command(line)["answer"])
        for query in "", "mps=fast", "mps=nan", "mps=1e9", "mps=0.1&degps=inf":
            self.assertEqual(robot.monitor.request("POST", f"/drive?{query}")[0], 400)
        self.assertEqual(robot.monitor.request("GET", "/reply?number=9"), (200, b"null"))
        self.assertEqual(robot.monitor.command("x" * 55)["answer"], "ok")
        self.assertEqual(set(robot.heard) - {"status"}, {"x" * 55})

    def test_an_endless_reply_is_cut_and_keeps_its_last_line(self) -> None:
        robot = ScriptedRobot(self, help="# 123456789\n" * 5000 + "error: enough\n")
        reply = robot.monitor.command("help")
        self.assertEqual((len(reply["lines"]), reply["answer"]), (4096 // 10, "error: enough"))

    def test_nothing_but_a_stop_queues_behind_a_procedure(self) -> None:
        robot = ScriptedRobot(self, selftest="# step upright: hold it\n",
                              stop="error: stopped\nok\n")
        robot.monitor.command("selftest")
        self.assertIn("busy", robot.monitor.command("speed 1")["answer"])
        self.assertIn("error", robot.monitor.drive("mps=1"))
        self.assertEqual(robot.monitor.command("stop")["answer"], "ok")
        self.assertEqual(robot.monitor.state()["procedure"]["answer"], "error: stopped")
        self.assertEqual(robot.heard[robot.heard.index("selftest") + 1], "stop")

    def test_a_reboot_ends_a_procedure(self) -> None:
        robot = ScriptedRobot(self, selftest="# step upright: hold it\n")
        robot.monitor.command("selftest")
        robot.link.sendall(telemetry(50) + telemetry(0.1))
        robot.monitor.wait_for_rows(2)
        self.assertIn("restarted", robot.monitor.state()["procedure"]["answer"])


class Driving(ProgramTest):
    def test_a_page_that_falls_silent_halts_the_robot_within_a_second(self) -> None:
        robot = ScriptedRobot(self)
        self.assertEqual(robot.monitor.drive("mps=0.25&degps=-10"), "ok")
        sent_s = time.monotonic()
        robot.wait_for_motion("drive 0 0")
        self.assertLess(time.monotonic() - sent_s, 1.0)
        self.assertEqual(robot.motions(), ["drive 0.250 -10.0", "drive 0 0"])

    def test_a_monitor_that_ends_halts_the_robot(self) -> None:
        robot = ScriptedRobot(self)
        robot.monitor.drive("mps=0.25")
        robot.monitor.interrupt()
        robot.wait_for_motion("speed 0")

    def test_commands_do_not_pile_up_on_a_link_that_lags_but_a_halt_goes_out(self) -> None:
        robot = ScriptedRobot(self, speed="")
        answers = [robot.monitor.drive("mps=0.1") for _ in range(6)]
        self.assertEqual(answers.count("ok"), 3)
        self.assertEqual(robot.monitor.drive("mps=0"), "ok")
        robot.wait_for_motion("speed 0")


class WithSimulator(ProgramTest):
    def test_only_a_post_from_its_own_page_stops_the_robot(self) -> None:
        monitor = Monitor(self, simulator(self).address)
        wait_for(lambda: monitor.state()["status"]["armed"] == "1", "the robot to arm")
        for headers in [{"Host": f"robot.example:{monitor.port}"}, {"Host": "127.0.0.1:1"},
                        {"Origin": "http://robot.example"}, {"Origin": "null"},
                        {"Origin": f"http://{monitor.address}.example"}]:
            for method, path in [("GET", "/"), ("GET", "/state"), ("POST", "/stop"),
                                 ("POST", "/command?line=stop"), ("GET", "/reply?number=1"),
                                 ("POST", "/drive?mps=0.1")]:
                self.assertEqual(monitor.request(method, path, **headers)[0], 403, headers)
        for path in "/stop", "/command?line=stop", "/drive?mps=0.1":
            self.assertEqual(monitor.request("GET", path)[0], 405)
        self.assertEqual(monitor.request("GET", "/", Host=f"localhost:{monitor.port}")[0], 200)
        monitor.wait_for_rows(monitor.state()["rows"] + 2)
        self.assertEqual(monitor.state()["status"]["last_disarm"], "none")

        self.assertTrue(monitor.stop_robot()["confirmed"])
        wait_for(lambda: monitor.state()["status"]["last_disarm"] == "stop command", "the reason")

    def test_a_raw_recording_replays_through_tilt(self) -> None:
        recording = self.folder / "raw.csv"
        monitor = Monitor(self, simulator(self).address, "--raw", "--record", recording)
        monitor.wait_for_rows(100)
        self.assertEqual(monitor.interrupt()[0], 0)
        self.assertIn("imu2_gz_radps", read_columns(recording))
        self.assertGreaterEqual(self.call_json("tilt", recording)["rows"], 100)


class Live(ProgramTest):
    script = SOURCE / "tools" / "live.sh"

    def test_it_starts_a_robot_that_takes_orders_and_ctrl_c_ends_both(self) -> None:
        live = Background(self, BUILD / "unicycle", NUCLEO, program=self.script)
        self.addCleanup(live.process.wait)
        self.addCleanup(live.process.terminate)  # a kill would leave its two children running
        fetch = build_opener(ProxyHandler({})).open
        wait_for(lambda: b"person_hand" in fetch(f"http://{live.address}/state").read(), "orders")
        robot = json.load(fetch(f"http://{live.address}/state"))["address"]
        self.assertEqual(live.interrupt()[0], 0)
        for address in live.address, robot:
            with self.assertRaises(ConnectionRefusedError):
                socket.create_connection(("127.0.0.1", int(address.split(":")[1])))

    def test_it_passes_on_the_simulators_error(self) -> None:
        with self.assertRaisesRegex(AssertionError, "error: .*absent.ini"):
            run(self.script, BUILD / "unicycle", self.folder / "absent.ini")


class Addresses(ProgramTest):
    def plug_in(self, device: Path) -> int:
        robot_end, monitor_end = os.openpty()
        device.unlink(missing_ok=True)
        device.symlink_to(os.ttyname(monitor_end))
        self.addCleanup(os.close, monitor_end)
        return robot_end

    def test_a_serial_device_works_both_ways_and_can_be_plugged_in_again(self) -> None:
        device = self.folder / "tty"
        first = self.plug_in(device)
        monitor = Monitor(self, device, "--baud", 115200)
        wait_for(lambda: monitor.state()["connected"], "the device")
        self.assertEqual(termios.tcgetattr(first)[4], termios.B115200)
        os.write(first, telemetry(1))
        monitor.wait_for_rows(1)

        second = self.plug_in(device)
        os.close(first)
        with open(second, "r+b", buffering=0) as robot:
            self.assertIn(b"status\n", robot)
            robot.write(telemetry(2))
            monitor.wait_for_rows(2)

    def test_there_is_no_default_address(self) -> None:
        self.call("monitor", status=2)
        for address in "robot", "127.0.0.1:", "127.0.0.1:65536", ":10000":
            self.assertIn("is neither", self.call("monitor", address, status=2).stderr)

    def test_a_wrong_device_is_an_error_and_leaves_no_recording(self) -> None:
        (self.folder / "log.txt").write_bytes(telemetry(1))
        for name, cause in ("absent", "No such file"), ("log.txt", "not a serial device"):
            result = self.call("monitor", self.folder / name, "--record", self.folder / "out.csv",
                               status=1)
            self.assertIn(cause, result.stderr)
            self.assertEqual(result.stdout, "")
        self.assertEqual(os.listdir(self.folder), ["log.txt"])


if __name__ == "__main__":
    unittest.main()
