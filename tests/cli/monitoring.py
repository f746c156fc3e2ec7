"""Runs `unicycle monitor` in the background, against a simulator or a stand-in for the robot."""

import http.client
import json
import re
import signal
import socket
import subprocess
import time
import unittest
from collections.abc import Callable
from typing import Any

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
    """A command of `unicycle` that runs until the test ends, and first prints its port."""

    def __init__(self, test: unittest.TestCase, *args: object) -> None:
        self.process = subprocess.Popen([str(BUILD / "unicycle"), *map(str, args)], text=True,
                                        stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        test.addCleanup(self.kill)
        assert self.process.stdout
        first_line = self.process.stdout.readline()
        found = re.search(r"127\.0\.0\.1:(\d+)", first_line)
        assert found, first_line
        self.address = found[0]
        self.port = int(found[1])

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
