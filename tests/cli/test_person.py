"""`--person link`: the client of a simulated robot's link plays the person beside it."""

import socket
import time
import unittest

from harness import NUCLEO, PATIENCE_S, ProgramTest
from monitoring import simulator, wait_for


class Orders(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.robot = simulator(self, "--person", "link", "--learn", "off")
        self.link = self.enterContext(
            socket.create_connection(("127.0.0.1", self.robot.port), PATIENCE_S))
        self.lines = self.enterContext(self.link.makefile("r"))
        self.assertEqual(self.read_until("# person_hand"), "holding")
        self.link.sendall(b"stream off\n")
        self.read_until("ok")

    def read_until(self, start: str) -> str:
        return next(line for line in self.lines if line.startswith(start))[len(start):].strip()

    def order(self, words: str) -> str:
        self.link.sendall(f"@{words}\n".encode())
        return self.read_until("# person_answer")

    def fact(self, name: str) -> str:
        self.link.sendall(b"status\n")
        value = self.read_until(f"# {name} ")
        self.read_until("ok")
        return value

    def wait_for_fact(self, name: str, value: str) -> None:
        wait_for(lambda: self.fact(name) == value, f"{name} {value}")

    def test_the_robot_arms_only_when_told_and_lies_where_it_falls(self) -> None:
        self.wait_for_fact("blockers", "run switch is off")
        self.assertEqual(self.order("switch on"), "ok")
        self.wait_for_fact("blockers", "none")
        self.assertEqual(self.fact("armed"), "0")
        self.order("press")
        self.assertEqual(self.read_until("# person_hand"), "off")
        self.assertEqual(self.fact("armed"), "1")
        self.assertIn("is armed", self.order("start"))

        self.order("push 2,0")
        self.wait_for_fact("last_disarm", "fall")
        time.sleep(1)  # in which the usual person would have stood it up
        self.assertGreater(float(self.fact("angles_rad").split()[0]), 0.8)
        self.order("start")
        self.wait_for_fact("armed", "1")
        self.order("switch off")
        self.wait_for_fact("last_disarm", "run switch")

    def test_it_is_held_in_a_pose_until_it_is_released(self) -> None:
        self.wait_for_fact("blockers", "run switch is off")
        self.order("lift -0.5,0")
        wait_for(lambda: abs(float(self.fact("angles_rad").split()[0]) + 0.5) < 0.03, "the pose")
        self.order("release")
        wait_for(lambda: float(self.fact("angles_rad").split()[0]) < -0.9, "the fall")

    def test_a_bad_order_is_explained_and_never_reaches_the_robot(self) -> None:
        for words, cause in [("dance", "the orders are"), ("pressure", "the orders are"),
                             ("hold 9,0", "not within"), ("hold nan,0", "nan"),
                             ("push 1,1", "let go"), ("turn rolling", "lift the robot"),
                             ("fault gremlins", "gremlins"), ("x" * 500, "at most 80")]:
            self.assertIn(cause, self.order(words))
        self.link.sendall(b"get learn@press\n")
        self.assertEqual(self.read_until("error:"), "unknown name; try get")


class Options(ProgramTest):
    def test_orders_need_a_link(self) -> None:
        self.assertIn("needs --listen",
                      self.call("sim", NUCLEO, "--person", "link", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
