"""Breaks a copy of the port in one way after another, and expects the board to name each."""

import re
import shutil
import unittest
from collections.abc import Iterator
from contextlib import contextmanager

from board_harness import BoardTest
from harness import BUILD, NUCLEO, SOURCE, run

# A file of hal/stm32f4, a pattern in it, what replaces that, and what the board has to say.
BREAKS = [
    ("encoders.c", r" \| RCC_APB1ENR_TIM4EN", "", r"write of TIM4_\w+ while TIM4 has no clock"),
    ("dma.c", r" \| RCC_AHB1ENR_DMA2EN", "", "while DMA2 has no clock"),
    ("clock.c", "FLASH_WAIT_STATES = 2", "FLASH_WAIT_STATES = 1",
     "too few flash wait states: 84 MHz needs 2"),
    ("clock.c", "APB_HALF_SPEED = 4", "APB_HALF_SPEED = 0", "the APB1 clock is 84 MHz"),
    ("clock.c", "PLLN, 336", "PLLN, 400", "the core clock is 100 MHz"),
    ("motors.c", "TIM2_FUNCTION = 1", "TIM2_FUNCTION = 2",
     r"PA[01] \(\w+ motor PWM, .* in alternate function 2, and needs alternate function 1"),
    ("encoders.c", r"\(b, PIN_FUNCTION\(\w+\)", "(b, 0",
     r"PA7 \(reaction encoder, TIM3 CH2\) is used in input mode"),
    ("currents.c", "PIN_ANALOG", "0", r"PA4 \(.* needs analog mode"),
    ("i2c.c", r"PIN_OPEN_DRAIN \| ", "", r"PB8 \(I2C1 SCL\) is a push-pull output"),
    ("i2c.c", "STANDARD_HZ = 100000", "STANDARD_HZ = 400000", r"I2C1 runs at 40\d kHz"),
    ("imu/gy95t.c", r"UART_DIVIDER\(CLOCK_APB2_HZ", "UART_DIVIDER(CLOCK_APB1_HZ",
     r"wrong baud rate: USART1 runs at 230\d{3}, and the GY-95T at 115200"),
    ("link.c", r"\(CLOCK_APB2_HZ, BOARD_WIFI_BAUD", "(CLOCK_APB2_HZ, 115200",
     "wrong baud rate: USART6"),
    ("imu/gy95t.c", r"\.stream = 2, \.channel = 4", ".stream = 2, .channel = 5",
     "DMA2 stream 2 channel 5 is the wrong DMA channel for USART1 input"),
    ("encoders.c", r"timer->SMCR =", "(&timer->SMCR)[40] =",
     r"write of an unknown register at 0x400004A8 \(TIM3 \+ 0xA8\)"),
    ("watchdog.c", r"IWDG->KR = KEY_UNLOCK;", "", "IWDG_PR is written without the key"),
    ("startup/startup.c", r"SCB_CPACR \|= SCB_CPACR_FPU;", "", "the FPU is off in CPACR"),
    ("startup/startup.c", r"\[IRQ_TIM5\] = \w+,", "", r"\(IRQ 50\) has no handler"),
    ("flash.c", "FIRST_SECTOR = 6", "FIRST_SECTOR = 0", r"sector [01], which holds the program"),
    ("encoders.c", r"timer->CR1 = TIM_CR1_CEN;", "", "TIM3 .* is not running in encoder mode"),
    ("flash.c", r"PSIZE, 2\)", "PSIZE, 1)", "write of 4 bytes to flash .* PSIZE asks for 2"),
]

