"""Settings files, the flash image, and input that has to be refused."""

import struct
import sys
import unittest
import zlib

from board_harness import RELEASE, BoardTest, simulate
from harness import NUCLEO, WHEELBOT

SLOT_OFFSETS = (0x40000, 0x60000)


class Settings(BoardTest):
    def test_a_policy_goes_from_the_simulator_to_the_board_and_back(self) -> None:
        from_sim, from_board = self.folder / "sim.bin", self.folder / "board.bin"
        learned = simulate("--seconds", 20, "--start", "zero", "--save", from_sim)
        result = self.emulate("--seconds", 2, "--load", from_sim, "--learn", "off",
                              "--save", from_board)
        self.assertEqual((result["falls"], result["other_disarms"]), (0, 0))

        record = from_board.read_bytes()
        self.assertEqual(len(record), len(from_sim.read_bytes()))
        self.assertEqual(record[-4:], struct.pack("<I", zlib.crc32(record[:-4])))
        back = simulate("--seconds", 2, "--load", from_board)
        for gain in ("roll_gain", "pitch_gain"):
            self.assertEqual(back[gain], learned[gain])

    def test_the_flash_image_carries_a_save_to_the_next_run(self) -> None:
        flash, saved = self.folder / "flash.bin", self.folder / "saved.bin"
        self.emulate("--seconds", 0.1, "--console", "0:set probe_duty 0.05", "--flash", flash,
                     "--save", saved)
        image, record = flash.read_bytes(), saved.read_bytes()
        self.assertEqual(len(image), 512 * 1024)
        self.assertIn(record, [image[start:start + len(record)] for start in SLOT_OFFSETS])
        result = self.call(RELEASE, NUCLEO, "--seconds", 0.1, "--flash", flash,
                           "--console", "0:get probe_duty")
        self.assertIn("# probe_duty 0.05\n", result.stdout)

    def test_a_damaged_settings_file_is_refused_and_kept(self) -> None:
        path = self.folder / "settings.bin"
        path.write_bytes(b"not settings")
        result = self.call(RELEASE, NUCLEO, "--load", path, "--save", path, status=1)
        self.assertIn(f"{path}: not loaded", result.stderr)
        self.assertEqual(path.read_bytes(), b"not settings")

    def test_another_file_is_not_taken_for_a_flash_image(self) -> None:
        path = self.folder / "notes.txt"
        path.write_text("notes")
        result = self.call(RELEASE, NUCLEO, "--flash", path, status=1)
        self.assertIn("not a flash image", result.stderr)
        self.assertEqual(path.read_text(), "notes")


class BadInput(BoardTest):
    def refusal_of(self, image: bytes) -> str:
        path = self.folder / "bad.elf"
        path.write_bytes(image)
        message = self.call(path, NUCLEO, "--seconds", 0.1, status=1).stderr
        self.assertIn(str(path), message)
        return message

    def test_what_is_not_a_firmware_image_is_refused(self) -> None:
        good = RELEASE.read_bytes()
        table, = struct.unpack_from("<I", good, 28)
        segment = next(at for at in range(table, len(good), 32) if good[at:at + 4] == b"\1\0\0\0")
        vectors, = struct.unpack_from("<I", good, segment + 4)

        def with_word(offset: int, word: int) -> bytes:
            return good[:offset] + struct.pack("<I", word) + good[offset + 4:]

        cases = [
            (b"", "not an ELF file"),
            (RELEASE.with_suffix(".bin").read_bytes(), "not an ELF file"),
            (good[:16] + b"\1\0" + good[18:], "not a linked program"),
            (good[:vectors + 1000], "cut short"),
            (with_word(28, 0xFFFFFFF0), "cut short"),
            (with_word(segment + 12, 0x8000), "do not fit"),
            (with_word(segment + 12, 0x0807FFF0), "do not fit"),
            (with_word(segment + 12, 0x08010000), "no vector table"),
            (with_word(vectors, 0x20020000), "stack pointer, 0x20020000, is not in RAM"),
            (with_word(vectors + 4, 0x08000200), "is not Thumb code"),
            (with_word(vectors + 4, 0x0807F001), "hard fault"),
        ]
        for image, cause in cases:
            with self.subTest(cause):
                self.assertIn(cause, self.refusal_of(image))

    def test_a_program_for_the_pc_and_a_folder_are_refused(self) -> None:
        self.assertIn("32-bit", self.call(sys.executable, NUCLEO, status=1).stderr)
        self.assertIn("not an ordinary file", self.call(self.folder, NUCLEO, status=1).stderr)

    def test_a_robot_with_other_sensors_is_refused(self) -> None:
        result = self.call(RELEASE, WHEELBOT, status=1)
        self.assertIn("has 4 IMUs, and the board takes one or two", result.stderr)

    def test_nonsense_is_bad_usage(self) -> None:
        cases = [
            (["--fault", "1:uart-offset=32"], "from 0 to 31"),
            (["--fault", "1:reset=1"], "takes no value"),
            (["--fault", "1:gremlins"], "unknown fault 'gremlins'"),
            (["--boot-fault", "gremlins"], "unknown fault 'gremlins'"),
            (["--port", "usb"], "--port"),
            (["extra.ini"], "one firmware image and one robot file"),
        ]
        for args, cause in cases:
            with self.subTest(cause):
                self.assertIn(cause, self.call(RELEASE, NUCLEO, *args, status=2).stderr)

    def test_no_output_replaces_an_input_or_another_output(self) -> None:
        image = self.folder / "balance.elf"
        image.write_bytes(RELEASE.read_bytes())
        for option in ("--log", "--capture", "--save", "--flash"):
            self.call(image, NUCLEO, option, image, status=1)
        self.assertEqual(image.read_bytes(), RELEASE.read_bytes())
        result = self.call(image, NUCLEO, "--log", self.folder / "out",
                           "--capture", f"{self.folder}/./out", status=1)
        self.assertIn("two outputs would share", result.stderr)


if __name__ == "__main__":
    unittest.main()
