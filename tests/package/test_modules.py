"""A program that uses one maths module links only what that module needs."""

import re
import unittest

from harness import BUILD, run
from outside import OutsideTest

NEEDS: dict[str, set[str]] = {
    "fusion": set(),
    "tilt": set(),
    "euler": set(),
    "rls": set(),
    "rls_update": {"rls", "rls_compensated"},
    "controllability": {"hessenberg", "matrix"},
    "linear": {"hessenberg", "matrix"},
    "lqr": {"matrix"},
    "qlearn": {"critic", "critic_temporal", "matrix", "rls", "rls_update", "rls_compensated"},
    "model": {"hessenberg", "linear", "lqr", "matrix"},
}


class Modules(OutsideTest):
    def linked_with(self, module: str) -> set[str]:
        archive = BUILD / "src/libunicycle.a"
        run("ar", "x", archive, f"{module}.c.o", folder=self.folder)
        link_map = run("cc", "-r", "-nostdlib", f"{module}.c.o", archive, "-Wl,--print-map",
                       "-o", "linked.o", folder=self.folder)
        return set(re.findall(r"libunicycle\.a\((\w+)\.c\.o\)", link_map))

    def test_each_pulls_in_only_what_it_needs(self) -> None:
        self.assertIn("rls", self.linked_with("qlearn"))
        for module, needs in NEEDS.items():
            with self.subTest(module):
                self.assertEqual(self.linked_with(module) - needs, set())


if __name__ == "__main__":
    unittest.main()