# The same, for what is only a warning without --strict.
LESSER_BREAKS = [
    ("motors.c", r" \|\s+TIM_CCMR1_OC2PE", "", "TIM2 channel 2 makes a PWM without preload"),
    ("motors.c", r"\*pins->compare = 0;\s+load_duties\(\);", "*pins->compare = 0;",
     "direction pins change while its PWM is on"),
    ("i2c.c", r"stop\(\);\s+if \(bus.to_receive > 0\) \{[^}]*\} else \{",
     "if (bus.to_receive > 0) { bus.phase = RECEIVING;"
     "I2C1->CR1 = I2C_CR1_PE | I2C_CR1_ACK | I2C_CR1_START; } else { stop();",
     "a repeated START above 88 kHz"),
]


class BrokenPorts(BoardTest):
    def setUp(self) -> None:
        super().setUp()
        self.robot = self.folder / "robot.ini"
        shutil.copy(NUCLEO, self.robot)
        for name in ("cmake", "examples", "hal", "include", "src"):
            shutil.copytree(SOURCE / name, self.folder / name)
        shutil.copy(SOURCE / "CMakeLists.txt", self.folder)
        run("cmake", "-S", self.folder, "-B", self.folder / "build", "-DUNICYCLE_STM32F4=ON",
            "-DCMAKE_BUILD_TYPE=Debug", "-DCMAKE_C_FLAGS_DEBUG=-Og",
            f"-DUNICYCLE_TOOL={BUILD / 'unicycle'}", f"-DUNICYCLE_ROBOT_FILE={self.robot}",
            *(["-GNinja"] if shutil.which("ninja") else []),
            "--toolchain", self.folder / "hal" / "stm32f4" / "toolchain.cmake")

    def build_and_run(self, *options: object, status: int) -> str:
        run("cmake", "--build", self.folder / "build", "--target", "balance")
        return self.call(self.folder / "build" / "balance.elf", NUCLEO, "--seconds", 0.2,
                         "--save", self.folder / "settings.bin", *options, status=status).stderr

    @contextmanager
    def broken(self, name: str, pattern: str, replacement: str) -> Iterator[None]:
        path = self.folder / "hal" / "stm32f4" / name
        sound = path.read_text()
        self.assertRegex(sound, pattern, "the port has changed: update this break")
        path.write_text(re.sub(pattern, replacement, sound, count=1))
        try:
            yield
        finally:
            path.write_text(sound)

    def test_each_break_stops_the_run_with_its_name(self) -> None:
        self.assertEqual(self.build_and_run(status=0), "")
        for name, pattern, replacement, message in BREAKS + LESSER_BREAKS:
            with self.subTest(message), self.broken(name, pattern, replacement):
                self.assertRegex(self.build_and_run(status=1), f"error: .*{message}")
        with self.broken("port.c", r"unicycle_supply_is_low\(\)", "false"):
            self.assertIn("32 bits at a time, which needs 2.7 V, on a supply of 2.6 V",
                          self.build_and_run("--fault", "0:chip-supply", status=1))

    def test_a_lesser_break_gets_one_warning_and_the_run_goes_on(self) -> None:
        self.strict = False
        for name, pattern, replacement, message in LESSER_BREAKS:
            with self.subTest(message), self.broken(name, pattern, replacement):
                self.assertRegex(self.build_and_run(status=0), rf"\Awarning: .*{message}.*\n\Z")

    def test_a_pwm_frequency_is_taken_up_to_the_drivers_limit(self) -> None:
        for pwm_hz in (100, 1282, 5000, 5001):
            text = NUCLEO.read_text().replace("[robot]", f"[robot]\npwm_hz = {pwm_hz}")
            self.robot.write_text(text)
            said = self.build_and_run(status=int(pwm_hz > 5000))
            if pwm_hz > 5000:
                self.assertIn("did not arm in 10 s: pwm_hz must be from 100 to 5000", said)
            else:
                result = self.call_json(self.folder / "build/balance.elf", NUCLEO, "--seconds", 1)
                self.assertAlmostEqual(result["pwm_hz"], pwm_hz, delta=0.05)
                self.assertEqual((result["falls"], result["other_disarms"]), (0, 0))


if __name__ == "__main__":
    unittest.main()
