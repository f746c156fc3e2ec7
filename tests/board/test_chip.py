"""Runs the program in exercise/, and compares what it measures with what the manuals give."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import BUILD, NUCLEO, run

EXERCISE = Path(__file__).resolve().parent / "exercise"
CLOCK_HZ = 16_000_000


def run_exercise(folder: Path) -> dict[str, int]:
    image, capture = folder / "exercise.elf", folder / "capture.txt"
    run("arm-none-eabi-gcc", "-mcpu=cortex-m4", "-mthumb", "-mfpu=fpv4-sp-d16",
        "-mfloat-abi=hard", "-O2", "-Wall", "-Wextra", "-Werror", "-nostdlib", "-Wl,-e,start",
        "-T", EXERCISE / "chip.ld", *EXERCISE.glob("*.c"), "-o", image)
    command = [BUILD / "unicycle-board", image, NUCLEO, "--port", "st-link", "--capture", capture]
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    if "did not arm" not in result.stderr:  # it is no balancing program
        raise AssertionError(result.stderr)
    lines = map(str.split, capture.read_text().splitlines())
    return {name: int(value, 16) for name, value in lines}


class Chip(unittest.TestCase):
    seen: dict[str, int]

    @classmethod
    def setUpClass(cls) -> None:
        with tempfile.TemporaryDirectory() as folder:
            cls.seen = run_exercise(Path(folder))

    def expect(self, name: str, value: float, within: float = 0) -> None:
        self.assertAlmostEqual(self.seen[name], value, delta=within, msg=name)

    def test_an_instruction_takes_two_cycles_even_if_it_is_skipped(self) -> None:
        self.expect("cycles_of_40000_instructions", 80_000, within=20)

    def test_systick_keeps_its_period_through_sleep(self) -> None:
        self.expect("cycles_of_100_systicks", 1_600_000, within=150)

    def test_priorities_and_masks_order_the_handlers(self) -> None:
        # A is the urgent handler. B and C begin and end the lesser one, which raises A between.
        self.expect("nested", 0xBAC1)
        self.expect("primask", 0x1ABAC2)
        self.expect("basepri", 0xA1BAC2)

    def test_a_call_from_the_process_stack_returns_there(self) -> None:
        self.expect("svc_then_pendsv", 0xDE1)
        self.expect("exc_return", 0xFFFFFFFD)

    def test_interrupts_leave_a_computation_unchanged(self) -> None:
        self.assertGreater(self.seen["interrupts_taken"], 1000)
        self.expect("computed_under_interrupts", self.seen["computed_in_peace"])

    def test_each_reset_leaves_its_flags(self) -> None:
        self.expect("power_on_flags", 0x0E)
        self.expect("software_reset_flags", 0x14)
        self.expect("watchdog_reset_flags", 0x24)

    def test_a_timer_counts_in_each_mode(self) -> None:
        # The updates, in the upper half, and the counter after 1025 counts with ARR at 99.
        self.expect("timer_up", 10 << 16 | 25)
        self.expect("timer_centred", 10 << 16 | 1025 - 10 * 99)
        self.expect("timer_one_pulse", 1 << 16)

    def test_the_adc_converts_at_a_timers_updates_and_on_request(self) -> None:
        self.expect("triggered_conversions", 10)
        self.expect("idle_current", 2.5 / 3.3 * 4095, within=20)
        self.expect("reference", 1.21 / 3.3 * 4095, within=1)

    def test_a_discontinuous_adc_converts_one_group_at_each_start(self) -> None:
        # Of a sequence of three. The last group is short, and does not roll over.
        self.expect("groups_of_two", 0x2356)
        self.expect("groups_of_one", 0x1234)
        self.expect("second_in_sequence", 2.5 / 3.3 * 4095, within=20)
        self.expect("first_again", 1.21 / 3.3 * 4095, within=1)
        self.expect("injected_ends", 0x01)
        self.expect("second_injected", 1.21 / 3.3 * 4095, within=1)

    def test_the_watchdog_takes_a_setting_in_five_prescaled_cycles(self) -> None:
        self.expect("cycles_of_watchdog_update", 5 * 64 / 32000 * CLOCK_HZ, within=CLOCK_HZ / 32000)

    def test_i2c_reads_by_the_manuals_procedures_at_100_khz(self) -> None:
        self.expect("stranger_status", 1 << 10)
        self.expect("gravity_by_two_byte_rule", 2048, within=70)
        self.expect("gravity_by_dma", 2048, within=70)
        self.expect("cycles_of_13_i2c_bytes", (13 * 9 + 2) * CLOCK_HZ / 100_000, within=160)
        self.expect("bus_status", 0)

    def test_dma_bit_banding_and_crc(self) -> None:
        self.expect("copied_and_bit_set", 0x92345678)
        self.expect("crc", 0xDF8A8A2B)  # CRC-32/MPEG-2 of 12 34 56 78

    def test_the_button_interrupts_on_each_falling_edge(self) -> None:
        self.expect("cycles_between_three_presses", 0.4 * CLOCK_HZ, within=200)


if __name__ == "__main__":
    unittest.main()
