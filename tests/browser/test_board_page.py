"""The live page, with the STM32F401 firmware on the emulated board."""

import unittest

from chromium import WITHOUT_WEBGL, PageTest
from harness import BUILD, NUCLEO, skip_file
from monitoring import Background, Monitor, wait_for

FIRMWARE = BUILD / "tests" / "board" / "release" / "balance.elf"
if not FIRMWARE.exists():
    skip_file("the firmware has not been built")


class BoardPage(PageTest):
    def test_it_tunes_drives_and_saves_the_firmware(self) -> None:
        board = Background(self, FIRMWARE, NUCLEO, "--listen", 0, "--person", "link", "--strict",
                           program="unicycle-board")
        self.run_first(WITHOUT_WEBGL)
        self.browser.get(Monitor(self, board.address).url)
        self.wait_for_text("#activity", "Will not arm")
        self.open_tab("tune")
        self.click("#value-learn")
        self.wait_for_text("#save-answer", "Not saved yet")
        self.click("[data-order=start]")
        self.wait_for_text("#activity", "Standing")

        self.open_tab("drive")
        self.mouse().key_down("s").perform()
        wait_for(lambda: self.path_m()[-1][0] < -0.2, "it to back away")
        self.mouse().key_up("s").perform()
        self.wait_for_text("#activity", "Standing")
        self.click("#stop")
        self.wait_for_text("#stop-result", "the robot confirms")
        self.click("#save")
        self.wait_for_text("#save-answer", "Saved")
        self.assertEqual(board.interrupt()[0], 0)


if __name__ == "__main__":
    unittest.main()
