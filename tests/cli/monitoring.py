"""Runs `unicycle monitor` in the background, against a simulator or a stand-in for the robot."""

import http.client
import json
import os
import re
import signal
import socket
import subprocess
import threading
import time
import unittest
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote

from harness import BUILD, NUCLEO, PATIENCE_S


def wait_for(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.02)


def telemetry(time_s: float, roll: float = 0.01, armed: int = 1, more: str = "") -> bytes:
    """A line as the original firmware sends it, with `more` fields at its end."""
    covariance = ", ".join(f"P{i}: 0.80" for i in range(12))
    return (f"active: {armed}.0, changes: 0.42, | AX1: 0.00, AY1: 0.00, AZ1: 1.00, | AX2: 0.00, "
            f"AY2: 0.00, AZ2: 1.00, | roll: {roll}, pitch: 0.02, yaw: 0.00, | encT: 2.98, "
            f"encB: 1.09, | j: 12.0, k: 8.0, | {covariance}, time: {time_s}, dt: 0.005000{more}\r\n"
            ).encode()


class Background:
    """A program that runs until the test ends, and first prints its port."""

    def __init__(self, test: unittest.TestCase, *args: object,
                 program: str | Path = "unicycle") -> None:
        self.process = subprocess.Popen([str(BUILD / program), *map(str, args)], text=True,
                                        stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        test.addCleanup(self.kill)
        assert self.process.stdout
        first_line = self.process.stdout.readline()
        found = re.search(r"127\.0\.0\.1:(\d+)", first_line)
        assert found, first_line
        self.address = found[0]
        self.port = int(found[1])

    def discard_output(self) -> None:
        """For a program that prints so much that a full pipe would halt it."""
        assert self.process.stdout
        pipe = os.fdopen(os.dup(self.process.stdout.fileno()), "rb")

        def drain() -> None:
            with pipe:
                pipe.read()

        threading.Thread(target=drain, daemon=True).start()

    def kill(self) -> None:
        with self.process:
            self.process.kill()

    def interrupt(self) -> tuple[int, str]:
        """Presses Ctrl-C, and returns the exit status and the rest of the output."""
        self.process.send_signal(signal.SIGINT)
        output = self.process.communicate(timeout=PATIENCE_S)[0]
        return self.process.returncode, output


def simulator(test: unittest.TestCase, *options: object) -> Background:
    return Background(test, "sim", NUCLEO, "--seconds", 600, "--listen", 0, *options)


class Monitor(Background):
    def __init__(self, test: unittest.TestCase, *args: object) -> None:
        super().__init__(test, "monitor", *args)
        self.url = f"http://{self.address}/"

    def request(self, method: str, path: str, **headers: str) -> tuple[int, bytes]:
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_S)
        try:
            connection.request(method, path, headers=headers)
            response = connection.getresponse()
            return response.status, response.read()
        finally:
            connection.close()

    def state(self, first_row: int = 10**9) -> Any:
        return json.loads(self.request("GET", f"/state?from={first_row}")[1])

    def stop_robot(self) -> Any:
        return json.loads(self.request("POST", "/stop")[1])

    def command(self, line: str) -> Any:
        """Its reply, once that is whole or a procedure has begun."""
        reply = json.loads(self.request("POST", f"/command?line={quote(line)}")[1])
        while not reply["answer"] and not any(each.startswith("step ") for each in reply["lines"]):
            reply = json.loads(self.request("GET", f"/reply?number={reply['number']}")[1])
        return reply

    def drive(self, query: str) -> str:
        return str(json.loads(self.request("POST", f"/drive?{query}")[1])["answer"])

    def wait_for_rows(self, count: int) -> None:
        wait_for(lambda: self.state()["rows"] >= count, f"{count} rows")


class FakeRobot:
    """A loopback server that sends what the test tells it to, and obeys nothing."""

    def __init__(self, test: unittest.TestCase) -> None:
        self.test = test
        self.listener = test.enterContext(socket.create_server(("127.0.0.1", 0)))
        self.listener.settimeout(PATIENCE_S)
        self.address = f"127.0.0.1:{self.listener.getsockname()[1]}"

    def accept(self) -> socket.socket:
        link = self.test.enterContext(self.listener.accept()[0])
        link.settimeout(PATIENCE_S)
        return link


class ScriptedRobot(FakeRobot):
    """Sends no telemetry, and answers each command from `replies`, or else with "ok"."""

    def __init__(self, test: unittest.TestCase, **replies: str) -> None:
        super().__init__(test)
        self.replies = {"status": "# armed 1\n# blockers none\nok\n", **replies}
        self.heard: list[str] = []
        self.monitor = Monitor(test, self.address)
        self.link = self.accept()
        threading.Thread(target=self.answer, daemon=True).start()
        wait_for(lambda: self.monitor.state()["connected"], "the link")

    def answer(self) -> None:
        with suppress(OSError), self.link.makefile("r") as lines:
            for line in filter(None, map(str.strip, lines)):
                self.heard.append(line)
                self.link.sendall(self.replies.get(line.split()[0], "ok\n").encode())

    def motions(self) -> list[str]:
        return [line for line in self.heard if line.split()[0] in ("drive", "speed", "turn")]

    def wait_for_motion(self, line: str) -> None:
        wait_for(lambda: self.motions()[-1:] == [line], f"'{line}'")
