"""Without a link, the conformance program shows its result on the LED."""

import unittest

from harness import ProgramTest


class WithoutALink(ProgramTest):
    program = "tests/conformance/linkless_conformance"

    def test_a_pass_is_a_second_on_and_a_second_off(self) -> None:
        self.assertIn("11110000" * 5, self.call().stdout)

    def test_wrong_units_flash_seven_times(self) -> None:
        self.assertIn(("10" * 7 + "0" * 8) * 2, self.call("in g", status=1).stdout)


if __name__ == "__main__":
    unittest.main()
